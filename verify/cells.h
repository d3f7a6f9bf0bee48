/* The listed cells, whole, with a hash table to find them. */
#pragma once

#include "verify/problem.h"

#include <stdatomic.h>

typedef struct {
    size_t size, point_count;
    bool as_bits; /* a key is a set of bits where that is shorter than the list of points */
    size_t key_words, count, key_capacity, volume_capacity, slot_count;
    uint32_t *keys;
    uint32_t *volumes; /* one of 2^31 or more gives a position in `large` */
    vf_numbers large;
    _Atomic uint32_t *slots; /* a cell's number plus one */
} vf_cells;

/* Reads to the end of the file, and checks the count and the total. */
bool vf_read_cells(vf_reader *reader, const vf_points *points, bool compact, vf_cells *cells,
                   mpz_t total);
void vf_cells_clear(vf_cells *cells);

void vf_cell_points(const vf_cells *cells, size_t cell, uint32_t *points);
bool vf_has_volume(const vf_cells *cells, size_t cell, mpz_t volume);
/* The key of a cell with one point replaced. */
void vf_neighbour_key(const vf_cells *cells, size_t cell, uint32_t leaving, uint32_t entering,
                      uint32_t *key);
/* Thread-safe. False if an equal cell is in the table already. */
bool vf_insert(const vf_cells *cells, size_t cell);
/* The first of `count` keys that is not in the table, or `count`. */
size_t vf_first_missing(const vf_cells *cells, const uint32_t *keys, size_t count);
