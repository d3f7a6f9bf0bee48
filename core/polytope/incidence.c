/* Finds minimal sets, by rows where facets are few and by columns where they are many.
 *
 * By columns, one operation serves 256 facets. Their sizes are kept bit by bit in planes, so all of
 * one size are a mask. Taken by size, a facet that is still alive is minimal, and the AND of its
 * points' columns is all its supersets, which die. */
#include "core/polytope/incidence.h"

#include "core/base/simd.h"

typedef uint64_t block __attribute__((vector_size(PD_BLOCK_WORDS * 8), aligned(16), may_alias));

#define INLINE static inline __attribute__((always_inline))

INLINE bool is_empty(const block *set) {
    return !((*set)[0] | (*set)[1] | (*set)[2] | (*set)[3]);
}

INLINE block *column_of(const pd_incidence *incidence, int point) {
    return (block *)incidence->columns + (size_t)point * incidence->blocks;
}

void pd_incidence_clear(void *incidence) {
    pd_incidence *self = incidence;
    free(self->rows.items);
    free(self->room.items);
    *self = (pd_incidence){0};
}

bool pd_incidence_reset(pd_incidence *incidence, int facets, int points) {
    incidence->facets = facets;
    incidence->points = points;
    incidence->words = pd_words_for(points);
    incidence->blocks = 0;
    return pd_zero_words(&incidence->rows, (size_t)facets * incidence->words);
}

bool pd_restrict_incidence(pd_incidence *incidence, const uint64_t *rows, int facets,
                           const uint64_t *points, size_t words) {
    if (!pd_incidence_reset(incidence, facets, pd_count_members(points, words)))
        return false;
    incidence->facets = 0;
    for (const uint64_t *row = rows; row < rows + (size_t)facets * words; row += words) {
        if (!pd_sets_meet(row, points, words))
            continue;
        uint64_t *target = pd_points_off(incidence, incidence->facets++);
        for (size_t word = 0, place = 0; word < words; word++) {
            uint64_t packed = pd_pack_bits(row[word], points[word]);
            if (packed)
                target[place / 64] |= packed << place % 64;
            if (packed >> 1 >> (63 - place % 64))
                target[place / 64 + 1] |= packed >> (64 - place % 64);
            place += (size_t)__builtin_popcountll(points[word]);
        }
    }
    return true;
}

bool pd_index_incidence(pd_incidence *incidence, int calls) {
    incidence->blocks = 0;
    bool has_short_rows = incidence->words <= 2 && incidence->facets > 8;
    bool has_short_offsets = (double)incidence->facets * incidence->points < 0x1p38;
    bool has_many_facets = incidence->facets > FLINT_MIN(2 * incidence->points, 400);
    bool is_used_once = calls < 2 && !(has_short_rows && has_many_facets);
    if (is_used_once || !has_short_offsets || !(has_short_rows || has_many_facets))
        return true;

    size_t blocks = (pd_words_for(incidence->facets) + PD_BLOCK_WORDS - 1) / PD_BLOCK_WORDS;
    size_t stride = blocks * PD_BLOCK_WORDS;
    size_t most_planes = FLINT_BIT_COUNT((ulong)incidence->points);
    if (!pd_zero_words(&incidence->room,
                       (64 * incidence->words + most_planes) * stride + PD_LINE_WORDS))
        return false;
    incidence->columns = pd_first_line(&incidence->room);
    incidence->blocks = blocks;
    pd_transpose_bits(incidence->rows.items, incidence->facets, incidence->words,
                      incidence->columns, stride);

    /* Adds up the columns, each bit for itself. */
    incidence->planes = 0;
    for (size_t b = 0; b < blocks; b++) {
        block *sizes = column_of(incidence, incidence->points) + b;
        for (int point = 0; point < incidence->points; point++) {
            block carry = column_of(incidence, point)[b];
            for (size_t plane = 0; plane < most_planes; plane++) {
                block old = sizes[plane * blocks];
                sizes[plane * blocks] = old ^ carry;
                carry &= old;
            }
        }
        for (int plane = incidence->planes; plane < (int)most_planes; plane++)
            if (!is_empty(sizes + (size_t)plane * blocks))
                incidence->planes = plane + 1;
    }
    return true;
}

