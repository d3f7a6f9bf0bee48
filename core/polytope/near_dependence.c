/* Gram-Schmidt on the equations' normals, in doubles. The constant goes along, and is judged
 * against the constants that went into it, so that large ones hide nothing and suggest nothing. */
#include "core/polytope/near_dependence.h"

#include "core/base/vector.h"

#include <flint/nmod_mat.h>
#include <math.h>

typedef struct {
    size_t length; /* of a row (b, a) */
    int rank;
    double *rows;    /* with orthonormal normals; the next is the one in hand */
    double *weights; /* of each: the sum of the sizes of all that its constant came from */
} orthogonal_rows;

static double dot_of_normals(const double *x, const double *y, size_t length) {
    double sum = 0;
    for (size_t k = 1; k < length; k++)
        sum += x[k] * y[k];
    return sum;
}

static void scale(double *row, size_t length, double factor) {
    for (size_t k = 0; k < length; k++)
        row[k] *= factor;
}

static void round_row(const fmpz *exact, size_t length, double *row) {
    slong bits = labs(_fmpz_vec_max_bits(exact + 1, (slong)length - 1));
    for (size_t k = 0; k < length; k++) {
        slong exponent;
        double mantissa = fmpz_get_d_2exp(&exponent, exact + k);
        row[k] = ldexp(mantissa, (int)FLINT_MIN(exponent - bits, 400));
    }
    scale(row, length, 1 / sqrt(dot_of_normals(row, row, length)));
}

/* Returns the distance of the equation from the span, and adds it to the span unless its normal is
 * within the tolerance. */
static double take_equation(orthogonal_rows *self, const fmpz *exact, double tolerance) {
    double *row = self->rows + (size_t)self->rank * self->length;
    round_row(exact, self->length, row);
    double weight = fabs(row[0]);
    for (int k = 0; k < 2 * self->rank;
         k++) { /* twice, for what the first pass leaves by rounding */
        const double *earlier = self->rows + (size_t)(k % self->rank) * self->length;
        double along = dot_of_normals(row, earlier, self->length);
        for (size_t j = 0; along != 0 && j < self->length; j++)
            row[j] -= along * earlier[j];
        weight += fabs(along) * self->weights[k % self->rank];
    }

    double distance = sqrt(dot_of_normals(row, row, self->length));
    if (distance <= fmax(tolerance, 0x1p-45) || (size_t)self->rank + 1 == self->length)
        return fmax(distance, weight > 0 ? fabs(row[0]) / weight : 0);
    scale(row, self->length, 1 / distance);
    self->weights[self->rank++] = weight / distance;
    return distance;
}

/* Marks the equations that raise the rank modulo a prime, as any that follows exactly does not. */
static void mark_new_equations(const pd_polytope *polytope, pd_near_equations *found) {
    const fmpz_mat_struct *rows = polytope->constraints;
    const ulong prime = UWORD(1152921504606846883);
    slong count = 0, rank = 0, width = pd_column_count(rows);
    for (slong row = 0; row < pd_row_count(rows); row++)
        count += polytope->relations[row] == PD_EQUALS_0;
    nmod_mat_t columns;
    nmod_mat_init(columns, width, count, prime);
    for (slong row = 0, column = 0; column < count;
         column += polytope->relations[row++] == PD_EQUALS_0)
        for (slong k = 0; k < width; k++)
            nmod_mat_entry(columns, k, column) = fmpz_fdiv_ui(fmpz_mat_entry(rows, row, k), prime);
    nmod_mat_rref(columns);

    for (size_t next = 0, row = 0, column = 0; next < found->count; row++) {
        if (polytope->relations[row] != PD_EQUALS_0)
            continue;
        bool is_new = rank < width && nmod_mat_entry(columns, rank, column);
        rank += is_new;
        column++;
        if ((size_t)found->items[next].row == row)
            found->items[next++].is_new = is_new;
    }
    nmod_mat_clear(columns);
}

static pd_status find(pd_arena *arena, const pd_polytope *polytope, size_t equations,
                      double tolerance, pd_near_equations *found, pd_error *error) {
    size_t length = (size_t)polytope->ambient + 1, most = FLINT_MIN(equations, length);
    orthogonal_rows span = {length, 0, PD_NEW(arena, double, (most * length)),
                            PD_NEW(arena, double, most)};
    PD_ARENA_OK(arena, error);
    for (int32_t row = 0; row < pd_row_count(polytope->constraints); row++) {
        const fmpz *exact = pd_row_at(polytope->constraints, row);
        if (polytope->relations[row] != PD_EQUALS_0 ||
            _fmpz_vec_is_zero(exact + 1, polytope->ambient))
            continue;
        double distance = take_equation(&span, exact, tolerance);
        PD_ALLOCATED(distance > tolerance || PD_PUSH(found, (pd_near_equation){row, distance}),
                     error);
        PD_TRY(pd_check_stop(polytope->runner, error));
    }
    if (found->count)
        mark_new_equations(polytope, found);
    return PD_OK;
}

pd_status pd_find_near_equations(const pd_polytope *polytope, double tolerance,
                                 pd_near_equations *found, pd_error *error) {
    size_t equations = 0;
    for (slong row = 0; row < pd_row_count(polytope->constraints); row++)
        equations += polytope->relations[row] == PD_EQUALS_0;
    if (equations < 2 || tolerance == 0)
        return PD_OK;
    PD_RETURN_WITH_ARENA(arena, find(&arena, polytope, equations, tolerance, found, error));
}

pd_status pd_drop_equations(pd_polytope *polytope, const pd_near_equations *dropped,
                            pd_error *error) {
    fmpz_mat_struct *rows = pd_arena_matrix(polytope->arena, pd_row_count(polytope->constraints),
                                            polytope->ambient + 1);
    PD_ARENA_OK(polytope->arena, error);
    fmpz_mat_set(rows, polytope->constraints);
    for (size_t k = 0; k < dropped->count; k++)
        _fmpz_vec_zero(pd_row_at(rows, dropped->items[k].row), polytope->ambient + 1);
    polytope->constraints = rows;
    return PD_OK;
}
