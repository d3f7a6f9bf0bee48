/* Finds the command, runs it, and prints its result. */
#include "cli/flags.h"
#include "cli/help.h"
#include "cli/terminal.h"
#include "command_files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define DECLARE(name) extern const command name##_command;
#define LIST(name) &name##_command,
COMMAND_FILES(DECLARE)

/* A command with no file in cli/commands/ runs the library's function on its one input. */
static const command *front_of(const pd_command *row) {
    static const command plain = {"", compute_on_input};
    static const command *const files[] = { COMMAND_FILES(LIST) };
    for (size_t k = 0; k < PD_COUNT(files); k++)
        if (strcmp(files[k]->name, row->name) == 0)
            return files[k];
    return &plain;
}

pd_status read_problem(const invocation *call, const char *path, pd_problem **problem,
                       pd_error *error) {
    const char *master_space = given(call, "master-space");
    *problem = NULL;
    if (path && master_space)
        return usage_error(error, "give an input or `--master-space`, not both");
    if (!path && !master_space)
        return usage_error(error,
                           "`%s` needs an input: a file, - for standard input, or `--master-space "
                           "MxK`\n  For example: %s",
                           call->command->name, call->command->example);

    if (!path && (given(call, "gradient") || given(call, "transpose") || given(call, "rhs") ||
                  given(call, "rhs-values")))
        return usage_error(error, "`--master-space` is a gradient already, and takes no "
                                  "`--gradient`, `--transpose` or `--rhs`");
    return path ? pd_problem_read(path, call->options, problem, error)
                : pd_problem_generate("master-space", master_space, problem, error);
}

pd_status compute_on_input(const invocation *call, pd_value **result, pd_error *error) {
    if (call->word_count > 1)
        return usage_error(error, "`%s` takes one input, but was also given `%s`\n  %s",
                           call->command->name, call->words[1],
                           given(call, "inequalities") || given(call, "layout") ? PD_A_AND_B_APART
                                                                                : PD_OFFER_EACH);
    pd_problem *problem;
    pd_status status = read_problem(call, call->words[0], &problem, error);
    if (status == PD_OK)
        status = call->command->compute(problem, call->options, result, error);
    pd_problem_free(problem);
    return status;
}

static pd_status compute_on_lists(const invocation *call, pd_value **result, pd_error *error) {
    (void)result;
    if (given(call, "master-space") || given(call, "input"))
        return usage_error(error, "`--%s` is one problem, so it does not go with `--each`",
                           given(call, "input") ? "input" : "master-space");
    begin_list(given(call, "skip") ? strtoull(given(call, "skip"), NULL, 10) : 0);
    return end_list(pd_each(call->command->name, call->words, (size_t)call->word_count,
                            wants_json(call), call->options, print_entry, NULL, error),
                    error);
}

static bool print_result(const invocation *call, const pd_value *result) {
    if (wants_json(call)) {
        char *text = pd_json(result);
        if (text)
            puts(text);
        free(text);
        return text != NULL;
    }

    const char *output = given(call, "to");
    bool is_for_program = output && strcmp(output, "text") != 0 && pd_get(result, "text");
    if (pd_get(result, "read_as")) /* a system that is printed must stay one that can be read */
        fprintf(pd_get(result, "text") ? stderr : stdout, "%-20s %s\n", "read as",
                pd_text(pd_get(result, "read_as")));
    char *text = pd_summary(is_for_program ? "generate" : call->command->name, result);
    if (text && call->command->compute == pd_volume && !given(call, "digits"))
        print_shortened(text);
    else if (text)
        fputs(text, stdout);
    free(text);
    return text != NULL;
}

