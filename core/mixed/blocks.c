/* Matches each support with a coordinate in which it varies. A support then needs those that are
 * matched with its other coordinates, and the blocks are the strong components of that relation. */
#include "core/mixed/blocks.h"

#include "core/base/intern_table.h"

enum { NONE = -1 };

typedef struct {
    pd_arena *arena;
    const pd_supports *supports;
    pd_words *varying;   /* the coordinates of each support */
    int *support_of;     /* each coordinate */
    int *visited;        /* the coordinates: by which search, and then in which step, plus one */
    int *lowest, *stack; /* Tarjan's */
    int steps, height;
    pd_support_blocks *blocks;
} splitter;

static bool list_varying(const fmpz_mat_t support, pd_words *coordinates) {
    for (int32_t v = 0; v < pd_column_count(support); v++) {
        slong row = 1;
        while (row < pd_row_count(support) &&
               fmpz_equal(fmpz_mat_entry(support, row, v), fmpz_mat_entry(support, 0, v)))
            row++;
        if (row < pd_row_count(support) && !PD_PUSH(coordinates, v))
            return false;
    }
    return true;
}

static bool match(splitter *self, int support, int search) {
    const pd_words *own = self->varying + support;
    for (int must_be_free = 1; must_be_free >= 0; must_be_free--)
        for (size_t k = 0; k < own->count; k++) {
            int v = own->items[k], holder = self->support_of[v];
            if (self->visited[v] == search || (must_be_free && holder != NONE))
                continue;
            self->visited[v] = search;
            if (holder == NONE || match(self, holder, search)) {
                self->support_of[v] = support;
                return true;
            }
        }
    return false;
}

/* Its distinct points in these coordinates. */
static fmpz_mat_struct *project(pd_arena *arena, const fmpz_mat_t support, const int *coordinates,
                                int count) {
    fmpz_mat_struct *all = pd_arena_matrix(arena, pd_row_count(support), count);
    pd_intern_table seen = {0};
    pd_bytes key = {0};
    slong distinct = 0;
    for (slong row = 0; !arena->failed && row < pd_row_count(support); row++) {
        for (int k = 0; k < count; k++)
            fmpz_set(fmpz_mat_entry(all, distinct, k),
                     fmpz_mat_entry(support, row, coordinates[k]));
        int number = pd_intern_add_vector(&seen, pd_row_at(all, distinct), count, &key);
        arena->failed = number < 0;
        distinct += number == distinct;
    }
    pd_intern_clear(&seen);
    pd_array_clear(&key);

    fmpz_mat_struct *points = arena->failed ? NULL : pd_arena_matrix(arena, distinct, count);
    for (slong row = 0; points && row < distinct; row++)
        _fmpz_vec_swap(pd_row_at(points, row), pd_row_at(all, row), count);
    return points;
}

static bool add_block(splitter *self, int *coordinates, int count) {
    if (count == self->supports->count)
        return PD_PUSH(self->blocks, *self->supports);
    pd_supports block = {count, count, PD_NEW(self->arena, fmpz_mat_struct *, count)};
    qsort(coordinates, (size_t)count, sizeof *coordinates, pd_compare_words);
    for (int k = 0; !self->arena->failed && k < count; k++)
        block.matrices[k] =
            project(self->arena, self->supports->matrices[self->support_of[coordinates[k]]],
                    coordinates, count);
    return !self->arena->failed && PD_PUSH(self->blocks, block);
}

static bool find_components(splitter *self, int v) {
    const pd_words *needed = self->varying + self->support_of[v];
    int bottom = self->height;
    self->stack[self->height++] = v;
    self->lowest[v] = self->visited[v] = ++self->steps;
    for (size_t k = 0; k < needed->count; k++) {
        if (!self->visited[needed->items[k]] && !find_components(self, needed->items[k]))
            return false;
        self->lowest[v] = FLINT_MIN(self->lowest[v], self->lowest[needed->items[k]]);
    }
    if (self->lowest[v] < self->visited[v])
        return true;

    int count = self->height - bottom;
    while (self->height > bottom)
        self->lowest[self->stack[--self->height]] = INT32_MAX;
    return add_block(self, self->stack + bottom, count);
}

pd_status pd_split_supports(pd_arena *arena, const pd_supports *supports, pd_support_blocks *blocks,
                            pd_error *error) {
    int n = supports->count;
    splitter self = {.arena = arena,
                     .supports = supports,
                     .varying = PD_OWNED(arena, pd_words, n, pd_array_clear),
                     .support_of = PD_NEW(arena, int, n),
                     .visited = PD_NEW(arena, int, n),
                     .lowest = PD_NEW(arena, int, n),
                     .stack = PD_NEW(arena, int, n),
                     .blocks = blocks};
    PD_ARENA_OK(arena, error);
    for (int k = 0; k < n; k++) {
        self.support_of[k] = NONE;
        PD_ALLOCATED(list_varying(supports->matrices[k], self.varying + k), error);
    }
    for (int k = 0; k < n; k++)
        if (!match(&self, k, k + 1))
            return PD_OK;

    memset(self.visited, 0, (size_t)n * sizeof *self.visited);
    for (int v = 0; v < n; v++)
        PD_ALLOCATED(self.visited[v] || find_components(&self, v), error);
    for (size_t k = 0; k + 1 < blocks->count; k++)
        if (blocks->items[k].count > blocks->items[k + 1].count) {
            pd_supports larger = blocks->items[k];
            blocks->items[k] = blocks->items[k + 1];
            blocks->items[k + 1] = larger;
        }
    return PD_OK;
}
