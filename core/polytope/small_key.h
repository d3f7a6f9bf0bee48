/* The key of an incidence of at most 32 points and 32 sets, which nearly all are. It stays in
 * vector registers, and has no branch that depends on the data. */
#pragma once

#include <stdint.h>

enum { PD_SMALL_SIDE = 32 };

/* The sets are of the points from 0, of which no two lie in the same sets. Both arrays have
 * PD_SMALL_SIDE entries, and the unused sets are 0. Fills the key with each point's sets, in an
 * order that depends little on the numbering, and then zeros. Returns its hash. */
uint64_t pd_find_small_key(const uint32_t *sets, int count, int points, uint32_t *key);
