/* The walk for dictionaries of any shape, compiled for each width and instruction set.
 *
 * Only the entries are kept, exactly. Slacks and q are found afresh in each cell from a shadow of
 * the entries in doubles, with a bound on their error. A comparison that the bound cannot settle
 * goes to the exact tests, so floating point never decides anything wrongly. */
#include "backends/cpu/number.h"
#include "backends/cpu/tier.h"
#include "core/base/vector.h"

#ifndef ISA
#define ISA portable
#endif

enum { MOST_DEPTH = 1024, MOST_STACK_BYTES = 32 << 20 };

typedef struct {
    number *entries; /* by columns, with zeros in the padding */
    number *determinant;
    int32_t *basis, *outside;
    double largest; /* of the entries and the determinant */
} frame;

typedef struct {
    int depth, column, row;
} move;

/* By label. */
typedef struct {
    double *heights, *weights;
    double largest; /* of the heights; of the weights too, for an observer */
} real_labels;

typedef struct {
    const pd_configuration *configuration;
    int size, rows, stride, most_depth;
    bool recording;
    pd_ties ties;
    frame root, *frames;
    move *pending;
    bool *wanted;
    number *factor;
    fmpz *volume;
    real_labels own, observed;
    bool *is_open; /* for an observer of cones */
    fmpz *seen;    /* the coordinates and slacks for an observer */

    /* Of the cell in hand. */
    const frame *cell;
    const double *shadow;
    double *shadow_room, *slack, *nearness, *row_weights, *q, q_error, near_tie;
    int *negatives, negative_count; /* the columns where q surely is */
    bool shadow_is_rough;
} walker;

#define COLUMN(array, k) ((array) + (size_t)(k) * (size_t)self->stride)

static void get_row(const void *source, int row, fmpz *entries) {
    const walker *self = source;
    for (int k = 0; k < self->size; k++)
        number_to_fmpz(entries + k, COLUMN(self->cell->entries, k) + row);
    number_to_fmpz(entries + self->size, self->cell->determinant);
}

static pd_cell_view view_of(const walker *self) {
    return (pd_cell_view){self->cell->basis, self->cell->outside, self, get_row};
}

static void cast_shadow(walker *self, frame *cell) {
    size_t count = (size_t)self->size * (size_t)self->stride;
    self->cell = cell;
#if WIDTH == 50
    self->shadow = cell->entries;
#else
    for (size_t i = 0; i < count; i++)
        self->shadow_room[i] = number_to_real(cell->entries + i);
    self->shadow = self->shadow_room;
#endif
    reals largest = (reals){0} + number_to_real(cell->determinant);
    reals other = {0};
    for (size_t v = 0; v < count / REAL_LANES; v += 2) {
        largest = greater_reals(largest, real_magnitude(as_reals(self->shadow)[v]));
        other = greater_reals(other, real_magnitude(as_reals(self->shadow)[v + 1]));
    }
    cell->largest = greatest_real(greater_reals(largest, other));
    self->shadow_is_rough = cell->largest >= 0x1p400;
}

/* Whether every result of the pivot is surely below the limit. Tries a quick bound first. */
static bool pivot_fits(const walker *self, const frame *from, int column, int row, double limit) {
    const number *pivots = COLUMN(from->entries, column);
    double next = fabs(number_to_real(pivots + row));
    double room = limit * number_to_real(from->determinant);
    if (from->largest * (next + from->largest) < room)
        return true;

    double in_row = 0, in_column = 0;
    for (int k = 0; k < self->size; k++)
        in_row = fmax(in_row, fabs(number_to_real(COLUMN(from->entries, k) + row)));
    for (int r = 0; r < self->rows; r++)
        in_column = fmax(in_column, fabs(number_to_real(pivots + r)));

    double terms = from->largest * next + in_row * in_column;
    if (terms < room || WIDTH == 50)
        return terms < room;
    double sign = number_to_real(pivots + row) < 0 ? 1 : -1;
    for (int k = 0; k < self->size; k++) {
        const number *entries = COLUMN(from->entries, k);
        double factor = sign * number_to_real(entries + row);
        for (int r = 0; r < self->rows; r++)
            if (fabs(next * number_to_real(entries + r) + factor * number_to_real(pivots + r)) +
                    0x1p-46 * terms >=
                room)
                return false;
    }
    return true;
}

