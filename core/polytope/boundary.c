/* Runs Quickhull on the own points, and guesses what that will cost. */
#include "core/polytope/boundary.h"

#include <math.h>

pd_status pd_advance_boundary(pd_polytope *self, double budget, pd_error *error) {
    assert(pd_may_have_boundary(self));
    if (self->boundary)
        return pd_advance_quickhull(self->boundary, budget, error);
    return pd_begin_quickhull(self->arena, self->runner, &self->own, &self->boundary, error);
}

double pd_boundary_work(const pd_polytope *self) {
    return self->boundary ? self->boundary->cloud.work : 0;
}

double pd_degeneracy(const pd_polytope *self) {
    const pd_quickhull *hull = self->boundary;
    double bits = self->moved.bits, guess = exp2(-fmin(bits * bits / 3 + 1, 30));
    return hull ? (hull->coplanar + 8 * guess) / (hull->created + 8) : guess;
}

/* Degenerate facets are cut into more simplices with every dimension. */
double pd_boundary_work_ahead(const pd_polytope *self) {
    double dimension = self->dimension;
    double start = 30 * (double)pd_point_count(self) * dimension * dimension;
    double penalty = 1 + pd_degeneracy(self) * exp2(fmin(2 * (dimension - 3), 8));
    double multiple = dimension <= 5 ? 7 : 11; /* other ways gain on it with the dimension */
    return multiple * fmax(pd_boundary_work(self), start) * penalty;
}
