/* Writes each vector in a basis among the earlier ones, modulo a prime. It belongs together with
 * all that it needs. The groups that are left are then confirmed by their exact ranks. */
#include "core/lattice/summands.h"

#include "core/base/partition.h"
#include "core/base/vector.h"
#include "core/lattice/span.h"

#include <flint/nmod.h>
#include <flint/nmod_vec.h>

enum { PRIME = 2147483629 };

typedef struct {
    pd_arena *arena;
    const pd_runner *runner;
    const pd_vector_source *source;
    nmod_t modulus;
    int rank, classes;
    ulong **rows; /* in echelon form, each followed by its coefficients in the basis */
    int32_t *leads;
    int32_t *leaders;  /* a partition of the basis */
    int32_t *class_of; /* each vector, by some member; -1 for a zero */
    fmpz *vector;
    pd_error *error;
} splitter;

/* The row is zero afterwards, unless it has joined the basis. */
static void place_vector(splitter *self, int index, ulong *row) {
    int length = self->source->length, lead = 0;
    self->source->get(self->source->context, index, self->vector);
    _fmpz_vec_get_nmod_vec(row, self->vector, length, self->modulus);
    for (int k = 0; k < self->rank; k++)
        if (row[self->leads[k]])
            _nmod_vec_scalar_addmul_nmod(row, self->rows[k], length + k + 1,
                                         nmod_neg(row[self->leads[k]], self->modulus),
                                         self->modulus);
    while (lead < length && !row[lead])
        lead++;

    self->class_of[index] = lead < length ? self->rank : -1;
    if (lead < length) {
        row[length + self->rank] = 1;
        _nmod_vec_scalar_mul_nmod(row, row, length + self->rank + 1,
                                  nmod_inv(row[lead], self->modulus), self->modulus);
        self->leads[self->rank++] = lead;
        return;
    }
    for (int k = 0; k < self->rank; k++) {
        if (!row[length + k])
            continue;
        if (self->class_of[index] >= 0)
            self->classes -= pd_join_classes(self->leaders, self->class_of[index], k);
        self->class_of[index] = k;
        row[length + k] = 0;
    }
}

static pd_status find_classes(splitter *self) {
    for (int index = 0; index < self->source->count && self->classes > 1; index++) {
        if (!self->rows[self->rank])
            self->rows[self->rank] = PD_NEW(self->arena, ulong, 2 * self->source->length);
        PD_ARENA_OK(self->arena, self->error);
        place_vector(self, index, self->rows[self->rank]);
        PD_TRY(pd_check_stop(self->runner, self->error));
    }
    return PD_OK;
}

/* Leaves out of the summands the vectors that are exactly zero. False if another looked so. */
static bool count_members(splitter *self, pd_summand *of_leader) {
    for (int index = 0; index < self->source->count; index++) {
        if (self->class_of[index] >= 0) {
            self->class_of[index] = pd_leader_of(self->leaders, self->class_of[index]);
            of_leader[self->class_of[index]].count++;
            continue;
        }
        self->source->get(self->source->context, index, self->vector);
        if (!_fmpz_vec_is_zero(self->vector, self->source->length))
            return false;
    }
    return true;
}

/* Adds its part to the basis, as far as there is room, and divides the index by its minor. */
static pd_status measure_summand(splitter *self, pd_summand *summand, fmpz_mat_t basis,
                                 fmpq_t index) {
    slong length = self->source->length;
    fmpz_mat_struct *vectors = pd_arena_matrix(self->arena, summand->count, length);
    PD_ARENA_OK(self->arena, self->error);
    for (int k = 0; k < summand->count; k++)
        self->source->get(self->source->context, summand->members[k], pd_row_at(vectors, k));
    int *rows;
    summand->rank = pd_find_pivots(self->arena, vectors, &rows, &summand->kept);
    fmpz_mat_struct *minor =
        pd_arena_matrix(self->arena, FLINT_MAX(0, summand->rank), FLINT_MAX(0, summand->rank));
    PD_ARENA_OK(self->arena, self->error);

    for (int row = 0; row < summand->rank; row++, self->rank++) {
        if (self->rank < length)
            pd_copy(pd_row_at(basis, self->rank), pd_row_at(vectors, rows[row]), length);
        for (int k = 0; k < summand->rank; k++)
            fmpz_set(fmpz_mat_entry(minor, row, k),
                     fmpz_mat_entry(vectors, rows[row], summand->kept[k]));
    }
    PD_TRY(pd_lattice_index(minor, self->vector, self->error));
    fmpq_div_fmpz(index, index, self->vector);
    return pd_check_stop(self->runner, self->error);
}

static pd_status confirm(splitter *self, pd_summands *result) {
    int length = self->source->length, count = 0;
    pd_summand *summands = result->summands = PD_NEW(self->arena, pd_summand, length);
    fmpz_mat_struct *basis = pd_arena_matrix(self->arena, length, length);
    PD_ARENA_OK(self->arena, self->error);
    if (!count_members(self, summands))
        return PD_OK;
    for (int leader = 0; leader < length; leader++) {
        summands[leader].members = PD_NEW(self->arena, int32_t, summands[leader].count);
        summands[leader].count = 0;
    }
    PD_ARENA_OK(self->arena, self->error);
    for (int32_t index = 0; index < self->source->count; index++)
        if (self->class_of[index] >= 0)
            summands[self->class_of[index]].members[summands[self->class_of[index]].count++] =
                index;

    self->rank = 0;
    for (int leader = 0; leader < length; leader++)
        if (summands[leader].count) {
            summands[count] = summands[leader];
            PD_TRY(measure_summand(self, summands + count++, basis, &result->index));
        }
    if (self->rank != length)
        return PD_OK;
    PD_TRY(pd_lattice_index(basis, self->vector, self->error));
    fmpq_mul_fmpz(&result->index, &result->index, self->vector);
    result->count = count;
    return PD_OK;
}

static void clear_summands(void *summands) {
    fmpq_clear(&((pd_summands *)summands)->index);
}

pd_status pd_find_summands(pd_arena *arena, const pd_runner *runner, const pd_vector_source *source,
                           pd_summands **summands, pd_error *error) {
    splitter self = {.arena = arena,
                     .runner = runner,
                     .source = source,
                     .classes = source->length,
                     .rows = PD_NEW(arena, ulong *, source->length + 1),
                     .leads = PD_NEW(arena, int32_t, source->length),
                     .leaders = pd_new_partition(arena, source->length),
                     .class_of = PD_NEW(arena, int32_t, source->count),
                     .vector = pd_arena_integers(arena, (size_t)source->length),
                     .error = error};
    *summands = PD_OWNED(arena, pd_summands, 1, clear_summands);
    PD_ARENA_OK(arena, error);
    fmpq_one(&(*summands)->index);
    nmod_init(&self.modulus, PRIME);
    PD_TRY(find_classes(&self));
    return self.classes > 1 && self.rank == source->length ? confirm(&self, *summands) : PD_OK;
}
