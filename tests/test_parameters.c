/* Symbols that are no unknowns. */
#include "tests/support.h"

TEST(generic_ones_are_related_only_as_polynomials) {
    expect(compute(pd_degree, "x = (k + l)*y; x^2 = (k^2 + 2*k*l + l^2)*y^2;", "parameters=k,l"),
           "dimension=1 degree=1 torus=true");
    expect(compute(pd_degree, "x*(k - l) = 1; y*(2*l + 2*k) = 1; x*y*(l^2 - k^2) = -1/2;",
                   "parameters=k,l"),
           "dimension=0");
    expect(compute(pd_degree, "x = k/(k + l); (k*l + l^2)*x = k*l;", "parameters=k,l"),
           "dimension=0");
    expect(compute(pd_degree, "x = k; x = 1048583;", "parameters=k"), "dimension=-1");
    expect(compute(pd_components, "y^2 = k^2; x*y = k*x;", "parameters=k"), "summary=1,1,1;0,1,1");
    expect(compute(pd_components, "y^2 = k^2; x*y = l*x;", "parameters=k,l"), "summary=0,1,2");
    expect(compute(pd_hilbert, "k*x*y = (k + 1)*z^2;", "parameters=k"), "numerator=1,1");
    expect(compute(pd_degree, "k*x*y*z - l*x*y*w", "gradient parameters=k,l"), "variables=4");
    expect(compute(pd_degree, "R = QQ[x,y]; I = ideal(k*x - y^2)", "parameters=k"),
           "variables=2 degree=2");
    expect(compute(pd_degree, "R = QQ[k,x,y]; I = ideal(k*x - y^2)", "parameters=k"),
           "variables=2 degree=2");
}

TEST(answers_name_the_parameters) {
    const pd_value *result =
        compute(pd_structure, "x = k; y = l + 1; x*y^2 = 3;", "parameters=k,l");
    expect(result, "consistent=false");
    const char *condition = format("%s; unit = 1;", field(result, "conditions"));
    expect(compute(pd_structure, condition, "parameters=k=1/3,l=2"), "consistent=true");
    expect(compute(pd_structure, condition, "parameters=k=1/3,l=1"), "consistent=false");
    expect(compute(pd_structure, "x = k; y = 1; y = 2;", "parameters=k"), "conditions=none");
    assert_holds(
        show(pd_get(compute(pd_structure, "x = 2*k^2*(k + l);", "parameters=k,l parametrization"),
                    "parametrization")),
        "2*k^2*(k");
}

TEST(values_equal_the_numbers_written_out) {
    pd_random random = {1};
    for (int round = 0; round < rounds(30); round++) {
        int k = between(&random, -2, 2), l = between(&random, 1, 3);
        const char *values = format("parameters=k=%d/2,l=%d", k, l);
        const char *with_symbols = "k*x^2 + (k + l)*x*y - 1; y^2/(l + x) - k^2 - x/l;";
        const char *with_numbers = format(
            "(%d/2)*x^2 + (%d/2 + %d)*x*y - 1; y^2/(%d + x) - (%d/2)^2 - x/%d;", k, k, l, l, k, l);
        const pd_value *plain = compute(pd_solve, with_numbers, "");
        expect(compute(pd_solve, with_symbols, values),
               format("count=%s real_count=%s", field(plain, "count"), field(plain, "real_count")));
    }
    expect(compute(pd_volume, "x >= 0; y >= 0; x + k*y <= 1;", "parameters=k=3"), "volume=1/3");
    expect(compute(pd_degree, "k*x^3 + x = y;", "parameters=k=0 verify"), "degree=1 verified=true");
}

TEST(doubts_are_refused) {
    refuse(pd_solve, "x = k;", "parameters=k", PD_BAD_INPUT, "needs a value");
    refuse(pd_degree, "x = k;", "parameters=k verify", PD_BAD_INPUT, "--verify");
    refuse(pd_degree, "x = k;", "parameters=l", PD_BAD_INPUT, "no symbol");
    refuse(pd_degree, "x = k;", "parameters=k,k", PD_BAD_INPUT, "twice");
    refuse(pd_degree, "x = 1/k;", "parameters=k=0", PD_BAD_INPUT, "zero");
    refuse(pd_degree, "x = 1/(k - 1);", "parameters=k=1", PD_BAD_INPUT, "zero");
    refuse(pd_degree, "x = k + (I);", "parameters=k", PD_BAD_INPUT, "imaginary");
    refuse(pd_degree, "[[1,2]]", "parameters=k", PD_BAD_INPUT, "polynomials");
    refuse(pd_degree, "ring r = (0,k),(x,y),dp; ideal i = k*x - y;", "", PD_BAD_INPUT,
           "--parameters");
    refuse(pd_degree, "R = QQ[k][x,y]; I = ideal(k*x - y)", "", PD_BAD_INPUT, "--parameters");
}

RUN_TESTS(RUN(generic_ones_are_related_only_as_polynomials), RUN(answers_name_the_parameters),
          RUN(values_equal_the_numbers_written_out), RUN(doubts_are_refused))
