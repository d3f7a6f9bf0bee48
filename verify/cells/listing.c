/* Reads lines of cells, and blocks of records. */
#include "verify/cells/listing.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_BATCH = 2048 };

bool vf_cell_source_init(vf_cell_source *source, vf_reader *reader, const vf_tree *tree) {
    *source =
        (vf_cell_source){reader, tree, .key = calloc(3 * tree->shape.size + 1, sizeof(uint32_t))};
    mpz_inits(source->volume, source->sum, NULL);
    return source->key || vf_no_memory(reader->verdict);
}

void vf_cell_source_clear(vf_cell_source *source) {
    mpz_clears(source->volume, source->sum, NULL);
    free(source->key);
}

void vf_batch_clear(vf_batch *batch) {
    free(batch->keys);
    free(batch->volumes);
    free(batch->backs);
    vf_numbers_clear(&batch->large);
}

static bool reject_next(const vf_cell_source *self, const char *cause) {
    return vf_reject(self->reader->verdict, "cell %" PRIu64 ": %s", self->count + 1, cause);
}

static bool damaged(const vf_cell_source *self) {
    return reject_next(self, "its record is damaged or cut short");
}

/* Takes the determinant from `self->volume` if `volume` is 0. */
static bool store(vf_cell_source *self, vf_batch *batch, uint32_t volume, uint32_t back) {
    vf_verdict *verdict = self->reader->verdict;
    const vf_shape *shape = &self->tree->shape;
    if (!volume && mpz_sgn(self->volume) <= 0)
        return reject_next(self, "its determinant is not positive");
    if (!volume && mpz_cmp_ui(self->volume, VF_LARGE) < 0)
        volume = (uint32_t)mpz_get_ui(self->volume);
    if (!volume) {
        volume = VF_LARGE + (uint32_t)batch->large.count;
        if (volume < VF_LARGE || !vf_numbers_extend(verdict, &batch->large, 1))
            return vf_no_memory(verdict);
        mpz_set(batch->large.items[batch->large.count - 1], self->volume);
        mpz_add(self->sum, self->sum, self->volume);
    }

    if (batch->count == batch->volume_capacity &&
        !(vf_grow(verdict, &batch->keys, &batch->key_capacity, batch->count + 1,
                  shape->words * sizeof(uint32_t)) &&
          vf_grow(verdict, &batch->volumes, &batch->volume_capacity, batch->count + 1,
                  sizeof(uint32_t)) &&
          vf_grow(verdict, &batch->backs, &batch->back_capacity, batch->count + 1,
                  sizeof(uint32_t))))
        return false;
    vf_copy_key(shape, batch->keys + batch->count * shape->words, self->key);
    batch->backs[batch->count] = back;
    batch->volumes[batch->count++] = volume;
    self->count++;
    return true;
}

static bool read_line(vf_cell_source *self, vf_batch *batch) {
    const vf_shape *shape = &self->tree->shape;
    if (!vf_read_integer(self->reader, self->volume))
        return false;
    memset(self->key, 0, shape->words * sizeof *self->key);
    for (uint64_t k = 0, point, least = 0; k < shape->size; k++, least = point + 1) {
        if (!vf_read_count(self->reader, UINT64_MAX, &point))
            return false;
        if (point < least || point >= shape->count)
            return reject_next(self, "a point index is out of range, or the indices do not ascend");
        vf_toggle(shape, self->key, k, self->tree->column_of[point]);
    }
    return vf_end_line(self->reader) && store(self, batch, 0, 0);
}

/* Seven bits a byte, the lowest first; a set top bit says that more follow. */
static inline bool read_varint(vf_cell_source *self, uint32_t *value) {
    *value = 0;
    for (int shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
        if (shift > 21 || (byte = vf_next_byte(self->reader)) == VF_END)
            return damaged(self);
        *value |= (uint32_t)(byte & 0x7F) << shift;
    }
    return true;
}

