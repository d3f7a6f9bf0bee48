/* Runs `devices`. */
#include "cli/command.h"

static pd_status run(const invocation *call, pd_value **result, pd_error *error) {
    return call->word_count ? usage_error(error, "`devices` takes no input")
                            : pd_devices(result, error);
}

const command devices_command = {"devices", .run = run};
