/* Modulo any multiple of the factors, elimination finds them and no entry grows. The work is in
 * finding a small such multiple. Random choices here change the time, and never the result. */
#include "core/lattice/invariants.h"

#include "core/base/modular.h"
#include "core/base/random.h"
#include "core/base/vector.h"

#include <flint/fmpq_mat.h>
#include <flint/nmod_mat.h>
#include <math.h>

typedef struct {
    pd_arena *arena;
    pd_random random;
    double minor_bits;
    fmpz *modulus, *scale, *common, *factor;
} finder;

/* Lists the pivot columns modulo a prime, and returns their number. */
static slong list_pivots(const fmpz_mat_t matrix, ulong prime, slong *pivots) {
    nmod_mat_t residues;
    nmod_mat_init(residues, pd_row_count(matrix), pd_column_count(matrix), prime);
    fmpz_mat_get_nmod_mat(residues, matrix);
    slong rank = nmod_mat_rref(residues);
    for (slong row = 0, column = 0; row < rank; row++) {
        while (!nmod_mat_entry(residues, row, column))
            column++;
        pivots[row] = column;
    }
    nmod_mat_clear(residues);
    return rank;
}

/* The transpose of some columns that are a basis of all. */
static fmpz_mat_struct *basic_columns(finder *self, const fmpz_mat_t matrix, slong rank) {
    slong *pivots = PD_NEW(self->arena, slong, pd_row_count(matrix));
    fmpz_mat_struct *basis = pd_arena_matrix(self->arena, rank, pd_row_count(matrix));
    if (self->arena->failed)
        return NULL;
    for (ulong prime = 1 << 28;
         list_pivots(matrix, prime = n_nextprime(prime, 1), pivots) < rank;) {
    }
    for (slong k = 0; k < rank; k++)
        for (slong row = 0; row < pd_row_count(matrix); row++)
            fmpz_set(fmpz_mat_entry(basis, k, row), fmpz_mat_entry(matrix, row, pivots[k]));
    return basis;
}

static slong find_rank(const fmpz_mat_t matrix, slong *pivots) {
    slong rank = list_pivots(matrix, n_nextprime(1 << 28, 1), pivots);
    return rank == FLINT_MIN(pd_row_count(matrix), pd_column_count(matrix)) ? rank
                                                                            : fmpz_mat_rank(matrix);
}

static void clear_rational_matrix(void *matrix) {
    fmpq_mat_clear(matrix);
}

/* That of the solution for the identity, or for random sides. It divides the last factor, and for
 * the identity is it. */
static bool find_denominator(finder *self, const fmpz_mat_t square, bool for_identity,
                             fmpz_t denominator) {
    slong size = pd_row_count(square), count = for_identity ? size : 2;
    fmpz_mat_struct *sides = pd_arena_matrix(self->arena, size, count);
    fmpq_mat_struct *solution = PD_OWNED(self->arena, fmpq_mat_struct, 1, clear_rational_matrix);
    if (solution)
        fmpq_mat_init(solution, size, count);
    if (self->arena->failed)
        return false;
    for (slong row = 0; row < size; row++)
        for (slong k = 0; k < count; k++)
            fmpz_set_ui(fmpz_mat_entry(sides, row, k),
                        for_identity ? row == k : pd_random_below(&self->random, 1 << 10));

    int is_solved = for_identity ? fmpq_mat_solve_fmpz_mat_multi_mod(solution, square, sides)
                                 : fmpq_mat_solve_fmpz_mat_dixon(solution, square, sides);
    assert(is_solved);
    (void)is_solved;
    fmpz_one(denominator);
    for (slong row = 0; row < size; row++)
        for (slong k = 0; k < count; k++)
            if (!fmpz_divisible(denominator, fmpq_mat_entry_den(solution, row, k)))
                fmpz_lcm(denominator, denominator, fmpq_mat_entry_den(solution, row, k));
    return true;
}

/* The absolute determinant, divided by a known divisor. */
static void find_cofactor(finder *self, const fmpz_mat_t square, const fmpz_t divisor,
                          fmpz_t cofactor) {
    fmpz *product = self->common;
    fmpz_mat_det_bound(product, square);
    double bits =
        fmin(self->minor_bits, (double)fmpz_bits(product)) - (double)fmpz_bits(divisor) + 3;
    fmpz_one(product);
    fmpz_zero(cofactor);
    for (pd_modulus modulus = pd_next_modulus((pd_modulus){0});
         (double)fmpz_bits(product) <= fmax(bits, 1); modulus = pd_next_modulus(modulus)) {
        pd_mod_fraction quotient = {.denominator = fmpz_fdiv_ui(divisor, modulus.prime)};
        if (!quotient.denominator)
            continue;
        nmod_mat_t residues;
        nmod_mat_init(residues, pd_row_count(square), pd_row_count(square), modulus.prime);
        fmpz_mat_get_nmod_mat(residues, square);
        quotient.numerator = nmod_mat_det(residues);
        nmod_mat_clear(residues);
        pd_mod_lift(cofactor, product, pd_mod_value(quotient, modulus), modulus);
    }
    fmpz_abs(cofactor, cofactor);
}

