/* Prints the tables of commands and options for people, man and bash. */
#include "cli/help.h"

#include <string.h>

static const char exit_codes[] =
    "0 the answer is complete; 1 a check failed; 2 wrong usage or bad input;\n"
    "3 a backend, memory or a file failed; 4 stopped early, or paths were lost.";

void print_overview(FILE *stream) {
    const pd_command *each;
    fprintf(
        stream,
        "polydeg: exact degrees of binomial systems, volumes of polytopes, and their relatives\n\n"
        "Usage: polydeg COMMAND [INPUT] [OPTIONS]\n\nCommands:\n");
    for (size_t k = 0; (each = pd_command_at(k)); k++)
        fprintf(stream, "  %-14s%s\n", each->name, each->summary);
    fprintf(stream,
            "\nINPUT is a file, or - for standard input. `polydeg COMMAND --help` lists the "
            "options.\n\nExample:\n  %s\n\nExit codes: %s\n",
            pd_command_named("degree")->example, exit_codes);
}

void print_help(const pd_command *chosen) {
    const pd_option *option;
    const char *heading = NULL;
    printf("polydeg %s: %s\n\nUsage: polydeg %s %s%s[OPTIONS]\n", chosen->name, chosen->summary,
           chosen->name, chosen->operands, *chosen->operands ? " " : "");
    for (size_t row = 0; (option = pd_option_at(row)); row++) {
        heading = option->heading ? option->heading : heading;
        if (!pd_option_applies(option, chosen))
            continue;
        if (heading)
            printf("\n%s:\n", heading);
        heading = NULL;
        int width = printf("  --%s %s", option->name, pd_option_values(option, chosen).text);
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
    const pd_command *each;
    const pd_option *option;
    printf(
        ".TH POLYDEG 1 \"\" \"polydeg %s\"\n.SH NAME\npolydeg \\- exact degrees of binomial "
        "systems, and volumes of polytopes\n"
        ".SH SYNOPSIS\n.B polydeg\n.I COMMAND\n[\\fIINPUT\\fR] [\\fIOPTIONS\\fR]\n.SH DESCRIPTION\n"
        "INPUT is a file, or \\- for standard input; its format is recognised from its content.\n"
        "Results go to standard output, and messages to standard error.\n.SH COMMANDS\n",
        pd_version());

    for (size_t k = 0; (each = pd_command_at(k)); k++) {
        print_roff(".TP\n\\fB", each->name, "\\fR ");
        print_roff("", each->operands, "\n");
        print_roff("Gives ", each->summary, ".\n.br\nOptions:");
        for (size_t row = 0; (option = pd_option_at(row)); row++)
            if (pd_option_applies(option, each)) {
                print_roff(" \\-\\-", option->name, "");
                if (option->names)
                    print_roff(" ", pd_option_values(option, each).text, "");
            }
        print_roff("\n.br\nExample: ", each->example, "\n");
    }

    printf(".SH OPTIONS\n");
    for (size_t row = 0; (option = pd_option_at(row)); row++) {
        if (option->heading)
            print_roff(".SS ", option->heading, "\n");
        print_roff(".TP\n\\fB\\-\\-", option->name, "\\fR ");
        print_roff("", option->value ? option->value : "", "\n");
        print_roff("", option->help, "\n");
    }

    printf(".SH EXIT STATUS\n%s\n.SH ENVIRONMENT\n.TP\n.B POLYDEG_CACHE\nThe folder for compiled "
           "OpenCL kernels; empty for none.\n"
           ".TP\n.B TMPDIR\nWhere the benchmarks keep their files.\n.SH SEE "
           "ALSO\nThe manual, in share/doc/polydeg.\n",
           exit_codes);
}

void print_bash_completion(void) {
    const pd_command *each;
    const pd_option *option;
    printf("# bash completion for polydeg\n_polydeg() {\n    local word=${COMP_WORDS[COMP_CWORD]} "
           "choices=''\n"
           "    case \"$COMP_CWORD ${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]}\" in\n    1\\ *) "
           "choices='");
    for (size_t k = 0; (each = pd_command_at(k)); k++)
        printf(" %s", each->name);
    printf("' ;;\n");

    for (size_t k = 0; (each = pd_command_at(k)); k++) {
        for (size_t row = 0; (option = pd_option_at(row)); row++) {
            pd_choices values = pd_option_values(option, each);
            if (pd_option_applies(option, each) && strchr(values.text, '|'))
                printf("    *' %s --%s') choices='%s' ;;\n", each->name, option->name, values.text);
        }
        printf("    *' %s '*) [[ $word == -* ]] && choices='", each->name);
        for (size_t row = 0; (option = pd_option_at(row)); row++)
            if (pd_option_applies(option, each))
                printf(" --%s", option->name);
        printf("' ;;\n");
    }
    printf("    esac\n    mapfile -t COMPREPLY < <(compgen -W \"${choices//|/ }\" -- "
           "\"$word\")\n}\ncomplete -o default -F _polydeg polydeg polydeg-mpi\n");
}
