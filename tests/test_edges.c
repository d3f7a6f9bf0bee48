/* Inputs at the edges, each of which must give the right value or the cause of a refusal. */
#include "tests/support.h"

TEST(the_sample_files) {
    check_sample_files("wrong", "");
}

/* Each table is the triangle of volume 6, with a header and columns of text in any places. */
TEST(text_columns_change_nothing_and_gaps_are_refused) {
    static const char *const words[] = {"red", "sea green", "\"a, b; c\"", "", "NA"};
    static const char *const numbers[][2] = {{"5", "7"}, {"8", "7"}, {"5", "9"}, {"6", "8"}};
    pd_random random = {11};
    for (int round = 0; round < rounds(400); round++) {
        const char *separator = (const char *[]){",", ";", ", ", "; "}[round % 4];
        const int width = between(&random, 3, 6), x = between(&random, 0, width - 2),
                  y = between(&random, x + 1, width - 1);
        const int damaged = between(&random, -4, 3), gap = between(&random, 0, 1) ? x : y;
        pd_bytes *text = new_text();
        for (int row = -1; row < 4; row++)
            for (int column = 0; column < width; column++) {
                const char *cell = row < 0                           ? format("c%c", 'a' + column)
                                   : row == damaged && column == gap ? words[between(&random, 3, 4)]
                                   : column == x || column == y
                                       ? numbers[row][column == y]
                                       : words[between(&random, 0, row == 1 ? 2 : 4)];
                pd_print(text, "%s%s", cell, column + 1 < width ? separator : "\n");
            }
        const pd_value *result;
        if (damaged < 0)
            expect(compute(pd_volume, text->items, ""), "volume=6 points=4 ambient_dimension=2");
        else if (attempt(pd_volume, text->items, "", &result) != PD_BAD_INPUT)
            fail_msg("read in spite of its gap:\n%s", text->items);
    }
}

TEST(totals_and_empty_columns) {
    static const char *const totals[] = {"Total", "Grand total", "Gesamt", "All", ""};
    for (size_t k = 0; k < PD_COUNT(totals); k++)
        refuse(pd_volume, format("n,x,y\np,0,0\nq,3,0\nr,0,1\n%s,3,1\n", totals[k]), "",
               PD_BAD_INPUT, "total");
    expect(compute(pd_volume, "n,x,y\na,0,0\nb,3,0\nc,0,1\nd,3,1\n", ""), "volume=6");
    expect(compute(pd_volume, "n,x,y\nSummit,0,0\nMeander,3,0\nc,0,1\n", ""), "volume=3");
    expect(compute(pd_volume, "n,x,y\na,0,0\nb,3,0\nc,0,1\nsum,3,1\n", "format=matrix"),
           "volume=6");
    refuse(pd_volume, "x;y;z\n0;0;\n1;0;\n0;1;\n", "", PD_BAD_INPUT, "`z` is empty");
    refuse(pd_volume, "x\ty\tz\n0\t\t0\n1\t\t0\n0\t\t1\n", "", PD_BAD_INPUT, "`y` is empty");
    expect(compute(pd_volume, "x,y,\n0,0,\n1,0,\n0,1,\n", ""), "volume=1");
}

/* The field of each line, with blanks between them. */
static const char *each(const char *command, const char *list, int field_number) {
    write_text("list", list);
    shell("polydeg %s --each list | cut -f %d | cut -c 1-5 | xargs echo -n", command, field_number);
    return last_output;
}

