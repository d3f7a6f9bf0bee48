/* Easy inputs of many kinds, on each of which some method is slow. */
#pragma once

#include "core/base/array.h"
#include "core/base/random.h"

enum { SHAPE_SIZES = 3 };

typedef struct {
    const char *name, *command;
    void (*print)(const int size[SHAPE_SIZES], pd_random *random, pd_bytes *text);
    int least[SHAPE_SIZES],
        most[SHAPE_SIZES]; /* for sizes drawn at random; 0 where there is none */
} shape;

/* NULL past the last. */
const shape *shape_at(size_t index);
const shape *shape_named(const char *name);
