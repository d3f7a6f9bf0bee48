/* The walk, in every width and instruction set. */
#include "tests/support.h"

#include "backends/cpu/walker.h"
#include "core/lattice/span.h"
#include "core/triangulation/plain_walk.h"

#include <math.h>

static const char *const widths[] = {"8", "32", "50", "64", "128", "256", "gmp"};

static const char *random_vectors(pd_random *random) {
    int best = PD_VECTORS_AUTO;
    assert_int_equal(pd_choose_vectors(&best, NULL), PD_OK);
    return (const char *[]){"", "portable", "avx2",
                            "avx512"}[between(random, PD_VECTORS_PORTABLE, best)];
}

/* The verifier, which shares no code with the walk, fixes the value that all other runs must give.
 */
static void check_invariance(pd_random *random, const char *input) {
    const pd_value *proven = compute(pd_volume, input, "method=walk verify glpk=sample");
    for (size_t width = 0; width < PD_COUNT(widths); width++) {
        expect(compute(pd_volume, input,
                       format("width=%s vectors=%s threads=%d", widths[width],
                              random_vectors(random), between(random, 1, 4))),
               format("volume=%s cells=%s", field(proven, "volume"), field(proven, "cells")));
        expect(compute(pd_volume, input,
                       format("width=%s vectors=%s seed=%d lifting-range=%s", widths[width],
                              random_vectors(random), between(random, 2, 99),
                              (const char *[]){"1", "2", "5", "2000",
                                               "9007199254740992"}[between(random, 0, 4)])),
               format("volume=%s", field(proven, "volume")));
    }
}

TEST(degenerate_points_and_ties) {
    pd_random random = {4};
    for (int round = 0; round < rounds(25); round++) {
        int dimension = between(&random, 1, 6);
        check_invariance(
            &random, random_rows(&random, between(&random, 1, round % 3 ? 14 : 70 / dimension + 8),
                                 dimension, 1 + round % 2, 0));
    }
}

/* The same for any order of the cells, and of their points. */
static uint64_t hash_of_cells(const pd_outcome *outcome, int size) {
    uint64_t all = 0;
    for (size_t cell = 0; cell < outcome->volumes.count; cell++) {
        uint64_t one = fmpz_fdiv_ui(outcome->volumes.items + cell, 1000000007);
        for (int k = 0; k < size; k++)
            one += pd_mix(1 + (uint64_t)outcome->found.items[cell * (size_t)size + (size_t)k]);
        all += pd_mix(one);
    }
    return all;
}

TEST(every_tuned_walk_finds_the_cells_of_the_plain_one) {
    pd_random random = {8};
    int best = PD_VECTORS_AUTO;
    assert_int_equal(pd_choose_vectors(&best, NULL), PD_OK);
    for (int round = 0; round < rounds(60); round++) {
        pd_arena arena = {0};
        int dimension = between(&random, 1, 6), count = between(&random, 2, 20),
            bound = 1 << between(&random, 0, 2) * round % 20;
        fmpz_mat_struct *points = pd_arena_matrix(&arena, count, dimension);
        for (int k = 0; k < count * dimension; k++)
            fmpz_set_si(fmpz_mat_entry(points, k / dimension, k % dimension),
                        between(&random, 0, bound));
        pd_span span;
        pd_configuration configuration;
        pd_outcome *plain = PD_OWNED(&arena, pd_outcome, 1, pd_outcome_clear);
        assert_int_equal(pd_affine_span(&arena, points, &span, NULL), PD_OK);
        assert_int_equal(pd_configure(&arena, NULL, span.coordinates, (uint64_t)round, round % 3,
                                      &configuration, NULL),
                         PD_OK);
        assert_int_equal(pd_plain_walk(&configuration, plain, NULL), PD_OK);

        for (int tier = 0; tier < (int)PD_COUNT(widths); tier++) {
            pd_cpu_tuning tuning = {between(&random, PD_VECTORS_PORTABLE, best), tier};
            pd_outcome *tuned = PD_OWNED(&arena, pd_outcome, 1, pd_outcome_clear);
            pd_worker *worker;
            assert_int_equal(
                pd_create_cpu_walker(&arena, &configuration, tuning, true, &worker, NULL), PD_OK);
            assert_int_equal(pd_push_first_cell(&configuration, &tuned->tally.jobs, NULL), PD_OK);
            while (tuned->tally.jobs.count)
                assert_int_equal(worker->run(worker, tuned->tally.steps + 50, tuned, NULL), PD_OK);
            assert_true(
                fmpz_equal(pd_constant_of(&tuned->tally.sum), pd_constant_of(&plain->tally.sum)));
            assert_true(hash_of_cells(tuned, configuration.root.size) ==
                        hash_of_cells(plain, configuration.root.size));
        }
        pd_arena_clear(&arena);
    }
}

/* A random subset of a box, or else a simplex with a few sparse points more. */
static const char *points_of_shape(pd_random *random, int count, int dimension, int bound) {
    pd_bytes *text = new_text();
    for (int point = 0; point < count; point++)
        for (int k = 0; k < dimension; k++) {
            int entry = dimension <= 9                           ? between(random, 0, bound)
                        : point <= dimension                     ? point == k + 1
                        : between(random, 0, dimension / 3) == 0 ? between(random, 0, 1) * 2 - 1
                                                                 : 0;
            pd_print(text, "%d%c", entry, k + 1 < dimension ? ' ' : '\n');
        }
    return pd_bytes_text(text);
}

