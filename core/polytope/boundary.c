/* Runs Quickhull on the own points, and judges how well it suits them. */
#include "core/polytope/boundary.h"

#include <math.h>

pd_status pd_find_boundary(pd_polytope *self, pd_error *error) {
    assert(pd_may_have_boundary(self));
    if (pd_has_boundary(self))
        return PD_OK;
    self->boundary = NULL;
    PD_TRY(pd_begin_quickhull(self->arena, self->runner, &self->own, &self->boundary, error));
    return pd_finish_quickhull(self->boundary, error);
}

/* Facets that are no simplices take ever more of them. The shorter the numbers, the more such
 * facets are expected at first. */
double pd_boundary_time_ahead(const pd_polytope *self) {
    const pd_quickhull *hull = self->boundary;
    double bits = self->moved.bits, guess = exp2(-fmin(bits * bits / 3 + 1, 30));
    if (!hull)
        return 1 + 16 * guess;
    double flat_share = (hull->coplanar + 32 * guess) / (hull->created + 32);
    double ahead = hull->cloud.count / (hull->settled + self->dimension + 1) - 1;
    return fmax(0.5, ahead) * (1 + flat_share * self->dimension);
}
