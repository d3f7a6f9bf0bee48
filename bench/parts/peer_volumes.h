/* The rows of `peers` that are volumes. */
#pragma once

#include "bench/harness/harness.h"

/* The rest of a row, after its name. */
void put_comparison(bench *self, const char *peer, timing theirs, timing ours);
void compare_volumes(bench *self);
void compare_walks(bench *self);
void compare_vector_paths(bench *self);
/* A table of its own. */
void compare_default_with_walk(bench *self);
/* Other names and another order give other points, but must not give another speed. */
void prepare_shuffled_master_space(bench *self, const char *size, const char *file);
