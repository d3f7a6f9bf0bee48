/* Solves the normal equations, in enough digits to bear their squared condition. */
#include "core/numeric/fit.h"

enum { PRECISION = 256, STEPS = 12 };

static void divide_rows(acb_mat_t matrix, mag_srcptr sizes) {
    arb_t size;
    arb_init(size);
    for (slong i = 0; i < acb_mat_nrows(matrix); i++) {
        arf_set_mag(arb_midref(size), sizes + i);
        for (slong k = 0; k < acb_mat_ncols(matrix); k++)
            acb_div_arb(acb_mat_entry(matrix, i, k), acb_mat_entry(matrix, i, k), size, PRECISION);
    }
    arb_clear(size);
}

void pd_fit_point(pd_certifier *certifier) {
    slong m = acb_mat_nrows(certifier->values), n = certifier->n;
    acb_mat_t jacobian, adjoint, normal;
    acb_mat_init(jacobian, m, n);
    acb_mat_init(adjoint, n, m);
    acb_mat_init(normal, n, n);
    (void)pd_residual(certifier); /* sets the sizes */

    for (int turn = 0; turn < STEPS; turn++) {
        pd_ball_evaluate(&certifier->balls, certifier->x, PRECISION, certifier->values, jacobian,
                         NULL);
        divide_rows(jacobian, certifier->sizes);
        divide_rows(certifier->values, certifier->sizes);
        acb_mat_conjugate_transpose(adjoint, jacobian);
        acb_mat_approx_mul(normal, adjoint, jacobian, PRECISION);
        acb_mat_approx_mul(certifier->image, adjoint, certifier->values, PRECISION);
        if (!acb_mat_is_finite(normal) ||
            !acb_mat_approx_solve(certifier->step, normal, certifier->image, PRECISION))
            break;
        for (slong v = 0; v < n; v++) {
            acb_sub(certifier->x + v, certifier->x + v, acb_mat_entry(certifier->step, v, 0),
                    PRECISION);
            acb_get_mid(certifier->x + v, certifier->x + v);
        }
    }
    acb_mat_clear(jacobian);
    acb_mat_clear(adjoint);
    acb_mat_clear(normal);
}
