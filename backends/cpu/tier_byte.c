/* The walk for dictionaries with small entries, compiled for short and for long columns, and for
 * each instruction set.
 *
 * One cell's work is a chain of short loops of unpredictable length. So cells go through each
 * stage in batches, on lists that grow without branches, and their latencies overlap. */
#include "backends/cpu/byte_frame.h"
#include "backends/cpu/tier.h"

#if WIDTH == 8
#include "backends/cpu/short_columns.h"
#else
#include "backends/cpu/long_columns.h"
#endif

#ifndef ISA
#define ISA portable
#endif

enum { MOST_PENDING = 2048 };

typedef struct {
    uint16_t parent; /* a frame */
    uint8_t column;
    row_number row;
} move;

typedef struct {
    const pd_configuration *configuration;
    bool recording;
    referee judge;
    char *frames; /* the root is the last */
    int frame_count;
    ints *pivot_rows; /* of the pending moves */
    bool *wanted;
    int64_t *long_slacks;
    _Alignas(64) uint32_t reached[BATCH][MOST_COLUMNS];
    move pending[MOST_PENDING + 8];
    uint16_t unused[MOST_FRAMES + 1]; /* a stack of frames; between walks it holds them all */
} walker;

INLINE frame *frame_at(const walker *self, int index, shape form) {
    return (frame *)(void *)(self->frames + (size_t)index * frame_size(form));
}

INLINE ints *pivot_row_of(const walker *self, const move *pending, shape form) {
    return self->pivot_rows + (pending - self->pending) * form.int_vectors;
}

/* Also gathers the row, which is slow enough to keep for the pivot. */
INLINE bool is_child(walker *self, const frame *cell, int column, int row, ints *restrict pivot_row,
                     shape form) {
    uint64_t lower =
                 columns_below(cell, outside_of(cell, form)[row], form) & ~((uint64_t)1 << column),
             negative = 0, zero = 0;
    EACH(v, form.int_vectors) {
        pivot_row[v] = row_of(cell, row, v, form);
        ints q = as_ints(cell->q)[v] * -column_of(cell, column, form)[row] +
                 pivot_row[v] * cell->q[column];
        negative |= (uint64_t)int_mask(q) << v * INT_LANES;
        zero |= (uint64_t)int_mask(q == 0) << v * INT_LANES;
    }

    if (__builtin_expect(((zero & lower) != 0) | (cell->q[column] == 0), 0) && !(negative & lower))
        return is_child_exactly(&self->judge, cell, column, row);
    return !(negative & lower);
}

/* Lists the facets across which a child could lie. */
INLINE move *list_facets(walker *self, const uint16_t *batch, int count, move *end, shape form) {
    for (int k = 0; k < count; k++) {
        frame *cell = frame_at(self, batch[k], form);
        filter_rows(&self->judge, cell, self->reached[k], form);
        cell->waiting = 0;
    }

    for (int k = 0; k < count; k++) {
        uint64_t open = 0;
        EACH(v, form.int_vectors)
            open |= (uint64_t)int_mask(~((as_ints(self->reached[k])[v] == 0) |
                                         as_ints(frame_at(self, batch[k], form)->q)[v]))
                    << v * INT_LANES;
        move *next = end;
        end += __builtin_popcountll(open);
        do {
#pragma GCC unroll 6
            for (int turn = 0; turn < 6; turn++) {
                *next++ = (move){batch[k], (uint8_t)__builtin_ctzll(open | (uint64_t)1 << 63), 0};
                open &= open - 1;
            }
        } while (open);
    }
    return end;
}

/* Pushes the moves to the children of a batch of frames. */
INLINE move *push_children(walker *self, const uint16_t *batch, int count, move *top, shape form) {
    move *end = list_facets(self, batch, count, top, form), *candidate = top;
    for (const move *next = top; next < end; next++) {
        move facet = *next;
        int row = 0;
        bool is_allowed = find_entering_row(&self->judge, frame_at(self, facet.parent, form),
                                            facet.column, &row, form);
        facet.row = (row_number)row;
        *candidate = facet;
        candidate += is_allowed;
    }

#if WIDTH != 8
    end = candidate;
    candidate = top;
    for (const move *next = top; next < end; next++) {
        move facet = *candidate = *next;
        const frame *cell = frame_at(self, facet.parent, form);
        candidate->row =
            (row_number)settle_row(&self->judge, cell, facet.column, (uint8_t)facet.row, form);
        candidate += line_of(cell, ALLOWED_LINE, form)[candidate->row] != 0;
    }
#endif

    for (const move *next = top; next < candidate; next++) {
        move child = *top = *next;
        frame *parent = frame_at(self, child.parent, form);
        bool confirmed =
            is_child(self, parent, child.column, child.row, pivot_row_of(self, top, form), form);
        parent->waiting += confirmed;
        top += confirmed;
    }
    return top;
}