/* For a regular matrix. Sets `last` to a multiple of its last factor. If that is long it is the
 * determinant, and `others` is a multiple of the product of the other factors; otherwise `others`
 * is 0. */
static bool bound_factors(finder *self, const fmpz_mat_t square, fmpz_t last, fmpz_t others) {
    fmpz_zero(others);
    if (!find_denominator(self, square, false, self->factor))
        return false;
    if (fmpz_bits(self->factor) <= 128)
        return find_denominator(self, square, true, last);
    find_cofactor(self, square, self->factor, others);
    fmpz_mul(last, others, self->factor);
    return true;
}

static void add_to_row(fmpz_mat_t matrix, slong target, slong source, const fmpz_t factor,
                       slong first) {
    fmpz *row = fmpz_mat_entry(matrix, target, first);
    pd_combine(row, &(fmpz){1}, row, factor, fmpz_mat_entry(matrix, source, first), NULL,
               pd_column_count(matrix) - first);
}

/* Adds random multiples of all later rows and columns to row and column k. */
static void stir(finder *self, fmpz_mat_t matrix, slong k) {
    for (slong row = k + 1; row < pd_row_count(matrix); row++)
        add_to_row(matrix, k, row, &(fmpz){(slong)pd_random_below(&self->random, 256)}, k);
    for (slong column = k + 1; column < pd_column_count(matrix); column++) {
        ulong factor = pd_random_below(&self->random, 256);
        for (slong row = k; row < pd_row_count(matrix); row++)
            fmpz_addmul_ui(fmpz_mat_entry(matrix, row, k), fmpz_mat_entry(matrix, row, column),
                           factor);
    }
    for (slong row = k; row < pd_row_count(matrix); row++)
        fmpz_mod(fmpz_mat_entry(matrix, row, k), fmpz_mat_entry(matrix, row, k), self->modulus);
    _fmpz_vec_scalar_mod_fmpz(fmpz_mat_entry(matrix, k, k), fmpz_mat_entry(matrix, k, k),
                              pd_column_count(matrix) - k, self->modulus);
}

/* What is left of the matrix shares this much with the modulus, and all its factors do. */
static void take_out_content(finder *self, fmpz_mat_t matrix, slong k) {
    fmpz_set(self->common, self->modulus);
    for (slong row = k; row < pd_row_count(matrix); row++)
        for (slong column = k; column < pd_column_count(matrix); column++) {
            if (fmpz_is_one(self->common))
                return;
            if (!fmpz_divisible(fmpz_mat_entry(matrix, row, column), self->common))
                fmpz_gcd(self->common, self->common, fmpz_mat_entry(matrix, row, column));
        }
    for (slong row = k; row < pd_row_count(matrix); row++)
        _fmpz_vec_scalar_divexact_fmpz(fmpz_mat_entry(matrix, row, k),
                                       fmpz_mat_entry(matrix, row, k), pd_column_count(matrix) - k,
                                       self->common);
    fmpz_divexact(self->modulus, self->modulus, self->common);
    fmpz_mul(self->scale, self->scale, self->common);
}

/* Brings a unit to place (k, k), and sets `factor` to its inverse. With the content out, stirring
 * soon gives one. */
static void find_unit(finder *self, fmpz_mat_t matrix, slong k) {
    for (;; stir(self, matrix, k))
        for (slong row = k; row < pd_row_count(matrix); row++)
            if (fmpz_invmod(self->factor, fmpz_mat_entry(matrix, row, k), self->modulus)) {
                _fmpz_vec_swap(pd_row_at(matrix, k), pd_row_at(matrix, row),
                               pd_column_count(matrix));
                return;
            }
}

/* Sets the gcds of the first `count` factors with the modulus. Only pivot rows and multipliers are
 * reduced, so the other entries are sums of at most `count` products. */
