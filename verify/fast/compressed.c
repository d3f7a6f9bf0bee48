/* The descent on sets of bits, without heights. If the sets of points that the members miss fall
 * into several connected components, the face is their join: ranks add up, and counts multiply. */
#include "verify/fast/compressed.h"

#include "verify/fast/renumber.h"
#include "verify/fast/signs.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    vf_bits face;   /* its points, and then its rows */
    vf_bits factor; /* likewise */
    vf_bits key, unpacked;
} level;

/* For each level: the face's count, and the rank and the count of one factor. */
enum { PRODUCT, RANK, SUM, NUMBERS };

struct vf_counter {
    vf_verdict *verdict;
    vf_descent *descent;
    size_t level_count;
    level *levels;
    vf_numbers numbers;
    vf_renumbering renumbering;
    vf_indices tallies;
    vf_bits candidates;
    uint64_t turn;
};

bool vf_is_compressed(const vf_descent *descent, const vf_face *face, size_t rank) {
    enum { LEAST_RANK = 5 };
    if (rank < LEAST_RANK)
        return false;
    for (const vf_member *member = face->list.items; member < face->list.items + face->list.count;
         member++) {
        if (descent->signs->errors[member->form] != 0)
            return false;
        double height = 0;
        for (size_t place = 0; place < face->points.count; place++) {
            double value = vf_rough_value(descent->signs, member->form, face->points.items[place]);
            if (value != 0 && height != 0 && value != height)
                return false;
            height = value != 0 ? value : height;
        }
    }
    return true;
}

vf_counter *vf_counter_new(vf_verdict *verdict, vf_descent *descent, uint64_t turn) {
    vf_counter *self = malloc(sizeof *self);
    size_t levels = descent->points->size + 1;
    if (self)
        *self = (vf_counter){verdict, descent, levels, calloc(levels, sizeof(level)), .turn = turn};
    if (self && self->levels && vf_numbers_extend(verdict, &self->numbers, NUMBERS * levels))
        return self;
    vf_counter_free(self);
    vf_no_memory(verdict);
    return NULL;
}

void vf_counter_free(vf_counter *counter) {
    if (!counter)
        return;
    for (size_t k = 0; counter->levels && k < counter->level_count; k++) {
        free(counter->levels[k].face.items);
        free(counter->levels[k].factor.items);
        free(counter->levels[k].key.items);
        free(counter->levels[k].unpacked.items);
    }
    free(counter->levels);
    vf_numbers_clear(&counter->numbers);
    vf_renumbering_clear(&counter->renumbering);
    free(counter->tallies.items);
    free(counter->candidates.items);
    free(counter);
}

/* Kept rows stand in blocks, word by word. Rows of all ones fill the last block: those are subsets
 * of no intersection, since that lacks the points which the member misses. */
enum { LANES = 4, BLOCK = 4 * LANES };
typedef uint64_t lanes __attribute__((vector_size(LANES * 8), aligned(8), may_alias));

VF_INLINE bool has_subset(const uint64_t *blocks, size_t count, const uint64_t *set, size_t words) {
    for (const uint64_t *block = blocks; block < blocks + count * words; block += BLOCK * words) {
        lanes found = {0};
        for (size_t part = 0; part < BLOCK; part += LANES) {
            lanes outside = {0};
            for (size_t word = 0; word < words; word++)
                outside |= *(const lanes *)(block + word * BLOCK + part) & ~set[word];
            found |= (lanes)(outside == 0);
        }
        if (found[0] | found[1] | found[2] | found[3])
            return true;
    }
    return false;
}

VF_INLINE void put_in_block(uint64_t *blocks, size_t row, const uint64_t *set, size_t words) {
    uint64_t *block = blocks + row / BLOCK * BLOCK * words;
    if (row % BLOCK == 0)
        memset(block, 0xFF, BLOCK * words * sizeof *block);
    for (size_t word = 0; word < words; word++)
        block[word * BLOCK + row % BLOCK] = set[word];
}

/* The largest intersections are those that miss least, so the rows are taken by their sizes. Those
 * of fewer than `least` points are left out: a shorter list can only make the check fail. */
