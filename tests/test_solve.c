/* Solutions and witness sets. */
#include "tests/support.h"

#include "core/numeric/scalar.h"

static pd_complex coordinate(const pd_value *point, size_t v) {
    return pd_make_complex(pd_number(pd_at(pd_at(point, v), 0)),
                           pd_number(pd_at(pd_at(point, v), 1)));
}

static const pd_value *point_of(const pd_value *result, const char *list, size_t k) {
    return pd_get(pd_at(pd_get(result, list), k), "point");
}

TEST(a_random_system_has_its_mixed_volume_of_solutions) {
    pd_random random = {18};
    for (int round = 0; round < rounds(25); round++) {
        int n = between(&random, 1, 3);
        const char *system = random_system(&random, n, n, between(&random, 3, 5), 3),
                   *volume = field(compute(pd_mixed_volume, system, ""), "mixed_volume");
        expect(compute(pd_solve, system, format("torus seed=%d", round)),
               format("count=%s certified_count=%s", volume, volume));
    }
}

TEST(families_by_both_starts) {
    static const char *const cases[][2] = {{"@cyclic 5", "count=70 real_count=10"},
                                           {"@eco 6", "count=16 real_count=4"},
                                           {"@noon 3", "count=21 real_count=7"},
                                           {"@katsura 4", "count=16 certified_count=16"}};
    for (size_t k = 0; k < 2 * PD_COUNT(cases); k++)
        expect(compute(pd_solve, cases[k / 2][0],
                       format("seed=%zu start=%s", k, k % 2 ? "total-degree" : "polyhedral")),
               cases[k / 2][1]);

    expect(compute(pd_solve, "@eco 8", "start=total-degree"),
           "count=64 paths.tracked=1458 paths.diverged=1394");
    assert_string_equal(field(compute(pd_solve, "@cyclic 5", "threads=1"), "solutions"),
                        field(compute(pd_solve, "@cyclic 5", "threads=3"), "solutions"));
}

TEST(singular_and_nonisolated_solutions) {
    expect(
        compute(pd_solve, "x^2 + y^3; x*y", ""),
        "count=1 certified_count=0 solutions.0.multiplicity=5 solutions.0.point=0.0,0.0;0.0,0.0");
    expect(compute(pd_solve, "(x - 1)^3*(x + 2); y^2 = x", ""),
           "count=4 real_count=2 certified_count=2 solutions.0.multiplicity=3");
    const pd_value *curve =
        compute(pd_solve, "(x^2 + y^2 - 1)*(x - 3); (x^2 + y^2 - 1)*(y - 4)", "");
    expect(curve, "count=1 solutions.0.point=3.0,0.0;4.0,0.0");
    assert_true(pd_size(pd_get(curve, "nonisolated")) > 0);
    expect(compute(pd_solve, "@cyclic 4", ""), "count=0");
}

TEST(close_roots_are_all_told_apart) {
    for (int round = 0; round < rounds(60); round++) {
        int power = 2 + round % 3, digits = 6 + round / 6 * 8;
        expect(compute(pd_solve,
                       format("(x - 1)^%d %c 1e-%d; y = x", power, "+-"[round / 3 % 2], digits),
                       ""),
               format("count=%d certified_count=%d nonisolated_count=0", power, power));
    }
}

TEST(shapes_of_systems) {
    expect(compute(pd_solve, "x^2 = 1; y^2 = 4; x*y = 2", ""),
           "count=2 real_count=2 certified_count=0");
    expect(compute(pd_solve, "x^2; x^3 + y; x*y + y^2", ""), "count=1 solutions.0.multiplicity=2");
    expect(compute(pd_solve, "x + y - 1; x + y - 2", ""), "count=0");
    expect(compute(pd_solve, "x*(x - 1); y - 2", "torus"), "count=1");
    refuse(pd_solve, "x + y + 1", "", PD_BAD_INPUT, "none is isolated");
    refuse(pd_solve, "x^100000 - 1; y^100000 - 2; z^100000 - 3", "torus", PD_FAILED,
           "points would need");

    const pd_value *lines = compute(pd_solve, "x^3 = 8*y^3", "torus");
    assert_int_equal(pd_size(pd_get(lines, "nonisolated")), 3);
    for (size_t k = 0; k < 3; k++)
        assert_true(cabs(cpow(coordinate(point_of(lines, "nonisolated", k), 0) /
                                  coordinate(point_of(lines, "nonisolated", k), 1),
                              3) -
                         8) < 1e-13);
}