static void eliminate(finder *self, fmpz_mat_t matrix, slong count, fmpz *factors) {
    fmpz_one(self->scale);
    for (slong k = 0; k < count; k++) {
        take_out_content(self, matrix, k);
        fmpz_set(factors + k, self->scale);
        if (fmpz_is_one(self->modulus))
            continue;
        find_unit(self, matrix, k);
        fmpz *pivots = fmpz_mat_entry(matrix, k, k);
        _fmpz_vec_scalar_mul_fmpz(pivots, pivots, pd_column_count(matrix) - k, self->factor);
        _fmpz_vec_scalar_mod_fmpz(pivots, pivots, pd_column_count(matrix) - k, self->modulus);
        for (slong row = k + 1; row < pd_row_count(matrix); row++) {
            fmpz_mod(self->factor, fmpz_mat_entry(matrix, row, k), self->modulus);
            fmpz_neg(self->factor, self->factor);
            if (!fmpz_is_zero(self->factor))
                add_to_row(matrix, row, k, self->factor, k);
        }
    }
}

/* A regular minor of the full rank. The factors of the matrix divide its own. */
static fmpz_mat_struct *find_minor(finder *self, const fmpz_mat_t matrix, slong rank) {
    const fmpz_mat_struct *columns = basic_columns(self, matrix, rank);
    return columns ? basic_columns(self, columns, rank) : NULL;
}

/* A long bound from one minor is mostly its own, and shares little with that of another. */
static bool shorten_modulus(finder *self, fmpz_mat_t matrix, slong rank, fmpz_t last,
                            fmpz_t others) {
    for (slong column = 1; column < pd_column_count(matrix); column++)
        for (slong row = 0, factor = 1 + (slong)pd_random_below(&self->random, 16);
             row < pd_row_count(matrix); row++)
            fmpz_addmul_si(fmpz_mat_entry(matrix, row, 0), fmpz_mat_entry(matrix, row, column),
                           factor);
    for (slong row = 1; row < pd_row_count(matrix); row++)
        add_to_row(matrix, 0, row, &(fmpz){1 + (slong)pd_random_below(&self->random, 16)}, 0);
    self->minor_bits +=
        log2(256.0 * (double)pd_row_count(matrix) * (double)pd_column_count(matrix));
    const fmpz_mat_struct *minor = find_minor(self, matrix, rank);
    if (!minor || !bound_factors(self, minor, last, others))
        return false;
    fmpz_gcd(self->modulus, self->modulus, last);
    return true;
}

static pd_status find_factors(pd_arena *arena, fmpz_mat_t matrix, double minor_bits,
                              pd_error *error) {
    finder self = {arena,
                   {1},
                   minor_bits,
                   pd_arena_integers(arena, 1),
                   pd_arena_integers(arena, 1),
                   pd_arena_integers(arena, 1),
                   pd_arena_integers(arena, 1)};
    fmpz *last = pd_arena_integers(arena, 1), *others = pd_arena_integers(arena, 1);
    fmpz *factors = pd_arena_integers(arena, (size_t)pd_row_count(matrix));
    slong *pivots = PD_NEW(arena, slong, pd_row_count(matrix));
    PD_ARENA_OK(arena, error);
    slong rank = find_rank(matrix, pivots);
    if (rank == 0)
        return PD_OK;

    bool is_regular = rank == pd_row_count(matrix) && rank == pd_column_count(matrix);
    const fmpz_mat_struct *minor = is_regular ? matrix : find_minor(&self, matrix, rank);
    PD_ALLOCATED(minor && bound_factors(&self, minor, last, others), error);
    bool has_determinant = is_regular && !fmpz_is_zero(others);
    fmpz_set(self.modulus, has_determinant ? others : last);
    if (!is_regular && !fmpz_is_zero(others))
        PD_ALLOCATED(shorten_modulus(&self, matrix, rank, last, others), error);

    fmpz_mat_scalar_mod_fmpz(matrix, matrix, self.modulus);
    eliminate(&self, matrix, rank - has_determinant, factors);
    for (slong k = 0; has_determinant && k < rank - 1; k++)
        fmpz_divexact(last, last, factors + k);
    if (has_determinant)
        fmpz_set(factors + rank - 1, last);

    fmpz_mat_zero(matrix);
    for (slong k = 0; k < rank; k++)
        fmpz_swap(fmpz_mat_entry(matrix, k, k), factors + k);
    return PD_OK;
}

pd_status pd_find_invariant_factors(fmpz_mat_t matrix, double minor_bits, pd_error *error) {
    if (fmpz_mat_is_empty(matrix))
        return PD_OK;
    PD_RETURN_WITH_ARENA(arena, find_factors(&arena, matrix, minor_bits, error));
}
