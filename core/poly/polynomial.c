/* Sums, products and the normal form of polynomials. */
#include "core/poly/polynomial.h"

static void clear_term(pd_term *term) {
    pd_gaussian_clear(&term->coefficient);
    for (size_t i = 0; i < term->powers.count; i++)
        fmpz_clear(&term->powers.items[i].exponent);
    free(term->powers.items);
}

void pd_polynomial_clear(void *polynomial) {
    pd_polynomial *self = polynomial;
    for (size_t i = 0; i < self->count; i++)
        clear_term(self->items + i);
    pd_array_clear(self);
}

pd_term *pd_polynomial_add_term(pd_polynomial *polynomial, const pd_gaussian *coefficient) {
    if (!PD_PUSH(polynomial, (pd_term){.coefficient = PD_GAUSSIAN(0, 0)}))
        return NULL;
    pd_term *term = polynomial->items + polynomial->count - 1;
    pd_gaussian_set(&term->coefficient, coefficient);
    return term;
}

bool pd_term_multiply(pd_term *term, int variable, const fmpz_t exponent) {
    if (!PD_PUSH(&term->powers, (pd_power){variable, 0}))
        return false;
    fmpz_set(&term->powers.items[term->powers.count - 1].exponent, exponent);
    return true;
}

static bool multiply_by_monomial(pd_term *term, const pd_term *factor) {
    for (size_t i = 0; i < factor->powers.count; i++)
        if (!pd_term_multiply(term, factor->powers.items[i].variable,
                              &factor->powers.items[i].exponent))
            return false;
    return true;
}

bool pd_polynomial_append(pd_polynomial *sum, const pd_polynomial *addend) {
    for (size_t i = 0; i < addend->count; i++) {
        pd_term *term = pd_polynomial_add_term(sum, &addend->items[i].coefficient);
        if (!term || !multiply_by_monomial(term, addend->items + i))
            return false;
    }
    return true;
}

void pd_polynomial_negate(pd_polynomial *polynomial) {
    for (size_t i = 0; i < polynomial->count; i++)
        pd_gaussian_negate(&polynomial->items[i].coefficient);
}

static bool multiply_terms(pd_term *term, const pd_term *factor) {
    if (!pd_gaussian_is_one(&factor->coefficient))
        pd_gaussian_multiply(&term->coefficient, &term->coefficient, &factor->coefficient);
    return multiply_by_monomial(term, factor);
}

bool pd_polynomial_multiply(pd_polynomial *product, const pd_polynomial *factor) {
    if (product->count == 1 && factor->count == 1)
        return multiply_terms(product->items, factor->items);
    pd_polynomial left = *product;
    *product = (pd_polynomial){0};
    bool fits = true;

    for (size_t i = 0; fits && i < left.count; i++) {
        size_t first = product->count;
        fits = pd_polynomial_append(product, factor);
        for (size_t k = first; fits && k < product->count; k++)
            fits = multiply_terms(product->items + k, left.items + i);
    }

    pd_polynomial_clear(&left);
    pd_polynomial_normalize(product);
    return fits;
}

static int compare_variables(const void *left, const void *right) {
    return ((const pd_power *)left)->variable - ((const pd_power *)right)->variable;
}

static void normalize_term(pd_term *term) {
    pd_power *powers = term->powers.items;
    size_t count = term->powers.count;
    size_t kept = 0;
    if (count > 1)
        qsort(powers, count, sizeof *powers, compare_variables);

    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count && powers[i + 1].variable == powers[i].variable) {
            fmpz_add(&powers[i + 1].exponent, &powers[i + 1].exponent, &powers[i].exponent);
            fmpz_clear(&powers[i].exponent);
        } else if (!fmpz_is_zero(&powers[i].exponent)) {
            powers[kept++] = powers[i];
        }
    }
    term->powers.count = kept;
}

static int compare_monomials(const void *left, const void *right) {
    const pd_term *a = left;
    const pd_term *b = right;
    if (a->powers.count != b->powers.count)
        return a->powers.count < b->powers.count ? -1 : 1;
    for (size_t i = 0; i < a->powers.count; i++) {
        int order = compare_variables(a->powers.items + i, b->powers.items + i);
        if (!order)
            order = fmpz_cmp(&a->powers.items[i].exponent, &b->powers.items[i].exponent);
        if (order)
            return order;
    }
    return 0;
}

static int compare_positions(const void *left, const void *right) {
    size_t a = ((const pd_term *)left)->position;
    size_t b = ((const pd_term *)right)->position;
    return (a > b) - (a < b);
}

void pd_polynomial_normalize(pd_polynomial *polynomial) {
    pd_term *terms = polynomial->items;
    size_t count = polynomial->count;
    size_t kept = 0;
    if (!count)
        return;

    for (size_t i = 0; i < count; i++) {
        normalize_term(terms + i);
        terms[i].position = i;
    }

    qsort(terms, count, sizeof *terms, compare_monomials);
    for (size_t i = 0; i < count; i++) {
        bool repeated = i + 1 < count && compare_monomials(terms + i, terms + i + 1) == 0;
        if (repeated) {
            pd_gaussian_add(&terms[i + 1].coefficient, &terms[i + 1].coefficient,
                            &terms[i].coefficient);
            terms[i + 1].position = FLINT_MIN(terms[i].position, terms[i + 1].position);
        }
        if (repeated || pd_gaussian_is_zero(&terms[i].coefficient))
            clear_term(terms + i);
        else
            terms[kept++] = terms[i];
    }
    polynomial->count = kept;
    qsort(terms, kept, sizeof *terms, compare_positions);
}

void pd_polynomial_rename(pd_polynomial *polynomial, const int *renaming) {
    for (size_t i = 0; i < polynomial->count; i++) {
        pd_term *term = polynomial->items + i;
        for (size_t k = 0; k < term->powers.count; k++)
            term->powers.items[k].variable = renaming[term->powers.items[k].variable];
        normalize_term(term);
    }
}

bool pd_shift_exponents(pd_polynomial *polynomial, int n, bool fully) {
    fmpz *least = calloc((size_t)n + 1, sizeof *least);
    size_t *uses = calloc((size_t)n + 1, sizeof *uses);
    bool fits = least && uses;
    for (size_t t = 0; fits && t < polynomial->count; t++)
        for (size_t k = 0; k < polynomial->items[t].powers.count; k++) {
            const pd_power *power = polynomial->items[t].powers.items + k;
            if (power->variable < n && (!uses[power->variable]++ ||
                                        fmpz_cmp(&power->exponent, least + power->variable) < 0))
                fmpz_set(least + power->variable, &power->exponent);
        }

    for (int v = 0; least && v < n; v++) {
        bool shifts = fits && (fmpz_sgn(least + v) < 0 || (fully && uses[v] == polynomial->count));
        fmpz_neg(least + v, least + v);
        for (size_t t = 0; shifts && fits && t < polynomial->count; t++)
            fits = pd_term_multiply(polynomial->items + t, v, least + v);
        fmpz_clear(least + v);
    }
    free(least);
    free(uses);
    pd_polynomial_normalize(polynomial);
    return fits;
}