/* False if something leaves its width. */
INLINE bool pivot(const walker *self, const frame *restrict from, frame *restrict to, int column,
                  int row, const ints *pivot_row, shape form) {
    swap_labels(&self->judge, from, to, column, row, form);
    if (unit_pivot(&self->judge, from, to, column, row, pivot_row, form))
        return true;
    if (!pivot_entries(from, to, column, row, form))
        return false;
    pivot_q(from, to, column, pivot_row, form);
    return pivot_slacks(from, to, column, row, form);
}

static bool hand_back(const walker *self, move child, pd_outcome *outcome) {
    shape form = self->judge.form;
    const frame *parent = frame_at(self, child.parent, form);
    int32_t basis[MOST_COLUMNS];
    spell_basis(parent, basis);
    return pd_push_neighbour(&outcome->tally.jobs, basis, form.size, child.column,
                             outside_of(parent, form)[child.row]);
}

static bool record(const walker *self, const frame *cell, pd_outcome *outcome) {
    int32_t basis[MOST_COLUMNS];
    spell_basis(cell, basis);
    return pd_outcome_record(outcome, basis, self->judge.form.size, &(fmpz){cell->determinant});
}

static __attribute__((noinline)) void show_cone(walker *self, const frame *cell,
                                                pd_observer *observer) {
    pd_cell_view view = view_of(&self->judge, cell);
    fmpz determinant = cell->determinant;
    bool is_open[MOST_COLUMNS];
    for (int k = 0; k < self->judge.form.size; k++)
        is_open[k] =
            cell->q[k] ? cell->q[k] < 0 : pd_lies_beyond(&self->judge.ties, &view, &determinant, k);
    observer->see_cone(observer, &(pd_cone_sight){&view, &determinant, is_open});
}

INLINE void count_cone(walker *self, const frame *cell, pd_observer *observer, shape form) {
    uint64_t zero = 0;
    EACH(v, form.int_vectors)
        zero |= (uint64_t)int_mask(as_ints(cell->q)[v] == 0) << v * INT_LANES;
    if (cell->determinant == 1 && observer->unit_cones && !(zero << (64 - form.size)))
        observer->unit_cones[__builtin_popcountll(columns_with_negative_q(cell, form))]++;
    else
        show_cone(self, cell, observer);
}

/* Finds the slacks and q of a cell from its entries. */
static bool complete(const walker *self, frame *cell) {
    const pd_labels *labels = &self->configuration->labels;
    shape form = self->judge.form;
    const label_number *outside = outside_of(cell, form);
    int64_t *slacks = self->long_slacks;
    int32_t *weights = self->judge.outside;
    int rows = self->judge.rows;
    for (int row = 0; row < rows; row++) {
        slacks[row] = cell->determinant * labels->lifting[outside[row]];
        weights[row] = labels->weight[outside[row]];
    }

    for (int k = 0; k < form.size; k++) {
        const int8_t *entries = column_of(cell, k, form);
        int64_t height = labels->lifting[cell->basis[k]];
        int32_t q = cell->determinant * labels->weight[cell->basis[k]];
        for (int row = 0; row < rows; row++) {
            slacks[row] -= entries[row] * height;
            q += entries[row] * weights[row];
        }
        cell->q[k] = q;
    }

    for (int row = 0; row < rows; row++) {
        if (slacks[row] < 0 || slacks[row] > LARGEST_SLACK)
            return false;
        slacks_of(cell, form)[row] = (slack_number)slacks[row];
    }
    finish_lines(&self->judge, cell, form);
    return true;
}

