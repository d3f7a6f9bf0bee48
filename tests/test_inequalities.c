/* Polytopes that are given by inequalities. */
#include "tests/support.h"

#include "backends/hardware.h"
#include "backends/scheduler/scheduler.h"
#include "core/base/rational.h"
#include "core/io/convert.h"
#include "core/volume/signed/polar.h"
#include "core/volume/signed/racer.h"

#include <math.h>

static const char *const methods[] = {"", "method=signed", "method=walk", "method=descent",
                                      "method=signed threads=3 width=128 seed=7"};

static const char *text_of(const pd_bytes *text) {
    return format("%.*s", (int)text->count, (const char *)text->items);
}

static const char *random_form(pd_random *random, int variables, int bound, const char *suffix) {
    pd_bytes *text = new_text();
    for (int k = 0; k < variables; k++)
        pd_print(text, k ? "%+d%s*x%d " : "%d%s*x%d ", between(random, -bound, bound),
                 k ? "" : suffix, k);
    return text_of(text);
}

/* A box with cuts, of which many pass through its vertices. Some are equations, or force one. */
static const char *random_region(pd_random *random, int variables, int bound, const char *suffix) {
    pd_bytes *text = new_text();
    for (int k = 0; k < variables; k++)
        pd_print(text, "%d <= x%d <= %d\n", between(random, -1, 0), k, between(random, 1, 2));
    for (int cuts = between(random, 0, 8); cuts > 0; cuts--) {
        const char *form = random_form(random, variables, bound, suffix);
        int level = between(random, 0, 2 * bound), kind = between(random, 0, 15);
        pd_print(text, "%s %s %d\n", form, kind ? "<=" : "=", level);
        if (kind == 1)
            pd_print(text, "2*(%s) >= %d\n", form, 2 * level);
    }
    return text_of(text);
}

static void expect_by_all(const char *input, const char *pairs) {
    for (size_t k = 0; k < PD_COUNT(methods); k++)
        expect(compute(pd_volume, input, methods[k]), pairs);
}

TEST(the_methods_agree_on_degenerate_systems) {
    pd_random random = {1};
    for (int round = 0; round < rounds(120); round++) {
        bool is_long = round % 6 == 5;
        const char *input =
            random_region(&random, between(&random, 1, is_long ? 3 : 4), round % 3 ? 1 : 3,
                          is_long ? "0000000000000000000000/7" : "");
        const pd_value *proven = compute(pd_volume, input, "verify glpk=off");
        expect_by_all(input, format("volume=%s dimension=%s", field(proven, "volume"),
                                    field(proven, "dimension")));
    }
}

TEST(points_and_their_facets_give_one_volume) {
    pd_random random = {2};
    for (int round = 0; round < rounds(60); round++) {
        const char *points = random_rows(&random, between(&random, 1, 11), between(&random, 1, 4),
                                         1 + round % 4, round % 5 ? 0 : 40);
        expect(compute(pd_volume, points, "method=signed"),
               format("volume=%s", field(compute(pd_volume, points, "method=walk"), "volume")));
    }
}

static void add_volume(fmpq_t sum, const char *input, int dimension) {
    const pd_value *result = compute(pd_volume, input, "method=signed");
    fmpq_t volume = {{0, 1}};
    assert_int_equal(fmpq_set_str(volume, field(result, "volume"), 10), 0);
    if (strtol(field(result, "dimension"), NULL, 10) == dimension)
        fmpq_add(sum, sum, volume);
    fmpq_clear(volume);
}

