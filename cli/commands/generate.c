/* Writes a system of a family. */
#include "cli/command.h"

static pd_status run(const invocation *call, pd_value **result, pd_error *error) {
    if (call->word_count != 2)
        return usage_error(error, "`generate` needs a family and a size\n  For example: %s",
                           call->command->example);
    pd_problem *problem;
    pd_status status = pd_problem_generate(call->words[0], call->words[1], &problem, error);
    if (status == PD_OK)
        status = pd_write(problem, call->options, result, error);
    pd_problem_free(problem);
    return status;
}

const command generate_command = {"generate", .run = run};
