/* The volume's square is rational, so its digits come from a root of whole numbers. */
#include "core/polytope/euclidean.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { DIGITS = 15 };

/* The root of above / below times 10^shift, to the nearest whole number. */
static uint64_t scaled_root(const fmpz_t above, const fmpz_t below, slong shift) {
    fmpz_t value = {10}, divisor = {0};
    fmpz_pow_ui(value, value, 2 * (ulong)labs(shift));
    fmpz_mul(divisor, below, shift < 0 ? value : &(fmpz){1});
    fmpz_mul(value, above, shift < 0 ? &(fmpz){1} : value);
    fmpz_mul_ui(value, value, 4);
    fmpz_fdiv_q(value, value, divisor);
    fmpz_sqrt(value, value);
    uint64_t twice = fmpz_get_ui(value);
    fmpz_clear(value);
    fmpz_clear(divisor);
    return (twice + 1) / 2;
}

/* As "%.15g" would, for any exponent. */
static void print_root(pd_bytes *text, const fmpz_t above, const fmpz_t below) {
    slong exponent = (slong)floor((fmpz_dlog(above) - fmpz_dlog(below)) / 2 / M_LN10) - 1;
    uint64_t value;
    while ((value = scaled_root(above, below, DIGITS - 1 - exponent)) >= 1000000000000000)
        exponent++;

    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, value);
    bool is_plain = exponent >= -4 && exponent < DIGITS;
    int whole = is_plain ? (int)FLINT_MAX(0, exponent + 1) : 1;
    while (length > whole && digits[length - 1] == '0')
        length--;
    if (whole)
        pd_print(text, "%.*s%s%.*s", whole, digits, length > whole ? "." : "", length - whole,
                 digits + whole);
    else
        pd_print(text, "0.%.*s%.*s", (int)(-1 - exponent), "000", length, digits);
    if (!is_plain)
        pd_print(text, "e%+03ld", exponent);
}

void pd_find_euclidean(fmpq_t euclidean, const fmpq_t volume, int dimension) {
    fmpz_t factorial = {0};
    fmpz_fac_ui(factorial, (ulong)FLINT_MAX(0, dimension));
    fmpq_div_fmpz(euclidean, volume, factorial);
    fmpz_clear(factorial);
}

/* The volume of a cell of the span's lattice is the root of *gram, divided by *index. The lattice
 * of the normals has the same, so whichever has the lower rank is taken. */
static pd_status measure_lattice(const pd_polytope *polytope, fmpz_t gram, fmpz_t index,
                                 pd_error *error) {
    const fmpz_mat_struct *rows = polytope->directions;
    if (2 * polytope->dimension >= polytope->ambient) {
        fmpz_mat_struct *normals;
        PD_TRY(pd_find_normals(polytope, &normals, error));
        rows = normals;
    }
    slong rank = pd_row_count(rows);
    fmpz_one(gram);
    fmpz_one(index);
    if (!rank)
        return PD_OK;

    fmpz_mat_struct *products = pd_arena_matrix(polytope->arena, rank, rank);
    PD_ARENA_OK(polytope->arena, error);
    for (slong i = 0; i < rank; i++)
        for (slong j = 0; j < rank; j++)
            pd_dot(fmpz_mat_entry(products, i, j), pd_row_at(rows, i), pd_row_at(rows, j),
                   polytope->ambient);
    fmpz_mat_det(gram, products);
    return pd_lattice_index(rows, index, error);
}

pd_status pd_print_euclidean(pd_bytes *text, const pd_polytope *polytope, const fmpq_t volume,
                             pd_error *error) {
    if (fmpq_is_zero(volume)) {
        pd_print(text, "0");
        return PD_OK;
    }
    fmpz *above = pd_arena_integers(polytope->arena, 1),
         *below = pd_arena_integers(polytope->arena, 1);
    PD_ARENA_OK(polytope->arena, error);
    PD_TRY(measure_lattice(polytope, above, below, error));

    fmpq_t euclidean = {{0, 1}};
    pd_find_euclidean(euclidean, volume, polytope->dimension);
    fmpz_mul(above, above, fmpq_numref(euclidean));
    fmpz_mul(above, above, fmpq_numref(euclidean));
    fmpz_mul(below, below, fmpq_denref(euclidean));
    fmpz_mul(below, below, below);
    fmpq_clear(euclidean);
    print_root(text, above, below);
    return PD_OK;
}
