/* The smaller side of the incidence is put in order, one line after the other: next comes the line
 * of the least colour, and the colours of the rest take in how much they share with it. The key is
 * the sizes, and then each item of the other side as a set of lines, in the order of a hash. */
#include "verify/fast/renumber.h"

#include "verify/faces/table.h"

#include <stdlib.h>
#include <string.h>

enum { HEAD = 2, BUCKETS = 256 };

VF_INLINE uint32_t stir(uint32_t x) {
    x = (x ^ x >> 16) * 0x7FEB352DU;
    return (x ^ x >> 15) * 0x846CA68BU;
}

/* `numbers` has room for count + 3 rows, and gets the lines' positions in its first. */
VF_INLINE void order_lines(const uint64_t *lines, size_t count, size_t words, uint32_t *numbers) {
    uint32_t *restrict positions = numbers, *restrict colours = numbers + count;
    uint32_t *restrict other = colours + count, *restrict shared = other + count;
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b <= a; b++)
            shared[a * count + b] = shared[b * count + a] =
                vf_count_shared(lines + a * words, lines + b * words, words);
    for (size_t k = 0; k < count * count; k++)
        shared[k] = stir(shared[k] + 1) | 1;

    for (size_t a = 0; a < count; a++)
        colours[a] = stir(shared[a * count + a]);
    for (int round = 0; round < 2; round++) {
        for (size_t a = 0; a < count; a++) {
            uint32_t sum = colours[a];
            for (size_t b = 0; b < count; b++)
                sum += shared[a * count + b] * colours[b];
            other[a] = sum;
        }
        for (size_t a = 0; a < count; a++)
            colours[a] = stir(other[a]) >> 1;
    }

    memset(other, 0, count * sizeof *other); /* now all ones for a line that has its position */
    for (uint32_t position = 0; position < count; position++) {
        uint32_t least = UINT32_MAX;
        for (size_t a = 0; a < count; a++)
            least = colours[a] < least ? colours[a] : least;
        size_t next = 0;
        while (colours[next] != least)
            next++;
        positions[next] = position;
        other[next] = UINT32_MAX;
        for (size_t a = 0; a < count; a++)
            colours[a] = (colours[a] * 0x2C1B3C6DU + shared[next * count + a]) >> 1 | other[a];
    }
}

/* Each entry of `sorted` is a hash over an item's number. */
VF_INLINE void copy_sorted(const uint64_t *items, size_t count, size_t words, uint64_t *sorted,
                           uint64_t *key) {
    uint32_t starts[BUCKETS + 1] = {0};
    uint64_t *entries = sorted + count;
    for (size_t item = 0; item < count; item++) {
        uint64_t hash = 0;
        for (size_t word = 0; word < words; word++)
            hash = (hash ^ hash >> 31 ^ items[item * words + word]) * 0x9FB21C651E98DF25U;
        entries[item] = hash >> 32 << 32 | item;
        starts[1 + (hash >> 56)]++;
    }
    for (size_t bucket = 0; bucket < BUCKETS; bucket++)
        starts[bucket + 1] += starts[bucket];
    for (size_t item = 0; item < count; item++)
        sorted[starts[entries[item] >> 56]++] = entries[item];
    for (size_t k = 1; k < count; k++) {
        uint64_t entry = sorted[k];
        size_t at = k;
        for (; at && sorted[at - 1] > entry; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = entry;
    }
    for (size_t k = 0; k < count; k++)
        for (size_t word = 0; word < words; word++)
            key[k * words + word] = items[(uint32_t)sorted[k] * words + word];
}

VF_INLINE bool renumber(vf_verdict *verdict, vf_renumbering *room, vf_incidence from, size_t words,
                        vf_bits *key) {
    size_t points = vf_count_shared(from.points, from.points, words), members = from.count;
    bool by_points = points <= members;
    size_t lines = by_points ? points : members, items = by_points ? members : points;
    size_t item_words = vf_words_for(lines), line_words = by_points ? vf_words_for(members) : words;
    if (!VF_RESIZE(verdict, &room->places, 64 * words) ||
        !VF_RESIZE(verdict, &room->numbers, (lines + 3) * lines) ||
        !VF_RESIZE(verdict, &room->sorted, 2 * items) ||
        !VF_RESIZE(verdict, key, HEAD + items * item_words) ||
        !vf_zero_bits(verdict, &room->items, items * item_words) ||
        !vf_zero_bits(verdict, &room->lines, by_points ? lines * line_words : 0))
        return false;
    uint32_t *places = room->places.items, *positions = room->numbers.items, next = 0;
    VF_FOR_MEMBERS(point, from.points, words)
    places[point] = next++;

    for (size_t row = 0; by_points && row < members; row++)
        VF_FOR_MEMBERS(point, from.rows + row * words, words)
    vf_set_bit(room->lines.items + places[point] * line_words, row);
    const uint64_t *sets = by_points ? room->lines.items : from.rows;
    if (line_words == 1)
        order_lines(sets, lines, 1, positions);
    else
        order_lines(sets, lines, line_words, positions);

    for (size_t line = 0; line < lines; line++)
        VF_FOR_MEMBERS(item, sets + line * line_words, line_words)
    vf_set_bit(room->items.items + (by_points ? item : places[item]) * item_words, positions[line]);
    memcpy(key->items, (uint32_t[]){VF_KEY_OF_INCIDENCE, (uint32_t)points}, sizeof(uint64_t));
    key->items[1] = members;
    if (item_words == 1)
        copy_sorted(room->items.items, items, 1, room->sorted.items, key->items + HEAD);
    else
        copy_sorted(room->items.items, items, item_words, room->sorted.items, key->items + HEAD);
    return true;
}

VF_CLONED bool vf_renumber(vf_verdict *verdict, vf_renumbering *room, vf_incidence incidence,
                           vf_bits *key) {
    return incidence.words == 1 ? renumber(verdict, room, incidence, 1, key)
                                : renumber(verdict, room, incidence, incidence.words, key);
}

bool vf_unpack_key(vf_verdict *verdict, const vf_bits *key, vf_bits *room,
                   vf_incidence *incidence) {
    uint32_t head[2];
    memcpy(head, key->items, sizeof head);
    size_t points = head[1], members = key->items[1], words = vf_words_for(points);
    bool by_points = points <= members;
    if (!vf_zero_bits(verdict, room, (by_points ? 1 : 1 + members) * words))
        return false;
    for (size_t point = 0; point < points; point++) {
        vf_set_bit(room->items, point);
        if (!by_points)
            VF_FOR_MEMBERS(row, key->items + HEAD + point * vf_words_for(members),
                           vf_words_for(members))
        vf_set_bit(room->items + (1 + row) * words, point);
    }
    *incidence = (vf_incidence){members, words, by_points ? key->items + HEAD : room->items + words,
                                room->items};
    return true;
}

void vf_renumbering_clear(vf_renumbering *room) {
    free(room->lines.items);
    free(room->items.items);
    free(room->sorted.items);
    free(room->places.items);
    free(room->numbers.items);
}
