/* Writes points, inequalities and systems. */
#include "bench/parts/shapes.h"

#include "bench/parts/polytopes.h"

#include <math.h>

#define SHAPE(name) static void name(const int size[SHAPE_SIZES], pd_random *random, pd_bytes *text)

static long draw(pd_random *random, long low, long high) {
    return low + (long)pd_random_below(random, (uint64_t)FLINT_MAX(1, high - low + 1));
}

/* In cdd's format, where a point is (1, x) and an inequality (b, a) for b + a x >= 0. */
static void begin_rows(pd_bytes *text, char kind, long count, int dimension) {
    pd_print(text, "%c-representation\nbegin\n%ld %d rational", kind, count, dimension + 1);
}

static void print_axis(pd_bytes *text, long first, int dimension, int axis, long length) {
    pd_print(text, "\n%ld", first);
    for (int k = 0; k < dimension; k++)
        pd_print(text, " %ld", k == axis ? length : 0);
}

static void print_random_row(pd_bytes *text, pd_random *random, long first, int dimension, long low,
                             long high) {
    pd_print(text, "\n%ld", first);
    for (int k = 0; k < dimension; k++)
        pd_print(text, " %ld", draw(random, low, high));
}

static void print_cube(pd_bytes *text, int dimension) {
    for (int k = 0; k < 2 * dimension; k++)
        print_axis(text, k % 2, dimension, k / 2, k % 2 ? -1 : 1);
}

static void print_on_sphere(pd_bytes *text, pd_random *random, char kind,
                            const int size[SHAPE_SIZES]) {
    long radius = size[2];
    begin_rows(text, kind, size[0] + (kind == 'H' ? 2L * size[1] : 0), size[1]);
    for (int k = 0; kind == 'H' && k < 2 * size[1]; k++)
        print_axis(text, 2, size[1], k / 2, k % 2 ? -1 : 1);
    for (int row = 0; row < size[0]; row++) {
        double direction[MOST_COLUMNS], length = draw_gaussian(random, size[1], direction);
        pd_print(text, "\n%ld", kind == 'H' ? radius : 1);
        for (int k = 0; k < size[1]; k++)
            pd_print(text, " %ld", lround((double)radius * direction[k] / length));
    }
}

SHAPE(simplex_and_point) {
    begin_rows(text, 'V', size[0] + 2, size[0]);
    for (int k = -1; k < size[0]; k++)
        print_axis(text, 1, size[0], k, 1);
    print_random_row(text, random, 1, size[0], -1, 1);
}

static void print_moments(pd_bytes *text, int count, int dimension) {
    fmpz_t power = {0};
    begin_rows(text, 'V', count, dimension);
    for (int t = 0; t < count; t++)
        for (int k = 0; k <= dimension; k++) {
            fmpz_pow_ui(power, &(fmpz){t}, (ulong)k);
            pd_print_integer(text, k ? " " : "\n", power);
        }
    fmpz_clear(power);
}

SHAPE(cyclic) {
    (void)random;
    print_moments(text, size[0], size[1]);
}

SHAPE(nearly_a_simplex) {
    (void)random;
    print_moments(text, size[0] + size[1], size[0]);
}

SHAPE(random_points) {
    begin_rows(text, 'V', size[0], size[1]);
    for (int row = 0; row < size[0]; row++)
        print_random_row(text, random, 1, size[1], -size[2], size[2]);
}

SHAPE(few_points) {
    random_points((const int[]){size[0] + size[1], size[0], size[2]}, random, text);
}

SHAPE(zeros_and_ones) {
    begin_rows(text, 'V', size[0] + size[1], size[0]);
    for (int row = 0; row < size[0] + size[1]; row++)
        print_random_row(text, random, 1, size[0], 0, 1);
}

SHAPE(circle) {
    (void)random;
    begin_rows(text, 'V', size[0], 2);
    for (long t = 0; t < size[0]; t++)
        pd_print(text, "\n1 %ld/%ld %ld/%ld", 1 - t * t, 1 + t * t, 2 * t, 1 + t * t);
}

SHAPE(sphere) {
    print_on_sphere(text, random, 'V', size);
}

SHAPE(tangent_planes) {
    print_on_sphere(text, random, 'H', size);
}

SHAPE(fractions_in_square) {
    begin_rows(text, 'V', size[0] + 4, 2);
    pd_print(text, "\n1 1 1\n1 1 -1\n1 -1 1\n1 -1 -1");
    for (int row = 0; row < size[0]; row++) {
        long below = draw(random, 1, 1000000), x = draw(random, -below, below);
        pd_print(text, "\n1 %ld/%ld %ld/%ld", x, below, draw(random, -below, below), below);
    }
}