INLINE void set_with_sign(number *target, const number *source, bool negate) {
    if (negate)
        number_negate(target, source);
    else
        number_set(target, source);
}

static bool pivot(walker *self, const frame *from, frame *to, int column, int row) {
    const number *pivots = COLUMN(from->entries, column);
    bool negative = number_to_real(pivots + row) < 0;
    set_with_sign(to->determinant, pivots + row, negative);
    divisor by;
    divisor_set(&by, from->determinant, to->determinant);
    if (!pivot_fits(self, from, column, row, number_limit(&by)))
        return false;

    int count = WIDTH == 50 ? self->stride : self->rows;
    for (int k = 0; k < self->size; k++) {
        number *target = COLUMN(to->entries, k);
        if (k != column) {
            set_with_sign(self->factor, COLUMN(from->entries, k) + row, !negative);
            number_combine(target, COLUMN(from->entries, k), self->factor, pivots, &by, count);
            number_set(target + row, self->factor);
        }
    }

    number *turned = COLUMN(to->entries, column);
    for (int r = 0; r < self->rows; r++)
        set_with_sign(turned + r, pivots + r, negative);
    set_with_sign(turned + row, from->determinant, negative);
    memcpy(to->basis, from->basis, (size_t)(self->size + self->rows) * sizeof(int32_t));
    to->basis[column] = from->outside[row];
    to->outside[row] = from->basis[column];
    cast_shadow(self, to);
    return true;
}

static const double NEAR_TIE = 0x1p-16, DOUBTFUL = 0x1p500;

INLINE void find_sums(walker *self, const real_labels *labels) {
    const frame *cell = self->cell;
    int vectors = self->stride / REAL_LANES;
    double determinant = number_to_real(cell->determinant);
    for (int row = 0; row < self->rows; row++) {
        self->slack[row] = determinant * labels->heights[cell->outside[row]];
        self->row_weights[row] = labels->weights[cell->outside[row]];
    }

    for (int k = 0; k < self->size; k++) {
        const reals *column = as_reals(COLUMN(self->shadow, k));
        reals height = (reals){0} - labels->heights[cell->basis[k]];
        reals q = {0};
        for (int v = 0; v < vectors; v++) {
            as_reals(self->slack)[v] = multiply_add(column[v], height, as_reals(self->slack)[v]);
            q = multiply_add(column[v], as_reals(self->row_weights)[v], q);
        }
        self->q[k] = sum_of_reals(q) + determinant * labels->weights[cell->basis[k]];
    }
}

/* Whether no sum with these labels can leave the whole numbers that doubles hold. */
INLINE bool sums_are_exact(const walker *self, const real_labels *labels) {
    return WIDTH == 50 && self->cell->largest * labels->largest * (self->size + 1) < 0x1p53;
}

static void show_cell(walker *self, pd_observer *observer) {
    fmpz *slacks = self->seen + self->size;
    if (sums_are_exact(self, &self->observed)) {
        find_sums(self, &self->observed);
        for (int k = 0; k < self->size; k++)
            pd_copy(self->seen + k, &(fmpz){(slong)self->q[k]}, 1);
        for (int row = 0; row < self->rows; row++)
            pd_copy(slacks + row, &(fmpz){(slong)self->slack[row]}, 1);
    } else {
        pd_cell_view view = view_of(self);
        pd_observe_exactly(&self->ties, &view, &self->configuration->observed, self->volume,
                           self->seen, slacks);
    }
    observer->see(observer, &(pd_cell_sight){self->cell->basis, self->volume, self->seen, slacks});
}

/* Sets nearness to -1/slack, within an eighth of near_tie, or to -DOUBTFUL where the slack is too
 * small. */
