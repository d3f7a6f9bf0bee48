/* Linear programs, in the formats LP and MPS. */
#include "tests/support.h"

#include <glpk.h>

static const char *random_decimal(pd_random *random) {
    return format("%d%09d%09d.%de%d", between(random, 1, 9), between(random, 0, 999999999),
                  between(random, 0, 999999999), between(random, 0, 999), between(random, -40, 0));
}

TEST(every_number_is_exact) {
    pd_random random = {3};
    for (int round = 0; round < rounds(60); round++) {
        const char *a = random_decimal(&random), *b = random_decimal(&random),
                   *range = random_decimal(&random), *top = random_decimal(&random);
        const char *value = field(
            compute(pd_volume,
                    format("%s - %s <= %s*x + y <= %s; 0 <= y <= %s", b, range, a, b, top), ""),
            "volume");
        assert_string_equal(value,
                            field(compute(pd_volume,
                                          format("NAME\nROWS\n N z\n L c\nCOLUMNS\n x c %s\n y c "
                                                 "1\nRHS\n r c %s\nRANGES\n r c %s\n"
                                                 "BOUNDS\n FR b x\n UP b y %s\nENDATA\n",
                                                 a, b, range, top),
                                          ""),
                                  "volume"));
        value =
            field(compute(pd_volume,
                          format("%s*x + y <= %s; x >= -%s; 0 <= y <= %s", a, b, range, top), ""),
                  "volume");
        assert_string_equal(value,
                            field(compute(pd_volume,
                                          format("min\n obj:\nst\n c: +%s x +1 y <= +%s\nbounds\n "
                                                 "-%s <= x <= 1e30\n y <= %s\nend\n",
                                                 a, b, range, top),
                                          ""),
                                  "volume"));
    }
}

/* GLPK writes each kind of row and of bound, in three formats. */
TEST(another_writer_agrees) {
    static const int kinds[] = {GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_DB, GLP_DB, GLP_FX};
    pd_random random = {8};
    glp_term_out(GLP_OFF);
    for (int round = 0; round < rounds(60); round++) {
        glp_prob *program = glp_create_prob();
        pd_bytes *text = new_text();
        glp_add_cols(program, 3);
        glp_add_rows(program, 6);
        for (int k = 0; k < 9; k++) {
            const bool is_row = k < 6, is_box = k < 3;
            const int kind = is_box ? GLP_UP : kinds[between(&random, is_row, 6)],
                      low = between(&random, -9, 1), high = between(&random, 2, 9);
            double row[4] = {0};
            for (int v = 1; v <= 3; v++)
                row[v] = is_row && !is_box ? between(&random, 1, 4) * -1 : v == k % 3 + 1;
            const int used = is_row && kind == GLP_DB ? GLP_LO
                             : k == 3                 ? GLP_UP
                                                      : kind; /* its LP files have no ranges */
            if (is_row)
                glp_set_mat_row(program, k + 1, 3, (int[]){0, 1, 2, 3}, row);
            (is_row ? glp_set_row_bnds : glp_set_col_bnds)(program, is_row ? k + 1 : k - 5, used,
                                                           low, high);
            const char *form = format("%g*x + %g*y + %g*z", row[1], row[2], row[3]);
            if (used != GLP_FR && used != GLP_UP)
                pd_print(text, "%s %s %d;", form, used == GLP_FX ? "=" : ">=", low);
            if (used == GLP_UP || used == GLP_DB)
                pd_print(text, "%s <= %d;", form, high);
        }
        assert_int_equal(glp_write_lp(program, NULL, "a") |
                             glp_write_mps(program, GLP_MPS_DECK, NULL, "b") |
                             glp_write_mps(program, GLP_MPS_FILE, NULL, "c"),
                         0);
        glp_delete_prob(program);
        const pd_value *wanted, *found;
        const pd_status status = attempt(pd_volume, text->items, "", &wanted);
        for (const char *name = "abc"; *name; name++) {
            assert_int_equal(attempt(pd_volume, format("<%c", *name), "", &found), status);
            if (status == PD_OK)
                assert_string_equal(field(found, "volume"), field(wanted, "volume"));
        }
    }
    glp_free_env();
}

TEST(a_range_is_infinite_only_from_1e30_on) {
    const char *program = "NAME\nROWS\n L c\nCOLUMNS\n x c 1\nRHS\n r c 1e29\nRANGES\n r c "
                          "%s\nBOUNDS\n MI b x\nENDATA\n";
    expect(compute(pd_volume, format(program, "2e29"), ""),
           "volume=200000000000000000000000000000");
    refuse(pd_volume, format(program, "1e30"), "", PD_BAD_INPUT, "unbounded");
}

TEST(what_solvers_differ_on_is_refused) {
    refuse(pd_volume, "max\n x\nst\n c: x <= 2 y\nend", "", PD_BAD_INPUT, "end of the line");
    expect(compute(pd_volume, "max\n x\nst\n c: x + y <= 4\nbounds\n x <= 1 y <= 2\nend", ""),
           "volume=4");
    refuse(pd_volume, "max\n x\nst\n c: x <= 1e20\nend", "", PD_BAD_INPUT, "1e30");
    refuse(pd_volume, "NAME\nROWS\n G c\nCOLUMNS\n x c 1\nRHS\n r c -5\nBOUNDS\n UP b x -1\nENDATA",
           "", PD_BAD_INPUT, "negative upper bound");
    refuse(pd_volume, "NAME\nROWS\n L c\nCOLUMNS\n x c 1\nRHS\n r c 5\n", "", PD_BAD_INPUT,
           "ENDATA");
    refuse(pd_volume, "max\n x\nst\n c: x + [ x ^ 2 ] <= 1\nend", "", PD_BAD_INPUT, "linear");
    expect(compute(pd_volume,
                   "\\ made by HiGHS\nmax\n obj: +1 x +3\nst\n r0: +2 x <= +5\n r1: >= "
                   "-1\nbounds\nbin\ngen\nsemi\nend",
                   ""),
           "volume=5/2");
}

RUN_TESTS(RUN(every_number_is_exact), RUN(a_range_is_infinite_only_from_1e30_on),
          RUN(another_writer_agrees), RUN(what_solvers_differ_on_is_refused))
