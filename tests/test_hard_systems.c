/* Systems that no threshold gets right: solve is right, or says that it is not. */
#include "tests/support.h"

#include "backends/scheduler/scheduler.h"
#include "core/io/problem.h"
#include "core/solve/solve.h"

#include <math.h>

TEST(sample_files_with_three_seeds) {
    for (int seed = 1; seed <= 3; seed++)
        check_sample_files("hard-systems", format("--seed %d", seed));
}

typedef struct {
    const char *system;
    int count, real_count, degree;
} planted;

/* A polynomial in `u` with roots near 10^size: close simple ones, close multiple ones, or
 * conjugates. */
static planted plant_roots(pd_random *random, const char *u, int size, const char **first_root) {
    const char *root = *first_root = format("%de%d", between(random, 1, 9), size);
    int kind = between(random, 0, 4), gap = size - between(random, 1, kind == 2 ? 8 : 20);
    switch (kind) {
    case 0:
        return (planted){format("(%s - %s)", u, root), 1, 1, 1};
    case 1:
        return (planted){format("(%s - %s)*(%s - %s - 1e%d)", u, root, u, root, gap), 2, 2, 2};
    case 2: {
        int power = between(random, 1, 2);
        return (planted){format("(%s - %s)^2*(%s - %s - 1e%d)^%d", u, root, u, root, gap, power), 2,
                         2, 2 + power};
    }
    case 3:
        return (planted){format("(%s - %s)*((%s + %s)^2 + 1e%d)", u, root, u, root, 2 * gap), 3, 1,
                         3};
    default:
        return (planted){
            format("(%s - %s)*(%s + 3e%d)", u, root, u, between(random, -60, 60) * size / 60), 2, 2,
            2};
    }
}

/* The coordinates u come from x by a linear map and then a triangular one, both with polynomial
 * inverses. One more equation may go through the roots whose u is first, or miss them by very
 * little. */
static planted plant_system(pd_random *random, int n, int most_size, bool has_extra) {
    const char *linear[4] = {0}, *u[4] = {0}, *first_root[4] = {0};
    planted factors[4], whole = {.count = 1, .real_count = 1, .degree = 1};
    for (int k = n; k-- > 0;)
        linear[k] = k + 1 < n ? format("(x%d + %d*x%d)", k, between(random, -2, 2),
                                       between(random, k + 1, n - 1))
                              : format("x%d", k);
    for (int k = 0; k < n; k++) {
        u[k] = k ? format("(%s + %d*%s^%d)", linear[k], between(random, -2, 2), linear[0],
                          k == 1 ? 2 : 1)
                 : linear[0];
        do
            factors[k] =
                plant_roots(random, u[k], between(random, -most_size, most_size), first_root + k);
        while (whole.degree * factors[k].degree > 24);
        whole.degree *= factors[k].degree;
    }

    pd_bytes *text = new_text();
    for (int k = 0; k < n; k++) {
        pd_print(text, "%s + %d*%s;\n", factors[k].system, k ? between(random, -3, 3) : 0,
                 factors[0].system);
        whole.count *= has_extra && k == 0 ? 1 : factors[k].count;
        whole.real_count *= has_extra && k == 0 ? 1 : factors[k].real_count;
    }
    bool misses = has_extra && between(random, 0, 1);
    if (has_extra)
        pd_print(text, "%s - %s*(1 - %de-%d);", u[0], first_root[0], misses,
                 between(random, 1, 20));
    if (misses)
        whole.count = whole.real_count = 0;
    whole.system = format("%s", pd_bytes_text(text));
    return whole;
}

TEST(planted_roots_are_counted) {
    pd_random random = {20};
    for (int round = 0; round < rounds(40); round++) {
        planted case_ =
            plant_system(&random, between(&random, 2, 4), round % 2 ? 60 : 2, round % 3 == 0);
        const pd_value *result;
        if (attempt(pd_solve, case_.system, format("seed=%d", round), &result) != PD_OK)
            fail_msg("%s: %s", case_.system, last_error.message);
        expect(result,
               format("count=%d real_count=%d nonisolated_count=0", case_.count, case_.real_count));
    }
}