/* Long columns, more than 32 of them, entries past 16 and past a byte, and slacks past 32 bits. */
TEST(long_columns_of_bytes_agree_with_doubles) {
    static const int shapes[][3] = {{110, 7, 1}, {200, 7, 1}, {75, 5, 2},  {300, 4, 3},
                                    {90, 3, 5},  {40, 33, 1}, {66, 60, 1}, {30, 9, 1}};
    static const char *const ranges[] = {"3", "2048", "1048576", "268435456", "2147483647"};
    pd_random random = {9};
    for (int round = 0; round < rounds(24); round++) {
        const int *shape = shapes[round % (int)PD_COUNT(shapes)];
        const char *input = points_of_shape(&random, shape[0], shape[1], shape[2]);
        const char *options =
            format("seed=%d lifting-range=%s", round, ranges[round % (int)PD_COUNT(ranges)]);
        const pd_value *wide = compute(pd_volume, input, format("%s width=50", options));
        expect(compute(pd_volume, input,
                       format("%s width=32 vectors=%s", options, random_vectors(&random))),
               format("volume=%s cells=%s", field(wide, "volume"), field(wide, "cells")));
    }
}

/* Minors of four coordinates with 2^shift each come close to a width's limit, on both sides of it.
 */
TEST(overflow_of_each_width_in_mid_run) {
    pd_random random = {5};
    static const int shifts[] = {0, 8, 9, 10, 11, 12, 13, 27, 28, 29, 59, 60, 61, 98, 300};
    for (int round = 0; round < rounds(1); round++)
        for (size_t k = 0; k < PD_COUNT(shifts); k++)
            check_invariance(&random, random_rows(&random, 16, 4, shifts[k] ? 5 : 2, shifts[k]));
    check_invariance(&random, random_rows(&random, 22, 8, 1, 0));
}

TEST(unimodular_changes_and_embeddings) {
    pd_random random = {6};
    for (int round = 0; round < rounds(20); round++) {
        enum { COUNT = 12, DIMENSION = 4, AMBIENT = 6 };
        fmpz_mat_struct *points = pd_arena_matrix(test_arena(), COUNT, AMBIENT);
        const char *volumes[2];
        for (int k = 0; k < COUNT * DIMENSION; k++)
            *fmpz_mat_entry(points, k / DIMENSION, k % DIMENSION) = between(&random, -3, 3);
        for (int pass = 0; pass < 2; pass++) {
            pd_bytes *text = new_text();
            for (int point = 0; point < COUNT; point++)
                pd_print_row(text, "7", pd_row_at(points, point), AMBIENT);
            const pd_value *result = compute(pd_volume, text->items, "verify");
            volumes[pass] =
                format("%s %s", field(result, "volume"), field(result, "lattice_index"));
            for (int step = 0; step < 30; step++) {
                int target = between(&random, 0, AMBIENT - 1),
                    source = (target + between(&random, 1, AMBIENT - 1)) % AMBIENT,
                    factor = between(&random, -999, 999);
                for (int point = 0; point < COUNT; point++)
                    fmpz_addmul_si(fmpz_mat_entry(points, point, target),
                                   fmpz_mat_entry(points, point, source), factor);
            }
        }
        assert_string_equal(volumes[0], volumes[1]);
    }
}

TEST(closed_forms) {
    pd_bytes *grid = new_text();
    for (int k = 0; k < 7 * 7 * 7; k++)
        pd_print(grid, "%d/3 %d %d\n", k % 7, k / 7 % 7, k / 49);
    expect(compute(pd_volume, grid->items, "verify"),
           "volume=432 euclidean_volume=72 lattice_index=none");
    expect(compute(pd_volume, "(1+a)*(1+b)*(1+c)*(1+d)*(1+e)*(1+f)*(1+g)", ""), "volume=5040");
    expect(compute(pd_volume, "amb_space 3 polytope 0", "verify"), "dimension=-1 volume=0");
    expect(compute(pd_degree, "x^2 = 1; y^3 = 2", "verify"), "dimension=0 degree=1 total_degree=6");
    pd_random random = {7};
    check_invariance(&random, random_rows(&random, 600, 3, 100, 0));
}

TEST(estimates_and_bounds) {
    const pd_value *result = compute(pd_degree, "@master-space 4x4", "estimate method=walk");
    expect(result, "degree=none exact=false");
    assert_true(fabs(log(strtod(field(result, "estimate"), NULL) / 1169876)) < log(2) &&
                strtod(field(result, "standard_error"), NULL) > 0);
    expect(compute(pd_degree, "@master-space 3x3", "estimate"), "estimate=1620 standard_error=0");
    refuse(pd_degree, "@master-space 7x7", "estimate", PD_INCOMPLETE, "order of magnitude");
    for (int seed = 1; seed <= rounds(4); seed++) {
        pd_status status = attempt(pd_degree, "@master-space 5x6",
                                   format("estimate method=walk seed=%d", seed), &result);
        const double ratio =
            strtod(field(result, status == PD_OK ? "estimate" : "lower_bound"), NULL) /
            647599059482;
        assert_true(status == PD_OK ? fabs(log10(ratio)) < 1
                                    : status == PD_INCOMPLETE && ratio <= 1);
    }
    assert_int_equal(attempt(pd_degree, "@master-space 6x6", "time-limit=0.3", &result),
                     PD_INCOMPLETE);
    expect(result, "degree=none total_degree=none");
    assert_non_null(pd_get(result, "lower_bound"));
    assert_holds(last_note, "--method trees");
}

RUN_TESTS(RUN(every_tuned_walk_finds_the_cells_of_the_plain_one), RUN(degenerate_points_and_ties),
          RUN(long_columns_of_bytes_agree_with_doubles), RUN(overflow_of_each_width_in_mid_run),
          RUN(unimodular_changes_and_embeddings), RUN(closed_forms), RUN(estimates_and_bounds))
