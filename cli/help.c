#include "cli/help.h"

#include "cli/flags.h"

#include <string.h>

static const char exit_codes[] =
    "0 the answer is complete; 1 a check failed; 2 wrong usage or bad input;\n"
    "3 a backend, memory or a file failed; 4 stopped early, or paths were lost.";

void print_overview(FILE *stream) {
    fprintf(
        stream,
        "polydeg: exact degrees of binomial systems, volumes of polytopes, and their relatives\n\n"
        "Usage: polydeg COMMAND [INPUT] [OPTIONS]\n\nCommands:\n");
    for (const command *const *each = commands; *each; each++)
        fprintf(stream, "  %-14s%s\n", (*each)->name, (*each)->summary);
    fprintf(stream,
            "\nINPUT is a file, or - for standard input. `polydeg COMMAND --help` lists the "
            "options.\n\nExample:\n  %s\n\nExit codes: %s\n",
            degree_command.example, exit_codes);
}

void print_help(const command *chosen) {
    printf("polydeg %s: %s\n\nUsage: polydeg %s %s%s[OPTIONS]\n\nOptions:\n", chosen->name,
           chosen->summary, chosen->name, chosen->operands, *chosen->operands ? " " : "");
    for (const flag *option = flags; option->name; option++) {
        if (!takes_flag(chosen, option->name))
            continue;
        int width =
            printf("  --%s %s", option->name, option->value ? flag_value(chosen, option) : "");
        printf("%s%*s%s\n", width < 30 ? "" : "\n", width < 30 ? 30 - width : 30, "", option->help);
    }
    printf("\nExample:\n  %s\n", chosen->example);
}

static void print_roff(const char *before, const char *text, const char *after) {
    printf("%s", before);
    for (; *text; text++)
        printf(*text == '-' ? "\\%c" : "%c", *text);
    printf("%s", after);
}

void print_man_page(void) {
    printf(
        ".TH POLYDEG 1 \"\" \"polydeg %s\"\n.SH NAME\npolydeg \\- exact degrees of binomial "
        "systems, and volumes of polytopes\n"
        ".SH SYNOPSIS\n.B polydeg\n.I COMMAND\n[\\fIINPUT\\fR] [\\fIOPTIONS\\fR]\n.SH DESCRIPTION\n"
        "INPUT is a file, or \\- for standard input; its format is recognised from its content.\n"
        "Results go to standard output, and messages to standard error.\n.SH COMMANDS\n",
        pd_version());
    for (const command *const *each = commands; *each; each++) {
        print_roff(".TP\n\\fB", (*each)->name, "\\fR ");
        print_roff("", (*each)->operands, "\n");
        print_roff("Gives ", (*each)->summary, ".\n.br\nOptions:");
        for (const flag *option = flags; option->name; option++)
            if (takes_flag(*each, option->name)) {
                print_roff(" \\-\\-", option->name, "");
                if (flag_value(*each, option) != option->value)
                    print_roff(" ", flag_value(*each, option), "");
            }
        print_roff("\n.br\nExample: ", (*each)->example, "\n");
    }
    printf(".SH OPTIONS\n");
    for (const flag *option = flags; option->name; option++) {
        print_roff(".TP\n\\fB\\-\\-", option->name, "\\fR ");
        print_roff("", option->value ? option->value : "", "\n");
        print_roff("", option->help, "\n");
    }
    printf(".SH EXIT STATUS\n%s\n.SH ENVIRONMENT\n.TP\n.B POLYDEG_CACHE\nThe folder for compiled "
           "OpenCL kernels; empty for none.\n"
           ".TP\n.B TMPDIR\nWhere \\-\\-verify and the benchmarks keep their files.\n.SH SEE "
           "ALSO\nThe manual, in share/doc/polydeg.\n",
           exit_codes);
}

void print_bash_completion(void) {
    printf("# bash completion for polydeg\n_polydeg() {\n    local word=${COMP_WORDS[COMP_CWORD]} "
           "choices=''\n"
           "    case \"$COMP_CWORD ${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]}\" in\n    1\\ *) "
           "choices='");
    for (const command *const *each = commands; *each; each++)
        printf(" %s", (*each)->name);
    printf("' ;;\n");
    for (const command *const *each = commands; *each; each++) {
        for (const flag *option = flags; option->name; option++) {
            const char *value = takes_flag(*each, option->name) ? flag_value(*each, option) : NULL;
            if (value && (strchr(value, '|') || value != option->value))
                printf("    *' %s --%s') choices='%s' ;;\n", (*each)->name, option->name, value);
        }
        printf("    *' %s '*) [[ $word == -* ]] && choices='", (*each)->name);
        for (const flag *option = flags; option->name; option++)
            if (takes_flag(*each, option->name))
                printf(" --%s", option->name);
        printf("' ;;\n");
    }
    printf("    esac\n    mapfile -t COMPREPLY < <(compgen -W \"${choices//|/ }\" -- "
           "\"$word\")\n}\ncomplete -o default -F _polydeg polydeg polydeg-mpi\n");
}
