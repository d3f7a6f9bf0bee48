/* A binomial x^a = b is the row of a, the exponents of b over a coprime base, and its power of i.
 * The rows of a system span a lattice, which has all its consequences. Those of a cover that avoid
 * the stratum's zeros say which translates it holds, and two covers share those of the sum of their
 * lattices. */
#include "core/components/translates.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"

typedef struct {
    const pd_runner *runner;
    const pd_binomials *whole;
    pd_factorization factored;
    int32_t *places; /* of the variables, with the stratum's zeros first */
    int zeros, others;
    fmpz_mat_struct **covers;
    size_t cover_count;
    pd_error *error;
} counter;

static bool starts_with_zeros(const fmpz_mat_t rows, slong row, slong count) {
    return _fmpz_vec_is_zero(pd_row_at(rows, row), count);
}

/* Reduces the rows, and keeps those that start with this many zeros, without them. NULL without
 * memory. */
static fmpz_mat_struct *eliminate(pd_arena *arena, const fmpz_mat_t rows, slong count) {
    fmpz_mat_struct *reduced = pd_arena_matrix(arena, pd_row_count(rows), pd_column_count(rows)),
                    *kept;
    if (!reduced)
        return NULL;
    fmpz_mat_hnf(reduced, rows);
    slong first = 0, end = pd_row_count(rows);
    while (starts_with_zeros(reduced, end - 1,
                             pd_column_count(rows))) /* the row of i^4 = 1 ends this */
        end--;
    while (!starts_with_zeros(reduced, first, count))
        first++;
    kept = pd_arena_matrix(arena, end - first, pd_column_count(rows) - count);
    for (slong row = first; kept && row < end; row++)
        pd_copy(pd_row_at(kept, row - first), pd_row_at(reduced, row) + count,
                pd_column_count(kept));
    return kept;
}

static fmpz_mat_struct *lattice_of(pd_arena *arena, const counter *self, const uint64_t *alive) {
    const pd_binomials *whole = self->whole;
    const int unit = whole->variables + self->factored.count;
    fmpz_mat_struct *rows = pd_arena_matrix(
        arena, 1 + pd_count_members(alive, pd_words_for(whole->equations)), unit + 1);
    if (!rows)
        return NULL;
    fmpz_set_ui(pd_row_at(rows, 0) + unit, 4);
    for (int equation = 0, next = 1; equation < whole->equations; equation++) {
        if (!pd_has_bit(alive, equation))
            continue;
        fmpz *row = pd_row_at(rows, next++);
        const pd_row *exponents = whole->exponents.rows + equation;
        for (size_t k = 0; k < exponents->count; k++)
            fmpz_set(row + self->places[exponents->items[k].column], &exponents->items[k].value);
        for (int element = 0; element < self->factored.count; element++) {
            const fmpz *power = pd_row_find(self->factored.exponents.rows + element, equation);
            fmpz_set(row + whole->variables + element, power ? power : &(fmpz){0});
        }
        fmpz_set(row + unit, self->factored.units + equation);
    }
    return eliminate(arena, rows, self->zeros);
}

/* Of a reduced lattice. It is consistent if i^4 = 1 is all that it says about numbers alone. */
static pd_status count_translates(pd_arena *arena, const counter *self, const fmpz_mat_t lattice,
                                  fmpz_t count) {
    const slong rank = pd_row_count(lattice) - 1;
    fmpz_zero(count);
    if ((rank && starts_with_zeros(lattice, rank - 1, self->others)) ||
        !fmpz_equal_ui(fmpz_mat_entry(lattice, rank, pd_column_count(lattice) - 1), 4))
        return PD_OK;
    fmpz_mat_struct *exponents = pd_arena_matrix(arena, rank, self->others);
    PD_ARENA_OK(arena, self->error);
    for (slong row = 0; row < rank; row++)
        pd_copy(pd_row_at(exponents, row), pd_row_at(lattice, row), self->others);
    return pd_lattice_index(exponents, count, self->error);
}

static pd_status keep_uncovered(const counter *self, const fmpz_mat_t lattice, size_t first,
                                fmpz_t count);

/* Takes off the translates that lie in this cover and in no later one. */
static pd_status take_off_cover(pd_arena *arena, const counter *self, const fmpz_mat_t lattice,
                                size_t cover, const fmpz_t all, fmpz_t count) {
    fmpz_mat_struct *both = pd_arena_matrix(
        arena, pd_row_count(lattice) + pd_row_count(self->covers[cover]), pd_column_count(lattice));
    fmpz *shared = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, self->error);
    fmpz_mat_concat_vertical(both, lattice, self->covers[cover]);
    both = eliminate(arena, both, 0);
    PD_ARENA_OK(arena, self->error);
    PD_TRY(count_translates(arena, self, both, shared));
    if (fmpz_equal(shared, all)) {
        fmpz_zero(count);
        return PD_OK;
    }
    PD_TRY(keep_uncovered(self, both, cover + 1, shared));
    fmpz_sub(count, count, shared);
    return pd_check_stop(self->runner, self->error);
}

/* From the number of the lattice's translates to that of those in no cover from the first on. Each
 * level of the recursion at least halves that number. */
static pd_status keep_uncovered(const counter *self, const fmpz_mat_t lattice, size_t first,
                                fmpz_t count) {
    pd_status status = PD_OK;
    fmpz_t all;
    fmpz_init_set(all, count);
    for (size_t cover = first; status == PD_OK && cover < self->cover_count && !fmpz_is_zero(count);
         cover++) {
        pd_arena arena = {0};
        status = take_off_cover(&arena, self, lattice, cover, all, count);
        pd_arena_clear(&arena);
    }
    fmpz_clear(all);
    return status;
}

static pd_status count_uncovered(pd_arena *arena, counter *self, pd_stratum stratum,
                                 const pd_strata *covers, fmpz_t count) {
    const pd_binomials *whole = self->whole;
    self->places = PD_NEW(arena, int32_t, whole->variables);
    self->covers = PD_NEW(arena, fmpz_mat_struct *, covers->count);
    PD_TRY(pd_factor_coprime(arena, whole->rhs, whole->equations, &self->factored, self->error));
    PD_ARENA_OK(arena, self->error);
    self->zeros = pd_count_members(stratum.zeros, pd_words_for(whole->variables));
    for (int v = 0, zeros = 0; v < whole->variables; v++)
        self->places[v] = pd_has_bit(stratum.zeros, v) ? zeros++ : self->zeros + self->others++;

    for (; self->cover_count < covers->count; self->cover_count++)
        self->covers[self->cover_count] =
            lattice_of(arena, self, covers->items[self->cover_count].alive);
    const fmpz_mat_struct *own = lattice_of(arena, self, stratum.alive);
    PD_ARENA_OK(arena, self->error);
    PD_TRY(count_translates(arena, self, own, count));
    return keep_uncovered(self, own, 0, count);
}

pd_status pd_count_uncovered(const pd_runner *runner, const pd_binomials *whole, pd_stratum stratum,
                             const pd_strata *covers, fmpz_t count, pd_error *error) {
    counter self = {runner, whole, .error = error};
    PD_RETURN_WITH_ARENA(arena, count_uncovered(&arena, &self, stratum, covers, count));
}