static pd_status execute(int count, char **arguments, invocation *call, const pd_cluster *cluster,
                         pd_error *error) {
    bool helper = cluster && cluster->rank > 0;
    bool shared = call->command->traits & PD_SHARED_BY_RANKS;
    pd_status status = parse_arguments(count, arguments, call, error);
    if (status != PD_OK || (helper && (given(call, "help") || !shared)))
        return status;
    if (given(call, "help")) {
        print_help(call->command);
        return PD_OK;
    }

    if (!given(call, "to") && !wants_json(call) && call->command->outputs)
        status = pd_options_set(call->options, "to", "text", error);
    if (status != PD_OK)
        return status;
    const char *every = given(call, "progress");
    char *end = NULL;
    const double log_every = every ? strtod(every, &end) : 0;
    if (every && (*end || !(log_every > 0)))
        return usage_error(error, "`--progress` takes a positive number of seconds");
    attach_terminal(call->options, helper, log_every);
    if (cluster && cluster->size > 1 && !shared && !helper)
        fprintf(stderr, "polydeg: ranks do not share this work, so it runs on the first alone\n");
    pd_options_set_cluster(call->options, shared ? cluster : NULL);

    static const command lists = {"", compute_on_lists};
    const command *front = given(call, "each") ? &lists : front_of(call->command);
    const char *time_limit = given(call, "time-limit");
    if (!cluster) /* one rank must not leave the others behind */
        watch_clock(time_limit ? strtod(time_limit, NULL) : 0,
                    (call->command->traits & PD_HAS_LOWER_BOUND) && wants_json(call) &&
                            front != &lists
                        ? "{\"lower_bound\": \"0\"}\n"
                        : NULL);
    pd_value *result = NULL;
    status = front->run(call, &result, error);
    stop_watching_clock(status, error);
    clear_progress();
    if (result && !print_result(call, result)) {
        usage_error(error, "out of memory");
        status = PD_FAILED;
    }
    if (status == PD_REJECTED && front == &verify_command)
        error->message[0] = '\0'; /* the verdict has said it */
    pd_value_free(result);
    return status;
}

static pd_status show_help(const char *topic) {
    if (strcmp(topic, "--man") == 0)
        print_man_page();
    else if (strcmp(topic, "--bash") == 0)
        print_bash_completion();
    else if (pd_command_named(topic))
        print_help(pd_command_named(topic));
    else
        print_overview(stdout);
    return PD_OK;
}

static pd_status dispatch(int count, char **arguments, const pd_cluster *cluster, pd_error *error) {
    bool helper = cluster && cluster->rank > 0;
    for (int k = 1; k < count && strcmp(arguments[k], "--") != 0; k++)
        if (strcmp(arguments[k], "--version") == 0) {
            if (!helper)
                printf("polydeg %s\n", pd_version());
            return PD_OK;
        }

    if (count < 2) {
        if (!helper)
            print_overview(stderr);
        return PD_BAD_INPUT;
    }

    if (strcmp(arguments[1], "--help") == 0 || strcmp(arguments[1], "-h") == 0 ||
        strcmp(arguments[1], "help") == 0)
        return helper ? PD_OK : show_help(count > 2 ? arguments[2] : "");
    invocation call = {.command = pd_command_named(arguments[1]),
                       .options = pd_options_new(),
                       .words = calloc((size_t)count, sizeof(const char *))};
    pd_status status = PD_FAILED;

    if (!call.command)
        status =
            usage_error(error, "unknown command `%s`; `polydeg --help` lists them", arguments[1]);
    else if (call.options && call.words)
        status = execute(count - 2, arguments + 2, &call, cluster, error);
    else
        usage_error(error, "out of memory");
    pd_options_free(call.options);
    free(call.words);
    return status;
}

pd_status run_polydeg(int count, char **arguments, const pd_cluster *cluster, pd_error *error) {
    error->message[0] = '\0';
    pd_status status = dispatch(count, arguments, cluster, error);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    usage_error(error, "cannot write the result: %s", strerror(errno));
    return PD_FAILED;
}

void print_failure(pd_status status, const pd_error *error) {
    if (status != PD_OK && *error->message)
        fprintf(stderr, "polydeg: %s\n", error->message);
}
