/* Mixed volumes, by each method. */
#include "tests/support.h"

static double mixed_volume(const char *input, const char *options) {
    return strtod(field(compute(pd_mixed_volume, input, options), "mixed_volume"), NULL);
}

static const char *support(pd_random *random, int n, int shift) {
    return random_rows(random, between(random, 1, 6), n, 2, shift);
}

TEST(the_methods_agree_and_the_order_does_not_matter) {
    pd_random random = {16};
    int positive = 0;
    for (int round = 0; round < rounds(120); round++) {
        int n = between(&random, 1, 4), shift = round % 5 ? 0 : (int[]){12, 30, 90}[round / 5 % 3];
        const char *forward = "", *backward = "", *last = support(&random, n, shift);
        for (int k = 0; k < n; k++) {
            last = between(&random, 0, 2) ? support(&random, n, shift) : last;
            forward = format("%s%s\n", forward, last);
            backward = format("%s\n%s", last, backward);
        }
        const char *value =
            format("mixed_volume=%s",
                   field(compute(pd_mixed_volume, forward, "method=tree"), "mixed_volume"));
        const char *ties = round % 2 ? "lifting-range=2" : "";
        expect(compute(pd_mixed_volume, forward,
                       format("method=homotopy threads=3 seed=%d %s", round, ties)),
               value);
        expect(compute(pd_mixed_volume, backward, format("method=tree threads=3 %s", ties)), value);
        expect(compute(pd_mixed_volume, backward, ""), value);
        positive += strcmp(value, "mixed_volume=0") != 0;
    }
    assert_true(positive > rounds(120) / 3);
}

/* A product has the sum of the Newton polytopes. */
TEST(it_is_multilinear) {
    pd_random random = {17};
    for (int round = 0; round < rounds(20); round++) {
        char **rows = split(random_system(&random, 4, 3, 3, 2), ';');
        const char *rest = format("%s;%s;%s;", rows[0], rows[1], rows[2]);
        assert_true(mixed_volume(format("%s (%s)*(%s)^2;", rest, rows[3], rows[4]), "") ==
                    mixed_volume(format("%s%s;", rest, rows[3]), "") +
                        2 * mixed_volume(format("%s%s;", rest, rows[4]), "method=tree"));
    }
}

TEST(families_and_choices) {
    expect(compute(pd_mixed_volume, "@cyclic 10", ""), "mixed_volume=35940");
    expect(compute(pd_mixed_volume, "@eco 8", "method=tree"), "mixed_volume=64");
    expect(compute(pd_mixed_volume, "@noon 4", ""), "mixed_volume=73");
    assert_true(mixed_volume("@katsura 6", "") == 54 &&
                mixed_volume("@katsura 6", "with-origin") == 64);
    expect(compute(pd_mixed_volume, "(1+x+y)^3; (2+x-y)^3", "cells=cells"),
           "mixed_volume=9 method=walk");
    assert_holds(read_text("cells"), "support 10 2\n");
    refuse(pd_mixed_volume, "x + y + 1", "", PD_BAD_INPUT, "as many polynomials as variables");
}

TEST(both_methods_write_the_same_cells) {
    compute(pd_mixed_volume, "@cyclic 6", "method=tree lifting-range=5 cells=tree");
    compute(pd_mixed_volume, "@cyclic 6", "method=homotopy lifting-range=5 cells=homotopy");
    assert_int_equal(shell("sort tree > a && sort homotopy | cmp - a && grep -x 'total 156' a"), 0);
}

/* With a file of cells, the system is not split. */
TEST(blocks_multiply) {
    pd_random random = {19};
    int positive = 0;
    for (int round = 0; round < rounds(80); round++) {
        int n = between(&random, 2, 7);
        const char *system = "";
        for (int k = 0; k < n; k++) {
            system = format("%s x%d^%d", system, k, between(&random, 1, 3));
            for (int term = between(&random, 1, 3); term > 0; term--)
                system =
                    format("%s + x%d^%d*x%d", system, between(&random, 0, FLINT_MIN(n - 1, k + 1)),
                           between(&random, 0, 2), between(&random, 0, k));
            system = format("%s;", system);
        }
        double whole = mixed_volume(system, "cells=cells");
        assert_true(mixed_volume(system, "") == whole &&
                    mixed_volume(system, "method=homotopy") == whole);
        positive += whole > 0;
    }
    assert_true(positive > rounds(80) / 4 && positive < rounds(80));
}

RUN_TESTS(RUN(blocks_multiply), RUN(the_methods_agree_and_the_order_does_not_matter),
          RUN(it_is_multilinear), RUN(families_and_choices), RUN(both_methods_write_the_same_cells))
