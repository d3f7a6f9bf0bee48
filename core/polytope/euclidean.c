/* The volume's square is rational, so its digits come from a root of whole numbers. */
#include "core/polytope/euclidean.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"

#include <math.h>

/* The root of above / below times 10^shift, to the nearest whole number. */
static void find_scaled_root(fmpz_t root, const fmpz_t above, const fmpz_t below, slong shift) {
    fmpz_t divisor = {0};
    fmpz_pow_ui(root, &(fmpz){10}, 2 * (ulong)labs(shift));
    fmpz_mul(divisor, below, shift < 0 ? root : &(fmpz){1});
    fmpz_mul(root, above, shift < 0 ? &(fmpz){1} : root);
    fmpz_mul_ui(root, root, 4);
    fmpz_fdiv_q(root, root, divisor);
    fmpz_sqrt(root, root);
    fmpz_add_ui(root, root, 1);
    fmpz_fdiv_q_2exp(root, root, 1);
    fmpz_clear(divisor);
}

/* As "%g" would, for any exponent. */
static void print_root(pd_bytes *text, const fmpz_t above, const fmpz_t below,
                       pd_rounding rounding) {
    slong exponent = (slong)floor((fmpz_dlog(above) - fmpz_dlog(below)) / 2 / M_LN10 - 1e-3);
    fmpz_t value = {0};
    pd_bytes digits = {0};
    for (;; exponent++) {
        find_scaled_root(value, above, below, rounding.digits - 1 - exponent);
        digits.count = 0;
        pd_print_integer(&digits, "", value);
        if (digits.failed || digits.count <= (size_t)rounding.digits)
            break;
    }
    fmpz_clear(value);
    text->failed |= digits.failed;

    bool is_plain = exponent >= -4 && exponent < rounding.digits;
    int whole = is_plain ? (int)FLINT_MAX(0, exponent + 1) : 1, length = (int)digits.count;
    while (!rounding.keeps_zeros && length > whole && digits.items[length - 1] == '0')
        length--;
    if (whole && !digits.failed)
        pd_print(text, "%.*s%s%.*s", whole, digits.items, length > whole ? "." : "", length - whole,
                 digits.items + whole);
    else if (!digits.failed)
        pd_print(text, "0.%.*s%.*s", (int)(-1 - exponent), "000", length, digits.items);
    if (!is_plain)
        pd_print(text, "e%+03ld", exponent);
    pd_array_clear(&digits);
}

void pd_print_decimal(pd_bytes *text, const fmpq_t value, pd_rounding rounding) {
    fmpq_t square = {{0, 1}};
    fmpq_pow_si(square, value, 2);
    if (fmpq_is_zero(value))
        pd_print(text, "0");
    else
        print_root(text, fmpq_numref(square), fmpq_denref(square), rounding);
    fmpq_clear(square);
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
                             pd_rounding rounding, pd_error *error) {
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
    print_root(text, above, below, rounding);
    return PD_OK;
}
