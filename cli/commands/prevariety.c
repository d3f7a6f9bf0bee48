/* Runs `prevariety`, and streams its rays. */
#include "cli/command.h"

static void print_ray(void *context, const char *line) {
    (void)context;
    puts(line);
    (void)fflush(stdout); /* a failure shows when the program ends */
}

static pd_status compute_and_stream(const invocation *call, pd_value **result, pd_error *error) {
    if (given(call, "rays-only") && !wants_json(call))
        pd_options_on_ray(call->options, print_ray, NULL);
    return compute_on_input(call, result, error);
}

const command prevariety_command = {"prevariety", .run = compute_and_stream};