TEST(extreme_coefficients) {
    const pd_value *result = compute(pd_solve, "x^2 = 1e200; x*y = 1e-200", "torus");
    expect(result, "count=2 certified_count=2 real_count=2");
    assert_true(fabs(creal(coordinate(point_of(result, "solutions", 1), 1)) / 1e-300 - 1) < 1e-15);
    expect(compute(pd_solve, "x^2 = 1e200; x*y = 1e-200", "start=binomial"),
           "count=2 certified_count=2");
    expect(compute(pd_solve, "1e-200*x^2 + x - 1", ""), "count=2 certified_count=2");
    expect(compute(pd_solve, "x + y = 1; x + 1.00000000000000000001*y = 2", ""), "count=1");
    refuse(pd_solve, "x = 1e400", "torus", PD_BAD_INPUT, "range of doubles");
}

/* The system (12) of Chen and Li. Its solutions differ by roots of unity, so each has the same
 * sizes. */
TEST(huge_transforms_cost_no_accuracy) {
    write_text("rhs", "2 -3 1+i 0.5 7 -1.5");
    write_text("moved", "2.000002 -3.000003 1+1.000001*i 0.4999995 7.000007 -1.5");
    const char *matrix =
        "3 2 3 4 2 5\n6 -3 8 -3 8 7\n-2 -5 7 3 6 5\n1 2 3 4 5 6\n1 0 2 0 5 0\n1 2 0 -3 0 5\n";
    const pd_value *exact = compute(pd_solve, matrix, "transpose rhs=rhs"),
                   *moved = compute(pd_solve, matrix, "transpose rhs=moved start=binomial");

    expect(exact, "count=6910 certified_count=6910 start=direct");
    expect(moved, "count=6910 certified_count=6910 start=binomial");
    for (size_t k = 0; k < 6910; k += 500) {
        double nearest = INFINITY;
        for (size_t other = 0; other < 6910; other++) {
            double distance = 0;
            for (size_t v = 0; v < 6 && distance < nearest; v++)
                distance = fmax(distance, cabs(coordinate(point_of(moved, "solutions", other), v) /
                                                   coordinate(point_of(exact, "solutions", k), v) -
                                               1));
            nearest = fmin(nearest, distance);
        }
        assert_true(nearest < 1e-5);
    }
}

/* Checks the count, the slice and the binomials from the printed numbers alone. */
static void check_witness_set(const pd_value *result, const char *input, size_t count) {
    const pd_value *points = pd_get(result, "points"), *slice = pd_get(result, "slice");
    char **supports = split(field(compute(pd_write, input, "to=supports"), "text"), '\n');
    size_t n = pd_size(pd_get(result, "variable_names"));
    assert_int_equal(pd_size(points), count);
    for (size_t k = 0; k < count; k++) {
        const pd_value *point = pd_at(points, k);
        for (size_t i = 0; i < pd_size(slice); i++) {
            pd_complex sum = coordinate(pd_at(slice, i), 0);
            double size = cabs(sum);
            for (size_t v = 0; v < n; v++) {
                sum += coordinate(pd_at(slice, i), v + 1) * coordinate(point, v);
                size += cabs(coordinate(pd_at(slice, i), v + 1) * coordinate(point, v));
            }
            assert_true(cabs(sum) < 1e-10 * size);
        }
        for (char **equation = supports; *equation;
             equation++) { /* x^a is the same at every point */
            pd_complex ratio = 1;
            char *at = *equation;
            for (size_t entry = 0; n && entry < 2 * n; entry++)
                ratio *=
                    cpow(coordinate(point, entry % n) / coordinate(pd_at(points, 0), entry % n),
                         (double)(strtol(at + strspn(at, "[],"), &at, 10) * (entry < n ? 1 : -1)));
            assert_true(cabs(ratio - 1) < 1e-10);
        }
        assert_true(!k ||
                    cabs(coordinate(point, 0) / coordinate(pd_at(points, k - 1), 0) - 1) > 1e-8);
    }
}