TEST(the_two_sides_of_a_hyperplane_add_up) {
    pd_random random = {3};
    for (int round = 0; round < rounds(60); round++) {
        int variables = between(&random, 2, 7), bound = round % 4 ? 2 : 1000;
        const char *region = random_region(&random, variables, bound, "");
        const char *form = format("%s + x0/1009", random_form(&random, variables, bound, ""));
        fmpq_t whole = {{0, 1}}, parts = {{0, 1}};
        add_volume(whole, region, variables);
        add_volume(parts, format("%s%s <= 1", region, form), variables);
        add_volume(parts, format("%s%s >= 1", region, form), variables);
        assert_true(fmpq_equal(whole, parts));
        fmpq_clear(whole);
        fmpq_clear(parts);
    }
}

TEST(an_order_polytope_counts_linear_extensions) {
    enum { MOST = 9 };
    pd_random random = {4};
    for (int round = 0; round < rounds(15); round++) {
        int size = between(&random, 2, MOST), below[MOST] = {0};
        pd_bytes *text = new_text();
        for (int high = 0; high < size; high++) {
            pd_print(text, "0 <= x%d <= 1\n", high);
            for (int low = 0; low < high; low++)
                if (between(&random, 0, 2) == 0) {
                    below[high] |= 1 << low;
                    pd_print(text, "x%d < x%d\n", low, high);
                }
        }

        int extensions[1 << MOST] = {1};
        for (int placed = 0; placed < 1 << size; placed++)
            for (int next = 0; next < size; next++)
                if (!(placed >> next & 1) && !(below[next] & ~placed))
                    extensions[placed | 1 << next] += extensions[placed];
        expect_by_all(text_of(text), format("volume=%d", extensions[(1 << size) - 1]));
    }
}

TEST(empty_sets_points_and_forced_equations) {
    expect_by_all("x >= 1; x <= 0; y >= 0", "dimension=-1 volume=0 euclidean_decimal=0");
    expect_by_all("x + y = 1; x + y = 2; x >= 0", "dimension=-1 volume=0");
    expect_by_all("0 < x < 0", "dimension=-1 volume=0");
    expect_by_all("0 <= x <= 0; x < 1; x > 0", "dimension=-1 volume=0");
    expect_by_all("x >= 0; y >= 0; x + y <= 0", "dimension=0 volume=1 euclidean_decimal=1");
    expect_by_all("x <= y; y <= z; z <= x; 0 <= 2*x <= 3",
                  "dimension=1 volume=3/2 euclidean_decimal=2.59807621135332");
    expect_by_all("2*x + 2*y = 3; x >= 0; y >= 0", "dimension=1 volume=3/2");
}

/* The first prime of the sum divides a determinant; and offsets far closer than the first lifting
 * tells. */
TEST(numbers_that_defeat_the_first_guesses) {
    expect_by_all("x >= 0; y >= 0; 2305843009213693967*x + y <= 1", "volume=1/2305843009213693967");
    expect_by_all(
        "x >= 0; y >= 0; 10^12*x + y <= 1; x + 10^12*y <= 1; (10^12+2)*(x + y) <= 3; x + y >= 0",
        "volume=1/500000000000500000000000");
}

TEST(unbounded_input_is_refused_with_a_direction) {
    refuse(pd_volume, "0 <= x <= 1; y >= x", "", PD_BAD_INPUT,
           "unbounded, in the direction (x = 0, y = 1)");
    refuse(pd_volume, "0 <= x - y <= 1; x + y <= 0", "", PD_BAD_INPUT, "(x = -1, y = -1)");
    refuse(pd_volume, "x = 2*y; x >= 1", "method=walk", PD_BAD_INPUT, "(x = 2, y = 1)");
    refuse(pd_volume, "amb_space 2 nonnegative", "", PD_BAD_INPUT, "without a `grading`");
}