VF_INLINE bool take_member(vf_counter *self, vf_incidence from, size_t member, size_t least,
                           size_t words, vf_bits *face) {
    size_t most = 64 * words;
    if (!VF_RESIZE(self->verdict, face, (from.count + 1) * words) ||
        !VF_RESIZE(self->verdict, &self->candidates, (2 * from.count + BLOCK) * words) ||
        !VF_RESIZE(self->verdict, &self->tallies, most + 2))
        return false;
    uint64_t *points = face->items, *kept = points + words, *sorted = self->candidates.items;
    uint32_t *starts = memset(self->tallies.items, 0, (most + 2) * sizeof *starts);
    for (size_t word = 0; word < words; word++)
        points[word] = from.points[word] & ~from.rows[member * words + word];
    size_t size = vf_count_shared(points, points, words), near = 0, count = 0;
    for (const uint64_t *row = from.rows; row < from.rows + from.count * words; row += words) {
        for (size_t word = 0; word < words; word++)
            kept[near * words + word] = row[word] & points[word];
        near += vf_count_shared(row, points, words) + least <= size;
    }

    for (size_t row = 0; row < near; row++)
        starts[1 + vf_count_shared(kept + row * words, points, words)]++;
    /* In a reduced list, only the member itself holds all its points. */
    assert(starts[1] == (near > 0));
    for (size_t missed = 0; missed < size; missed++)
        starts[missed + 1] += starts[missed];
    for (size_t row = 0; row < near; row++)
        memcpy(sorted + starts[vf_count_shared(kept + row * words, points, words)]++ * words,
               kept + row * words, words * sizeof *kept);

    uint64_t *blocks = sorted + from.count * words;
    for (const uint64_t *row = sorted + words; row < sorted + near * words; row += words)
        if (!has_subset(blocks, count, row, words)) {
            put_in_block(blocks, count, row, words);
            memcpy(kept + count++ * words, row, words * sizeof *row);
        }
    face->count = (count + 1) * words;
    return true;
}

VF_CLONED static bool take_member_quickly(vf_counter *self, vf_incidence from, size_t member,
                                          size_t least, vf_bits *face) {
    return from.words == 1   ? take_member(self, from, member, least, 1, face)
           : from.words == 2 ? take_member(self, from, member, least, 2, face)
                             : take_member(self, from, member, least, from.words, face);
}

static bool choose_apex(vf_counter *self, vf_incidence face, size_t *apex) {
    if (!VF_RESIZE(self->verdict, &self->tallies, 64 * face.words))
        return false;
    uint32_t *missed = memset(self->tallies.items, 0, 64 * face.words * sizeof *missed);
    for (size_t row = 0; row < face.count; row++)
        VF_FOR_MEMBERS(point, face.rows + row * face.words, face.words)
    missed[point]++;
    *apex = 0;
    VF_FOR_MEMBERS(point, face.points, face.words)
    *apex = missed[point] < missed[*apex] ? point : *apex;
    return true;
}

static bool count_face(vf_counter *self, size_t depth, size_t words, size_t *rank);

/* A number that stands for this key and no other, or 0 if its terms are too cheap to be shared. */
static uint64_t name_of(vf_counter *self, vf_bits *key, size_t members, mpz_t room) {
    enum { MANY_MEMBERS = 400 };
    if (!self->descent->is_shared || members < MANY_MEMBERS)
        return 0;
    uint64_t head = *key->items;
    memcpy(key->items, &(uint32_t){VF_KEY_OF_NAME}, sizeof(uint32_t));
    if (!vf_recall(self->descent->table, key->items, key->count * sizeof head, room, room)) {
        mpz_set_ui(room, ++self->descent->names);
        vf_remember(self->descent->table, key->items, key->count * sizeof head, room, room);
    }
    *key->items = head;
    return mpz_get_ui(room);
}

/* Leaves the member's count at the next level. `common` is the rank of the earlier terms, or 0. */
static bool count_term(vf_counter *self, size_t depth, vf_incidence factor, uint64_t name,
                       size_t row, size_t common, size_t *rank) {
    mpz_t *below = self->numbers.items + NUMBERS * (depth + 1);
    const uint32_t key[] = {VF_KEY_OF_TERM, (uint32_t)row, (uint32_t)name, (uint32_t)(name >> 32)};
    if (name && vf_recall(self->descent->table, key, sizeof key, below[RANK], below[PRODUCT])) {
        *rank = mpz_get_ui(below[RANK]);
        return true;
    }
    if (!take_member_quickly(self, factor, row, common ? common - 1 : 0,
                             &self->levels[depth + 1].face) ||
        !count_face(self, depth + 1, factor.words, rank))
        return false;
    mpz_set_ui(below[RANK], *rank);
    if (name)
        vf_remember(self->descent->table, key, sizeof key, below[RANK], below[PRODUCT]);
    return true;
}

/* A step that reaches every member. With one step for all, a thread would end up in another's wake.
 */
static size_t choose_step(vf_counter *self, size_t count, mpz_t room) {
    mpz_set_ui(room, count);
    size_t step = vf_first_member(&self->turn, count);
    while (mpz_gcd_ui(NULL, room, step) != 1)
        step++;
    return step;
}

