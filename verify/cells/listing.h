/* The listed cells, read a batch at a time. */
#pragma once

#include "verify/cells/tree.h"

typedef struct {
    uint64_t first; /* how many cells came before these */
    size_t count, key_capacity, volume_capacity, back_capacity;
    uint32_t *keys;
    uint32_t *volumes; /* one of VF_LARGE or more gives a position in `large` */
    uint32_t *backs;   /* how far back a similar cell is, or 0 if the file does not say */
    vf_numbers large;
} vf_batch;

#define VF_LARGE 0x80000000U

typedef struct {
    vf_reader *reader;
    const vf_tree *tree;
    bool ended;
    uint64_t count;
    uint32_t *key; /* with room for 3 d + 3 columns */
    mpz_t volume, sum;
} vf_cell_source;

bool vf_cell_source_init(vf_cell_source *source, vf_reader *reader, const vf_tree *tree);
void vf_cell_source_clear(vf_cell_source *source);
/* Replaces the batch. After the last cell, it checks the count and the total, and sets `ended`. */
bool vf_read_batch(vf_cell_source *source, vf_batch *batch);
bool vf_is_stated_volume(const vf_batch *batch, size_t index, const mpz_t volume);
void vf_batch_clear(vf_batch *batch);
