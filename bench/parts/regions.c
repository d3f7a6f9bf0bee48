/* Draws tangent planes, partial orders and knapsacks. */
#include "bench/parts/regions.h"

#include "bench/parts/polytopes.h"

#include <math.h>

/* x[plus] - x[minus] + constant >= 0, where either may be -1 for none. */
static void print_difference(int dimension, int plus, int minus, int constant, pd_bytes *text) {
    for (int k = 0; k < dimension; k++)
        pd_print(text, "%d ", (k == plus) - (k == minus));
    pd_print(text, "%d\n", constant);
}

static int print_cube(int dimension, pd_bytes *text) {
    for (int k = 0; k < dimension; k++) {
        print_difference(dimension, k, -1, 0, text);
        print_difference(dimension, -1, k, 1, text);
    }
    return 2 * dimension;
}

/* Of the unit sphere, to three digits. */
static int print_planes(int count, int dimension, pd_random *random, pd_bytes *text) {
    for (int plane = 0; plane < count; plane++) {
        double normal[MOST_COLUMNS], length = draw_gaussian(random, dimension, normal);
        for (int k = 0; k < dimension; k++)
            pd_print(text, "%ld ", lround(1000 * normal[k] / length));
        pd_print(text, "1000\n");
    }
    return count;
}

static int tangent_planes(int dimension, pd_random *random, pd_bytes *text) {
    return print_planes(25, dimension, random, text);
}

static int many_planes(int dimension, pd_random *random, pd_bytes *text) {
    return print_planes(200, dimension, random, text);
}

const region_family many_tangent_planes = {"200 tangent planes in 3 dimensions", many_planes, 3};

static int random_order(int dimension, pd_random *random, pd_bytes *text) {
    const double density = 0.15;
    int count = print_cube(dimension, text);
    for (int high = 0; high < dimension; high++)
        for (int low = 0; low < high; low++)
            if (pd_random_real(random) < density) {
                print_difference(dimension, high, low, 0, text);
                count++;
            }
    return count;
}

static int knapsack(int dimension, pd_random *random, pd_bytes *text) {
    int total = 0;
    for (int k = 0; k < dimension; k++) {
        int weight = 1 + (int)pd_random_below(random, 100);
        pd_print(text, "%d ", -weight);
        total += weight;
    }
    pd_print(text, "%d\n", total * 2 / 5);
    return 1 + print_cube(dimension, text);
}

const region_family studied_regions[REGIONS][2] = {
    {{"25 tangent planes in 8 dimensions", tangent_planes, 8},
     {"25 tangent planes in 3 dimensions", tangent_planes, 3}},
    {{"a random order on 22 elements", random_order, 22},
     {"a random order on 8 elements", random_order, 8}},
    {{"the 14-cube under a knapsack", knapsack, 14}, {"the 6-cube under a knapsack", knapsack, 6}},
};

void print_region(const region_family *family, pd_bytes *text) {
    pd_random random = {1};
    pd_bytes rows = {0};
    int count = family->print_rows(family->dimension, &random, &rows);
    pd_print(text, "amb_space %d\ninhom_inequalities %d\n%s", family->dimension, count,
             pd_bytes_text(&rows));
    text->failed |= rows.failed;
    pd_array_clear(&rows);
}