TEST(every_format_gives_the_same_triangle) {
    static const char *const inputs[][2] = {
        {"x \u2265 0\ny >= 0\n2*x + 3*y \u2264 6", ""},
        {"[x >= 0, 0 <= y, x/3 + y/2 <= 1]", ""},
        {"a,b,bound\n-1,0,0\n0,-1,0\n2,3,6", "inequalities"},
        {"begin\n3 3 integer\n0 1 0\n0 0 1\n6 -2 -3\nend\nmaximize\n0 1 1", ""},
        {"H-representation\nnonnegative\nlinearity 1 2\nbegin\n2 4 rational\n1 -1/3 -1/2 0\n0 0 0 "
         "1\nend",
         ""},
        {"2 4\n6 -2 -3 0\n1 0 0 -1\nlinearity 1 2\nnonnegative 2 1 2", ""},
        {"3 3\n0 1 0\n0 0 1\n6 -2 -3", "format=latte-h"},
        {"3 3\n1 0 0\n2 6 0\n1 0 2", "format=latte-v"},
        {"INEQUALITIES\n0 1 0 0\n0 0 1 0\n6 -2 -3 0\n\nEQUATIONS\n1 0 0 -1\n", ""},
        {"{\"_type\": \"polytope::Polytope<Rational>\", \"_ns\": {\"polymake\": "
         "[\"https://polymake.org\"]},"
         "\"FACETS\": [{\"1\": \"1\"}, {\"2\": 1}, [\"1\", \"-1/3\", \"-1/2\"], {\"cols\": 3}]}",
         ""},
        {"amb_space 2 inhom_inequalities 1 2 3 6 signs -1 -1", ""},
        {"amb_space 2 constraints 1 2 3 <= 6 nonnegative", ""},
        {"amb_space 2 constraints 3 symbolic x[1] >= 0; x[2] >= 0; 2x[1] + 3x[2] <= 6;", ""},
        {"amb_space 3 hom_constraints 1 2 3 <= 6 nonnegative grading unit_vector 3", ""},
        {"amb_space 3 inhom_equations 1 2 3 1 -6", ""},
        {"3 3\n1 0 0\n0 1 0\n-2 -3 6\ninequalities\n1 3\n0 0 1\ngrading", ""}};
    for (size_t k = 0; k < PD_COUNT(inputs); k++)
        expect(compute(pd_volume, inputs[k][0], inputs[k][1]), "volume=6 dimension=2");
}

TEST(doubtful_constraints_are_refused) {
    refuse(pd_volume, "0 <= x, y <= 1, x <= y", "", PD_BAD_INPUT, "both variables");
    refuse(pd_volume, "x^2 + y^2 <= 1", "", PD_BAD_INPUT, "not linear");
    expect(compute(pd_volume, "0 <= i <= 1; 0 <= I <= 3*i", ""), "volume=3");
    refuse(pd_volume, "amb_space 1 constraints 2 1 > 0 1 < 3", "", PD_BAD_INPUT, "strict");
    refuse(pd_volume, "amb_space 2 cone 1 1 1 nonnegative", "", PD_BAD_INPUT, "together");
    refuse(pd_degree, "x*y = 1; x >= 0", "", PD_BAD_INPUT, "not linear");
    refuse(pd_solve, "0 <= x <= 1", "", PD_BAD_INPUT, "inequalities");
}

TEST(a_stopped_sum_is_no_lower_bound) {
    assert_int_equal(shell("seq 40 | sed 's/.*/0 <= x& <= 1/' | polydeg volume - --method signed "
                           "--json --time-limit 0.3"),
                     4);
    expect(output_json(), "lower_bound=0 volume=none euclidean_decimal=none");
}

TEST(decimals_are_rounded_at_any_size) {
    static const char *const cases[][2] = {{"2/3", "0.666666666666667"},
                                           {"1e-4", "0.0001"},
                                           {"1/30000", "3.33333333333333e-05"},
                                           {"1e400", "1e+400"},
                                           {"1200", "1200"},
                                           {"999999999999999.6", "1e+15"},
                                           {"999999999999999", "999999999999999"}};
    for (size_t k = 0; k < PD_COUNT(cases); k++)
        expect(compute(pd_volume, format("0 <= x <= %s", cases[k][0]), ""),
               format("euclidean_decimal=%s", cases[k][1]));
    expect(compute(pd_volume, "1 0 0\n0 1 0\n0 0 1", ""), "euclidean_decimal=0.866025403784439");
    expect(compute(pd_volume, "0 0 0\n1/2 1 1", ""), "euclidean_decimal=1.5");
}