/* Each adds one coordinate to another. */
static void print_sheared(const polytope_family *family, int shears, pd_random *random,
                          pd_bytes *text) {
    pd_random start = {pd_random_bits(random)};
    for (int index = 0; index < family->candidates; index++) {
        int point[MOST_COLUMNS] = {0};
        pd_random same = start;
        if (!family->point(family->size, (int)(index * 7919L % family->candidates), point))
            continue;
        for (int k = 0; k < shears; k++) {
            long to = draw(&same, 0, family->columns - 1);
            point[to] += point[(to + draw(&same, 1, family->columns - 1)) % family->columns];
        }
        for (int k = 0; k < family->columns; k++)
            pd_print(text, "%d%c", point[k], k + 1 < family->columns ? ' ' : '\n');
    }
}

/* One of the eight named polytopes. */
SHAPE(sheared) {
    print_sheared(studied_polytopes[size[0] - 1], size[1], random, text);
}

SHAPE(cross) {
    (void)random;
    begin_rows(text, 'V', 2L * size[0], size[0]);
    for (int k = 0; k < 2 * size[0]; k++)
        print_axis(text, 1, size[0], k / 2, k % 2 ? -1 : 1);
}

SHAPE(lopsided_cross) {
    begin_rows(text, 'V', 2L * size[0], size[0]);
    for (int k = 0; k < 2 * size[0]; k++)
        print_axis(text, 1, size[0], k / 2, k % 2 ? -1 : draw(random, 1, 5));
}

SHAPE(cross_by_facets) {
    (void)random;
    begin_rows(text, 'H', 1L << size[0], size[0]);
    for (long signs = 0; signs < 1L << size[0]; signs++)
        for (int k = -1; k < size[0]; k++)
            pd_print(text, k < 0 ? "\n1" : signs >> k & 1 ? " 1" : " -1");
}

SHAPE(cube_by_facets) {
    (void)random;
    begin_rows(text, 'H', 2L * size[0], size[0]);
    print_cube(text, size[0]);
}

SHAPE(redundant) {
    begin_rows(text, 'H', size[0] + 2L * size[1], size[1]);
    print_cube(text, size[1]);
    for (int row = 0; row < size[0]; row++)
        print_random_row(text, random, 1000L * size[1] + draw(random, 1, 1000), size[1], -1000,
                         1000);
}

SHAPE(knapsacks) {
    begin_rows(text, 'H', 2L * size[0] + size[1], size[0]);
    print_cube(text, size[0]);
    for (int row = 0; row < size[1]; row++)
        print_random_row(text, random, (size[2] + 1L) * size[0] / 4, size[0], -size[2], -1);
}

SHAPE(partial_order) {
    for (int k = 0; k < size[0]; k++)
        pd_print(text, "0 <= x%d <= 1\n", k);
    for (int k = 0; k < size[1] * size[0] / 2; k++) {
        long high = draw(random, 1, size[0] - 1);
        pd_print(text, "x%ld <= x%ld\n", draw(random, 0, high - 1), high);
    }
}

SHAPE(adjacent_minors) {
    (void)random;
    for (int k = 1; k < size[0]; k++)
        pd_print(text, "x%d*y%d - y%d*x%d;\n", k - 1, k, k - 1, k);
}

SHAPE(one_binomial) {
    (void)random;
    for (int k = 0; k < 2 * size[0]; k++)
        pd_print(text, "%s%c%d",
                 k % size[0] ? "*"
                 : k         ? " - "
                             : "",
                 "xy"[k / size[0]], k % size[0]);
}

SHAPE(random_binomials) {
    for (int k = 0; k < 4 * size[0]; k++) {
        long variable = draw(random, 0, size[0] + size[1]);
        pd_print(text, "x%ld^%ld%s", variable, draw(random, 1, size[2]),
                 (const char *[]){"*", " - ", "*", ";\n"}[k % 4]);
    }
}

SHAPE(square_is_cube) {
    (void)random;
    for (int k = 1; k < size[0]; k++)
        pd_print(text, "x%d^2 - x%d^3;\n", k - 1, k);
}

SHAPE(roots_of_unity) {
    for (int k = 0; k < size[0]; k++)
        pd_print(text, "x%d^%ld - 1;\n", k, draw(random, 2, size[1]));
}

SHAPE(square_binomials) {
    for (int k = 0; k < size[0]; k++) {
        long other = draw(random, 0, size[0] - 1);
        pd_print(text, "x%d^2*x%ld + x%ld;\n", k, other, draw(random, 0, size[0] - 1));
    }
}

SHAPE(separate_quadrics) {
    (void)random;
    for (int k = 0; k < size[0]; k++)
        pd_print(text, "x%d^2 + x%d + 1;\n", k, k);
}

