#include "api/devices.h"
#include "backends/device/reduction.h"
#include "core/lattice/binomial.h"

/* For polynomials, a row for each binomial. */
static pd_status exponent_matrix(pd_call *call, pd_sparse *matrix) {
    if (call->problem->content == PD_POLYNOMIALS) {
        pd_binomials binomials;
        PD_TRY(pd_require_binomials(call->problem, &call->problem->system, "snf", call->error));
        PD_TRY(pd_binomials_of(call->arena, &call->problem->system, &binomials, call->error));
        *matrix = binomials.exponents;
        return PD_OK;
    }
    fmpz_mat_struct *dense;
    PD_TRY(pd_as_matrix(call->arena, call->problem, &dense, call->error));
    return pd_sparse_of_dense(call->arena, dense, matrix, call->error);
}

static pd_status report_transforms(pd_call *call, const pd_smith *smith,
                                   const pd_reduced *reduced) {
    fmpz_mat_struct *left = pd_smith_left_matrix(call->arena, smith),
                    *right = pd_smith_right_columns(call->arena, smith, 0);
    PD_ARENA_OK(call->arena, call->error);
    fmpz_mat_transpose(right, right);
    if (reduced->left) {
        fmpz_mat_mul(left, left, reduced->left);
        fmpz_mat_mul(right, reduced->right, right);
    }
    pd_set(call, "P", pd_json_matrix(left));
    pd_set(call, "Q", pd_json_matrix(right));
    return PD_OK;
}

static pd_status find_smith_form(pd_call *call) {
    bool transforms = call->options->transforms;
    pd_reduced reduced = {0};
    pd_fleet fleet = {0};
    int backend;
    PD_TRY(pd_named_backend(call, &backend));
    PD_TRY(exponent_matrix(call, &reduced.matrix));
    if (call->options->backend != PD_BACKEND_AUTO)
        PD_TRY(pd_open_fleet(call, backend, &fleet));
    pd_end_setup(call);
    if (fleet.count) {
        pd_sparse matrix = reduced.matrix;
        fleet.count = 1;
        PD_TRY(pd_reduce_on_device(call->arena, fleet.devices[0], fleet.threads, &matrix,
                                   transforms, &reduced, call->error));
    }
    pd_smith smith;
    PD_TRY(pd_smith_form(call->arena, &reduced.matrix,
                         transforms ? PD_LEFT_TRANSFORM | PD_RIGHT_TRANSFORM : 0, &smith,
                         call->error));
    pd_set(call, "rows", json_integer(smith.row_count));
    pd_set(call, "columns", json_integer(smith.column_count));
    pd_set(call, "rank", json_integer(smith.rank));
    pd_set(call, "invariant_factors", pd_json_vector(smith.factors, smith.rank));
    if (transforms)
        PD_TRY(report_transforms(call, &smith, &reduced));
    pd_report_fleet(call, backend, fleet);
    pd_set(call, "finished_on_host", json_boolean(reduced.overflowed));
    pd_set_seconds(call);
    return PD_OK;
}

PD_DEFINE_COMPUTATION(pd_snf, find_smith_form)
