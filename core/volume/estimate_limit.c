/* Finds the vertices against the clock, and weighs the common denominator. */
#include "core/volume/estimate_limit.h"

#include "core/base/machine.h"
#include "core/polytope/facets.h"

typedef struct {
    pd_runner runner;
    const pd_runner *outer;
    double ends;
} hurried_runner;

#define TOO_LONG_TO_ESTIMATE                                                                       \
    "`--estimate` cannot keep to its second with so many vertices, or fractions this long; "       \
    "`--digits 6` may be as quick"

static pd_status run_unhurried(const pd_runner *runner, const pd_search *search, pd_tally *tally,
                               pd_error *error) {
    const pd_runner *outer = ((const hurried_runner *)runner)->outer;
    return outer->run(outer, search, tally, error);
}

static pd_status check_the_time(const pd_runner *runner, const char *unit, double done,
                                double expected, pd_error *error) {
    const hurried_runner *self = (const hurried_runner *)runner;
    return pd_seconds() > self->ends ? PD_FAIL(error, PD_INCOMPLETE, TOO_LONG_TO_ESTIMATE)
                                     : self->outer->check(self->outer, unit, done, expected, error);
}

pd_status pd_prepare_estimate(pd_polytope *polytope, pd_error *error) {
    const double most_bits_in_a_pivot = 3e7;
    const pd_runner *own = polytope->runner;
    hurried_runner hurried = {*own, own, pd_seconds() + 1.5};
    hurried.runner.run = run_unhurried;
    hurried.runner.check = check_the_time;
    if (!pd_has_points(polytope)) {
        polytope->runner = &hurried.runner;
        pd_status status = pd_find_facets(polytope, error);
        polytope->runner = own;
        PD_TRY(status);
    }
    if (polytope->own.denominators && polytope->moved.bits * (double)pd_point_count(polytope) *
                                              polytope->dimension * polytope->dimension >
                                          most_bits_in_a_pivot)
        return PD_FAIL(error, PD_INCOMPLETE, TOO_LONG_TO_ESTIMATE);
    return PD_OK;
}
