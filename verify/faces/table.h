/* What has been worked out, as two natural numbers under a key. All threads share it. It compares
 * whole keys, so nothing rests on a hash, and it may forget anything. */
#pragma once

#include "verify/reader.h"

/* The first word of a key. */
enum { VF_KEY_OF_FACE, VF_KEY_OF_INCIDENCE, VF_KEY_OF_NAME, VF_KEY_OF_TERM };

typedef struct vf_table vf_table;

/* NULL without memory. */
vf_table *vf_table_new(uint64_t most_bytes);
void vf_table_free(vf_table *table);
bool vf_recall(vf_table *table, const void *key, size_t size, mpz_t first, mpz_t second);
void vf_remember(vf_table *table, const void *key, size_t size, const mpz_t first,
                 const mpz_t second);
