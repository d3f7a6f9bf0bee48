/* For a monomial p, the ring modulo I has the series of that modulo I + p, and t^deg(p) times that
 * modulo I : p. With p a middle power of the commonest variable, both soon have generators that
 * share none. */
#include "core/groebner/hilbert.h"

typedef PD_ARRAY(pd_exponent) monomials;

typedef struct {
    size_t width; /* of a monomial */
    pd_effort *effort;
    fmpz_poly_struct *numerator, *product, *shifted;
    pd_error *error;
} splitter;

static bool divides(const pd_exponent *a, const pd_exponent *b, size_t width) {
    size_t v = 0;
    while (v < width && a[v] <= b[v])
        v++;
    return v == width;
}

static int by_degree(const void *left, const void *right) {
    return *(const pd_exponent *)left - *(const pd_exponent *)right;
}

static pd_status keep_minimal(splitter *self, monomials *ideal) {
    size_t width = self->width, count = ideal->count / width, kept = 0;
    if (count)
        qsort(ideal->items, count, width * sizeof(pd_exponent), by_degree);
    for (size_t next = 0; next < count; next++) {
        const pd_exponent *own = ideal->items + next * width;
        size_t k = 0;
        while (k < kept && !divides(ideal->items + k * width, own, width))
            k++;
        if (k == kept)
            memmove(ideal->items + kept++ * width, own, width * sizeof *own);
    }
    ideal->count = kept * width;
    return pd_exert(self->effort, 200 + (double)count * (double)(3 * kept + 4 * width),
                    self->error);
}

/* The variable that most generators have, or 0 if no two share one. */
static size_t commonest_variable(const splitter *self, const monomials *ideal) {
    size_t best = 0, most = 1;
    for (size_t v = 1; v < self->width; v++) {
        size_t count = 0;
        for (size_t at = v; at < ideal->count; at += self->width)
            count += ideal->items[at] > 0;
        best = count > most ? v : best;
        most = FLINT_MAX(most, count);
    }
    return best;
}

/* That of a generator which is no pure power, so that the power is not in the ideal. */
static pd_exponent middle_exponent(const splitter *self, const monomials *ideal, size_t v) {
    size_t count = 0;
    for (size_t at = 0; at < ideal->count; at += self->width)
        count += ideal->items[at + v] > 0 && ideal->items[at + v] < ideal->items[at];
    for (size_t at = 0, seen = 0;; at += self->width)
        if (ideal->items[at + v] > 0 && ideal->items[at + v] < ideal->items[at] &&
            seen++ == count / 2)
            return ideal->items[at + v];
}

static void add_product(splitter *self, const monomials *ideal, slong shift) {
    fmpz_poly_zero(self->product);
    fmpz_poly_set_coeff_ui(self->product, shift, 1);
    for (size_t at = 0; at < ideal->count; at += self->width) {
        fmpz_poly_shift_left(self->shifted, self->product, ideal->items[at]);
        fmpz_poly_sub(self->product, self->product, self->shifted);
    }
    fmpz_poly_add(self->numerator, self->numerator, self->product);
}

static pd_status add_numerator(splitter *self, monomials *ideal, slong shift);

static pd_status add_quotient(splitter *self, const monomials *ideal, size_t v, pd_exponent power,
                              slong shift) {
    monomials quotient = {0};
    PD_ALLOCATED(PD_APPEND(&quotient, ideal->items, ideal->count), self->error);
    for (size_t at = 0; at < quotient.count; at += self->width) {
        pd_exponent taken = FLINT_MIN(power, quotient.items[at + v]);
        quotient.items[at + v] = (pd_exponent)(quotient.items[at + v] - taken);
        quotient.items[at] = (pd_exponent)(quotient.items[at] - taken);
    }
    pd_status status = add_numerator(self, &quotient, shift + power);
    pd_array_clear(&quotient);
    return status;
}

/* Adds t^shift times the numerator, and uses the ideal up. */
static pd_status add_numerator(splitter *self, monomials *ideal, slong shift) {
    for (;;) {
        PD_TRY(keep_minimal(self, ideal));
        size_t v = commonest_variable(self, ideal);
        if (!v)
            break;
        pd_monomial_room pivot = {0};
        pivot[0] = pivot[v] = middle_exponent(self, ideal, v);
        PD_TRY(add_quotient(self, ideal, v, pivot[0], shift));
        PD_ALLOCATED(PD_APPEND(ideal, pivot, self->width), self->error);
    }
    add_product(self, ideal, shift);
    return PD_OK;
}

pd_status pd_find_hilbert_numerator(const pd_exponent *generators, size_t count, int n,
                                    pd_effort *effort, fmpz_poly_t numerator, pd_error *error) {
    fmpz_poly_t product = {{0}}, shifted = {{0}};
    splitter self = {(size_t)n + 1, effort, numerator, product, shifted, error};
    monomials ideal = {0};
    fmpz_poly_zero(numerator);
    pd_status status = PD_APPEND(&ideal, generators, count * self.width)
                           ? add_numerator(&self, &ideal, 0)
                           : PD_NO_MEMORY(error);
    pd_array_clear(&ideal);
    fmpz_poly_clear(product);
    fmpz_poly_clear(shifted);
    return status;
}
