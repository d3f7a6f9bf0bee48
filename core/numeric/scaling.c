/* Finds the powers of two that balance the coefficients. */
#include "core/numeric/scaling.h"

pd_status pd_check_exponents(const pd_system *system, pd_error *error) {
    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        for (size_t t = 0; t < polynomial->count; t++)
            for (size_t k = 0; k < polynomial->items[t].powers.count; k++)
                if (fmpz_bits(&polynomial->items[t].powers.items[k].exponent) > 24)
                    return PD_FAIL(
                        error, PD_BAD_INPUT,
                        "equation %d has an exponent past 2^24, the limit for numerical work",
                        i + 1);
    }
    return PD_OK;
}

slong pd_term_degree(const pd_term *term) {
    slong degree = 0;
    for (size_t k = 0; k < term->powers.count; k++)
        degree += term->powers.items[k].exponent;
    return degree;
}

slong pd_total_degree(const pd_polynomial *polynomial) {
    slong degree = 0;
    for (size_t t = 0; t < polynomial->count; t++)
        degree = FLINT_MAX(degree, pd_term_degree(polynomial->items + t));
    return degree;
}

static slong monomial_shift(const pd_scaling *scaling, const pd_term *term) {
    slong shift = 0;
    for (size_t k = 0; k < term->powers.count; k++)
        shift +=
            term->powers.items[k].exponent * scaling->variables[term->powers.items[k].variable];
    return shift;
}

slong pd_coefficient_shift(const pd_scaling *scaling, int equation, const pd_term *term) {
    return scaling->equations[equation] + monomial_shift(scaling, term);
}

pd_complex pd_scaled_coefficient(const pd_scaling *scaling, int equation, const pd_term *term,
                                 pd_complex *rest) {
    return pd_round_gaussian(&term->coefficient, pd_coefficient_shift(scaling, equation, term),
                             rest);
}

/* Adds the normal equations that make the logarithms of one polynomial's coefficients equal. */
static void add_polynomial(const pd_polynomial *polynomial, size_t n, pd_complex *matrix,
                           pd_complex *vector, double *sums) {
    double count = (double)polynomial->count;
    double total = 0;
    memset(sums, 0, n * sizeof *sums);
    for (size_t t = 0; t < polynomial->count; t++) {
        const pd_term *term = polynomial->items + t;
        double size = pd_log_size(&term->coefficient);
        total += size;
        for (const pd_power *a = term->powers.items;
             a && a < term->powers.items + term->powers.count; a++) {
            sums[a->variable] += (double)a->exponent;
            vector[a->variable] -= (double)a->exponent * size;
            for (const pd_power *b = term->powers.items;
                 b < term->powers.items + term->powers.count; b++)
                matrix[(size_t)a->variable * n + (size_t)b->variable] +=
                    (double)(a->exponent * b->exponent);
        }
    }

    for (size_t a = 0; a < n; a++) {
        vector[a] += sums[a] != 0 ? sums[a] * total / count : 0;
        for (size_t b = 0; sums[a] != 0 && b < n; b++)
            matrix[a * n + b] -= sums[a] * sums[b] / count;
    }
}

pd_status pd_find_scaling(pd_arena *arena, const pd_system *system, pd_scaling *scaling,
                          pd_error *error) {
    size_t n = system->names.count;
    PD_TRY(pd_check_exponents(system, error));
    int *variables = PD_NEW(arena, int, n);
    pd_complex *matrix = PD_NEW(arena, pd_complex, n * n);
    pd_complex *vector = PD_NEW(arena, pd_complex, n);
    double *sums = PD_NEW(arena, double, n);
    PD_ARENA_OK(arena, error);

    for (size_t v = 0; v < n; v++) /* leaves alone the directions that change nothing */
        matrix[v * n + v] = 1e-5;
    for (int i = 0; i < pd_equation_count(system); i++)
        add_polynomial(pd_polynomial_at(system, i), n, matrix, vector, sums);

    bool solved = pd_solve_dense((int)n, matrix, vector);
    for (size_t v = 0; solved && v < n; v++)
        variables[v] = (int)rint(fmax(-1e6, fmin(1e6, creal(vector[v]))));
    return pd_scale_equations(arena, system, variables, scaling, error);
}

pd_status pd_scale_equations(pd_arena *arena, const pd_system *system, const int *variables,
                             pd_scaling *scaling, pd_error *error) {
    *scaling = (pd_scaling){variables, PD_NEW(arena, slong, system->equations.count), 0};
    PD_ARENA_OK(arena, error);
    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        double largest = -INFINITY;
        double least = INFINITY;
        for (size_t t = 0; t < polynomial->count; t++) {
            double size = pd_log_size(&polynomial->items[t].coefficient) +
                          (double)monomial_shift(scaling, polynomial->items + t);
            largest = fmax(largest, size);
            least = fmin(least, size);
        }
        scaling->equations[i] = polynomial->count ? -lrint(largest) : 0;
        scaling->spread = fmax(scaling->spread, (largest - least) * log(2));
    }
    return PD_OK;
}
