/* Descent and the default method, against the walk. */
#include "tests/support.h"

enum { MOST_POINTS = 200, MOST_COLUMNS = 12 };

typedef struct {
    int count, columns;
    int entries[MOST_POINTS][MOST_COLUMNS];
} point_set;

static point_set random_points(pd_random *random, int columns, int count, int bound) {
    point_set set = {.count = count, .columns = columns};
    for (int point = 0; point < count; point++)
        for (int k = 0; k < columns; k++)
            set.entries[point][k] = between(random, 0, bound);
    return set;
}

static point_set small_polytope(pd_random *random) {
    int columns = between(random, 1, 4);
    return random_points(random, columns, columns + between(random, 1, 5), between(random, 1, 3));
}

static point_set product_of(const point_set *a, const point_set *b) {
    point_set set = {.count = a->count * b->count, .columns = a->columns + b->columns};
    for (int point = 0; point < set.count; point++) {
        memcpy(set.entries[point], a->entries[point / b->count], (size_t)a->columns * sizeof(int));
        memcpy(set.entries[point] + a->columns, b->entries[point % b->count],
               (size_t)b->columns * sizeof(int));
    }
    return set;
}

/* With one point for `b`, a pyramid. */
static point_set join_of(const point_set *a, const point_set *b, int height) {
    point_set set = {.count = a->count + b->count, .columns = a->columns + b->columns + 1};
    for (int point = 0; point < a->count; point++)
        memcpy(set.entries[point], a->entries[point], (size_t)a->columns * sizeof(int));
    for (int point = 0; point < b->count; point++) {
        int *row = set.entries[a->count + point];
        memcpy(row + a->columns, b->entries[point], (size_t)b->columns * sizeof(int));
        row[set.columns - 1] = height;
    }
    return set;
}

/* Any integer map, which may flatten the points, embed them in more coordinates or spread them. */
static point_set image_of(pd_random *random, const point_set *source, int columns) {
    point_set set = {.count = source->count, .columns = columns};
    for (int to = 0; to < columns; to++)
        for (int from = 0; from < source->columns; from++) {
            int factor = to == from ? between(random, 1, 3) : between(random, -3, 3) / 3;
            for (int point = 0; point < set.count; point++)
                set.entries[point][to] += factor * source->entries[point][from];
        }
    return set;
}

/* The suffix follows each number of every other column: digits, or a denominator. */
static const char *text_of(const point_set *set, const char *suffix) {
    pd_bytes *text = new_text();
    for (int point = 0; point < set->count; point++)
        for (int k = 0; k < set->columns; k++)
            pd_print(text, "%d%s%c", set->entries[point][k], k % 2 ? "" : suffix,
                     k + 1 < set->columns ? ' ' : '\n');
    return format("%.*s", (int)text->count, (const char *)text->items);
}

static void check_against_walk(pd_random *random, const char *input) {
    const pd_value *walked = compute(pd_volume, input, "method=walk");
    const char *volume = format("volume=%s", field(walked, "volume"));
    expect(compute(pd_volume, input, "method=descent threads=1"), volume);
    expect(compute(pd_volume, input,
                   format("method=descent threads=%d memory=%d", between(random, 2, 5),
                          1 << between(random, 0, 16))),
           volume);
    expect(compute(pd_volume, input, ""), volume);
}

static void check_with_images(pd_random *random, const point_set *set) {
    static const char *const suffixes[] = {"", "/6", "0000000000000000000000000", ".37"};
    check_against_walk(random, text_of(set, ""));
    point_set image = image_of(random, set, set->columns + between(random, 0, 2));
    check_against_walk(random, text_of(&image, suffixes[between(random, 0, 3)]));
}

TEST(products) {
    pd_random random = {1};
    for (int round = 0; round < rounds(25); round++) {
        point_set a = small_polytope(&random), b = small_polytope(&random);
        point_set product = product_of(&a, &b);
        check_with_images(&random, &product);
    }
}

TEST(joins_and_pyramids_of_any_height) {
    pd_random random = {2};
    for (int round = 0; round < rounds(40); round++) {
        point_set a = small_polytope(&random), b = small_polytope(&random);
        if (round % 2)
            b.count = 1;
        point_set join = join_of(&a, &b, between(&random, 1, 4));
        check_with_images(&random, &join);
    }
}

/* Each summand gets one more point, which puts its centroid at the origin. */
TEST(free_sums_in_any_position) {
    pd_random random = {11};
    for (int round = 0; round < rounds(15); round++) {
        point_set sum = {0};
        while (sum.columns < 8) {
            int columns = between(&random, 1, 3);
            point_set summand =
                random_points(&random, columns, columns + between(&random, 0, 2), 4);
            int *last = sum.entries[sum.count + summand.count] + sum.columns;
            for (int point = 0; point < summand.count; point++)
                for (int k = 0; k < columns; k++) {
                    sum.entries[sum.count + point][sum.columns + k] = summand.entries[point][k] - 1;
                    last[k] -= summand.entries[point][k] - 1;
                }
            sum.count += summand.count + 1;
            sum.columns += columns;
        }
        point_set image = image_of(&random, &sum, sum.columns + between(&random, 0, 1));
        check_against_walk(&random, text_of(&image, round % 3 ? "" : "/7"));
    }
}