void pd_count_facets_off(const pd_incidence *incidence, int32_t *counts) {
    size_t stride = incidence->blocks * PD_BLOCK_WORDS;
    for (int point = 0; point < incidence->points; point++)
        counts[point] =
            stride ? pd_count_members(incidence->columns + (size_t)point * stride, stride) : 0;

    for (int facet = 0; !stride && facet < incidence->facets; facet++)
        for (size_t word = 0; word < incidence->words; word++)
            for (uint64_t bits = pd_points_off(incidence, facet)[word]; bits; bits &= bits - 1)
                counts[pd_lowest_member(word, bits)]++;
}

void pd_ridge_finder_clear(void *finder) {
    pd_ridge_finder *self = finder;
    free(self->ridges.items);
    free(self->members.items);
    free(self->sets.items);
}

/* Shell's method, since the lists are short and many. */
static void sort_descending(uint64_t *values, size_t count) {
    size_t gap = 1;
    while (gap < count / 6)
        gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
        for (size_t k = gap; k < count; k++) {
            uint64_t value = values[k];
            size_t at = k;
            for (; at >= gap && values[at - gap] < value; at -= gap)
                values[at] = values[at - gap];
            values[at] = value;
        }
    }
}

/* The points of one facet, in those words of a row that have any. */
typedef struct {
    const pd_incidence *incidence;
    size_t used;
    uint64_t *on;
    int32_t *places;
} row_search;

/* As the number of points that each shares with the facet, and then its own number. */
INLINE size_t list_candidates(const row_search *self, int facet, uint64_t *restrict candidates) {
    enum { TOGETHER = 4 };
    const pd_incidence *incidence = self->incidence;
    const uint64_t *own = pd_points_off(incidence, facet);
    const int least = incidence->least_in_ridge;
    size_t count = 0;
    for (int first = 0; first < incidence->facets; first += TOGETHER) {
        const uint64_t *rows[TOGETHER];
        int shared[TOGETHER] = {0};
        for (int lane = 0; lane < TOGETHER; lane++)
            rows[lane] =
                pd_points_off(incidence, first + lane < incidence->facets ? first + lane : facet);
        for (size_t k = 0; k < self->used; k++)
            for (int lane = 0; lane < TOGETHER; lane++)
                shared[lane] += __builtin_popcountll(self->on[k] & ~rows[lane][self->places[k]]);
        for (int lane = 0; lane < TOGETHER; lane++) {
            candidates[count] = (uint64_t)shared[lane] << 32 | (uint64_t)(first + lane);
            count += (rows[lane] != own) & (shared[lane] >= least);
        }
    }
    return count;
}

static int32_t facet_of(uint64_t candidate) {
    return (int32_t)(candidate & UINT32_MAX);
}

/* Whether another of the listed candidates holds all points that this one shares with the facet.
 * Three words rule out most at once. */
INLINE bool lies_in_another(const row_search *self, uint64_t own, const uint64_t *others,
                            size_t count) {
    const uint64_t *row = pd_points_off(self->incidence, facet_of(own));
    uint64_t *shared = self->on + self->incidence->words;
    int32_t *places = self->places + self->incidence->words;
    size_t used = 0;
    for (size_t k = 0; k < self->used; k++) {
        shared[used] = self->on[k] & ~row[self->places[k]];
        places[used] = self->places[k];
        used += shared[used] != 0;
    }
    for (const uint64_t *other = others; other < others + count; other++) {
        const uint64_t *larger = pd_points_off(self->incidence, facet_of(*other));
        if ((*other <= own) | (used && ((shared[0] & larger[places[0]]) |
                                        (shared[used / 2] & larger[places[used / 2]]) |
                                        (shared[used - 1] & larger[places[used - 1]]))))
            continue;
        size_t k = 0;
        while (k < used && !(shared[k] & larger[places[k]]))
            k++;
        if (k == used)
            return true;
    }
    return false;
}

/* Only the words in which the facet has points are looked at, and one that is soon cut off has few.
 * A few wanted candidates are each compared with all. Otherwise they are taken by the number of
 * points that they share, most first, and compared with the ridges so far. */