/* Planes around a centre that is not the origin, with many ties if the numbers are short. */
static const char *many_planes(pd_random *random, int count, int variables, int bound) {
    pd_bytes *text = new_text();
    for (int k = 0; k < variables; k++)
        pd_print(text, "-99 <= x%d <= 99\n", k);
    for (int plane = 0; plane < count; plane++) {
        double squares = 0;
        for (int k = 0; k < variables; k++) {
            int entry = between(random, -bound, bound);
            pd_print(text, "%+d*(x%d - 7/3) ", entry, k);
            squares += (double)entry * entry;
        }
        pd_print(text, "<= %.0f\n", 1 + sqrt(squares));
    }
    return text_of(text);
}

static pd_status enter_polar_alone(pd_volume_race *race, pd_error *error) {
    PD_TRY(pd_enter_polar(race, error));
    return race->race.count ? PD_OK : pd_enter_signed(race, error);
}

TEST(the_polar_gives_the_volume) {
    pd_random random = {8};
    for (int round = 0; round < rounds(20); round++) {
        int variables = between(&random, 2, 4);
        const char *input = many_planes(&random, 16 * variables, variables, round % 2 ? 3 : 50);
        pd_scheduler scheduler = pd_scheduler_new(1 + round % 3);
        pd_hardware hardware = pd_hardware_new(&scheduler.runner, &scheduler.notes,
                                               (pd_cpu_tuning){0}, (pd_devices_in_use){0});
        pd_options *options = options_of("");
        pd_problem *problem;
        pd_volume_task task = {.backend = &hardware.backend, .seed = (uint64_t)round};
        assert_int_equal(problem_of(input, options, &problem), PD_OK);
        assert_int_equal(
            pd_as_polytope(test_arena(), &scheduler.runner, problem, &task.polytope, NULL), PD_OK);
        assert_int_equal(pd_solve_constraints(task.polytope, NULL), PD_OK);

        pd_volume_result result = PD_NO_VOLUME;
        pd_bytes *value = new_text();
        assert_int_equal(pd_race_for_volume(test_arena(), &task, enter_polar_alone, &result, NULL),
                         PD_OK);
        pd_print_rational(value, "volume=", &result.volume);
        expect(compute(pd_volume, input, "method=descent"), text_of(value));
        pd_volume_result_clear(&result);
        pd_problem_free(problem);
        pd_options_free(options);
    }
}

/* Within half a unit of the last digit, and a little more. */
static void assert_rounds_to(const char *fraction, const char *decimal, int digits) {
    arb_t exact, rounded;
    fmpq_t value = {{0, 1}};
    slong precision = 4 * digits + 100;
    arb_init(exact);
    arb_init(rounded);
    assert_int_equal(fmpq_set_str(value, fraction, 10), 0);
    assert_int_equal(arb_set_str(rounded, decimal, precision), 0);
    arb_div_fmpz(exact, rounded, fmpq_numref(value), precision);
    arb_mul_fmpz(exact, exact, fmpq_denref(value), precision);
    arb_sub_ui(exact, exact, 1, precision);
    arb_abs(exact, exact);
    arb_set_str(rounded, format("5.001e-%d", digits), precision);
    assert_true(arb_lt(exact, rounded));
    arb_clear(exact);
    arb_clear(rounded);
    fmpq_clear(value);
}

