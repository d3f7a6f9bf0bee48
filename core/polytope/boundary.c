/* Runs Quickhull on the own points, and judges how well it suits them. */
#include "core/polytope/boundary.h"

#include <math.h>

pd_status pd_find_boundary(pd_polytope *self, pd_error *error) {
    assert(pd_may_have_boundary(self));
    if (!self->boundary)
        PD_TRY(pd_begin_quickhull(self->arena, self->runner, &self->own, &self->boundary, error));
    pd_status status = pd_finish_quickhull(self->boundary, self->runner, error);
    if (status == PD_FAILED)
        self->boundary = NULL; /* it may have failed within a step */
    return status;
}

/* Facets that are no simplices are cut into more of them with every dimension. */
double pd_boundary_time_ahead(const pd_polytope *self) {
    const pd_quickhull *hull = self->boundary;
    double flat_share = hull ? hull->coplanar / hull->created : 0;
    return 1 + flat_share * exp2(fmin(2 * (self->dimension - 3), 8));
}
