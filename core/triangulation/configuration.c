/* Lifts the points, finds the first cell, and gives out the labels. */
#include "core/triangulation/configuration.h"

#include "core/base/array.h"
#include "core/base/random.h"
#include "core/base/vector.h"
#include "core/lattice/span.h"
#include "core/triangulation/interior.h"

/* Short heights let small dictionaries live in 8 and 16 bits; among many points they would tie. */
enum { FEW_POINTS = 100, SHORT_RANGE = 1 << 11, LONG_RANGE = 1 << 20, WEIGHT_RANGE = 1 << 11 };

static uint64_t default_range(int count) {
    return count <= FEW_POINTS ? SHORT_RANGE : LONG_RANGE;
}

static void new_labels(pd_arena *arena, pd_labels *labels, int count) {
    *labels = (pd_labels){count, pd_arena_integers(arena, (size_t)count),
                          PD_NEW(arena, int32_t, count), PD_NEW(arena, int32_t, count)};
}

static pd_status lift(pd_arena *arena, const pd_runner *runner, pd_configuration *self,
                      pd_random *random, int64_t range, pd_labels *candidates, pd_error *error) {
    int count = (int)pd_row_count(self->points);
    bool *redundant = PD_NEW(arena, bool, count);
    self->lifting = PD_NEW(arena, int64_t, count);
    new_labels(arena, candidates, count);
    PD_ARENA_OK(arena, error);

    PD_TRY(pd_mark_redundant(runner, self->points, redundant, &self->inner_search, error));
    if (!range)
        range = (int64_t)default_range(count);
    candidates->count = 0;
    for (int point = 0; point < count; point++) {
        self->lifting[point] =
            redundant[point] ? range : (int64_t)pd_random_below(random, (uint64_t)range);
        if (!redundant[point]) {
            candidates->lifting[candidates->count] = self->lifting[point];
            candidates->point[candidates->count++] = point;
        }
    }
    return PD_OK;
}

/* Every entry is a maximal minor, so the common factor of all minors can be divided out. */
static pd_status find_index(const fmpz_mat_t vectors, const pd_dictionary *cell, fmpz_t index,
                            pd_error *error) {
    _fmpz_vec_content(index, cell->entries, (slong)cell->size * cell->rows);
    fmpz_gcd(index, index, cell->determinant);
    return fmpz_is_one(index) ? PD_OK : pd_lattice_index(vectors, index, error);
}

typedef struct {
    int64_t height;
    int32_t candidate;
} ranked;

static int compare_heights(const void *left, const void *right) {
    const ranked *a = left;
    const ranked *b = right;
    return a->height != b->height ? (a->height > b->height) - (a->height < b->height)
                                  : a->candidate - b->candidate;
}

/* Low points get low labels. They are seldom outside a cell, so the parent test lets few rows by.
 */
static pd_status assign_labels(pd_arena *arena, const pd_labels *candidates, int32_t *label_of,
                               pd_configuration *self, pd_error *error) {
    ranked *order = PD_NEW(arena, ranked, candidates->count);
    new_labels(arena, &self->labels, candidates->count - self->apex_count);
    PD_ARENA_OK(arena, error);

    for (int32_t k = 0; k < candidates->count; k++)
        order[k] = (ranked){label_of[k] < 0 ? INT64_MAX : candidates->lifting[k], k};
    qsort(order, (size_t)candidates->count, sizeof *order, compare_heights);
    for (int32_t label = 0; label < self->labels.count; label++) {
        label_of[order[label].candidate] = label;
        self->labels.lifting[label] = candidates->lifting[order[label].candidate];
        self->labels.point[label] = candidates->point[order[label].candidate];
    }
    return PD_OK;
}

static pd_status factor_out(pd_arena *arena, const pd_dictionary *cell, const pd_labels *candidates,
                            pd_random *random, pd_configuration *self, pd_error *error) {
    int32_t *label_of = PD_NEW(arena, int32_t, candidates->count);
    self->apexes = PD_NEW(arena, int32_t, cell->size);
    PD_ARENA_OK(arena, error);

    for (int k = 0; k < cell->size && self->apex_count + 1 < cell->size; k++)
        if (_fmpz_vec_is_zero(pd_column(cell, k), cell->rows)) {
            label_of[cell->basis[k]] = -1;
            self->apexes[self->apex_count++] = candidates->point[cell->basis[k]];
        }

    qsort(self->apexes, (size_t)self->apex_count, sizeof(int32_t), pd_compare_words);
    pd_dictionary *root = &self->root;
    pd_dictionary_init(arena, root, cell->size - self->apex_count, cell->rows);
    PD_TRY(assign_labels(arena, candidates, label_of, self, error));
    assert(fmpz_divisible(cell->determinant, self->index));
    fmpz_divexact(root->determinant, cell->determinant, self->index);
    for (int row = 0; row < cell->rows; row++)
        root->outside[row] = label_of[cell->outside[row]];

    for (int k = 0, kept = 0; k <= cell->size; k++) {
        if (k < cell->size && label_of[cell->basis[k]] < 0)
            continue;
        if (k < cell->size) {
            root->basis[kept] = label_of[cell->basis[k]];
            self->labels.weight[root->basis[kept]] =
                1 + (int32_t)pd_random_below(random, WEIGHT_RANGE - 1);
        }
        _fmpz_vec_scalar_divexact_fmpz(pd_column(root, kept++), pd_column(cell, k), cell->rows,
                                       self->index);
    }
    return PD_OK;
}