static void find_slacks_and_q(walker *self) {
    const frame *cell = self->cell;
    int vectors = self->stride / REAL_LANES;
    find_sums(self, &self->own);

    /* Each sum has size + 1 terms that are not zero, and a shadow is off by at most 8 roundings. */
    double error = self->shadow_is_rough || self->own.largest >= 0x1p400
                       ? INFINITY
                       : cell->largest * (self->size + 1) * (self->size + 20) * 0x1p-52;

    bool is_exact = sums_are_exact(self, &self->own);
    self->near_tie = is_exact ? 0x1p-48 : NEAR_TIE;
    reals least =
        (reals){0} + (is_exact ? 0.5 : fmax(0.5, error * (self->own.largest + 1) * 16 / NEAR_TIE));
    self->q_error = error * 0x1p11;
    self->negative_count = 0;
    for (int k = 0; k < self->size; k++) {
        self->negatives[self->negative_count] = k;
        self->negative_count += self->q[k] < -self->q_error;
    }
    for (int v = 0; v < vectors; v++) {
        reals slack = as_reals(self->slack)[v];
        longs sound = slack > least;
        as_reals(self->nearness)[v] = (reals)(((longs)(-1 / greater_reals(slack, least)) & sound) |
                                              ((longs)((reals){0} - DOUBTFUL) & ~sound));
    }
}

static void show_cone(walker *self, pd_observer *observer) {
    pd_cell_view view = view_of(self);
    for (int k = 0; k < self->size; k++)
        self->is_open[k] = fabs(self->q[k]) > self->q_error
                               ? self->q[k] < 0
                               : pd_lies_beyond(&self->ties, &view, self->volume, k);
    observer->see_cone(observer, &(pd_cone_sight){&view, self->volume, self->is_open});
}

static int entering_row(walker *self, int column) {
    const reals *entries = as_reals(COLUMN(self->shadow, column));
    const reals *nearness = as_reals(self->nearness);
    int vectors = self->stride / REAL_LANES;
    int best = PD_NO_ROW;
    reals most = {0}, other = {0};

    for (int v = 0; v < vectors; v += 2) {
        most = greater_reals(most, entries[v] * nearness[v]);
        other = greater_reals(other, entries[v + 1] * nearness[v + 1]);
    }

    double greatest = greatest_real(greater_reals(most, other));
    if (greatest <= 0)
        return PD_NO_ROW;
    reals threshold = (reals){0} + (greatest >= DOUBTFUL ? 0 : greatest * (1 - self->near_tie));
    for (int first = 0; first < vectors; first += 64 / REAL_LANES) {
        uint64_t rows = 0;
        for (int v = first; v < vectors && v < first + 64 / REAL_LANES; v++)
            rows |= (uint64_t)long_mask(entries[v] * nearness[v] > threshold)
                    << (v - first) * REAL_LANES;
        for (; rows; rows &= rows - 1) {
            int row = first * REAL_LANES + __builtin_ctzll(rows);
            pd_cell_view view = view_of(self);
            if (best < 0 || pd_comes_first(&self->ties, &view, column, row, best))
                best = row;
        }
    }
    return best;
}

/* The columns where q is negative already refute most neighbours, and they are few. */
static bool keeps_a_negative(const walker *self, int column, int row) {
    const frame *cell = self->cell;
    double next = -COLUMN(self->shadow, column)[row], q = self->q[column];
    for (int place = 0; place < self->negative_count; place++) {
        int k = self->negatives[place];
        double entry = COLUMN(self->shadow, k)[row];
        if ((cell->basis[k] < cell->outside[row]) &
            (next * self->q[k] + q * entry < -2 * self->q_error * (next + fabs(entry))))
            return true;
    }
    return false;
}