PD_CLONED static int find_by_rows(pd_ridge_finder *finder, const pd_incidence *incidence, int facet,
                                  const uint64_t *wanted) {
    enum { FEW = 24 };
    const size_t words = incidence->words;
    const uint64_t *gone = pd_points_off(incidence, facet);
    row_search self = {incidence, 0, finder->sets.items, finder->members.items};
    uint64_t *candidates = self.on + 2 * words + 1;
    for (size_t word = 0; word < words; word++) {
        int points_left = incidence->points - 64 * (int)word;
        self.on[self.used] =
            ~gone[word] & (points_left < 64 ? ((uint64_t)1 << points_left) - 1 : UINT64_MAX);
        self.places[self.used] = (int32_t)word;
        self.used += self.on[self.used] != 0;
    }
    size_t end = list_candidates(&self, facet, candidates), chosen = 0;
    int32_t *ridges = finder->ridges.items;
    int count = 0;
    for (size_t k = 0; wanted && k < end; k++) {
        ridges[chosen] = (int32_t)k;
        chosen += pd_has_bit(wanted, facet_of(candidates[k]));
    }
    if (wanted && chosen <= FEW) {
        for (size_t k = 0; k < chosen; k++)
            if (!lies_in_another(&self, candidates[ridges[k]], candidates, end))
                ridges[count++] = facet_of(candidates[ridges[k]]);
        return count;
    }

    sort_descending(candidates, end);
    for (size_t next = 0, found = 0; next < end; next++) {
        if (lies_in_another(&self, candidates[next], candidates, found))
            continue;
        ridges[count] = facet_of(candidates[found++] = candidates[next]);
        count += !wanted || pd_has_bit(wanted, ridges[count]);
    }
    return count;
}

typedef struct {
    const pd_incidence *incidence;
    const uint64_t *gone; /* the points off the facet */
    block *alive, *level, *sizes;
    int32_t *members;
    int points_on;
    size_t planes; /* of the sizes */
    size_t steps;  /* operations on blocks so far */
} column_search;

/* Those that are in neither row. */
INLINE int list_points_on(const pd_incidence *incidence, const uint64_t *first,
                          const uint64_t *second, int32_t *members) {
    int count = 0;
    for (size_t word = 0; word < incidence->words; word++)
        for (uint64_t bits = ~(first[word] | second[word]);
             bits && pd_lowest_member(word, bits) < incidence->points; bits &= bits - 1)
            members[count++] = pd_lowest_member(word, bits);
    return count;
}

/* The sizes within the facet, and alive all facets but those of size 0. It adds up the columns of
 * the facet's points, or if they are more takes the others away from the whole sizes. */
INLINE void find_sizes(column_search *self) {
    const pd_incidence *incidence = self->incidence;
    const size_t blocks = incidence->blocks;
    bool adds = 2 * pd_count_members(self->gone, incidence->words) > incidence->points;
    int count = adds ? list_points_on(incidence, self->gone, self->gone, self->members)
                     : pd_list_members(self->gone, incidence->words, self->members);
    const size_t planes = self->planes = FLINT_MIN(
        (size_t)incidence->planes, FLINT_BIT_COUNT((ulong)(adds ? count | 1 : incidence->points)));
    self->points_on = adds ? count : incidence->points - count;
    const uint64_t flip = adds ? 0 : UINT64_MAX;

    for (size_t b = 0; b < blocks; b++) {
        block *sizes = self->sizes + b * planes;
        for (size_t plane = 0; plane < planes; plane++)
            sizes[plane] = column_of(incidence, incidence->points)[plane * blocks + b] & flip;

        /* Two points at a time: a full adder or subtractor, and then the carry runs up. */
        for (int k = 0; k < count; k += 2) {
            block first = column_of(incidence, self->members[k])[b];
            block second =
                k + 1 < count ? column_of(incidence, self->members[k + 1])[b] : (block){0};
            block carry = (first & second) | ((first ^ second) & (sizes[0] ^ flip));
            sizes[0] ^= first ^ second;
            for (size_t plane = 1; plane < planes; plane++) {
                block old = sizes[plane];
                sizes[plane] = old ^ carry;
                carry &= old ^ flip;
            }
        }

        self->alive[b] = (block){0};
        for (size_t plane = 0; plane < planes; plane++)
            self->alive[b] |= sizes[plane];
    }
    self->steps += blocks * planes * (size_t)(count + 2);
}

