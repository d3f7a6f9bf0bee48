/* The benchmarks' polytopes that are given by inequalities, as Normaliz files. */
#pragma once

#include "core/base/array.h"
#include "core/base/random.h"

typedef struct {
    const char *name;
    /* Prints rows (a, b) for a x + b >= 0, and returns how many. */
    int (*print_rows)(int dimension, pd_random *random, pd_bytes *text);
    int dimension;
} region_family;

enum { REGIONS = 3 };

/* Each has a large member, and then a small one. */
extern const region_family studied_regions[REGIONS][2];
extern const region_family many_tangent_planes;

void print_region(const region_family *family, pd_bytes *text);