SHAPE(sparse_linear) {
    for (int k = 0; k < 4 * size[0]; k++)
        pd_print(text, k % 4 < 3 ? "x%ld + " : "x%ld + 1;\n",
                 k % 4 ? draw(random, 0, size[0] - 1) : k / 4);
}

/* Variables, terms, and how many equations share each support. */
SHAPE(sparse_system) {
    uint64_t seed = pd_random_bits(random);
    for (int equation = 0; equation < size[0]; equation++) {
        pd_random own = {seed + (uint64_t)(equation / size[2])};
        for (int k = 0; k < 2 * size[1]; k++) {
            long variable = draw(&own, 0, size[0] - 1);
            pd_print(text, "x%ld^%ld%s", variable, draw(&own, 1, 2), k % 2 ? " + " : "*");
        }
        for (int k = equation - equation % size[2];
             k < FLINT_MIN(size[0], equation - equation % size[2] + size[2]); k++)
            pd_print(text, "x%d + ", k);
        pd_print(text, "%d;\n", equation + 1);
    }
}

SHAPE(one_quadric) {
    (void)random;
    pd_print(text, "x0^2 + x1 - 3;\n");
    for (int k = 1; k < size[0]; k++)
        pd_print(text, "x%d - x%d - 1;\n", k, k - 1);
}

/* Square matrices of rank one, in a linear space that meets them in points. */
SHAPE(rank_one) {
    int side = size[0];
    for (int a = 0; a < side * side; a++)
        for (int b = 0; b < side * side; b++)
            if (a / side < b / side && a % side < b % side)
                pd_print(text, "x%d*x%d - x%d*x%d;\n", a, b, a - a % side + b % side,
                         b - b % side + a % side);
    for (int k = 0; k < (2 * side - 1) * side * side; k++)
        pd_print(text, "%ld*x%d + %s", draw(random, 1, 9), k % (side * side),
                 (k + 1) % (side * side) ? "" : "1;\n");
}

static const shape shapes[] = {
    {"simplex and point", "volume", simplex_and_point, {20}, {500}},
    {"cyclic", "volume", cyclic, {30, 2}, {400, 6}},
    {"cyclic with few more points", "volume", nearly_a_simplex, {8, 2}, {40, 6}},
    {"random", "volume", random_points, {50, 2, 1}, {20000, 7, 1000}},
    {"few random", "volume", few_points, {6, 2, 1}, {24, 16, 1000000}},
    {"zeros and ones", "volume", zeros_and_ones, {6, 4}, {16, 60}},
    {"circle", "volume", circle, {100}, {5000}},
    {"sphere", "volume", sphere, {30, 2, 3}, {3000, 7, 1000000}},
    {"fractions in a square", "volume", fractions_in_square, {100}, {30000}},
    {"sheared named polytope", "volume", sheared, {1, 1}, {STUDIED_POLYTOPES, 12}},
    {"cross", "volume", cross, {8}, {300}},
    {"lopsided cross", "volume", lopsided_cross, {8}, {300}},
    {"cross by facets", "volume", cross_by_facets, {6}, {14}},
    {"cube by facets", "volume", cube_by_facets, {8}, {100}},
    {"redundant", "volume", redundant, {100, 3}, {10000, 10}},
    {"tangent planes", "volume", tangent_planes, {10, 2, 3}, {600, 7, 1000}},
    {"knapsacks", "volume", knapsacks, {6, 1, 2}, {18, 6, 1000}},
    {"partial order", "volume", partial_order, {10, 1}, {28, 8}},
    {"adjacent minors", "degree", adjacent_minors, {20}, {500}},
    {"one binomial", "degree", one_binomial, {20}, {400}},
    {"random binomials", "degree", random_binomials, {8, 4, 1}, {100, 40, 3}},
    {"square is cube", "degree", square_is_cube, {20}, {2000}},
    {"roots of unity", "structure", roots_of_unity, {1000, 2}, {50000, 30}},
    {"square binomials", "mixed-volume", square_binomials, {10}, {200}},
    {"separate quadrics", "mixed-volume", separate_quadrics, {10}, {500}},
    {"sparse linear", "mixed-volume", sparse_linear, {20}, {200}},
    {"sparse system", "mixed-volume", sparse_system, {5, 1, 1}, {18, 8, 6}},
    {"one quadric", "solve", one_quadric, {10}, {200}},
    {"rank one", "solve", rank_one, {2}, {4}},
};

const shape *shape_at(size_t index) {
    return index < PD_COUNT(shapes) ? shapes + index : NULL;
}

const shape *shape_named(const char *name) {
    const shape *found = shapes;
    while (strcmp(found->name, name) != 0)
        found++;
    return found;
}
