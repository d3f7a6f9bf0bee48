/* A key that holds a whole incidence, in a numbering that isomorphic ones mostly share. No result
 * rests on that: any numbering is sound. */
#pragma once

#include "verify/fast/bits.h"

typedef struct {
    vf_bits lines, items, sorted;
    vf_indices places, numbers;
} vf_renumbering;

bool vf_renumber(vf_verdict *verdict, vf_renumbering *room, vf_incidence incidence, vf_bits *key);
/* The incidence that a key holds, with `room` for its bits. */
bool vf_unpack_key(vf_verdict *verdict, const vf_bits *key, vf_bits *room, vf_incidence *incidence);
void vf_renumbering_clear(vf_renumbering *room);
