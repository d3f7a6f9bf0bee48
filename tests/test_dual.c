/* Multiplicities and H-bases. */
#include "tests/support.h"

#include <math.h>

TEST(multiplicities) {
    expect(compute(pd_multiplicity, "x^2; y^3", "at=0,0"),
           "multiplicity=6 depth=3 breadth=2 hilbert_function=1,2,2,1");
    expect(compute(pd_multiplicity, "x^2 + y^3; x*y", "at=0,0"), "multiplicity=5");
    expect(compute(pd_multiplicity, "(x^2 - 2)^2; (y^2 + 1)*(y - i)", "at=1.41421356237,i"),
           "multiplicity=4");
    expect(compute(pd_multiplicity, "x + 1/x - 2; y - x", "at=1,1"), "multiplicity=2 breadth=1");
    expect(compute(pd_multiplicity, "x - 1/3", "at=1/3"), "multiplicity=1 depth=0 breadth=0");
    refuse(pd_multiplicity, "x^2; y^3", "at=1,0", PD_BAD_INPUT, "not a solution");
    refuse(pd_multiplicity, "x*y; x*(x + y^2)", "at=0,1", PD_BAD_INPUT, "not isolated");
    refuse(pd_multiplicity, "x^2; y^3", "at=0", PD_BAD_INPUT, "one for each variable");
    compute(pd_multiplicity, "x^2 + 3e-8*x", "at=0");
    assert_string_equal(last_note, "");
    compute(pd_multiplicity, "x + y; x + 1.00000003*y + y^2", "at=0,0 tolerance=1e-8");
    assert_holds(last_note, "gap");
}

TEST(multiplicities_need_no_tolerance) {
    const char *close = "(x^2 - 2)^2*(x^2 - 2 - 1e-20)^3; y^2 - x*y";
    expect(compute(pd_multiplicity, "x + y; x + (1 + 1e-40)*y + y^2", "at=0,0"),
           "multiplicity=1 exact=true");
    expect(compute(pd_multiplicity, "(x - 1)^2*(x - 1 - 1e-30)", "at=1"), "multiplicity=2");
    expect(compute(pd_multiplicity, "(x - i)^3/(x + 1)", "at=i"), "multiplicity=3");
    expect(compute(pd_multiplicity, close, "at=1.41421356237309504880168872,0"),
           "multiplicity=2 exact=true");
    expect(compute(pd_multiplicity, close, "at=1.41421356237309504880522426,0"),
           "multiplicity=3 exact=true");
    expect(compute(pd_multiplicity, "(x^2 - 2)^2 + (y - x)^3; (x^2 - 2)*(y - x)",
                   "at=1.414213562373,1.414213562373"),
           "hilbert_function=1,2,1,1 exact=true");
    refuse(pd_multiplicity, close, "at=1.41421356237,0", PD_INCOMPLETE, "several solutions");
    expect(compute(pd_multiplicity, close, "at=1.41421356237,0 tolerance=1e-8"),
           "multiplicity=5 exact=false");
    refuse(pd_multiplicity, "(x^2 - 1)/(x - 1)", "at=1", PD_BAD_INPUT, "denominator");
}

TEST(a_multiplicity_survives_changes_of_coordinates_and_equations) {
    pd_random random = {20};
    for (int round = 0; round < rounds(20); round++) {
        int powers[3], point[3];
        const char *forms[3], *shifted[3];
        for (int k = 0; k < 3; k++) {
            powers[k] = between(&random, 1, 3);
            point[k] = between(&random, -1, 1);
            shifted[k] = format("(%c - %d)", "xyz"[k], point[k]);
        }
        for (int k = 0; k < 3; k++) /* dominated by its diagonal, and so invertible */
            forms[k] = format("(%s + %d/5*%s + %d/5*%s)^%d", shifted[k], between(&random, -2, 2),
                              shifted[(k + 1) % 3], between(&random, -2, 2), shifted[(k + 2) % 3],
                              powers[k]);
        const char *system =
            format("CC[x,y,z]; %s + %d*%s; %s + (x + 2)*%s; %s;", forms[0], between(&random, -3, 3),
                   forms[1], forms[1], forms[2], forms[2]);
        expect(
            compute(pd_multiplicity, system, format("at=%d,%d,%d", point[0], point[1], point[2])),
            format("multiplicity=%d depth=%d", powers[0] * powers[1] * powers[2],
                   powers[0] + powers[1] + powers[2] - 3));
    }
}

