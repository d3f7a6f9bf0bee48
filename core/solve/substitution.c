/* An echelon form gives the variables that the other equations use least, in terms of the rest. */
#include "core/solve/substitution.h"

#include "core/numeric/scaling.h"

#include <flint/fmpq_mat.h>

enum { FEWEST_EQUATIONS = 3, MOST_ENTRIES = 1 << 20, HIGHEST_POWER = 1000, LEAST_ACCURACY = 44 };

typedef struct {
    int32_t uses, variable;
} column;

static int least_used_first(const void *left, const void *right) {
    const column *a = left, *b = right;
    return a->uses != b->uses ? a->uses - b->uses : a->variable - b->variable;
}

static bool is_linear(const pd_polynomial *polynomial) {
    for (size_t t = 0; t < polynomial->count; t++)
        if (!fmpq_is_zero(&polynomial->items[t].coefficient.im))
            return false;
    return pd_total_degree(polynomial) <= 1;
}

static void clear_rational_matrix(void *matrix) {
    fmpq_mat_clear(matrix);
}

/* `place` is the column of each variable, and the constants come last. */
static void write_equations(const pd_system *system, const int *place, fmpq_mat_t matrix) {
    for (int i = 0, row = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        if (!is_linear(polynomial))
            continue;
        for (const pd_term *term = polynomial->items; term < polynomial->items + polynomial->count;
             term++)
            fmpq_set(fmpq_mat_entry(matrix, row,
                                    term->powers.count ? place[term->powers.items->variable]
                                                       : pd_variable_count(system)),
                     &term->coefficient.re);
        row++;
    }
}

/* The variable is -1 for a constant. */
static bool add_term(pd_polynomial *polynomial, const fmpq_t coefficient, int variable) {
    if (fmpq_is_zero(coefficient))
        return true;
    pd_term *term = pd_polynomial_add_term(polynomial, &(pd_gaussian){*coefficient, {0, 1}});
    return term && (variable < 0 || pd_term_multiply(term, variable, &(fmpz){1}));
}

/* Sets the values and the smaller system's variables. False without memory. Equations that
 * contradict each other leave it with none. */
static bool read_values(const fmpq_mat_t echelon, const column *columns, int *renamed,
                        pd_substitution *self, pd_system *smaller) {
    int n = pd_variable_count(self->original), row = 0;
    for (int at = 0; at < n; at++) {
        bool is_pivot =
            row < fmpq_mat_nrows(echelon) && !fmpq_is_zero(fmpq_mat_entry(echelon, row, at));
        renamed[at] = is_pivot ? -1 : pd_variable_count(smaller);
        row += is_pivot;
        if (!is_pivot &&
            !pd_system_add_variable(smaller, self->original->names.items[columns[at].variable]))
            return false;
    }
    if (row < fmpq_mat_nrows(echelon) && !fmpq_is_zero(fmpq_mat_entry(echelon, row, n)))
        pd_system_clear(smaller);

    renamed[n] = -1;
    for (int at = row = 0; at < n; row += renamed[at++] < 0) {
        pd_polynomial *value = self->values + columns[at].variable;
        if (renamed[at] >= 0 && !add_term(value, &(fmpq){-1, 1}, renamed[at]))
            return false;
        for (int other = at + 1; renamed[at] < 0 && other <= n; other++)
            if (!add_term(value, fmpq_mat_entry(echelon, row, other), renamed[other]))
                return false;
        pd_polynomial_negate(value);
    }
    return true;
}

/* Gives up, with *room negative, once the terms would not fit in it. False without memory. */
static bool substitute(const pd_substitution *self, const pd_polynomial *polynomial, slong *room,
                       pd_polynomial *product, pd_polynomial *sum) {
    for (size_t t = 0; *room >= 0 && t < polynomial->count; t++) {
        const pd_term *term = polynomial->items + t;
        pd_polynomial_clear(product);
        if (!pd_polynomial_add_term(product, &term->coefficient))
            return false;
        for (size_t k = 0; k < term->powers.count; k++) {
            const pd_power *power = term->powers.items + k;
            for (slong done = 0; *room >= 0 && done < power->exponent; done++) {
                if (!pd_polynomial_multiply(product, self->values + power->variable))
                    return false;
                *room = (slong)product->count > *room || done > HIGHEST_POWER ? -1 : *room;
            }
        }
        if (!pd_polynomial_append(sum, product))
            return false;
        if ((slong)sum->count > 2 * *room)
            pd_polynomial_normalize(sum);
        *room = (slong)sum->count > 2 * *room ? -1 : *room;
    }
    pd_polynomial_normalize(sum);
    *room -= (slong)sum->count;
    return true;
}

static pd_status substitute_all(pd_arena *arena, pd_substitution *self, pd_system *smaller,
                                pd_error *error) {
    const pd_system *system = self->original;
    pd_polynomial *work = PD_OWNED(arena, pd_polynomial, 2, pd_polynomial_clear);
    pd_system *no_denominators = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    PD_ARENA_OK(arena, error);
    slong room = 0;
    for (int i = 0; i < pd_equation_count(system); i++)
        room += (slong)pd_polynomial_at(system, i)->count;

    for (int i = 0; i < pd_equation_count(system) && room >= 0; i++) {
        if (is_linear(pd_polynomial_at(system, i)))
            continue;
        PD_ALLOCATED(substitute(self, pd_polynomial_at(system, i), &room, work, work + 1) &&
                         (!work[1].count ||
                          pd_system_add(smaller, work + 1, system->equations.items[i].line)),
                     error);
    }
    PD_ALLOCATED(pd_system_copy_variables(no_denominators, smaller), error);
    if (room >= 0 && pd_equation_count(smaller) >= pd_variable_count(smaller))
        self->locus = (pd_locus){self->smaller = smaller, self->no_denominators = no_denominators};
    return PD_OK;
}

