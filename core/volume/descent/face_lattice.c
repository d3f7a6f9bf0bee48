/* Kernels of forms, by Euclid's algorithm on the values of a basis. */
#include "core/volume/descent/face_lattice.h"

#include "core/base/vector.h"
#include "core/lattice/diagonal.h"

void pd_face_lattices_clear(void *lattices) {
    pd_face_lattices *self = lattices;
    pd_array_clear(&self->cuts);
    pd_array_clear(&self->solved);
    pd_integers_clear(&self->bases);
    pd_integers_clear(&self->values);
}

static size_t start_of_basis(const pd_face_lattices *self, size_t depth) {
    size_t length = (size_t)self->forms->length;
    return length * (depth * (2 * length + 1 - depth) / 2);
}

static fmpz *basis_at(const pd_face_lattices *self, size_t depth) {
    return self->bases.items + start_of_basis(self, depth);
}

static void evaluate(pd_face_lattices *self, int form, const fmpz *basis, slong rank) {
    slong length = self->forms->length;
    for (slong k = 0; k < rank; k++)
        pd_dot(self->values.items + k, pd_facet_form(self->forms, form), basis + k * length,
               length);
}

/* Changes the basis until the form is 0 on all its vectors but one, and returns that one. */
static slong isolate_value(pd_face_lattices *self, fmpz *basis, slong rank) {
    slong length = self->forms->length, least = 0;
    fmpz *values = self->values.items;
    fmpz_t quotient = {0}, remainder = {0};
    for (bool changed = true; changed;) {
        for (slong k = 0; k < rank; k++)
            if (!fmpz_is_zero(values + k) &&
                (fmpz_is_zero(values + least) || fmpz_cmpabs(values + k, values + least) < 0))
                least = k;
        assert(!fmpz_is_zero(values + least));

        changed = false;
        for (slong k = 0; k < rank; k++) {
            if (k == least || fmpz_is_zero(values + k))
                continue;
            fmpz_ndiv_qr(quotient, remainder, values + k, values + least);
            fmpz_swap(values + k, remainder);
            fmpz_neg(quotient, quotient);
            pd_combine(basis + k * length, &(fmpz){1}, basis + k * length, quotient,
                       basis + least * length, NULL, length);
            changed |= !fmpz_is_zero(values + k);
        }
    }
    fmpz_clear(quotient);
    fmpz_clear(remainder);
    return least;
}

/* Left alone, the entries could double in length at each cut. */
static void shorten(fmpz *basis, slong rank, slong length) {
    fmpz_mat_t rows;
    fmpz_mat_init(rows, rank, length);
    for (slong k = 0; k < rank; k++)
        _fmpz_vec_swap(pd_row_at(rows, k), basis + k * length, length);
    pd_shorten_rows(rows);
    for (slong k = 0; k < rank; k++)
        _fmpz_vec_swap(pd_row_at(rows, k), basis + k * length, length);
    fmpz_mat_clear(rows);
}

static bool cut(pd_face_lattices *self, int32_t form) {
    size_t depth = self->solved.count;
    slong length = self->forms->length, rank = length - (slong)depth;
    size_t end = start_of_basis(self, depth + 1) + (size_t)(rank * length);
    if ((self->bases.count < end && !pd_integers_resize(&self->bases, end)) ||
        !PD_PUSH(&self->solved, form))
        return false;

    fmpz *basis = basis_at(self, depth + 1);
    pd_copy(basis, basis_at(self, depth), rank * length);
    evaluate(self, form, basis, rank);
    slong leaving = isolate_value(self, basis, rank--);
    if (leaving != rank)
        _fmpz_vec_swap(basis + leaving * length, basis + rank * length, length);

    slong form_bits = labs(_fmpz_vec_max_bits(pd_facet_form(self->forms, form), length));
    if (labs(_fmpz_vec_max_bits(basis, rank * length)) > 60 + 4 * form_bits)
        shorten(basis, rank, length);
    return true;
}

bool pd_gcd_on_face(pd_face_lattices *self, int form, fmpz_t divisor) {
    size_t length = (size_t)self->forms->length;
    if (!self->bases.count) {
        if (!pd_integers_resize(&self->values, length) ||
            !pd_integers_resize(&self->bases, length * length))
            return false;
        for (size_t k = 0; k < length; k++)
            fmpz_one(self->bases.items + k * length + k);
    }

    size_t common = 0, depth = self->cuts.count;
    while (common < depth && common < self->solved.count &&
           self->solved.items[common] == self->cuts.items[common])
        common++;
    if (common < depth)
        self->solved.count = common;
    while (self->solved.count < depth)
        if (!cut(self, self->cuts.items[self->solved.count]))
            return false;

    evaluate(self, form, basis_at(self, depth), (slong)(length - depth));
    _fmpz_vec_content(divisor, self->values.items, (slong)(length - depth));
    return true;
}