/* What a system gets that is too large for elimination. */
static pd_solutions solve_by_paths_alone(const char *input) {
    pd_problem *problem;
    pd_options *options = options_of("");
    assert_int_equal(problem_of(input, options, &problem), PD_OK);
    pd_scheduler scheduler = pd_scheduler_new(1);
    pd_solve_request request = {.locus = {&problem->system, &(pd_system){0}},
                                .seed = 1,
                                .tolerance = 1e-8,
                                .notes = &scheduler.notes};
    pd_ends ends;
    pd_solutions found;
    assert_int_equal(pd_plan_ends(test_arena(), &scheduler.runner, &request, &ends, NULL), PD_OK);
    assert_int_equal(pd_take_first_look(test_arena(), &scheduler.runner, &ends, &found, NULL),
                     PD_OK);
    assert_int_equal(
        pd_look_closer(test_arena(), &scheduler.runner, &ends, PD_UNLIMITED_LOOK, &found, NULL),
        PD_OK);
    pd_problem_free(problem);
    pd_options_free(options);
    return found;
}

TEST(paths_take_the_precision_that_they_need) {
    static const struct {
        const char *system;
        size_t count;
    } cases[] = {{"x + y = 1; x + (1 + 1e-60)*y = 2", 1},
                 {"x*y = 1; x + y = 2 + 1e-70", 2},
                 {"(x - 1)*(x - 1 - 1e-40)*(x - 1 + 1e-30); y = x^2", 3},
                 {"x^2 + y^2 = 1; x^2 + (1 + 1e-50)*y^2 + x = 3", 4},
                 {"x^2 + y^2 = 1 + 1e-50; x^2 + y^2 + x = 3", 2},
                 {"(x - 1 - 1e-30)^2; y = x", 1}};
    for (size_t k = 0; k < PD_COUNT(cases); k++) {
        pd_solutions found = solve_by_paths_alone(cases[k].system);
        if (found.failed || found.isolated->count != cases[k].count)
            fail_msg("%s: %zu found, %zu failed", cases[k].system, found.isolated->count,
                     found.failed);
    }
}

/* A path may fail on these, but not in most systems. */
TEST(paths_alone_are_right_or_say_that_they_failed) {
    pd_random random = {21};
    int failures = 0;
    for (int solved = 0; solved < rounds(3);) {
        planted case_ = plant_system(&random, 2, 2, false);
        pd_solutions found = solve_by_paths_alone(case_.system);
        if (found.failed) {
            assert_true(++failures <= 1 + solved / 2);
            continue;
        }
        if (found.isolated->count != (size_t)case_.count || found.nonisolated->count)
            fail_msg("%s: %zu found", case_.system, found.isolated->count);
        solved++;
    }
}

TEST(isolated_points_beside_larger_components) {
    const char *circle = "(x^2 + y^2 - 1)";
    expect(compute(pd_solve, format("%s*(x - 1 - 1e-30); %s*y", circle, circle), ""),
           "count=1 certified_count=1 nonisolated_count=2");
    expect(compute(pd_solve, format("%s*(x - 1); %s*y", circle, circle), ""),
           "count=0 nonisolated_count=2");
    expect(compute(pd_solve, "z*(x - 1)^2; z*(y - 2); z*(z - 1e-40)", ""),
           "count=1 solutions.0.multiplicity=2 nonisolated_count=1");
    expect(compute(pd_solve, "x + y = 1; 2*x + 2*y = 2", ""), "count=0 nonisolated_count=1");
    expect(compute(pd_solve, "x + y = y; 2*x = 0", "torus"), "count=0 nonisolated_count=0");
}

TEST(denominators_leave_out_just_their_zeros) {
    static const char *const cases[][2] = {
        {"y*(y - 1)/x; x - 2", "count=2 torus=false"},
        {"y*(y - 1)*x^-1; x - 2", "count=1 torus=true"},
        {"(x^2 - 1)/(x - 1)", "count=1 solutions.0.point=-1.0,0.0"},
        {"(x^2 - 1)/(x - 1 - 1e-50); y - x", "count=2"},
        {"(x^2 - y^2)/(x - y); x*y + 1 + x - y", "count=2"},
        {"1/(1 + 1/(x - 1)) = 0; y", "count=0"},
        {"1/(x + y) + 1/(x - y) = 1; x*(x + y)^-2 = 2", "count=1 nonisolated_count=0"},
        {"f = 1/(x + 1); g = f - x*f^2 - 1/4; [g, y - 1]", "count=2"},
        {"(x*y - 1)/(x - 1); (x^2 - y)/(y - i)", "count=2"},
        {"x*y = 1; x^2/(x - 1) = x/(x - 1)", "count=0"}};
    for (size_t k = 0; k < PD_COUNT(cases); k++)
        expect(compute(pd_solve, cases[k][0], ""), cases[k][1]);
    refuse(pd_solve, "1/(1/(x + 1) - 1/(2*x + 2) - 1/(2 + 2*x)/1 + 0*x)", "", PD_BAD_INPUT,
           "division by zero");
    refuse(pd_solve, "f = 1/x; g = x^2 - x; [g]", "", PD_BAD_INPUT, "never used");
    refuse(pd_degree, "x/(y + 1) = 2", "", PD_BAD_INPUT, "single term");
    refuse(pd_volume, "x/(y + 1) <= 2", "", PD_BAD_INPUT, "single term");
    refuse(pd_solve, "x/(y + 1)", "gradient", PD_BAD_INPUT, "single term");
}