/* Takes the living facets of this size out, into `level`. False if none was alive at all. */
INLINE bool take_level(column_search *self, unsigned size) {
    const size_t planes = self->planes;
    block any = {0};
    for (size_t b = 0; b < self->incidence->blocks; b++) {
        block level = self->alive[b];
        any |= level;
        for (size_t plane = 0; plane < planes; plane++)
            level &= self->sizes[b * planes + plane] ^ ((uint64_t)(size >> plane & 1) - 1);
        self->level[b] = level;
        self->alive[b] &= ~level;
    }
    self->steps += self->incidence->blocks * planes;
    return !is_empty(&any);
}

INLINE void kill_supersets(column_search *self, int facet, int size, size_t blocks) {
    const pd_incidence *incidence = self->incidence;
    const uint64_t *row = pd_points_off(incidence, facet);
    const block *columns = (const block *)incidence->columns;
    self->steps += (blocks + 4) * (size_t)(size + 1);

    /* A loop of a known length, the same for a whole level, is one whose end the processor
     * foresees. */
    uint64_t own = row[0] & ~self->gone[0];
    if (incidence->words == 1 && blocks <= 2) {
        block above[2] = {self->alive[0], self->alive[blocks - 1]};
        for (int k = 0; k < size; k++, own &= own - 1)
            for (size_t b = 0; b < blocks; b++)
                above[b] &= columns[(size_t)__builtin_ctzll(own) * blocks + b];
        for (size_t b = 0; b < blocks; b++)
            self->alive[b] ^= above[b];
        return;
    }

    int32_t *offsets = self->members;
    for (int k = 0, word = 0; k < size; k++, own &= own - 1) {
        for (; !own; word++)
            own = row[word + 1] & ~self->gone[word + 1];
        offsets[k] = pd_lowest_member((size_t)word, own) * (int32_t)blocks;
    }

    /* Four blocks at a time, so that their chains of ANDs overlap. */
    size_t b = 0;
    for (; b + 4 <= blocks; b += 4) {
        block *alive = self->alive + b;
        block above[4] = {alive[0], alive[1], alive[2], alive[3]};
        for (int k = 0; k < size; k++) {
            const block *column = columns + offsets[k] + b;
            for (int lane = 0; lane < 4; lane++)
                above[lane] &= column[lane];
        }
        for (int lane = 0; lane < 4; lane++)
            alive[lane] ^= above[lane];
    }
    for (; b < blocks; b++) {
        block above = self->alive[b];
        for (int k = 0; k < size; k++)
            above &= columns[(size_t)offsets[k] + b];
        self->alive[b] ^= above;
    }
}

/* Whether no other living facet has all its points among this one's. */
INLINE bool is_minimal(column_search *self, int facet) {
    const pd_incidence *incidence = self->incidence;
    const uint64_t *row = pd_points_off(incidence, facet);
    int common = list_points_on(incidence, row, self->gone, self->members);

    for (size_t b = 0; b < incidence->blocks; b++) {
        block outside = {0};
        for (int k = 0; k < common; k++)
            outside |= column_of(incidence, self->members[k])[b];
        block below = self->alive[b] & ~outside;
        if (b == (size_t)facet / 64 / PD_BLOCK_WORDS)
            pd_clear_bit((uint64_t *)&below, facet % (64 * PD_BLOCK_WORDS));
        if (!is_empty(&below))
            return false;
    }
    return true;
}

/* Once few wanted facets are alive, it is cheaper to test each than to go on through all sizes. */
INLINE bool few_are_left(const column_search *self, const uint64_t *wanted) {
    const uint64_t *alive = (const uint64_t *)self->alive;
    size_t left = 0;
    for (size_t word = 0; word < self->incidence->blocks * PD_BLOCK_WORDS; word++)
        left += (size_t)__builtin_popcountll(alive[word] & wanted[word]);
    return left * (size_t)self->points_on * (self->incidence->blocks + 4) <= 4 * self->steps;
}

INLINE column_search begin_search(pd_ridge_finder *finder, const pd_incidence *incidence,
                                  int facet) {
    block *sets = (block *)pd_first_line(&finder->sets);
    column_search self = {incidence,
                          pd_points_off(incidence, facet),
                          sets,
                          sets + incidence->blocks,
                          sets + 2 * incidence->blocks,
                          finder->members.items};
    find_sizes(&self);
    return self;
}

INLINE void kill_by(column_search *self, int ridge, int size) {
    if (self->incidence->blocks == 1)
        kill_supersets(self, ridge, size, 1);
    else if (self->incidence->blocks == 2)
        kill_supersets(self, ridge, size, 2);
    else
        kill_supersets(self, ridge, size, self->incidence->blocks);
}

