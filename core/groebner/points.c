/* The method of Bostan, Salvy and Schost. For random l and w, the sums over k of l(x u^k w) /
 * T^(k+1) are fractions over the minimal polynomial of u, and at each root their ratio to that of x
 * = 1 is x. */
#include "core/groebner/points.h"

#include "core/groebner/finite_part.h"

typedef struct {
    pd_arena *arena;
    const pd_projection *projection;
    ulong prime;
    pd_random random;
    pd_finite_part part;
    nmod_mat_struct *form;
    nmod_poly_struct *minimal, *radical, *coordinates, *work;
} describer;

void pd_modular_points_clear(void *points) {
    pd_modular_points *self = points;
    pd_array_clear(&self->shape);
    pd_array_clear(&self->residues);
}

/* Row v holds l(x_v u^k w), and the last row l(u^k w). */
static nmod_mat_struct *find_sequences(describer *self) {
    slong size = self->part.size, n = self->projection->quotient->ring->n;
    nmod_mat_struct *functionals = pd_modular_matrix(self->arena, n + 1, size, self->prime);
    nmod_mat_struct *sequences = pd_modular_matrix(self->arena, n + 1, 2 * size, self->prime);
    const ulong *functional = pd_random_residues(self->arena, size, self->prime, &self->random);
    ulong *vector = pd_random_residues(self->arena, size, self->prime, &self->random);
    ulong *next = PD_NEW(self->arena, ulong, size), *terms = PD_NEW(self->arena, ulong, n + 1);
    if (self->arena->failed)
        return NULL;
    for (slong v = 0; v < n; v++)
        nmod_mat_nmod_vec_mul(&nmod_mat_entry(functionals, v, 0), functional, size,
                              self->part.actions[v]);
    _nmod_vec_set(&nmod_mat_entry(functionals, n, 0), functional, size);

    for (slong k = 0; k < 2 * size; k++) {
        nmod_mat_mul_nmod_vec(terms, functionals, vector, size);
        for (slong v = 0; v <= n; v++)
            nmod_mat_entry(sequences, v, k) = terms[v];
        nmod_mat_mul_nmod_vec(next, self->form, vector, size);
        _nmod_vec_set(vector, next, size);
    }
    return sequences;
}

static void find_minimal_polynomial(describer *self, const ulong *sequence) {
    nmod_berlekamp_massey_t recurrence;
    nmod_berlekamp_massey_init(recurrence, self->prime);
    nmod_berlekamp_massey_add_points(recurrence, sequence, 2 * self->part.size);
    (void)nmod_berlekamp_massey_reduce(recurrence);
    nmod_poly_make_monic(self->minimal, nmod_berlekamp_massey_V_poly(recurrence));
    nmod_berlekamp_massey_clear(recurrence);

    nmod_poly_derivative(self->work, self->minimal);
    nmod_poly_gcd(self->work, self->work, self->minimal);
    nmod_poly_div(self->radical, self->minimal, self->work);
}

static void find_numerator(const describer *self, const ulong *sequence, nmod_poly_t numerator) {
    slong degree = nmod_poly_degree(self->minimal);
    nmod_poly_zero(numerator);
    for (slong k = 0; k < degree; k++)
        nmod_poly_set_coeff_ui(numerator, degree - 1 - k, sequence[k]);
    nmod_poly_mul(numerator, numerator, self->minimal);
    nmod_poly_shift_right(numerator, numerator, degree);
    nmod_poly_rem(numerator, numerator, self->radical);
}

/* As polynomials in u, modulo the radical. */
static void find_coordinates(describer *self, const nmod_mat_t sequences) {
    slong n = nmod_mat_nrows(sequences) - 1;
    nmod_poly_struct *common = self->work, *inverse = common + 1, *divisor = common + 2,
                     *unused = common + 3;
    find_numerator(self, &nmod_mat_entry(sequences, n, 0), common);
    nmod_poly_xgcd(divisor, inverse, unused, common, self->radical);
    for (slong v = 0; v < n; v++) {
        find_numerator(self, &nmod_mat_entry(sequences, v, 0), self->coordinates + v);
        nmod_poly_mulmod(self->coordinates + v, self->coordinates + v, inverse, self->radical);
    }
}