/* Puts the cell in the topmost unused frame. */
static bool load(walker *self, const int32_t *cell) {
    shape form = self->judge.form;
    bool *wanted = memset(self->wanted, 0, (size_t)self->configuration->labels.count);
    for (int k = 0; k < form.size; k++)
        wanted[cell[k]] = true;
    const frame *from = frame_at(self, self->frame_count, form);
    frame *first = frame_at(self, self->unused[self->frame_count - 1], form);
    frame *spare = frame_at(self, self->unused[self->frame_count - 2], form);

    for (int column = 0; column < form.size; column++) {
        if (wanted[from->basis[column]])
            continue;
        int row = 0;
        while (row < self->judge.rows &&
               !(wanted[outside_of(from, form)[row]] && column_of(from, column, form)[row]))
            row++;
        frame *to = from == first ? spare : first;
        if (row == self->judge.rows || !pivot_entries(from, to, column, row, form))
            return false;
        swap_labels(&self->judge, from, to, column, row, form);
        from = to;
    }

    if (from != first)
        memcpy(first, from, frame_size(form));
    return complete(self, first);
}

static void add_counts(pd_tally *tally, uint64_t cells, uint64_t sum) {
    fmpz *total = pd_term_of(&tally->sum, 0);
    fmpz_add_ui(total, total, sum);
    tally->cells += cells;
    tally->steps += cells;
}

INLINE pd_walk_end walk_shape(walker *self, uint64_t budget, pd_outcome *outcome, shape form) {
    uint64_t cells = 0;
    uint64_t sum = 0;
    uint64_t allowance = pd_steps_before_asking(outcome, budget);
    move *top = self->pending;
    bool fits = true;
    uint16_t batch[BATCH];
    uint16_t *unused = self->unused + self->frame_count - 1;

    batch[0] = *unused;
    for (int count = 1;;) {
        top = push_children(self, batch, count, top, form);
        for (int k = 0; outcome->observer && k < count; k++)
            count_cone(self, frame_at(self, batch[k], form), outcome->observer, form);
        for (int k = 0; k < count; k++) {
            const frame *cell = frame_at(self, batch[k], form);
            sum += (uint64_t)cell->determinant;
            fits = fits && (!self->recording || record(self, cell, outcome));
            *unused = batch[k];
            unused += cell->waiting == 0;
        }
        cells += (uint64_t)count;
        if (top == self->pending)
            break;
        if (cells == allowance) {
            add_counts(&outcome->tally, cells, sum);
            cells = sum = 0;
            if (!pd_has_budget(outcome, budget))
                break;
            allowance = pd_steps_before_asking(outcome, budget);
        }
        count = 0;
        for (uint64_t left = FLINT_MIN(FLINT_MIN(batch_size(form), allowance - cells),
                                       (uint64_t)(top - self->pending));
             left > 0; left--) {
            move next = *--top;
            frame *parent = frame_at(self, next.parent, form);
            if (unused > self->unused &&
                top < self->pending + (MOST_PENDING - BATCH * (MOST_COLUMNS + 1)) &&
                pivot(self, parent, frame_at(self, unused[-1], form), next.column, next.row,
                      pivot_row_of(self, top, form), form))
                batch[count++] = *--unused;
            else
                fits = fits && hand_back(self, next, outcome);
            *unused = next.parent;
            unused += --parent->waiting == 0;
        }
    }

    for (const move *left = self->pending; left < top; left++) {
        fits = fits && hand_back(self, *left, outcome);
        *unused = left->parent;
        unused += --frame_at(self, left->parent, form)->waiting == 0;
    }

    assert(unused == self->unused + self->frame_count);
    add_counts(&outcome->tally, cells, sum);
    return fits ? PD_WALKED : PD_OUT_OF_MEMORY;
}

/* The shapes that are compiled as constants, as rows and columns. Any other is a variable. */
#if WIDTH == 8
#define EACH_SHAPE(action)                                                                         \
    action(32, 16) action(32, 24) action(32, 32) action(48, 24) action(48, 32) action(64, 16)      \
        action(64, 32)
#else
#define EACH_SHAPE(action) action(96, 40) action(128, 24) action(128, 32) action(128, 48)
#endif

INLINE bool is_whole_vectors(int rows, int columns) {
    return rows % (WIDTH == 8 ? SHORT_LANES : VECTOR_BYTES) == 0 && columns % INT_LANES == 0;
}

static shape choose_shape(int rows, int size) {
    shape least = {size, (FLINT_MAX(rows, 1) + VECTOR_BYTES - 1) / VECTOR_BYTES * VECTOR_BYTES,
                   (size + INT_LANES - 1) / INT_LANES};
#define TRY_SHAPE(most_rows, most_columns)                                                         \
    if (WIDTH == 8 && rows <= (most_rows) && size <= (most_columns) &&                             \
        is_whole_vectors(most_rows, most_columns))                                                 \
        return (shape){size, most_rows, (most_columns) / INT_LANES};
    EACH_SHAPE(TRY_SHAPE)
    return least;
}