TEST(digits_are_those_of_the_fraction) {
    pd_random random = {9};
    for (int round = 0; round < rounds(12); round++) {
        int digits = (int[]){1, 15, 300}[round % 3], variables = 2 + round % 2;
        const char *input = many_planes(&random, round % 4 ? 60 : 12, variables, 1 << 29);
        if (round % 6 == 1) /* a sliver, whose terms cancel far more than is first allowed for */
            input = format("%s 0 <= x0 + 3*x1 - 28/3 <= 1e-200", input);
        const pd_value *exact = compute(pd_volume, input, "");
        for (size_t k = 0; k < 4; k += 1 + (k == 1)) {
            const pd_value *rounded =
                compute(pd_volume, input, format("digits=%d %s", digits, methods[k]));
            expect(rounded, "exact=false volume=none euclidean_volume=none");
            assert_rounds_to(field(exact, "volume"), field(rounded, "volume_decimal"), digits);
            assert_rounds_to(field(exact, "euclidean_volume"), field(rounded, "euclidean_decimal"),
                             digits);
        }
    }
    expect(compute(pd_volume, "0 0\n1 1", "digits=30"),
           "volume_decimal=1.00000000000000000000000000000 "
           "euclidean_decimal=1.41421356237309504880168872421");
    expect(compute(pd_volume, "0 <= x <= 0.99996", "digits=4"), "volume_decimal=1.000");
    expect(compute(pd_volume, "1 <= x <= 0", "digits=4"), "volume_decimal=0 euclidean_decimal=0");
    refuse(pd_volume, "0 <= x <= 1", "digits=4 verify", PD_BAD_INPUT, "leave one out");
}

TEST(huge_fractions_are_announced) {
    pd_random random = {10};
    const char *input = many_planes(&random, 500, 3, 1 << 29);
    const pd_value *result;
    assert_int_equal(attempt(pd_volume, input, "estimate method=walk", &result), PD_INCOMPLETE);
    assert_holds(last_error.message, "--digits");
    compute(pd_volume, input, "method=descent");
    assert_holds(last_note, "--digits 15");
}

/* A shear hides the factors, and the many have more faces than any method could visit. */
TEST(products_in_any_basis) {
    pd_random random = {11};
    for (int round = 0; round < rounds(8); round++) {
        int factors = round % 2 ? 3 : 24;
        fmpq_t volume = {{1, 1}};
        pd_bytes *text = new_text(), *expected = new_text();
        for (int k = 0; k < factors; k++) {
            int stretch = between(&random, 1, 3), side = between(&random, 1, 5);
            const char *u =
                k ? format("(%d*x%d + %d*y%d)", stretch, k, between(&random, -2, 2), k - 1)
                  : format("(%d*x0)", stretch);
            const char *v = format("(y%d - x%d)", k, k);
            pd_print(text, "%s >= 0; %s >= 1; %s + %s <= %d;", u, v, u, v, side + 1);
            fmpq_mul(volume, volume, &(fmpq){(fmpz)side * side, 1});
            fmpq_div_fmpz(volume, volume, &(fmpz){2L * stretch});
        }
        pd_print_rational(expected, "euclidean_volume=", volume);
        expect(compute(pd_volume, text_of(text), ""), text_of(expected));
        fmpq_clear(volume);
    }
}

RUN_TESTS(RUN(the_polar_gives_the_volume), RUN(digits_are_those_of_the_fraction),
          RUN(huge_fractions_are_announced), RUN(products_in_any_basis),
          RUN(the_methods_agree_on_degenerate_systems),
          RUN(points_and_their_facets_give_one_volume), RUN(the_two_sides_of_a_hyperplane_add_up),
          RUN(an_order_polytope_counts_linear_extensions),
          RUN(empty_sets_points_and_forced_equations), RUN(numbers_that_defeat_the_first_guesses),
          RUN(unbounded_input_is_refused_with_a_direction),
          RUN(every_format_gives_the_same_triangle), RUN(doubtful_constraints_are_refused),
          RUN(a_stopped_sum_is_no_lower_bound), RUN(decimals_are_rounded_at_any_size))