TEST(witness_sets) {
    for (int seed = 1; seed <= 3; seed++) {
        check_witness_set(compute(pd_witness, "@master-space 2x2", format("seed=%d", seed)),
                          "@master-space 2x2", 14);
        check_witness_set(compute(pd_witness, "@master-space 2x3", format("seed=%d", seed)),
                          "@master-space 2x3", 92);
        if (seed <= rounds(2))
            check_witness_set(compute(pd_witness, "@master-space 3x3", format("seed=%d", seed)),
                              "@master-space 3x3", 1620);
    }

    const char *several = "x^6*y^-4 = 1e200*z^2; w*x^3 = 1e-200";
    const pd_value *first = compute(pd_witness, several, "component=0"),
                   *second = compute(pd_witness, several, "component=1");
    size_t degree = strtoul(field(compute(pd_degree, several, ""), "degree"), NULL, 10);
    for (int component = 0; component < 2; component++) {
        const pd_value *point = pd_at(pd_get(component ? second : first, "points"), 0);
        check_witness_set(component ? second : first, several, degree);
        pd_complex root = cexp(3 * clog(coordinate(point, 0)) - 2 * clog(coordinate(point, 1)) -
                               clog(coordinate(point, 2)) - log(1e100));
        assert_true(cabs(root - (component ? -1 : 1)) < 1e-10);
    }

    refuse(pd_witness, several, "component=2", PD_BAD_INPUT, "no component");
    expect(compute(pd_witness, "x = 2; y = 3", ""), "count=1 slice=");
    expect(compute(pd_witness, "x = 2; x = 3", ""), "count=0");
    refuse(pd_witness, "@master-space 5x5", "", PD_FAILED, "GB");
}

TEST(files_of_points) {
    assert_int_equal(
        shell("polydeg witness --master-space 2x3 --json --output points > summary && cat points"),
        0);
    check_witness_set(output_json(), "@master-space 2x3", 92);
    assert_int_equal(shell("polydeg witness --master-space 2x2 --to phc"), 0);
    assert_holds(last_output, "THE SOLUTIONS :\n14 12\n");
    assert_int_equal(shell("echo 'x^2 = 2' | polydeg solve - --output table && cat table"), 0);
    assert_holds(last_output, "-1.4142135623730951e+00");
}

/* A chain of linear equations, of which one cancels at a root, and some of which repeat others. */
TEST(linear_equations_change_no_solution) {
    pd_random random = {21};
    for (int round = 0; round < rounds(30); round++) {
        int n = between(&random, 1, 2), chain = between(&random, 3, 6);
        const char *system =
            round % 3 ? strchr(random_system(&random, n, n, 4, 2), ';') + 1 : "x1^2 + x1 - 2;";
        system = format("%s y0 = x1 - 1;", system);
        for (int k = 1; k <= chain; k++)
            system = format("%s %d*y%d = y%d + %d;", system, between(&random, 1, 3), k, k - 1,
                            between(&random, -1, 1));
        if (round % 5 == 0)
            system = format("%s 2*y0 = 2*x1 - %d;", system, 2 + round % 2);

        const pd_value *plain = compute(pd_solve, system, "start=polyhedral");
        const pd_value *reduced = compute(pd_solve, system, "");
        expect(reduced, format("count=%s real_count=%s certified_count=%s", field(plain, "count"),
                               field(plain, "real_count"), field(plain, "certified_count")));
        for (size_t k = 0; k < pd_size(pd_get(plain, "solutions")); k++)
            for (size_t v = 0; v < pd_size(pd_get(plain, "variable_names")); v++) {
                pd_complex x = coordinate(point_of(plain, "solutions", k), v);
                assert_true(cabs(x - coordinate(point_of(reduced, "solutions", k), v)) <=
                            1e-9 * cabs(x));
            }
    }
}

/* Matrices of rank one in a linear space: squared up, they have 512 paths and far more mixed cells
 * to try. */
TEST(elimination_outruns_wasted_paths) {
    enum { SIDE = 4 };
    pd_random random = {22};
    const char *system = "";
    for (int a = 0; a < SIDE * SIDE; a++)
        for (int b = 0; b < SIDE * SIDE; b++)
            if (a / SIDE < b / SIDE && a % SIDE < b % SIDE)
                system = format("%s x%d*x%d - x%d*x%d;", system, a, b, a - a % SIDE + b % SIDE,
                                b - b % SIDE + a % SIDE);
    for (int slice = 0; slice < 2 * SIDE - 1; slice++) {
        for (int k = 0; k < SIDE * SIDE; k++)
            system = format("%s %d*x%d +", system, between(&random, 1, 99), k);
        system = format("%s 1;", system);
    }
    expect(compute(pd_solve, system, ""), "count=20");
}

RUN_TESTS(RUN(linear_equations_change_no_solution), RUN(elimination_outruns_wasted_paths),
          RUN(a_random_system_has_its_mixed_volume_of_solutions), RUN(families_by_both_starts),
          RUN(singular_and_nonisolated_solutions), RUN(close_roots_are_all_told_apart),
          RUN(shapes_of_systems), RUN(extreme_coefficients), RUN(huge_transforms_cost_no_accuracy),
          RUN(witness_sets), RUN(files_of_points))