TEST(the_output_says_what_is_proven) {
    expect(compute(pd_solve, "@cyclic 5", ""), "proven_complete=true completeness=proven");
    expect(compute(pd_solve, "@eco 5", "start=total-degree"),
           "proven_complete=false completeness=modular");
    expect(compute(pd_solve, "(x - 1)*(x - i)", ""), "real_count=1 undecided_real_count=0");
    expect(compute(pd_solve, "(x - 1 - 1e-200*i)*(x - i)^2; y - x", ""), "count=2 real_count=0");
    expect(compute(pd_solve, "(x + i*y)*(x - 1); (x + i*y)*(y - 2)", ""),
           "count=1 real_count=0 undecided_real_count=1");
    expect(compute(pd_solve, "(1 + i)*x + y = 3 + i; x - i*y = 1 - 2*i", ""),
           "real_count=1 solutions.0.point=1.0,0.0;2.0,0.0");

    const pd_value *close = compute(pd_solve, "(x - 1)*(x - 1 - 3e-25)*(x + 1); y - x", "");
    assert_null(pd_get(pd_at(pd_get(close, "solutions"), 0), "digits"));
    assert_holds(field(close, "solutions.2.digits"), "1.0000000000000000000000003");
    assert_int_equal(shell("echo '(x^2 - 2)*(x^2 + 1)' | polydeg solve -"), 0);
    assert_holds(last_output, "-1.4142135623730951e+00\n");
}

TEST(roots_of_one_variable_agree_with_a_homotopy) {
    pd_random random = {22};
    for (int round = 0; round < rounds(20); round++) {
        const char *system = random_system(&random, 1, 1, between(&random, 2, 9), 30);
        const pd_value *tracked = compute(pd_solve, system, "start=total-degree"),
                       *direct = compute(pd_solve, system, "");
        expect(direct, format("count=%s real_count=%s", field(tracked, "count"),
                              field(tracked, "real_count")));
    }
    expect(compute(pd_solve, "x^40 - 2*(1000*x - 1)^2", ""), "count=40 real_count=4");
    expect(compute(pd_solve, "(x - 1e-250)*(x - 1e250)*(x^2 + 1e-400)*x", ""),
           "count=5 real_count=3");
}

TEST(powers_of_linear_forms_stay_unexpanded) {
    const char *system = "(2*x - 7*y + 5*z + 3*w + 1)^5 + x; (x + 9*y - 4*z - w + 2)^4 + y; (8*x - "
                         "y + z - 6*w)^3 + z - 1; x + y + z + w^2";
    const pd_value *kept = compute(pd_solve, system, "");
    const pd_value *expanded =
        compute(pd_solve, field(compute(pd_write, system, "to=poly"), "text"), "");
    expect(kept,
           format("count=120 variable_names=x,y,z,w real_count=%s", field(expanded, "real_count")));
    assert_string_equal(field(kept, "solutions.0.point"), field(expanded, "solutions.0.point"));
}

RUN_TESTS(RUN(sample_files_with_three_seeds), RUN(planted_roots_are_counted),
          RUN(paths_take_the_precision_that_they_need),
          RUN(paths_alone_are_right_or_say_that_they_failed),
          RUN(isolated_points_beside_larger_components),
          RUN(denominators_leave_out_just_their_zeros), RUN(the_output_says_what_is_proven),
          RUN(roots_of_one_variable_agree_with_a_homotopy),
          RUN(powers_of_linear_forms_stay_unexpanded))