/* A determinant below 2^28 is a varint. A larger one is the varint 0, and a line in decimal. */
static bool read_record(vf_cell_source *self, vf_batch *batch, size_t earlier) {
    const vf_shape *shape = &self->tree->shape;
    uint32_t volume, back, changes, gap;
    if (!read_varint(self, &volume) ||
        (!volume && !(vf_read_integer(self->reader, self->volume) && vf_end_line(self->reader))) ||
        !read_varint(self, &back) || !read_varint(self, &changes))
        return false;
    if (back > earlier || changes > 2 * shape->size)
        return damaged(self);
    if (back)
        vf_copy_key(shape, self->key, batch->keys + (batch->count - back) * shape->words);
    else
        memset(self->key, 0, shape->words * sizeof *self->key);

    size_t length = back ? shape->size : 0;
    for (uint64_t k = 0, point = 0; k < changes; k++) {
        if (!read_varint(self, &gap))
            return false;
        point += gap;
        if (point >= shape->count || (k && !gap))
            return damaged(self);
        length = vf_toggle(shape, self->key, length, self->tree->column_of[point]);
    }
    return length == shape->size ? store(self, batch, volume, back) : damaged(self);
}

static bool read_block(vf_cell_source *self, vf_batch *batch) {
    uint64_t count;
    if (!vf_read_count(self->reader, INT32_MAX, &count) || !vf_end_line(self->reader))
        return false;
    for (size_t earlier = 0; earlier < count; earlier++)
        if (!read_record(self, batch, earlier))
            return false;
    return true;
}

static bool read_ending(vf_cell_source *self) {
    vf_reader *reader = self->reader;
    vf_verdict *verdict = reader->verdict;
    if (strcmp(reader->word, "cells") != 0)
        return vf_reject(verdict, "line %zu: expected a cell or `cells`, but %s%.40s", reader->line,
                         *reader->word ? "found " : "the file is cut short", reader->word);

    if (!vf_read_count(reader, UINT64_MAX, &verdict->cells) || !vf_end_line(reader) ||
        !vf_read_total(reader, self->volume))
        return false;
    if (verdict->cells != self->count)
        return vf_reject(verdict,
                         "count: %" PRIu64 " cells are listed, which is not the stated count",
                         self->count);
    if (mpz_cmp(self->volume, self->sum) != 0)
        return vf_reject(verdict, "sum: the determinants do not add up to the stated total");
    return verdict->empty || verdict->cells ||
           vf_reject(verdict, "completeness: there are no cells");
}

bool vf_read_batch(vf_cell_source *source, vf_batch *batch) {
    vf_reader *reader = source->reader;
    batch->first = source->count;
    batch->count = 0;
    vf_numbers_clear(&batch->large);
    while (batch->count < LEAST_BATCH) {
        if (!vf_start_line(reader))
            return false;
        source->ended = strcmp(reader->word, reader->compact ? "block" : "cell") != 0;
        if (source->ended)
            break;
        if (!(reader->compact ? read_block(source, batch) : read_line(source, batch)))
            return false;
        if (reader->verdict->empty && batch->count)
            return vf_reject(reader->verdict, "cell 1: an empty set has no cells");
    }

    unsigned long sum = 0; /* of fewer than 2^32 numbers below 2^31 */
    for (size_t k = 0; k < batch->count; k++)
        sum += batch->volumes[k] < VF_LARGE ? batch->volumes[k] : 0;
    mpz_add_ui(source->sum, source->sum, sum);
    return (!source->ended || read_ending(source)) && reader->verdict->outcome == VF_VERIFIED;
}

bool vf_is_stated_volume(const vf_batch *batch, size_t index, const mpz_t volume) {
    uint32_t stated = batch->volumes[index];
    return (stated < VF_LARGE ? mpz_cmp_ui(volume, stated)
                              : mpz_cmp(volume, batch->large.items[stated - VF_LARGE])) == 0;
}