/* Also counts how often the other equations use each variable. */
static int count_linear_equations(const pd_system *system, column *columns) {
    int count = 0;
    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        bool is_counted = is_linear(polynomial);
        count += is_counted;
        for (size_t t = 0; !is_counted && t < polynomial->count; t++)
            for (size_t k = 0; k < polynomial->items[t].powers.count; k++)
                columns[polynomial->items[t].powers.items[k].variable].uses++;
    }
    return count;
}

pd_status pd_eliminate_linear_equations(pd_arena *arena, const pd_locus *locus,
                                        pd_substitution *substitution, pd_error *error) {
    const pd_system *system = locus->system;
    int n = pd_variable_count(system);
    *substitution = (pd_substitution){
        .original = system, .values = PD_OWNED(arena, pd_polynomial, n, pd_polynomial_clear)};
    column *columns = PD_NEW(arena, column, n);
    int *places = PD_NEW(arena, int, n + 1);
    pd_system *smaller = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    PD_ARENA_OK(arena, error);
    int count = count_linear_equations(system, columns);
    if (count < FEWEST_EQUATIONS || (double)count * n > MOST_ENTRIES || locus->torus ||
        pd_equation_count(locus->denominators))
        return PD_OK;

    for (int v = 0; v < n; v++)
        columns[v].variable = v;
    qsort(columns, (size_t)n, sizeof *columns, least_used_first);
    for (int at = 0; at < n; at++)
        places[columns[at].variable] = at;
    fmpq_mat_struct *matrix = PD_OWNED(arena, fmpq_mat_struct, 1, clear_rational_matrix);
    PD_ARENA_OK(arena, error);
    fmpq_mat_init(matrix, count, n + 1);
    write_equations(system, places, matrix);
    fmpq_mat_rref(matrix, matrix);
    PD_ALLOCATED(read_values(matrix, columns, places, substitution, smaller), error);
    return pd_variable_count(smaller) ? substitute_all(arena, substitution, smaller, error) : PD_OK;
}

static void evaluate(const pd_polynomial *value, acb_srcptr point, slong precision, acb_ptr work,
                     acb_t result) {
    for (const pd_term *term = value->items; value->count && term < value->items + value->count;
         term++) {
        pd_ball_of_gaussian(work, &term->coefficient, precision);
        if (term->powers.count)
            acb_mul(work, work, point + term->powers.items->variable, precision);
        acb_add(result, result, work, precision);
    }
}

static bool keep_as_unknown(pd_substitution *self, int v) {
    const char *name = self->original->names.items[v];
    int unknown = pd_variable_count(self->smaller);
    return pd_system_add_variable(self->smaller, name) &&
           pd_system_add_variable(self->no_denominators, name) &&
           add_term(self->values + v, &(fmpq){-1, 1}, unknown) &&
           pd_system_add(self->smaller, self->values + v, 0) &&
           add_term(self->values + v, &(fmpq){1, 1}, unknown);
}

/* Marks the coordinates that cancel. */
static void evaluate_all(const pd_substitution *self, acb_srcptr kept, acb_ptr work, acb_ptr point,
                         bool *cancels) {
    slong precision = 128;
    for (int v = 0; v < pd_variable_count(self->smaller); v++)
        precision = FLINT_MAX(precision, 64 + acb_bits(kept + v));
    for (int v = 0; v < pd_variable_count(self->original); v++) {
        evaluate(self->values + v, kept, precision, work, point + v);
        cancels[v] |=
            self->values[v].count > 1 && acb_rel_accuracy_bits(point + v) < LEAST_ACCURACY;
    }
}

pd_status pd_substitute_back(pd_arena *arena, pd_substitution *substitution,
                             pd_solutions *solutions, pd_way_back *outcome, pd_error *error) {
    const pd_system *original = substitution->original;
    size_t n = original->names.count, count = solutions->isolated->count;
    acb_ptr balls = pd_balls(arena, count * n), work = pd_balls(arena, 1);
    pd_complex *points = PD_NEW(arena, pd_complex, count * n);
    bool *cancels = PD_NEW(arena, bool, n);
    pd_certifier certifier;
    pd_certifier_init(arena, original, NULL, &certifier);
    PD_ARENA_OK(arena, error);

    *outcome = PD_CANNOT_CARRY;
    if (solutions->failed || solutions->nonisolated->count)
        return PD_OK;
    for (size_t k = 0; k < count; k++) {
        if (!solutions->isolated->items[k].enclosure)
            return PD_OK;
        evaluate_all(substitution, solutions->isolated->items[k].enclosure, work, balls + k * n,
                     cancels);
    }

    *outcome = PD_CARRIED_OVER;
    for (int v = 0; v < (int)n; v++) {
        *outcome = cancels[v] ? PD_SOLVE_AGAIN : *outcome;
        PD_ALLOCATED(!cancels[v] || keep_as_unknown(substitution, v), error);
    }
    for (size_t k = 0; *outcome == PD_CARRIED_OVER && k < count; k++) {
        pd_solution *solution = solutions->isolated->items + k;
        solution->point = points + k * n;
        solution->certified &= original->equations.count == n;
        pd_solution_of_enclosure(solution, balls + k * n, (int)n);
        PD_TRY(pd_set_residual(&certifier, solution, error));
    }
    return PD_OK;
}
