/* The command `snf`. */
#include "api/call.h"
#include "backends/device/reduction.h"
#include "core/base/machine.h"

static pd_status report_transforms(pd_call *call, const pd_smith *smith,
                                   const pd_reduced *reduced) {
    fmpz_mat_struct *left, *right;
    PD_TRY(pd_smith_transforms(call->arena, smith, reduced->left, reduced->right, &left, &right,
                               call->error));
    pd_set(call, "P", pd_json_matrix(left));
    pd_set(call, "Q", pd_json_matrix(right));
    return PD_OK;
}

static pd_status find_smith_form(pd_call *call) {
    bool transforms = call->options->transforms;
    pd_devices_in_use *devices = &call->hardware.devices;
    pd_sparse matrix;
    PD_TRY(pd_settle_backend(devices, call->error));
    PD_TRY(pd_as_matrix(call->arena, call->problem, &matrix, call->error));
    if (devices->choice.backend != PD_BACKEND_AUTO)
        PD_TRY(pd_open_fleet(devices, 1, call->error));
    pd_set_setup_seconds(call, pd_seconds());

    pd_reduced reduced = {.matrix = matrix};
    if (devices->fleet.count) {
        devices->fleet.count = 1;
        PD_TRY(pd_reduce_on_device(call->arena, devices->fleet.devices[0], devices->fleet.threads,
                                   &matrix, transforms, &reduced, call->error));
    }
    pd_smith smith;
    int wanted = transforms ? PD_LEFT_TRANSFORM | PD_RIGHT_TRANSFORM : 0;
    PD_TRY(pd_smith_form(call->arena, &reduced.matrix, wanted, &smith, call->error));

    pd_set(call, "rows", json_integer(smith.row_count));
    pd_set(call, "columns", json_integer(smith.column_count));
    pd_set(call, "rank", json_integer(smith.rank));
    pd_set(call, "invariant_factors", pd_json_vector(smith.factors, smith.rank));
    if (transforms)
        PD_TRY(report_transforms(call, &smith, &reduced));
    pd_report_devices(call, true);
    pd_set(call, "finished_on_host", json_boolean(reduced.overflowed));
    pd_set_seconds(call);
    return PD_OK;
}

pd_status pd_snf(const pd_problem *problem, const pd_options *options, pd_value **result,
                 pd_error *error) {
    return pd_compute("snf", find_smith_form, problem, options, result, error);
}
