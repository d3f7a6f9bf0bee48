/* Squares up a system, and counts its paths. */
#include "core/solve/square.h"

#include "core/numeric/scaling.h"

pd_status pd_drop_zeros(pd_arena *arena, const pd_system *system, const pd_system **kept,
                        pd_error *error) {
    pd_system *view = PD_NEW(arena, pd_system, 1);
    pd_equation *equations = PD_NEW(arena, pd_equation, system->equations.count);
    PD_ARENA_OK(arena, error);

    *view = *system; /* borrows the names and the terms */
    view->equations.items = equations;
    view->equations.count = 0;
    for (size_t i = 0; i < system->equations.count; i++)
        if (system->equations.items[i].polynomial.count)
            equations[view->equations.count++] = system->equations.items[i];
    *kept = view;
    return PD_OK;
}

typedef struct {
    slong degree;
    int index;
} ranked;

static int highest_first(const void *left, const void *right) {
    const ranked *a = left;
    const ranked *b = right;
    return a->degree != b->degree ? (a->degree < b->degree) - (a->degree > b->degree)
                                  : a->index - b->index;
}

/* The first n lead the combinations: the highest degrees, but with `linear_first` the linear
 * equations before them, which in an H-basis are independent. */
static ranked *rank_equations(pd_arena *arena, const pd_system *system, bool linear_first) {
    size_t count = system->equations.count;
    ranked *order = PD_NEW(arena, ranked, count);
    for (size_t i = 0; order && i < count; i++) {
        slong degree = pd_total_degree(pd_polynomial_at(system, (int)i));
        order[i] = (ranked){linear_first && degree <= 1 ? INT64_MAX : degree, (int)i};
    }

    if (order)
        qsort(order, count, sizeof *order, highest_first);
    for (size_t i = 0; order && i < count; i++)
        order[i].degree = pd_total_degree(pd_polynomial_at(system, order[i].index));
    return order;
}

static pd_status count_paths(pd_arena *arena, const pd_system *system, bool fill_degrees,
                             fmpz_t paths, pd_error *error) {
    const ranked *order = rank_equations(arena, system, fill_degrees);
    PD_ARENA_OK(arena, error);
    fmpz_one(paths);
    for (size_t i = 0; i < FLINT_MIN(system->equations.count, system->names.count); i++)
        fmpz_mul_si(paths, paths, order[i].degree);
    return PD_OK;
}

pd_status pd_bezout_number(const pd_system *system, bool fill_degrees, fmpz_t paths,
                           pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, count_paths(&arena, system, fill_degrees, paths, error));
}

typedef struct {
    pd_random random;
    bool is_real; /* so that the proof of a solution also tells whether it is real */
} multipliers;

static pd_term *add_random_term(pd_polynomial *polynomial, multipliers *source, slong shift) {
    pd_term *term = pd_polynomial_add_term(polynomial, &PD_GAUSSIAN(0, 0));
    pd_complex value = pd_random_phase(&source->random);
    if (source->is_real)
        value = copysign(0.5 + pd_random_real(&source->random), creal(value));
    if (term)
        pd_gaussian_of_complex(
            &term->coefficient,
            pd_make_complex(rint(creal(value) * 0x1p20), rint(cimag(value) * 0x1p20)), shift - 20);
    return term;
}

/* Adds the equation, at its scaled size, times a random number and `raises` random linear forms. */
static bool add_multiple(pd_polynomial *work, const pd_system *system, const pd_scaling *scaling,
                         int equation, slong raises, multipliers *random) {
    pd_polynomial *sum = work;
    pd_polynomial *multiple = work + 1;
    pd_polynomial *form = work + 2;
    pd_polynomial_clear(multiple);

    bool fits = add_random_term(multiple, random, scaling->equations[equation]) != NULL;
    for (; fits && raises > 0; raises--) {
        pd_polynomial_clear(form);
        for (int v = 0; fits && v < pd_variable_count(system); v++) {
            pd_term *term = add_random_term(form, random, -scaling->variables[v]);
            fits = term && pd_term_multiply(term, v, &(fmpz){1});
        }
        fits = fits && add_random_term(form, random, 0) && pd_polynomial_multiply(multiple, form);
    }
    return fits && pd_polynomial_multiply(multiple, pd_polynomial_at(system, equation)) &&
           pd_polynomial_append(sum, multiple);
}

pd_status pd_square_up(pd_arena *arena, const pd_system *system, bool fill_degrees, uint64_t seed,
                       const pd_system **square, pd_error *error) {
    int n = pd_variable_count(system);
    pd_system *built = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    pd_polynomial *work = PD_OWNED(arena, pd_polynomial, 3, pd_polynomial_clear);
    const ranked *order = rank_equations(arena, system, fill_degrees);
    pd_scaling scaling;
    PD_TRY(pd_find_scaling(arena, system, &scaling, error));
    PD_ALLOCATED(pd_system_copy_variables(built, system), error);

    multipliers random = {{~seed}, !fill_degrees};
    for (int i = 0; i < n; i++) {
        for (int j = i; j < pd_equation_count(system); j = FLINT_MAX(j + 1, n))
            if (!fill_degrees || order[j].degree <= order[i].degree)
                PD_ALLOCATED(add_multiple(work, system, &scaling, order[j].index,
                                          fill_degrees ? order[i].degree - order[j].degree : 0,
                                          &random),
                             error);
        PD_ALLOCATED(pd_system_add(built, work, 0), error);
    }
    *square = built;
    return PD_OK;
}
