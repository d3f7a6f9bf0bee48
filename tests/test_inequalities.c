/* Polytopes that are given by inequalities. */
#include "tests/support.h"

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
    refuse(pd_volume, "0 <= i <= 1", "", PD_BAD_INPUT, "imaginary");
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

RUN_TESTS(RUN(the_methods_agree_on_degenerate_systems),
          RUN(points_and_their_facets_give_one_volume), RUN(the_two_sides_of_a_hyperplane_add_up),
          RUN(an_order_polytope_counts_linear_extensions),
          RUN(empty_sets_points_and_forced_equations), RUN(numbers_that_defeat_the_first_guesses),
          RUN(unbounded_input_is_refused_with_a_direction),
          RUN(every_format_gives_the_same_triangle), RUN(doubtful_constraints_are_refused),
          RUN(a_stopped_sum_is_no_lower_bound), RUN(decimals_are_rounded_at_any_size))
