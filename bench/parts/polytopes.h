/* The point sets of the benchmarks, as text with one point to a line. */
#pragma once

#include "core/base/array.h"
#include "core/base/random.h"

typedef struct {
    const char *name;
    /* Sets the coordinates of candidate `index`, which are 0, and returns whether it is a point. */
    bool (*point)(int size, int index, int *coordinates);
    int size, candidates, columns;
} polytope_family;

enum { STUDIED_POLYTOPES = 8, WALKED_POLYTOPES = 4, MOST_COLUMNS = 64 };

/* Each has a large member, and then a small one. */
extern const polytope_family studied_polytopes[STUDIED_POLYTOPES][2];
extern const polytope_family walked_polytopes[WALKED_POLYTOPES][2];
extern const polytope_family birkhoff_6;

/* With the points and the coordinates shuffled. Returns how many there are. */
int print_polytope(const polytope_family *family, pd_bytes *text);
/* Returns the length of the vector. */
double draw_gaussian(pd_random *random, int dimension, double *coordinates);
/* Gaussian, or on the unit sphere, to 15 digits. */
void print_cloud(int count, int dimension, bool on_sphere, pd_bytes *text);