INLINE int list_level(const column_search *self, int32_t *ridges) {
    int count = 0;
    for (size_t b = 0; b < self->incidence->blocks; b++) {
        if (is_empty(self->level + b))
            continue;
        for (size_t word = 0; word < PD_BLOCK_WORDS; word++)
            for (uint64_t bits = self->level[b][word]; bits; bits &= bits - 1)
                ridges[count++] = pd_lowest_member(b * PD_BLOCK_WORDS + word, bits);
    }
    return count;
}

/* In a compressed polytope, a set that holds a ridge's is that and another set. So it holds one of
 * at most half its size, and only those need to kill. With `spanning`, it ends once that has the
 * rank. */
PD_CLONED static int find_in_compressed(pd_ridge_finder *finder, const pd_incidence *incidence,
                                        int facet, int rank, pd_spanning_sets *spanning) {
    column_search self = begin_search(finder, incidence, facet);
    int32_t *ridges = finder->ridges.items, *ends = finder->members.items + incidence->points;
    int count = ends[0] = 0;
    for (int size = 1; !spanning || spanning->rank < rank; size++) {
        for (int k = ends[(size - 1) / 2]; size % 2 == 0 && k < ends[size / 2]; k++)
            kill_by(&self, ridges[k], size / 2);
        if (!take_level(&self, (unsigned)size))
            break;
        count = ends[size] = count + list_level(&self, ridges + count);
        if (spanning && count > ends[size - 1])
            pd_offer_sets(spanning, incidence->rows.items, ridges + ends[size - 1],
                          count - ends[size - 1], self.gone);
    }
    return count;
}

PD_CLONED static int find_by_columns(pd_ridge_finder *finder, const pd_incidence *incidence,
                                     int facet, const uint64_t *wanted) {
    const size_t words = incidence->blocks * PD_BLOCK_WORDS;
    column_search self = begin_search(finder, incidence, facet);
    int32_t *ridges = finder->ridges.items;
    int count = 0;

    for (int size = 1;
         !(wanted && few_are_left(&self, wanted)) && take_level(&self, (unsigned)size); size++) {
        int32_t *level = ridges + count;
        int found = list_level(&self, level);
        for (int k = 0; k < found; k++) {
            kill_by(&self, level[k], size);
            ridges[count] = level[k];
            count += !wanted || pd_has_bit(wanted, ridges[count]);
        }
    }

    for (size_t word = 0; wanted && word < words; word++)
        for (uint64_t bits = ((uint64_t *)self.alive)[word] & wanted[word]; bits; bits &= bits - 1)
            if (is_minimal(&self, pd_lowest_member(word, bits)))
                ridges[count++] = pd_lowest_member(word, bits);
    return count;
}

static bool make_room(pd_ridge_finder *finder, const pd_incidence *incidence) {
    size_t set_words = (size_t)(incidence->planes + 2) * incidence->blocks * PD_BLOCK_WORDS;
    if (!incidence->blocks)
        set_words = 2 * incidence->words + 1 + (size_t)incidence->facets;
    return PD_RESIZE(&finder->ridges, incidence->facets) &&
           PD_RESIZE(&finder->members, 2 * (size_t)incidence->points + 2) &&
           PD_RESIZE(&finder->sets, set_words + PD_LINE_WORDS);
}

bool pd_find_ridges(pd_ridge_finder *finder, const pd_incidence *incidence, int facet,
                    const uint64_t *wanted) {
    if (!make_room(finder, incidence))
        return false;
    int count = !incidence->blocks ? find_by_rows(finder, incidence, facet, wanted)
                : incidence->is_compressed && !wanted
                    ? find_in_compressed(finder, incidence, facet, 0, NULL)
                    : find_by_columns(finder, incidence, facet, wanted);
    finder->ridges.count = (size_t)count;
    return true;
}

bool pd_find_spanning_ridges(pd_ridge_finder *finder, const pd_incidence *incidence, int facet,
                             int rank, pd_spanning_sets *spanning) {
    assert(incidence->blocks && incidence->is_compressed);
    if (!make_room(finder, incidence) ||
        !pd_begin_spanning(spanning, incidence->facets, incidence->words))
        return false;
    (void)find_in_compressed(finder, incidence, facet, rank, spanning);
    assert(spanning->rank == rank);
    return true;
}