static pd_walk_end walk(void *state, const int32_t *cell, uint64_t budget, pd_outcome *outcome) {
    walker *self = state;
    shape form = self->judge.form;
    if (!load(self, cell))
        return PD_TOO_NARROW;
#define WALK_SHAPE(most_rows, most_columns)                                                        \
    if (is_whole_vectors(most_rows, most_columns) && form.rows == (most_rows) &&                   \
        padding_column(form) == (most_columns))                                                    \
        return walk_shape(self, budget, outcome,                                                   \
                          (shape){form.size, most_rows, (most_columns) / INT_LANES});
    EACH_SHAPE(WALK_SHAPE)
    return WIDTH == 8 ? PD_TOO_NARROW : walk_shape(self, budget, outcome, form);
}

static bool fits_bytes(const pd_configuration *configuration) {
    const pd_dictionary *root = &configuration->root;
    if (configuration->observed.heights || root->size > MOST_COLUMNS || root->rows > MOST_ROWS ||
        pd_entry_bits(root) > 7)
        return false;
    for (int label = 0; label < configuration->labels.count; label++)
        if (configuration->labels.lifting[label] > INT32_MAX)
            return false;
    int largest = largest_entry((shape){root->size});
    for (int k = 0; k < root->size * root->rows; k++)
        if (labs(root->entries[k]) > largest)
            return false;
    return fmpz_cmp_si(root->determinant, largest) <= 0;
}

static void set_root(walker *self, const pd_dictionary *root) {
    shape form = self->judge.form;
    for (int index = 0; index <= self->frame_count; index++)
        for (size_t k = 0; k < PD_COUNT(frame_at(self, index, form)->basis); k++)
            frame_at(self, index, form)->basis[k] = WIDTH == 8 ? INT8_MAX : (label_number)INT16_MAX;

    frame *cell = frame_at(self, self->frame_count, form);
    cell->bound = cell->determinant = (int)*root->determinant;
    for (int row = 0; row < root->rows; row++)
        outside_of(cell, form)[row] = (label_number)root->outside[row];
    for (int k = 0; k < root->size; k++) {
        cell->basis[k] = (label_number)root->basis[k];
        for (int row = 0; row < root->rows; row++) {
            column_of(cell, k, form)[row] = (int8_t)pd_column(root, k)[row];
            cell->bound = FLINT_MAX(cell->bound, abs(column_of(cell, k, form)[row]));
        }
    }
}

static void *create(pd_arena *arena, const pd_configuration *configuration, bool recording) {
    const size_t most_bytes = 4 << 20;
    const pd_dictionary *root = &configuration->root;
    walker *self = fits_bytes(configuration) ? PD_NEW(arena, walker, 1) : NULL;
    if (!self)
        return NULL;
    shape form = choose_shape(root->rows, root->size);
    self->configuration = configuration;
    self->recording = recording;
    self->judge = (referee){.form = form,
                            .rows = root->rows,
                            .multiples = PD_NEW(arena, int8_t, 5 * stride_of(form)),
                            .outside = PD_NEW(arena, int32_t, root->rows)};
    while (configuration->labels.count >> self->judge.rank_shift >= INT8_MAX)
        self->judge.rank_shift++;
    pd_ties_init(arena, &self->judge.ties, &configuration->labels, root->size);

    size_t ample =
        (size_t)root->rows * (size_t)root->rows * (size_t)root->size / 8; /* for a tiny walk */
    self->frame_count =
        (int)FLINT_MAX(32, FLINT_MIN(FLINT_MIN(MOST_FRAMES, ample), most_bytes / frame_size(form)));
    self->frames = PD_NEW(arena, char, (size_t)(self->frame_count + 1) * frame_size(form));
    /* Each pending move is across a facet of a frame. */
    self->pivot_rows =
        PD_NEW(arena, ints,
               FLINT_MIN(MOST_PENDING, self->frame_count * root->size + 1) * form.int_vectors);
    self->wanted = PD_NEW(arena, bool, configuration->labels.count);
    self->long_slacks = PD_NEW(arena, int64_t, root->rows);
    if (arena->failed)
        return NULL;
    for (int k = 0; k < self->frame_count; k++)
        self->unused[k] = (uint16_t)(self->frame_count - 1 - k);
    set_root(self, root);
    return self;
}

const pd_tier PD_TIER_NAME(ISA, WIDTH) = {WIDTH, create, walk};
