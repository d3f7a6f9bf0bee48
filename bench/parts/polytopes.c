/* Lists the vertices of well-known polytopes, and draws clouds. */
#include "bench/parts/polytopes.h"

#include <math.h>

/* `index` in the factorial base gives the swaps. */
static void find_permutation(int size, int index, int *images) {
    for (int k = 0; k < size; k++) {
        int place = index % (k + 1);
        index /= k + 1;
        images[k] = place == k ? k : images[place];
        images[place] = k;
    }
}

static bool cube(int size, int index, int *coordinates) {
    for (int k = 0; k < size; k++)
        coordinates[k] = index >> k & 1;
    return true;
}

static bool hypersimplex(int size, int index, int *coordinates) {
    return cube(size, index, coordinates) && __builtin_popcount((unsigned)index) == (size + 2) / 3;
}

static bool permutohedron(int size, int index, int *coordinates) {
    find_permutation(size, index, coordinates);
    return true;
}

static bool birkhoff(int size, int index, int *coordinates) {
    int images[MOST_COLUMNS] = {0};
    find_permutation(size, index, images);
    for (int k = 0; k < size; k++)
        coordinates[k * size + images[k]] = 1;
    return true;
}

static bool linear_ordering(int size, int index, int *coordinates) {
    int images[MOST_COLUMNS] = {0};
    find_permutation(size, index, images);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < i; j++)
            *coordinates++ = images[j] < images[i];
    return true;
}

static bool two_simplices(int size, int index, int *coordinates) {
    coordinates[index / size] = coordinates[size + index % size] = 1;
    return true;
}

static bool roots(int size, int index, int *coordinates) {
    coordinates[index / size] = 1;
    coordinates[index % size] = -1;
    return index / size != index % size;
}

/* The three margins of one entry of a table of size x size x 3. */
static bool margins(int size, int index, int *coordinates) {
    int i = index / 3 / size, j = index / 3 % size, k = index % 3;
    coordinates[i * size + j] = 1;
    coordinates[size * size + 3 * i + k] = 1;
    coordinates[size * (size + 3) + 3 * j + k] = 1;
    return true;
}

const polytope_family studied_polytopes[STUDIED_POLYTOPES][2] = {
    {{"12-cube", cube, 12, 4096, 12}, {"6-cube", cube, 6, 64, 6}},
    {{"Birkhoff 5", birkhoff, 5, 120, 25}, {"Birkhoff 4", birkhoff, 4, 24, 16}},
    {{"hypersimplex (14, 5)", hypersimplex, 14, 16384, 14},
     {"hypersimplex (7, 3)", hypersimplex, 7, 128, 7}},
    {{"permutohedron 7", permutohedron, 7, 5040, 7}, {"permutohedron 4", permutohedron, 4, 24, 4}},
    {{"two simplices of 20 vertices", two_simplices, 20, 400, 40},
     {"two simplices of 5 vertices", two_simplices, 5, 25, 10}},
    {{"linear ordering 5", linear_ordering, 5, 120, 10},
     {"linear ordering 4", linear_ordering, 4, 24, 6}},
    {{"roots e_i - e_j of 11", roots, 11, 121, 11}, {"roots e_i - e_j of 6", roots, 6, 36, 6}},
    {{"margins of 4x4x3 tables", margins, 4, 48, 40},
     {"margins of 3x3x3 tables", margins, 3, 27, 27}},
};
const polytope_family walked_polytopes[WALKED_POLYTOPES][2] = {
    {{"9-cube", cube, 9, 512, 9}, {"7-cube", cube, 7, 128, 7}},
    {{"Birkhoff 5", birkhoff, 5, 120, 25}, {"Birkhoff 4", birkhoff, 4, 24, 16}},
    {{"hypersimplex (12, 4)", hypersimplex, 12, 4096, 12},
     {"hypersimplex (7, 3)", hypersimplex, 7, 128, 7}},
    {{"two simplices of 12 vertices", two_simplices, 12, 144, 24},
     {"two simplices of 5 vertices", two_simplices, 5, 25, 10}},
};
const polytope_family birkhoff_6 = {"Birkhoff 6", birkhoff, 6, 720, 36};

static void shuffle(pd_random *random, int32_t *order, int count) {
    for (int k = 0; k < count; k++) {
        int place = (int)pd_random_below(random, (uint64_t)k + 1);
        order[k] = place == k ? k : order[place];
        order[place] = k;
    }
}

int print_polytope(const polytope_family *family, pd_bytes *text) {
    assert(family->columns <= MOST_COLUMNS);
    pd_random random = {1};
    int32_t columns[MOST_COLUMNS] = {0}, *order = calloc((size_t)family->candidates, sizeof *order);
    text->failed |= !order;
    if (!order)
        return 0;
    shuffle(&random, columns, family->columns);
    shuffle(&random, order, family->candidates);

    int count = 0;
    for (int candidate = 0; candidate < family->candidates; candidate++) {
        int coordinates[MOST_COLUMNS] = {0};
        if (!family->point(family->size, order[candidate], coordinates))
            continue;
        for (int k = 0; k < family->columns; k++)
            pd_print(text, "%d%c", coordinates[columns[k]], k + 1 < family->columns ? ' ' : '\n');
        count++;
    }
    free(order);
    return count;
}

double draw_gaussian(pd_random *random, int dimension, double *coordinates) {
    double length = 0;
    for (int k = 0; k < dimension; k++) {
        double radius = sqrt(-2 * log(1 - pd_random_real(random)));
        coordinates[k] = radius * cos(2 * M_PI * pd_random_real(random));
        length = hypot(length, coordinates[k]);
    }
    return length;
}

void print_cloud(int count, int dimension, bool on_sphere, pd_bytes *text) {
    assert(dimension <= MOST_COLUMNS);
    pd_random random = {(uint64_t)count};
    for (int point = 0; point < count; point++) {
        double coordinates[MOST_COLUMNS], length = draw_gaussian(&random, dimension, coordinates);
        for (int k = 0; k < dimension; k++)
            pd_print(text, "%.15g%c", coordinates[k] / (on_sphere ? length : 1),
                     k + 1 < dimension ? ' ' : '\n');
    }
}