static bool is_child(walker *self, int column, int row) {
    const frame *cell = self->cell;
    double next = -COLUMN(self->shadow, column)[row];
    double q = self->q[column];
    bool sure = q > self->q_error, refuted = false;
    for (int k = 0; k < self->size; k++) {
        double entry = COLUMN(self->shadow, k)[row];
        double fresh = next * self->q[k] + q * entry;
        double error = 2 * self->q_error * (next + fabs(entry));
        bool matters = (cell->basis[k] < cell->outside[row]) & (k != column);
        refuted |= matters & (fresh < -error);
        sure &= !matters | (fresh > error);
    }
    pd_cell_view view = view_of(self);
    return !refuted && (sure || pd_is_child(&self->ties, &view, column, row));
}

static bool hand_back(const walker *self, move child, pd_outcome *outcome) {
    const frame *parent = self->frames + child.depth;
    return pd_push_neighbour(&outcome->tally.jobs, parent->basis, self->size, child.column,
                             parent->outside[child.row]);
}

static void copy_frame(walker *self, const frame *from, frame *to) {
    for (size_t i = 0; i < (size_t)self->size * (size_t)self->stride; i++)
        number_set(to->entries + i, from->entries + i);
    number_set(to->determinant, from->determinant);
    memcpy(to->basis, from->basis, (size_t)(self->size + self->rows) * sizeof(int32_t));
    cast_shadow(self, to);
}

static bool load(walker *self, const int32_t *cell) {
    memset(self->wanted, 0, (size_t)self->configuration->labels.count);
    for (int k = 0; k < self->size; k++)
        self->wanted[cell[k]] = true;
    const frame *from = &self->root;
    for (int column = 0; column < self->size; column++) {
        if (self->wanted[from->basis[column]])
            continue;
        int best = PD_NO_ROW; /* large pivots keep the next quotients small */
        const number *entries = COLUMN(from->entries, column);
        for (int row = 0; row < self->rows; row++)
            if (self->wanted[from->outside[row]] &&
                fabs(number_to_real(entries + row)) >
                    (best < 0 ? 0 : fabs(number_to_real(entries + best))))
                best = row;
        frame *to = self->frames + (from == self->frames);
        if (best < 0 || !pivot(self, from, to, column, best))
            return false;
        from = to;
    }

    if (from != self->frames)
        copy_frame(self, from, self->frames);
    return true;
}

static pd_walk_end walk(void *state, const int32_t *start, uint64_t budget, pd_outcome *outcome) {
    walker *self = state;
    if (!load(self, start))
        return PD_TOO_NARROW;
    pd_tally *tally = &outcome->tally;
    move *top = self->pending;
    bool fits = true;

    for (int depth = 0; depth >= 0;) {
        number_to_fmpz(self->volume, self->cell->determinant);
        pd_add_constant(&tally->sum, self->volume);
        tally->cells++;
        tally->steps++;
        fits = fits && (!self->recording ||
                        pd_outcome_record(outcome, self->cell->basis, self->size, self->volume));
        if (self->seen)
            show_cell(self, outcome->observer);
        find_slacks_and_q(self);
        if (self->is_open)
            show_cone(self, outcome->observer);
        for (int column = 0; column < self->size; column++) {
            int row = self->q[column] < -self->q_error ? PD_NO_ROW : entering_row(self, column);
            if (row >= 0 && !keeps_a_negative(self, column, row) && is_child(self, column, row))
                *top++ = (move){depth, column, row};
        }
        for (depth = -1; depth < 0 && top > self->pending && pd_has_budget(outcome, budget);) {
            move next = *--top;
            if (next.depth < self->most_depth &&
                pivot(self, self->frames + next.depth, self->frames + next.depth + 1, next.column,
                      next.row))
                depth = next.depth + 1;
            else
                fits = fits && hand_back(self, next, outcome);
        }
    }

    for (const move *left = self->pending; left < top; left++)
        fits = fits && hand_back(self, *left, outcome);
    return fits ? PD_WALKED : PD_OUT_OF_MEMORY;
}

