/* Joins the options, a method of volume, the backend and the verifier. */
#include "api/volume_run.h"

#include "api/live_check.h"
#include "api/polytope.h"
#include "api/verify.h"

static bool wants_proof(const pd_options *options) {
    return options->certificate || options->verify;
}

static unsigned abilities_needed(const pd_call *call) {
    const pd_options *options = call->options;
    unsigned needed = 0;
    if (!call->problem->grid.m)
        needed |= PD_ANY_POLYTOPE;
    if (wants_proof(options))
        needed |= PD_PROVES;
    /* Only a named method writes a certificate by faces, or leaves GLPK's `all` to the rays. */
    if (options->cells || (!options->method && (options->certificate ||
                                                (options->verify && options->glpk == VF_GLPK_ALL))))
        needed |= PD_LISTS_CELLS;
    if (options->checkpoint)
        needed |= PD_CHECKPOINTS;
    if (options->devices.backend == PD_OPENCL || options->devices.backend == PD_CUDA)
        needed |= PD_ON_DEVICES;
    if (options->devices.arith != PD_ARITH_EXACT)
        needed |= PD_IN_FLOATING_POINT;
    if (options->estimate)
        needed |= PD_ESTIMATES;
    if (options->method || (needed & PD_IN_FLOATING_POINT))
        return needed;

    /* A named method ignores these, but they do say which one `auto` should be. */
    if (options->cluster)
        needed |= PD_ON_RANKS;
    if (options->lifting_range || options->tuning.first_tier || options->tuning.vectors)
        needed |= PD_TAKES_TUNING;
    return needed;
}

static pd_status check_files(const pd_options *options, pd_error *error) {
    if (options->estimate && (wants_proof(options) || options->checkpoint || options->cells))
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "`--estimate` samples the walk, and gives no certificate, cells or checkpoint");

    if (options->verify && options->checkpoint && !options->certificate)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--verify` with `--checkpoint` needs `--certificate FILE`, to keep the "
                       "cells between runs");

    if (options->verify && options->certificate && pd_is_stream(options->certificate))
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "`--verify` reads the certificate back, so that needs a file, not a pipe or a device");
    return PD_OK;
}

pd_status pd_begin_volume_run(pd_call *call, const char *key, pd_volume_run *run) {
    const pd_options *options = call->options;
    pd_run_files *files = PD_NEW(call->arena, pd_run_files, 1);
    pd_bytes *proof = PD_NEW_ARRAY(call->arena, pd_bytes);
    *run = (pd_volume_run){key,
                           {.estimate = options->estimate,
                            .grid = call->problem->grid,
                            .seed = options->seed,
                            .memory = options->memory,
                            .lifting_range = (int64_t)options->lifting_range,
                            .backend = &call->hardware.backend,
                            .files = files,
                            .claims = &call->files},
                           PD_OWNED(call->arena, pd_volume_result, 1, pd_volume_result_clear)};
    PD_ARENA_OK(call->arena, call->error);
    *run->result = PD_NO_VOLUME;
    *files = (pd_run_files){.paths = {options->certificate, options->cells},
                            .checkpoint_path = options->checkpoint,
                            .state = {.seed = options->seed},
                            .wants_proof = wants_proof(options),
                            .proof = proof,
                            .save_every = options->checkpoint_every,
                            .notes = &call->scheduler.notes};

    const unsigned cautious = PD_CHECKPOINTS | PD_ON_RANKS, needed = abilities_needed(call);
    PD_TRY(pd_choose_volume_method(options->method, needed, &run->task.method, call->error));
    if (!options->method && !call->runner->is_helper && needed & cautious &&
        !(needed & ~(cautious | PD_ANY_POLYTOPE)))
        pd_tell(
            &call->scheduler.notes,
            "only the walk can be saved or shared by ranks, so it runs alone; one process without "
            "`--checkpoint` also tries descent, which is far faster on many symmetric inputs");
    PD_TRY(pd_settle_backend(&call->hardware.devices, call->error));
    return check_files(options, call->error);
}

pd_status pd_attach_verifier(pd_call *call, pd_volume_run *run) {
    if (!call->options->verify || call->options->certificate)
        return PD_OK;
    return pd_prepare_live_check(call, run->task.polytope != NULL, &run->task.files->tap);
}

static void report_value(pd_call *call, const pd_volume_run *run, bool complete) {
    const pd_volume_result *result = run->result;
    if (call->options->estimate && complete) {
        pd_set(call, "estimate", pd_json_rational(&result->volume));
        pd_set(call, "standard_error", pd_json_rational(&result->standard_error));
    } else if (complete ? !run->task.precision : result->has_lower_bound) {
        pd_set(call, complete ? run->key : "lower_bound", pd_json_rational(&result->volume));
    }
}

static void report_run(pd_call *call, const pd_volume_run *run) {
    const pd_options *options = call->options;
    const pd_volume_result *result = run->result;
    const pd_run_files *files = run->task.files;
    if (result->setup_ended > 0)
        pd_set_setup_seconds(call, result->setup_ended);
    pd_report_devices(call, result->method->abilities & PD_ON_DEVICES);
    if (options->checkpoint) {
        pd_set(call, "resumed", json_boolean(files->resumed));
        pd_set(call, "saves", json_integer(files->saves));
        pd_set(call, "save_seconds", json_real(files->save_seconds));
    }

    pd_set(call, "cells", result->has_cells ? pd_json_exact(&result->cells) : json_null());
    if (result->host_cells || pd_has_devices(call))
        pd_set(call, "host_cells", pd_json_count(result->host_cells));
    if (pd_has_devices(call) && result->host_cells &&
        fmpz_equal_ui(&result->cells, result->host_cells))
        pd_tell(&call->scheduler.notes,
                "the numbers are too large for the device's kernels, so the CPU found every cell");
    pd_set(call, "method", json_string(result->method->name));
    pd_set(call, "arith", json_string(pd_choice_at(PD_ARITH_NAMES, options->devices.arith).text));
    pd_set(call, "exact",
           json_boolean(options->devices.arith == PD_ARITH_EXACT && !options->estimate &&
                        !run->task.precision && !pd_is_at_tolerance(call)));
    pd_set(call, "seed", json_integer((json_int_t)options->seed));
    pd_set(call, "threads", json_integer(call->runner->threads));
    pd_set_seconds(call);
}

static pd_status verify_value(pd_call *call, const pd_volume_run *run) {
    json_t *verdict = pd_set(call, "verification", json_object());
    const pd_run_files *files = run->task.files;
    pd_status status = files->tap
                           ? pd_finish_live_check(call, files->tap, verdict)
                           : pd_check_certificate(call, files->paths[PD_CERTIFICATE_FILE], verdict);
    if (status == PD_OK &&
        !json_equal(json_object_get(call->result, run->key), json_object_get(verdict, "value")))
        status = PD_FAIL(call->error, PD_REJECTED,
                         "the certificate proves another value than the one computed");

    pd_set(call, "verified", json_boolean(status == PD_OK));
    if (status == PD_INCOMPLETE)
        pd_set(call, "lower_bound", pd_json_rational(&run->result->volume));
    if (status == PD_REJECTED || status == PD_INCOMPLETE)
        json_object_del(call->result, run->key);
    return status;
}

pd_status pd_finish_volume_run(pd_call *call, pd_volume_run *run, pd_status status) {
    if (call->runner->is_helper || (status != PD_OK && status != PD_INCOMPLETE))
        return status;
    report_value(call, run, status == PD_OK);
    report_run(call, run);
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(status);
    return call->options->verify ? verify_value(call, run) : PD_OK;
}