TEST(lists_are_cut_rightly) {
    static const char *const damaged[] = {"a,,0", "a,NA,0",  "a,0,",
                                          "a,,",  "a,NA,NA", "a,about 0,0"};
    for (size_t k = 0; k < PD_COUNT(damaged); k++)
        assert_string_equal(
            each("volume", format("n,x,y\n%s\na,1,0\na,0,1\nb,0,0\nb,1,0\nb,3,3\n", damaged[k]), 2),
            "error 2");
    assert_string_equal(
        each("volume",
             "n,x,y,note\na,,0,old\na,1,0,old\na,0,1,new\nb,0,0,old\nb,1,0,old\nb,3,3,old\n", 2),
        "error 2");
    assert_string_equal(each("volume", "hull_id,x,y\n1,0,\n1,1,\n2,0,\n2,5,\n", 2), "error error");
    assert_string_equal(each("volume", "hull_id;x;y\n1;0;0\n1;1 400;0\n1;0;1\n", 2), "error");
    assert_string_equal(each("volume", "n,x,y\n\"a\nb\",0,0\na,1,0\na,0,1\n", 2), "error");
    assert_string_equal(each("volume", "n,x,y\na,0,0\na,1,0\na,0,1\nTotal,1,1\n", 2), "2 error");
    assert_string_equal(each("degree",
                             "using Oscar\n\nR = QQ[x,y,z]\nideal(x-y^2)\n\nideal(x-z^3)\n\n"
                             "R = QQ[x,y]\n\nideal(x-y^2)\n\nideal(x-z^3)\n",
                             2),
                        "2 2 1 error");
    assert_int_equal(
        shell("(echo n,x,y; for p in 0,0 1,0 0,2; do seq -f s%%g,$p 66000; done) > many; "
              "polydeg volume --each many | cut -f 3 | uniq -c | xargs"),
        0);
    assert_string_equal(last_output, "66000 2\n");
}

TEST(parameters_and_weights_are_one_kind_of_list) {
    expect(compute(pd_degree, "k[1]*x - y; k_{2}*x - y", "parameters=k_1=2,k[2]=2"), "degree=1");
    expect(compute(pd_degree, "k1*x - y; k2*x - y; k3*x - y", "parameters=k1..k3=5"), "degree=1");
    expect(compute(pd_degree, "x^n/(n - 1) - y", "parameters=n=4"), "degree=4");
    expect(compute(pd_volume, "0 <= i <= I/(I + 1)", "parameters=I=3"), "volume=3/4");
    refuse(pd_degree, "x/(k - 1) - y", "parameters=k=1", PD_BAD_INPUT, "division by zero");
    refuse(pd_degree, "2*x/(k + l) - k^2*y + 1", "parameters=k,l", PD_BAD_INPUT, "k^2*");
    assert_null(strstr(last_error.message, "1048"));
    expect(compute(pd_hilbert, "x[1] - x[2]^2", "weights=x_1=2 terms=3"),
           "weights=2,1 terms=1,1,1");
}

TEST(scripts_get_the_ways_out) {
    static const char *const scripts[] = {
        "R = QQ[a,b,c,d]\nI = minors(2, matrix{{a,b,c},{b,c,d}})",
        "R = QQ[a,b]\nI = ker map(QQ[t], R, {t^2, t^3})",
        "R, (x,y) = graded_polynomial_ring(QQ, [\"x\",\"y\"])\nI = ideal(R, [x - y])",
        "K, k = rational_function_field(QQ, \"k\")",
        "ring r = 0,(a,b,c,d),dp;\nmatrix m[2][2] = a,b,c,d;"};
    for (size_t k = 0; k < PD_COUNT(scripts); k++)
        refuse(pd_degree, scripts[k], "", PD_BAD_INPUT, "list the generators");
    compute(pd_degree, "1 1 1\n0 1 2", "");
    assert_holds(last_note, "add `--toric`");
    compute(pd_degree, "1 0\n0 1\n1 1", "toric");
    assert_holds(last_note, "no relation");
}

TEST(the_rest_of_normaliz_and_msolve) {
    expect(compute(pd_volume,
                   "amb_space 2 cone [[1;0];[1;4]] grading [1;0] parallel_threads 2 "
                   "write_lp_file convert_equations autom_codim_bound_mult 1",
                   ""),
           "volume=4");
    assert_string_equal(last_note, "");
    compute(pd_volume, "amb_space 3 cone 2 1 1 0 1 1 2 grading 1 1 0", "");
    assert_holds(last_note, "denominator, 2");
    compute(pd_volume, "amb_space 3 cone 2 1 1 0 1 1 2 grading 1 1 0 NoGradingDenom", "");
    assert_string_equal(last_note, "");
    expect(compute(pd_hilbert, "amb_space 2 lattice_ideal 1 2 -1 grading 2 4", "terms=5"),
           "terms=1,0,1,0,1");
    assert_holds(last_note, "denominator, 2");
    expect(compute(pd_solve, "x,y\n0\n[x^2-1,\ny^3-4]:\n", ""), "count=6");
}