static bool drop_embedded_points(describer *self) {
    const pd_quotient *quotient = self->projection->quotient;
    nmod_poly_struct *monomials =
        pd_modular_polynomials(self->arena, (size_t)quotient->size, self->prime);
    nmod_poly_struct *value = self->work, *term = value + 1;
    if (!monomials)
        return false;
    nmod_poly_one(monomials);
    nmod_poly_zero(value);
    for (int b = 0; b < quotient->size; b++) {
        if (b > 0)
            nmod_poly_mulmod(monomials + b, monomials + quotient->parents.items[b],
                             self->coordinates + quotient->variables.items[b], self->radical);
        nmod_poly_scalar_mul_nmod(term, monomials + b, self->part.element[b]);
        nmod_poly_add(value, value, term);
    }
    nmod_poly_gcd(term, value, self->radical);
    nmod_poly_div(self->radical, self->radical, term);
    return true;
}

static bool put_coefficients(const nmod_poly_t polynomial, slong count, pd_residues *residues) {
    for (slong k = 0; k < count; k++)
        if (!PD_PUSH(residues, nmod_poly_get_coeff_ui(polynomial, k)))
            return false;
    return true;
}

static bool put_group(describer *self, const nmod_poly_t roots, int multiplicity,
                      pd_modular_points *points) {
    slong degree = nmod_poly_degree(roots);
    nmod_poly_struct *derivative = self->work + 2, *numerator = self->work + 3;
    bool fits = PD_PUSH(&points->shape, multiplicity) && PD_PUSH(&points->shape, (int32_t)degree) &&
                put_coefficients(roots, degree, &points->residues);
    nmod_poly_derivative(derivative, roots);
    for (int v = 0; fits && v < self->projection->coordinates; v++) {
        nmod_poly_mul(numerator, self->coordinates + v, derivative);
        nmod_poly_rem(numerator, numerator, roots);
        fits = put_coefficients(numerator, degree, &points->residues);
    }
    return fits;
}

/* A point's multiplicity is that of its root in the characteristic polynomial. */
static bool put_groups(describer *self, pd_modular_points *points) {
    nmod_poly_struct *rest = self->minimal, *higher = self->work, *group = self->work + 1;
    if (nmod_poly_degree(rest) < self->part.size)
        nmod_mat_charpoly(rest, self->form);
    for (int multiplicity = 1; nmod_poly_degree(self->radical) > 0; multiplicity++) {
        nmod_poly_div(rest, rest, self->radical);
        nmod_poly_gcd(higher, rest, self->radical);
        nmod_poly_div(group, self->radical, higher);
        if (nmod_poly_degree(group) > 0 && !put_group(self, group, multiplicity, points))
            return false;
        nmod_poly_set(self->radical, higher);
    }
    return true;
}

static bool describe(describer *self, const uint64_t *values, pd_modular_points *points) {
    const pd_quotient *quotient = self->projection->quotient;
    int n = quotient->ring->n;
    if (!pd_find_finite_part(self->arena, quotient, values, self->prime, &self->random,
                             &self->part))
        return false;
    if (!self->part.size)
        return true;
    self->form = pd_modular_matrix(self->arena, self->part.size, self->part.size, self->prime);
    self->minimal = pd_modular_polynomials(self->arena, 1, self->prime);
    self->radical = pd_modular_polynomials(self->arena, 1, self->prime);
    self->coordinates = pd_modular_polynomials(self->arena, (size_t)n, self->prime);
    self->work = pd_modular_polynomials(self->arena, 4, self->prime);
    if (self->arena->failed)
        return false;

    for (int v = 0; v < self->projection->coordinates; v++)
        nmod_mat_scalar_addmul_ui(self->form, self->form, self->part.actions[v],
                                  self->projection->form[v]);
    const nmod_mat_struct *sequences = find_sequences(self);
    if (!sequences)
        return false;
    find_minimal_polynomial(self, &nmod_mat_entry(sequences, n, 0));
    find_coordinates(self, sequences);
    return (!self->part.element || drop_embedded_points(self)) && put_groups(self, points);
}

bool pd_find_modular_points(const pd_projection *projection, const uint64_t *values, uint64_t prime,
                            uint64_t seed, pd_modular_points *points) {
    pd_arena arena = {0};
    describer self = {.arena = &arena, .projection = projection, .prime = prime, .random = {seed}};
    points->shape.count = points->residues.count = 0;
    bool fits = describe(&self, values, points);
    pd_arena_clear(&arena);
    return fits;
}

double pd_cost_of_points(const pd_quotient *quotient) {
    double size = quotient->size, n = quotient->ring->n;
    return 1e4 + pd_cost_of_finite_part(quotient) + size * (2000 + size * (3 * size + 20 * n + 30));
}

bool pd_have_one_shape(const pd_modular_points *a, const pd_modular_points *b) {
    return a->shape.count == b->shape.count &&
           (!a->shape.count ||
            memcmp(a->shape.items, b->shape.items, a->shape.count * sizeof(int32_t)) == 0);
}
