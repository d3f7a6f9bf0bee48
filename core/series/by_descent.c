/* Runs the descent with half-open faces, which gives the numerator as one long number. */
#include "core/base/machine.h"
#include "core/polytope/facets.h"
#include "core/series/racers.h"
#include "core/volume/descent/faces.h"

#include <math.h>

enum { MOST_TRIES = 8 };

typedef struct {
    pd_series_racer base;
    double hull_seconds;
    pd_descent descent;
} descent_racer;

/* Leaves the numerator 0 if it has to be tried again, with the next seed and maybe longer digits.
 */
static pd_status descend(pd_arena *arena, descent_racer *self, pd_half_open *plan,
                         fmpz_poly_t numerator, pd_error *error) {
    const pd_series_task *task = self->base.task;
    const pd_polytope *polytope = task->cone->polytope;
    pd_tally *tally = PD_OWNED(arena, pd_tally, 1, pd_tally_clear);
    pd_descent *descent = &self->descent;
    pd_search search;
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_begin_descent(arena, polytope, pd_memory_limit(task->memory), descent, &search, tally,
                            error));
    const pd_bit_words *higher = &descent->higher->rows;
    if (pd_count_members(higher->items, higher->count))
        return PD_FAIL(error, PD_BAD_INPUT, PD_NOT_COMPRESSED);

    descent->half_open = plan;
    PD_TRY(polytope->runner->run(polytope->runner, &search, tally, error));
    fmpz_set(self->base.cells, &descent->sums->cells);
    if (!plan->has_tie && fmpz_bits(self->base.cells) <= plan->digit_bits)
        fmpz_poly_bit_unpack_unsigned(numerator, &descent->sums->volume, plan->digit_bits);
    plan->digit_bits = FLINT_MAX(plan->digit_bits, fmpz_bits(self->base.cells));
    plan->seed++;
    plan->has_tie = false;
    return PD_OK;
}

static pd_status try_descent(descent_racer *self, pd_half_open *plan, fmpz_poly_t numerator,
                             pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, descend(&arena, self, plan, numerator, error));
}

static pd_status run(pd_racer *racer, pd_error *error) {
    descent_racer *self = (descent_racer *)racer;
    const pd_graded_cone *cone = self->base.task->cone;
    PD_TRY(pd_find_facets(cone->polytope, error));
    self->hull_seconds = pd_own_time(racer);

    PD_ALLOCATED(PD_PUSH(self->base.terms, (pd_series){0}), error);
    pd_series *term = self->base.terms->items;
    for (int k = 0; k < pd_rank_of_cone(cone); k++)
        PD_ALLOCATED(PD_PUSH(&term->exponents, 1), error);
    pd_half_open plan = {.seed = self->base.task->seed, .digit_bits = 48};
    for (int tries = 0; tries < MOST_TRIES && fmpz_poly_is_zero(&term->numerator); tries++)
        PD_TRY(try_descent(self, &plan, &term->numerator, error));
    return fmpz_poly_is_zero(&term->numerator)
               ? PD_FAIL(error, PD_FAILED,
                         "the descent found no generic vector; take `--method walk`")
               : PD_OK;
}

/* The time grows like the share that is done, or where faces are much alike far more slowly. */
static double outlook(const pd_racer *racer) {
    const descent_racer *self = (const descent_racer *)racer;
    const pd_polytope *polytope = self->base.task->cone->polytope;
    if (!polytope->facets)
        return racer->spent * pd_facet_time_ahead(polytope);
    return (racer->spent - self->hull_seconds) *
           fmax(0.25, 1 / fmax(self->descent.share_done, 1.0 / 7) - 1);
}

pd_series_racer *pd_new_series_descent(pd_arena *arena) {
    descent_racer *self = PD_NEW(arena, descent_racer, 1);
    if (!self)
        return NULL;
    self->base = (pd_series_racer){{run, outlook}, arena, .name = "descent"};
    return &self->base;
}
