/* Runs `verify`, on a certificate and perhaps an input. */
#include "cli/command.h"

static pd_status run(const invocation *call, pd_value **result, pd_error *error) {
    if (call->word_count != 1)
        return usage_error(error, "`verify` needs one certificate\n  For example: %s",
                           call->command->example);
    pd_problem *problem = NULL;
    pd_status status = given(call, "input") || given(call, "master-space")
                           ? read_problem(call, given(call, "input"), &problem, error)
                           : PD_OK;

    if (status == PD_OK)
        status = pd_verify(call->words[0], problem, call->options, result, error);
    pd_problem_free(problem);
    return status;
}

const command verify_command = {"verify", .run = run};