static pd_status start_from(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t vectors,
                            const pd_labels *candidates, pd_random *random, pd_configuration *self,
                            pd_error *error) {
    pd_dictionary cell;
    PD_TRY(pd_first_cell(arena, runner, vectors, candidates, &cell, error));
    PD_TRY(find_index(vectors, &cell, self->index, error));
    return factor_out(arena, &cell, candidates, random, self, error);
}

pd_status pd_configure(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t points,
                       uint64_t seed, int64_t range, pd_configuration *configuration,
                       pd_error *error) {
    *configuration = (pd_configuration){.points = points, .index = pd_arena_integers(arena, 1)};
    pd_random random = {seed};
    pd_labels candidates;
    PD_TRY(lift(arena, runner, configuration, &random, range, &candidates, error));

    fmpz_mat_struct *vectors =
        pd_arena_matrix(arena, candidates.count, pd_column_count(points) + 1);
    PD_ARENA_OK(arena, error);

    for (int k = 0; k < candidates.count; k++) {
        fmpz_one(pd_row_at(vectors, k));
        if (pd_column_count(points))
            _fmpz_vec_set(fmpz_mat_entry(vectors, k, 1), pd_row_at(points, candidates.point[k]),
                          pd_column_count(points));
    }

    return start_from(arena, runner, vectors, &candidates, &random, configuration, error);
}

pd_status pd_configure_cone(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t vectors,
                            uint64_t seed, pd_configuration *configuration, pd_error *error) {
    int count = (int)pd_row_count(vectors);
    *configuration = (pd_configuration){
        .points = vectors, .index = pd_arena_integers(arena, 1), .observed = {.as_cones = true}};
    pd_random random = {seed};
    pd_labels candidates;
    new_labels(arena, &candidates, count);
    PD_ARENA_OK(arena, error);
    for (int point = 0; point < count; point++) {
        candidates.lifting[point] = (slong)pd_random_below(&random, default_range(count));
        candidates.point[point] = point;
    }
    return start_from(arena, runner, vectors, &candidates, &random, configuration, error);
}

pd_status pd_push_first_cell(const pd_configuration *configuration, pd_words *jobs,
                             pd_error *error) {
    PD_ALLOCATED(PD_APPEND(jobs, configuration->root.basis, configuration->root.size), error);
    return PD_OK;
}

void pd_cell_points(const pd_configuration *configuration, const int32_t *cell, int32_t *points) {
    enum { SET_WORDS = 16 };
    int size = configuration->root.size;
    int total = size + configuration->apex_count;
    for (int k = 0; k < total; k++)
        points[k] =
            k < size ? configuration->labels.point[cell[k]] : configuration->apexes[k - size];

    if (pd_row_count(configuration->points) > 64L * SET_WORDS) {
        qsort(points, (size_t)total, sizeof *points, pd_compare_words);
        return;
    }

    uint64_t set[SET_WORDS] = {0};
    for (int k = 0; k < total; k++)
        set[points[k] / 64] |= (uint64_t)1 << points[k] % 64;
    for (int word = 0, k = 0; k < total; word++)
        for (uint64_t bits = set[word]; bits; bits &= bits - 1)
            points[k++] = 64 * word + __builtin_ctzll(bits);
}

bool pd_load_cell(const pd_configuration *configuration, const int32_t *cell, bool *marks,
                  pd_dictionary *dictionary) {
    pd_dictionary_copy(dictionary, &configuration->root);
    for (int k = 0; k < dictionary->size; k++)
        marks[cell[k]] = true;
    bool found = pd_dictionary_move(dictionary, marks);
    for (int k = 0; k < dictionary->size; k++)
        marks[cell[k]] = false;
    return found;
}
