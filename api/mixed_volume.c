/* The command `mixed-volume`. */
#include "core/mixed/mixed_volume.h"

#include "api/call.h"
#include "core/poly/writer.h"

static pd_status find_mixed_volume(pd_call *call) {
    const pd_options *options = call->options;
    const pd_system *system;
    pd_supports supports;
    PD_TRY(pd_as_system(call->arena, call->problem, PD_SUPPORTS_SUFFICE, &system, call->error));
    PD_TRY(pd_supports_of(call->arena, system, options->with_origin, &supports, call->error));
    if (supports.count != supports.variables || !supports.count) {
        pd_bytes *unknowns = PD_NEW_ARRAY(call->arena, pd_bytes);
        PD_ARENA_OK(call->arena, call->error);
        pd_print_unknowns(unknowns, system);
        return PD_FAIL(call->error, PD_BAD_INPUT,
                       "%s: a mixed volume needs as many polynomials as variables, and here are %d "
                       "that are not zero, in %d: %s",
                       call->problem->name, supports.count, supports.variables,
                       pd_bytes_text(unknowns));
    }

    pd_mixed_volume_task task = {.supports = &supports,
                                 .method = options->method,
                                 .seed = options->seed,
                                 .lifting_range = (int64_t)options->lifting_range,
                                 .cells_path = options->cells,
                                 .claims = &call->files,
                                 .backend = &call->hardware.backend};
    pd_mixed_volume_result found;
    pd_status status = pd_find_mixed_volume(&task, &found, call->error);
    pd_set(call, status == PD_OK ? "mixed_volume" : "lower_bound", pd_json_exact(&found.volume));
    pd_set(call, "cells", pd_json_exact(&found.cells));
    pd_set(call, "method", json_string(found.method));
    pd_mixed_volume_result_clear(&found);
    pd_set(call, "variables", json_integer(supports.variables));
    pd_set(call, "with_origin", json_boolean(options->with_origin));
    pd_set(call, "seed", json_integer((json_int_t)options->seed));
    pd_set_seconds(call);
    return status;
}

pd_status pd_mixed_volume(const pd_problem *problem, const pd_options *options, pd_value **result,
                          pd_error *error) {
    return pd_compute("mixed-volume", find_mixed_volume, problem, options, result, error);
}