TEST(the_examples_of_the_text) {
    const char *simple = "x^2 - 9; x*y + 3*y - 1",
               *reimer = "2x^2 - 2y^2 + 2z^2 = 1; 2x^3 - 2y^3 + 2z^3 = 1; 2x^4 - 2y^4 + 2z^4 = 1";
    expect(compute(pd_precondition, simple, ""), "paths_before=4 paths_after=1 complete=true");
    expect(compute(pd_solve, simple, "precondition"),
           "count=1 paths.tracked=1 solutions.0.point=3.0,0.0;0.16666666666666666,0.0");
    expect(compute(pd_solve, reimer, "precondition"),
           "count=12 certified_count=12 paths.diverged=0 preconditioned=true");
    expect(compute(pd_precondition, "@eco 8", "iterations=3"),
           "paths_before=1458 paths_after=128 hilbert_function=1,8,27,53,72 complete=false");
    expect(compute(pd_solve, "@eco 8", "precondition"),
           "count=64 certified_count=64 paths.tracked=128");
    expect(compute(pd_solve, field(compute(pd_precondition, reimer, "to=poly"), "text"), ""),
           "count=12 variable_names=x,y,z");
    assert_holds(field(compute(pd_precondition, simple, "to=bertini"), "text"),
                 "variable_group x,y;\nfunction equation1,equation2;\n");
}

TEST(preconditioning_keeps_the_solutions) {
    pd_random random = {21};
    int gained = 0;
    for (int round = 0; round < rounds(12); round++) {
        /* Multilinear equations have roots at infinity. */
        const char *system = random_system(&random, 2 + round % 2, 2 + round % 2, 14, 1);
        const pd_value *plain = compute(pd_solve, system, ""),
                       *first = compute(pd_precondition, system, "method=macaulay");
        const pd_value *quick = compute(pd_solve, system, "precondition");
        expect(quick, format("preconditioned=true count=%s", field(plain, "count")));
        for (size_t k = 0; k < pd_size(pd_get(plain, "solutions")); k++) {
            const char *key = format("solutions.%zu.point.0.0", k);
            assert_true(fabs(strtod(field(quick, key), NULL) - strtod(field(plain, key), NULL)) <
                        1e-12);
        }
        expect(compute(pd_precondition, system, "method=closedness"),
               format("hilbert_function=%s paths_after=%s", field(first, "hilbert_function"),
                      field(first, "paths_after")));
        gained +=
            strtod(field(first, "paths_after"), NULL) < strtod(field(first, "paths_before"), NULL);
    }
    assert_true(gained > rounds(12) / 2);
}

TEST(awkward_systems) {
    expect(compute(pd_solve, "x*y - 1; x*y - 2", "precondition"), "count=0 paths.tracked=0");
    expect(compute(pd_solve, "(x - 1)^2; y - x", "precondition"),
           "count=1 solutions.0.multiplicity=2");
    refuse(pd_precondition, "x*y; x*y^2", "", PD_BAD_INPUT, "zero-dimensional");
    refuse(pd_precondition, "@cyclic 20", "", PD_FAILED, "columns");
}

RUN_TESTS(RUN(multiplicities), RUN(multiplicities_need_no_tolerance),
          RUN(a_multiplicity_survives_changes_of_coordinates_and_equations),
          RUN(the_examples_of_the_text), RUN(preconditioning_keeps_the_solutions),
          RUN(awkward_systems))