/* For a factor with several members, none of which is the empty face. */
static bool count_factor(vf_counter *self, size_t depth, vf_incidence factor) {
    vf_descent *descent = self->descent;
    level *own = self->levels + depth;
    mpz_t *numbers = self->numbers.items + NUMBERS * depth;
    if (!vf_renumber(self->verdict, &self->renumbering, factor, &own->key))
        return false;
    size_t key_size = own->key.count * sizeof(uint64_t), apex, common = 0;
    if (vf_recall(descent->table, own->key.items, key_size, numbers[RANK], numbers[SUM]))
        return true;
    if (depth + 1 == self->level_count)
        return vf_reject(self->verdict, VF_SHORT_LIST);
    if (!vf_unpack_key(self->verdict, &own->key, &own->unpacked, &factor) ||
        !choose_apex(self, factor, &apex))
        return false;

    uint64_t name = name_of(self, &own->key, factor.count, numbers[SUM]);
    size_t step = name ? choose_step(self, factor.count, numbers[SUM]) : 1;
    size_t row = vf_first_member(&self->turn, factor.count), rank = 0;
    mpz_set_ui(numbers[SUM], 0);
    for (size_t k = 0; k < factor.count; k++) {
        row += step - (row + step < factor.count ? 0 : factor.count);
        if (!(factor.rows[row * factor.words + apex / 64] >> apex % 64 & 1))
            continue;
        if (atomic_load_explicit(&descent->progress.stop, memory_order_relaxed) ||
            !count_term(self, depth, factor, name, row, common, &rank))
            return false;
        if (common && rank != common)
            return vf_reject(self->verdict, VF_SHORT_LIST);
        common = rank;
        mpz_add(numbers[SUM], numbers[SUM], numbers[NUMBERS + PRODUCT]);
    }
    assert(common > 0);
    mpz_set_ui(numbers[RANK], common + 1);
    vf_remember(descent->table, own->key.items, key_size, numbers[RANK], numbers[SUM]);
    descent->progress.checked++;
    return true;
}

/* Moves the component of the first row from `rows` to `factor`, after its points. Returns how many
 * rows it has. */
VF_INLINE size_t split_off(uint64_t *rows, size_t *count, size_t words, uint64_t *factor) {
    size_t taken = 0;
    memcpy(factor, rows, words * sizeof *rows);
    for (size_t before = 0; *count && *count != before;) {
        before = *count;
        *count = 0;
        for (const uint64_t *row = rows; row < rows + before * words; row += words) {
            uint64_t meets = 0;
            for (size_t word = 0; word < words; word++)
                meets |= row[word] & factor[word];
            uint64_t *to = meets ? factor + ++taken * words : rows + (*count)++ * words;
            for (size_t word = 0; word < words; word++) {
                factor[word] |= meets ? row[word] : 0;
                to[word] = row[word];
            }
        }
    }
    return taken;
}

/* A factor with one member has the empty face as its list, and so the rank 1. */
static bool count_face(vf_counter *self, size_t depth, size_t words, size_t *rank) {
    level *own = self->levels + depth;
    mpz_t *numbers = self->numbers.items + NUMBERS * depth;
    if (!VF_RESIZE(self->verdict, &own->factor, own->face.count))
        return false;
    uint64_t *unmissed = own->face.items, *rows = unmissed + words, *factor = own->factor.items;
    mpz_set_ui(numbers[PRODUCT], 1);
    *rank = 0;
    for (size_t left = own->face.count / words - 1; left;) {
        size_t members =
            words == 1 ? split_off(rows, &left, 1, factor) : split_off(rows, &left, words, factor);
        for (size_t word = 0; word < words; word++)
            unmissed[word] &= ~factor[word];
        if (members == 1) {
            ++*rank;
            continue;
        }
        if (!count_factor(self, depth, (vf_incidence){members, words, factor + words, factor}))
            return false;
        *rank += mpz_get_ui(numbers[RANK]);
        mpz_mul(numbers[PRODUCT], numbers[PRODUCT], numbers[SUM]);
    }
    return !vf_count_shared(unmissed, unmissed, words) || vf_reject(self->verdict, VF_SHORT_LIST);
}

bool vf_count_simplices(vf_counter *counter, const vf_face *face, size_t rank, mpz_t simplices) {
    size_t words = vf_words_for(face->points.count), found;
    vf_bits *bits = &counter->levels->face;
    if (!vf_zero_bits(counter->verdict, bits, (face->list.count + 1) * words))
        return false;
    for (size_t place = 0; place < face->points.count; place++)
        vf_set_bit(bits->items, place);
    for (size_t row = 0; row < face->list.count; row++) {
        uint64_t *missed = bits->items + (row + 1) * words;
        for (uint32_t k = 0; k < face->list.items[row].size; k++)
            vf_set_bit(missed, face->list.items[row].places[k]);
        for (size_t word = 0; word < words; word++)
            missed[word] ^= bits->items[word];
    }
    if (!count_face(counter, 0, words, &found))
        return false;
    mpz_set(simplices, counter->numbers.items[PRODUCT]);
    return found == rank || vf_reject(counter->verdict, VF_SHORT_LIST);
}