/* `components` finds by another way whether there is any solution. */
TEST(a_series_is_0_only_without_solutions) {
    pd_random random = {5};
    for (int round = 0; round < rounds(200); round++) {
        pd_bytes *text = new_text();
        for (int term = 0; term < 6; term++)
            pd_print(text, "%d*x^%d*y^%d*z^%d%s", between(&random, !(term % 2), 2),
                     between(&random, 0, 3) / 3, between(&random, 0, 3) / 2,
                     between(&random, 0, 3) / 3, term % 2 ? ";" : " - ");
        const pd_value *result;
        const bool is_empty =
            !pd_size(pd_get(compute(pd_components, text->items, ""), "components"));
        if (attempt(pd_hilbert, text->items, "", &result) == PD_OK)
            assert_int_equal(is_empty, !pd_is_true(pd_get(result, "consistent")));
        else
            assert_true(!is_empty && strstr(last_error.message, "components"));
    }
    refuse(pd_ehrhart, "x >= 0\ny >= 0\nx + y < 2", "", PD_BAD_INPUT,
           ":3: this inequality is strict");
}

TEST(preconditioning_loses_no_solution) {
    for (int digits = 0; digits <= 8; digits++) {
        const pd_value *result = compute(
            pd_precondition, format("x*y - 1; (x - 2)*(x - 3e%d)*(x + 1e%d)", digits, 2 * digits),
            "to=poly");
        assert_true(strtod(field(result, "paths_after"), NULL) >= 3);
        if (pd_is_true(pd_get(result, "complete")))
            assert_string_equal(strrchr(field(result, "hilbert_function"), ','), ",3");
    }
}

TEST(a_rounded_point_has_the_exact_multiplicity) {
    expect(compute(pd_multiplicity, "(x^2 - 3)^4*(x^300 - 7); y^2*(y^200 - 2)", "at=1.7320508,0"),
           "multiplicity=8 exact=true");
    refuse(pd_multiplicity, "(x^2 - 2)^3 + y^2; y^2001 - y + (x^2 - 2)^2", "at=1.414214,0",
           PD_INCOMPLETE, "--tolerance");
}

TEST(a_certificate_must_prove_what_is_claimed) {
    compute(pd_volume, "x^2*y - z^3", "certificate=segment");
    const pd_value *verdict;
    assert_int_equal(check_certificate("segment", "x^2*y - z^3", "", &verdict), PD_REJECTED);
    assert_int_equal(check_certificate("segment", "x^2*y - z^3", "claim=volume", &verdict), PD_OK);
    compute(pd_volume, "1 -3", "certificate=point");
    assert_int_equal(check_certificate("point", "1 -3", "claim=degree", &verdict), PD_REJECTED);
    expect(verdict, "verified=false value=null");

    /* Leading zeros make a long number that is quick to check. */
    assert_int_equal(
        shell("(grep -v ^total point; printf 'total '; head -c 6000000 /dev/zero | tr '\\0' 0; "
              "echo 1) > long; polydeg verify long"),
        0);
    assert_int_equal(shell("polydeg verify long --memory 1M"), 3);
}

RUN_TESTS(RUN(the_sample_files), RUN(text_columns_change_nothing_and_gaps_are_refused),
          RUN(totals_and_empty_columns), RUN(lists_are_cut_rightly),
          RUN(parameters_and_weights_are_one_kind_of_list), RUN(scripts_get_the_ways_out),
          RUN(the_rest_of_normaliz_and_msolve), RUN(a_series_is_0_only_without_solutions),
          RUN(preconditioning_loses_no_solution), RUN(a_rounded_point_has_the_exact_multiplicity),
          RUN(a_certificate_must_prove_what_is_claimed))
