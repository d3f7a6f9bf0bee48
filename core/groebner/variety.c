/* The work modulo the first prime. */
#include "core/groebner/variety.h"

#include "core/groebner/groebner.h"
#include "core/groebner/reconstruction.h"
#include "core/groebner/residues.h"

#include <limits.h>

static uint64_t hash_of(const pd_system *system, uint64_t seed) {
    const ulong modulus = 18446744073709551557U;
    uint64_t hash = pd_mix(seed);
    for (int i = 0; i < pd_equation_count(system); i++)
        for (size_t t = 0; t < pd_polynomial_at(system, i)->count; t++) {
            const pd_term *term = pd_polynomial_at(system, i)->items + t;
            hash = pd_mix(hash + fmpz_fdiv_ui(fmpq_numref(&term->coefficient.re), modulus));
            hash = pd_mix(hash + fmpz_fdiv_ui(fmpq_denref(&term->coefficient.re), modulus));
        }
    return hash;
}

/* With a form whose coefficients are below `range`. */
static pd_status project(pd_variety *self, uint64_t range, pd_modular_points *points,
                         pd_error *error) {
    pd_projection *projection = &self->projection;
    const pd_ring *ring = projection->quotient->ring;
    PD_TRY(pd_exert(ring->effort, pd_cost_of_points(projection->quotient), error));
    for (int v = 0; range && v < projection->coordinates; v++)
        projection->form[v] = 1 + pd_random_below(&self->random, range - 1);
    PD_ALLOCATED(pd_find_modular_points(projection, ring->trace.values.items, ring->trace.prime,
                                        pd_random_bits(&self->random), points),
                 error);
    return PD_OK;
}

static pd_status find_shape(pd_arena *arena, pd_variety *self, pd_error *error) {
    pd_quotient *quotient = self->projection.quotient;
    if (self->first)
        return PD_OK;
    pd_effort *effort = quotient->ring->effort;
    if (effort->spent + pd_cost_of_points(quotient) > effort->allowed)
        return pd_give_up(effort, error);

    pd_modular_points *points = PD_OWNED(arena, pd_modular_points, 1, pd_modular_points_clear);
    PD_ARENA_OK(arena, error);
    if (quotient->size) {
        PD_TRY(pd_find_products(arena, quotient, error));
        PD_TRY(project(self, quotient->ring->trace.prime, points, error));
    }
    self->first = points;
    return PD_OK;
}

pd_status pd_find_variety(pd_arena *arena, const pd_system *system, int coordinates, uint64_t seed,
                          pd_effort *effort, pd_variety *variety, pd_error *error) {
    *variety = (pd_variety){
        .system = system,
        .dimension = INT_MIN,
        .projection = {.coordinates = coordinates, .form = PD_NEW(arena, uint64_t, coordinates)},
        .random = {hash_of(system, seed)}};
    pd_ring *ring;
    PD_TRY(pd_find_groebner_basis(arena, system, pd_random_prime(&variety->random), effort, &ring,
                                  error));
    PD_TRY(pd_find_quotient(arena, ring, &variety->projection.quotient, error));
    variety->dimension = variety->projection.quotient->dimension;
    if (variety->dimension <= 0) {
        variety->degree = (size_t)variety->projection.quotient->size;
        return PD_OK;
    }

    PD_TRY(find_shape(arena, variety, error));
    const pd_words *shape = &variety->first->shape;
    for (size_t k = 0; k < shape->count; k += 2)
        variety->degree += (size_t)shape->items[k] * (size_t)shape->items[k + 1];
    return PD_OK;
}

pd_status pd_count_distinct_points(pd_arena *arena, pd_variety *variety, size_t *count,
                                   pd_error *error) {
    PD_TRY(find_shape(arena, variety, error));
    *count = 0;
    for (size_t k = 1; k < variety->first->shape.count; k += 2)
        *count += (size_t)variety->first->shape.items[k];
    return PD_OK;
}

/* Small coefficients keep the numbers short. They will do if they give the shape that random ones
 * gave, and the same points twice. */
static pd_status choose_form(pd_variety *self, pd_modular_points *trial, pd_modular_points *again,
                             pd_error *error) {
    for (uint64_t range = 4 * self->degree;; range = FLINT_MIN(16 * range, (uint64_t)1 << 50)) {
        PD_TRY(project(self, range, trial, error));
        if (!pd_have_one_shape(trial, self->first))
            continue;
        PD_TRY(project(self, 0, again, error));
        if (pd_have_one_shape(trial, again) &&
            memcmp(trial->residues.items, again->residues.items,
                   trial->residues.count * sizeof(uint64_t)) == 0)
            return PD_OK;
    }
}

pd_status pd_find_isolated_points(pd_arena *arena, pd_variety *variety, pd_point_groups *points,
                                  pd_error *error) {
    *points = (pd_point_groups){.coordinates = variety->projection.coordinates};
    if (!variety->degree)
        return PD_OK;
    pd_modular_points *trials = PD_OWNED(arena, pd_modular_points, 2, pd_modular_points_clear);
    const pd_quotient *quotient = variety->projection.quotient;
    pd_effort *effort = quotient->ring->effort;
    PD_ARENA_OK(arena, error);

    /* The numbers have a few bits for each point, at the very least. */
    double least = pd_cost_of_points(quotient) * (4 + (double)variety->degree / 8);
    if (effort->spent + least > effort->allowed)
        return pd_give_up(effort, error);
    PD_TRY(find_shape(arena, variety, error));
    if (quotient->ring->is_trace_dropped)
        return pd_give_up(effort, error);
    PD_TRY(choose_form(variety, trials, trials + 1, error));
    return pd_reconstruct_points(arena, variety->system, &variety->projection, trials, points,
                                 error);
}