/* Segments through the origin, or from it, and one that misses it. The centroid is elsewhere. */
TEST(free_sums_about_the_origin) {
    pd_random random = {12};
    for (int round = 0; round < rounds(6); round++) {
        int dimension = round % 2 ? 9 : 70;
        fmpz_t volume = {1};
        pd_bytes *text = new_text(), *expected = new_text();
        for (int k = 0; k < dimension; k++) {
            int ends[] = {between(&random, 1, 4), k ? -between(&random, k == 1, 3) : 5};
            fmpz_mul_si(volume, volume, k ? ends[0] - ends[1] : 5);
            for (int entry = 0; entry < 2 * dimension; entry++)
                pd_print(text, "%d%c", entry % dimension <= k ? ends[entry / dimension] : 0,
                         (entry + 1) % dimension ? ' ' : '\n');
        }
        pd_print_integer(expected, "volume=", volume);
        expect(compute(pd_volume, pd_bytes_text(text), ""), pd_bytes_text(expected));
        fmpz_clear(volume);
    }

    /* The same without the origin in the hull is no free sum. */
    point_set join = {.count = 2 * MOST_COLUMNS, .columns = MOST_COLUMNS};
    for (int point = 0; point < join.count; point++)
        join.entries[point][point / 2] = 1 + point % 2 * between(&random, 1, 3);
    check_against_walk(&random, text_of(&join, ""));
}

TEST(random_points_of_any_degeneracy) {
    pd_random random = {3};
    for (int round = 0; round < rounds(60); round++) {
        int columns = between(&random, 1, 8);
        point_set set = random_points(&random, columns, between(&random, 1, 8 + 150 / columns),
                                      (int[]){1, 1, 2, 5, 100000}[round % 5]);
        check_with_images(&random, &set);
    }
}

/* Doubles cannot tell these points from a grid, whose own ties they nearly have. */
TEST(clouds_that_floating_point_gets_wrong) {
    pd_random random = {4};
    for (int round = 0; round < rounds(20); round++) {
        int columns = between(&random, 2, 4);
        check_against_walk(&random, random_rows(&random, 240 / columns, columns, 2,
                                                (int[]){30, 60, 200, 1100}[round % 4]));
    }
}

TEST(threads_share_the_faces_of_a_master_space) {
    const char *degree = field(compute(pd_degree, "@master-space 3x5", "method=trees"), "degree");
    static const char *const options[] = {"threads=1", "threads=4", "threads=3 memory=200000"};
    for (size_t k = 0; k < PD_COUNT(options); k++)
        expect(compute(pd_degree, "@master-space 3x5", format("method=descent %s", options[k])),
               format("degree=%s method=descent", degree));
}

/* The whole takes millions of faces. */
TEST(a_stop_gives_a_true_lower_bound) {
    const char *input = "@master-space 4x6";
    double degree = pd_number(pd_get(compute(pd_degree, input, "method=trees"), "degree"));
    for (int threads = 1; threads <= 2; threads++) {
        const pd_value *result;
        assert_int_equal(attempt_until("faces", 5000, pd_degree, input,
                                       format("method=descent threads=%d", threads), &result),
                         PD_INCOMPLETE);
        double bound = pd_number(pd_get(result, "lower_bound"));
        assert_true(bound > 5000 && bound < degree);
        expect(result, "degree=none");
    }
}

TEST(independent_blocks_are_split) {
    pd_bytes *text = new_text();
    for (int k = 0; k < 40; k++)
        pd_print(text, "a%d*b%d - c%d*d%d;", k, k, k, k);
    const char *input = format("%.*s", (int)text->count, (const char *)text->items);
    static const char *const options[] = {"", "method=walk", "method=descent", "method=graph"};
    for (size_t k = 0; k < PD_COUNT(options); k++)
        expect(compute(pd_degree, input, options[k]), "degree=1099511627776 dimension=120");
}

/* A certificate needs cells, so the system behind it is not split. */
TEST(blocks_have_the_degree_of_the_whole) {
    pd_random random = {5};
    for (int round = 0; round < rounds(60); round++) {
        pd_bytes *text = new_text();
        for (int k = between(&random, 2, 5); k > 0; k--) {
            int block = between(&random, 0, 2), skew = round % 2 * between(&random, 0, 2);
            int a = between(&random, 1, 3), b = between(&random, 1, 3);
            pd_print(text, "x%d_%d^%d*x%d_%d^%d - x%d_%d^%d;", block, between(&random, 0, 1), a,
                     block, between(&random, 2, 3), b, block, between(&random, 4, 5), a + b + skew);
        }
        const char *input = format("%.*s", (int)text->count, (const char *)text->items);
        const char *degree =
            format("degree=%s", field(compute(pd_degree, input, "verify"), "degree"));
        expect(compute(pd_degree, input, ""), degree);
        expect(compute(pd_degree, input, "method=walk"), degree);
    }
}

TEST(the_time_limit_ends_a_command_that_is_still_reading) {
#ifdef PD_SANITIZED
    skip(); /* TSan holds a signal back until the read returns */
#endif
    assert_int_equal(
        shell("mkfifo slow && exec 3<>slow && polydeg volume slow --json --time-limit 1"), 4);
    expect(output_json(), "lower_bound=0 volume=none");
    assert_holds(last_errors, "time limit of 1 s");
}

RUN_TESTS(RUN(products), RUN(joins_and_pyramids_of_any_height), RUN(free_sums_in_any_position),
          RUN(free_sums_about_the_origin), RUN(random_points_of_any_degeneracy),
          RUN(clouds_that_floating_point_gets_wrong),
          RUN(threads_share_the_faces_of_a_master_space), RUN(a_stop_gives_a_true_lower_bound),
          RUN(independent_blocks_are_split), RUN(blocks_have_the_degree_of_the_whole),
          RUN(the_time_limit_ends_a_command_that_is_still_reading))