static void allocate(pd_arena *arena, walker *self) {
    size_t area = (size_t)self->size * (size_t)self->stride;
    size_t labels = (size_t)self->configuration->labels.count;
    /* A walk that goes deeper only hands its cells back, and frames cost a tiny walk dearly. */
    size_t ample = FLINT_MIN(WIDTH ? MOST_DEPTH : 64, (size_t)self->size * (size_t)self->rows);
    self->most_depth =
        (int)FLINT_MAX(2, FLINT_MIN(ample, MOST_STACK_BYTES / (area * sizeof(number) + 1)));

    size_t frames = (size_t)self->most_depth + 2;
    number *entries = PD_OWNED(arena, number, frames * area, NUMBER_CLEAR);
    number *determinants = PD_OWNED(arena, number, frames, NUMBER_CLEAR);
    int32_t *points = PD_NEW(arena, int32_t, frames * labels);
    self->frames = PD_NEW(arena, frame, frames);
    self->pending = PD_NEW(arena, move, frames * (size_t)self->size);
    self->wanted = PD_NEW(arena, bool, labels);
    self->factor = PD_OWNED(arena, number, 1, NUMBER_CLEAR);
    self->volume = pd_arena_integers(arena, 1);
    self->own = (real_labels){PD_NEW(arena, double, labels), PD_NEW(arena, double, labels), 0};
    if (self->configuration->observed.heights) {
        self->observed =
            (real_labels){PD_NEW(arena, double, labels), PD_NEW(arena, double, labels), 0};
        self->seen = pd_arena_integers(arena, labels);
    }
    if (self->configuration->observed.as_cones)
        self->is_open = PD_NEW(arena, bool, self->size);
    self->shadow_room = PD_NEW(arena, double, area);
    self->slack = PD_NEW(arena, double, self->stride);
    self->nearness = PD_NEW(arena, double, self->stride);
    self->row_weights = PD_NEW(arena, double, self->stride);
    self->negatives = PD_NEW(arena, int, self->size);
    self->q = PD_NEW(arena, double, self->size);
    pd_ties_init(arena, &self->ties, &self->configuration->labels, self->size);

    for (size_t k = 0; !arena->failed && k < frames; k++)
        self->root = self->frames[k] =
            (frame){entries + k * area, determinants + k, points + k * labels,
                    points + k * labels + self->size, 0};
}

static double real_of(const fmpz *value, real_labels *labels) {
    double real = pd_to_bounded_double(value);
    labels->largest = fmax(labels->largest, fabs(real));
    return real;
}

static void *create(pd_arena *arena, const pd_configuration *configuration, bool recording) {
    const pd_dictionary *root = &configuration->root;
    slong bits = FLINT_MAX((slong)fmpz_bits(root->determinant), pd_entry_bits(root));
    walker *self = !WIDTH || bits < WIDTH - 1 ? PD_NEW(arena, walker, 1) : NULL;
    if (!self)
        return NULL;

    const int step = 2 * REAL_LANES;
    *self = (walker){.configuration = configuration,
                     .size = root->size,
                     .rows = root->rows,
                     .stride = (root->rows + step - 1) / step * step,
                     .recording = recording};
    allocate(arena, self);
    if (arena->failed)
        return NULL;

    for (int label = 0; label < configuration->labels.count; label++) {
        self->own.heights[label] = real_of(configuration->labels.lifting + label, &self->own);
        self->own.weights[label] = configuration->labels.weight[label];
        if (self->seen) {
            self->observed.heights[label] =
                real_of(configuration->observed.heights + label, &self->observed);
            self->observed.weights[label] =
                real_of(configuration->observed.weights + label, &self->observed);
        }
    }

    memcpy(self->root.basis, root->basis, (size_t)root->size * sizeof(int32_t));
    memcpy(self->root.outside, root->outside, (size_t)root->rows * sizeof(int32_t));
    number_from_fmpz(self->root.determinant, root->determinant);
    for (int k = 0; k < root->size; k++)
        for (int row = 0; row < root->rows; row++)
            number_from_fmpz(COLUMN(self->root.entries, k) + row, pd_column(root, k) + row);
    cast_shadow(self, &self->root);
    return self;
}

const pd_tier PD_TIER_NAME(ISA, WIDTH) = {WIDTH, create, walk};
