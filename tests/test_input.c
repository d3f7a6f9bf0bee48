/* Every format, and what must be refused. */
#include "tests/support.h"

static const char *written(const char *input, const char *options) {
    return field(compute(pd_write, input, options), "text");
}

TEST(polynomials_as_people_type_them) {
    static const char *const forms[] = {
        "x^2*y - 3/2*z\nx - y",
        "x**2*y = 1.5*z; x = y;",
        "2\nx^2*y - 15e-1*z;\nx - y;\nTITLE : free text; with (* anything",
        "\xEF\xBB\xBFx^2*y - 3/2*z\r\n\r\nx - y\r\n",
        "# a comment\n\tx^2 * y\t- 3*z/2 // another\n/* and\nthis */ x - y % too\n",
        "x\u00B2\u00B7y \u2212\u00A03/2*z\nx \xE2\x80\x93 y",
        "x^{2} y - (3 z)/2,\nx - y,",
        "{x^2*y - (3*z)/2 == 0, x == y}",
        "[x^2*y - 3/2*z, x - y]",
        "R = QQ[x,y,z];\nI = ideal(x^2*y-(3/2)*z, x-y);",
        "ideal (x^2*y - 3/2*z, x - y)",
        ("Ideal (x^2*y - 3/2*z, x - y) of Multivariate Polynomial Ring in x, y, z over Rational "
         "Field"),
        "(x^2*y - 3/2*z, x - y)",
        "x^2*y -\n 3/2*z\nx - y",
        "Q[x,y,z]{x2y-3/2z,x-y}",
        "{x^2y-3/2z,x-y}",
        "(x + 1)(x - 1)*y + y - 1.5*^0*z; x^3/x^2 + i*I*y",
    };

    for (size_t k = 0; k < PD_COUNT(forms); k++)
        assert_string_equal(written(forms[k], ""), "2 3\nx^2*y - 3/2*z;\nx - y;\n");
    assert_string_equal(written("x[1]*x_{1} - x_1^-1*y_{1, 2}*y[1,2]; e - 2e1", ""),
                        "2 3\nx[1]^2 - x[1]^-1*y_{1,2}^2;\ne - 20;\n");
    assert_string_equal(written("x^2*y*z - y^2*x", "gradient"),
                        "3\n2*x*y*z - y^2;\nx^2*z - 2*x*y;\nx^2*y;\n");
    expect(compute(pd_structure, "z - z + x*y - 1", ""), "variables=3 dimension=2");
    expect(compute(pd_prevariety, "{z+i+a}", "format=gfan"), "variable_names=a,i,z");
}

TEST(matrices_as_programs_and_spreadsheets_save_them) {
    static const char *const forms[] = {
        "0 0\n4 -1\n1/2 3\n",
        "0,0\n4,-1\n0.5,3",
        "Table 1\n0 0\n4 -1\n0.5 3",
        "x,y\n0,0,\n4,-1,\n\n0.5,3,\n,\n",
        "My points, 2026\nx\ty\n0\t0\r\n4\t-1\r\n0,5\t3\r\n",
        "x;y\n0;0\n4;\u22121\n0,5;3\n",
        "\"0\",\"0\"\n\"4\",\"-1\"\n\"0,5\",\"3\"",
        "0\u00A00 # origin\n4 -1\n5e-1 3.",
        "[[0,0],[4,-1],[1/2,3]]",
        "{{0, 0}, {4, -1}, {1/2, 3}}",
        "matrix {{0, 0}, {4, -1}, {1/2, 3}}",
        "A = matrix(QQ, [[0,0],[4,-1],[1/2,3]])",
        "[  0   0]\n[  4  -1]\n[1/2   3]",
        "[(0, 0), (4, -1), (1/2, 3)]",
        "[0 0; 4 -1; 0.5 3]",
        "| 0 0 |\n| 4 -1 |\n| 1/2 3 |",
        "amb_space 3\npolytope 3\n0 0 4 -1 1/2 3 Volume",
        "amb_space auto vertices [[0,0,1],[4,-1,1],[1,6,2]]",
        "amb_space 2 vertices 3 sparse 3:1; 1:4 2:-1 3:1; 1:1 2:6 3:2;",
        "amb_space 3 polytope transpose 3 0 4 1/2 0 -1 3",
        "3 2 0 0 4 -1 1/2 3 polytope",
        ("title\nV-representation\nbegin\n***** 3 rational\n1 0 0\n* note\n1 4 -1\n2 1 "
         "6\nend\nvolume"),
        "[[0,0],[4,-1],[1/2,3]] [[1,2,0]]",
    };

    for (size_t k = 0; k < PD_COUNT(forms); k++)
        expect(compute(pd_volume, forms[k], ""), "points=3 volume=25/2 euclidean_volume=25/4");
    expect(compute(pd_volume, "0 4 0.5\n0 -1 3", "transpose"), "volume=25/2");
    expect(compute(pd_volume, "amb_space 3 cone 3 0 0 5 8 -2 2 1 6 2 grading unit_vector 3", ""),
           "volume=25/2");
    expect(compute(pd_volume, "1 + x^4*y^-1 + x*y^3", ""), "volume=13");
}

TEST(encodings) {
    const char *text = "x^2 - y^3;\r\n";
    for (int unit = 2; unit <= 4; unit += 2)
        for (int form = 0; form < (unit == 2 ? 4 : 2); form++) {
            pd_bytes *bytes = new_text();
            for (int k = form < 2 ? -1 : 0; k < (int)strlen(text); k++)
                for (int byte = 0; byte < unit; byte++)
                    pd_put(
                        bytes,
                        &(unsigned char){(unsigned char)((k < 0 ? 0xFEFF : text[k]) >>
                                                         8 * (form % 2 ? unit - 1 - byte : byte))},
                        1);
            write_bytes("wide", bytes->items, bytes->count);
            expect(compute(pd_degree, "<wide", ""), "degree=3");
        }
    expect(compute(pd_degree, "# caf\xE9\nx^2 \x96 y^3", ""), "degree=3");
}

TEST(lattices) {
    write_text("rhs", "2\n1/2 + 0*i\n");
    expect(compute(pd_structure, "1 1 0\n-1 -1 0", "rhs=rhs"), "consistent=true dimension=2");
    write_text("rhs", "2, -i");
    expect(compute(pd_structure, "1 1 0\n-1 -1 0", "rhs=rhs"), "consistent=false dimension=-1");
    refuse(pd_structure, "1 1 0", "rhs=rhs", PD_BAD_INPUT, "one for each equation");
    expect(compute(pd_structure, "1 1 0\n-1 -1 0", "rhs-values=i,-i"), "consistent=true");
    expect(compute(pd_structure, "1 1 0\n-1 -1 0", "rhs-values=i,i"), "consistent=false");
    refuse(pd_structure, "1 1 0", "rhs=rhs rhs-values=1", PD_BAD_INPUT, "not both");
    expect(compute(pd_volume, "1 1 3\n-1 0 0\n0 -1 0", "inequalities equations=1"),
           "dimension=1 volume=3 equations=1 inequalities=2");
    refuse(pd_volume, "1 1 3", "inequalities equations=2", PD_BAD_INPUT, "more than its 1 rows");
    refuse(pd_volume, "1 1 3", "equations=1", PD_BAD_INPUT, "needs a plain matrix");
    refuse(pd_volume, "0 <= x <= 1", "inequalities equations=1", PD_BAD_INPUT, "plain matrix");
    write_text("a.lat", "1 3\n1 2 3\n");
    write_text("a.mat", "1 3\n1 2 3\n");
    expect(compute(pd_degree, "<a.lat", ""), "dimension=2 degree=6");
    expect(compute(pd_degree, "<a.mat", ""), "dimension=1 degree=3 equations=2 rank=2");
    expect(compute(pd_volume, "<a.mat", ""), "volume=2");
    expect(compute(pd_degree, "amb_space 3 lattice_ideal 1 1 2 3", ""), "degree=6");
}

TEST(what_is_unclear_or_unsupported_is_refused_by_name) {
    static const char *const cases[][2] = {
        {"2 2\n1 0\n0 1\n", "--format"},
        {"{alpha - beta}", "--format gfan"},
        {"{x + i}", "imaginary unit"},
        {"1,234;5\n6;7\n", "--decimal"},
        {"1.234;5\n6;7\n", "--decimal"},
        {"1,2 3,4\n5,6 7,8", "--decimal"},
        {"1 2 3\n4 5\n", ":2: this row has 2"},
        {"1,,3\n4,5,6", "empty"},
        {"1 2 x\n4 5 6\n7 8 9", ":1: expected a number"},
        {"0 0\n1 1\ntotal 1", ":3:"},
        {"My system\nx - y", "title"},
        {"Monthly report;\nx - y;", "title"},
        {"Values\nx - y", "title"},
        {"x,y\nNaN,0\n4,1\n0,3", ":2: this line is unlike"},
        {"x,y\nabout 0,0\n4,1\n0,3", ":2: this line is unlike"},
        {"0,0\n4,1\n#REF!,3\n1,7", ":3: expected a number"},
        {"1 2\n3 n/a", ":2: expected a number"},
        {"1,2\nN/A,N/A\n5,6", ":2: expected a number"},
        {"1,2\n3,#N/A\n5,6", ":2: expected a number"},
        {"x,y\n#DIV/0!,#DIV/0!\n1,2\n5,6", ":2: expected a number"},
        {"x - 1\n+ y", "continue"},
        {"x - 1,5", "decimals"},
        {"sin(x) - 1", "function"},
        {"x - 1;\n\nx^y - 1;", ":3: an exponent"},
        {"1/(x + 1)", "single term"},
        {"x/0", "division by zero"},
        {"(x + 1", "`)`"},
        {"3\nx - 1;\n", "promises 3"},
        {"x - 2 3", "expected an operator"},
        {"", "empty"},
        {"Z/7Z[x]{x+1}", "finite field"},
        {"Q[x]{x+y}", "`y` is not among"},
        {"amb_space 2 congruences 1 1 0 2", "`congruences`"},
        {"amb_space 3 polytope 1 0 0 congruences 1 1 0 0 2", "`congruences`"},
        {"amb_space 2 cone 2 1 0 0 1 lattice 1 1 1", "`lattice`"},
        {"amb_space 1 vertices 1 0 1 cone 1 1", "unbounded"},
        {"amb_space 2 cone 3 1 0 0 1 1 1", "unbounded"},
        {"2 2 1 0 1 2 normalization", "lattice"},
        {"H-representation\nbegin\n1 2 integer\n1 1\nend", "unbounded"},
        {"V-representation\nbegin\n1 2 integer\n0 1\nend", "unbounded"},
        {"V-representation\nlinearity 1 1\nbegin\n1 2 integer\n1 1\nend", "unbounded"},
        {"V-representation\nbegin\n2 2 integer\n1 1\nend", "promised"},
    };

    for (size_t k = 0; k < PD_COUNT(cases); k++)
        refuse(pd_volume, cases[k][0], "", PD_BAD_INPUT, cases[k][1]);
    refuse(pd_degree, "1 3\n1 2 3\n", "", PD_BAD_INPUT, "4ti2-lat");
    refuse(pd_degree, "1 0.5 0", "", PD_BAD_INPUT, "whole number");
    expect(compute(pd_volume, "1,234;0\n0;1\n0;0", "decimal=comma"), "volume=617/500");
    compute(pd_write, "1\nx - 1;\ny - 1;", "");
    assert_holds(last_note, ":3: this polynomial is left out");
}

static const char *repeated(const char *piece, int count) {
    pd_bytes *text = new_text();
    while (count--)
        pd_print(text, "%s", piece);
    return text->items;
}

TEST(limits) {
    const char *past[] = {"(x+y+z)^100000",
                          "1e999999999*x",
                          "x^(10^1000)",
                          "2^(2^100)*x",
                          "((2^1000)^1000)^1000",
                          "amb_space 1000000000 cone unit_matrix",
                          "amb_space 1 polytope 1000000000",
                          format("%sx", repeated("(", 100000)),
                          format("x%s", repeated("^1", 100000)),
                          format("x - %s", repeated("9", 200000)),
                          repeated("1e99999*x+", 1000)};

    for (size_t k = 0; k < PD_COUNT(past); k++)
        refuse(pd_volume, past[k], "", PD_BAD_INPUT, "limit");
    expect(compute(pd_degree, format("%sx - y", repeated("x*", 50000)), ""), "degree=50001");
    expect(compute(pd_degree, format("%sy", repeated("x+", 50000)), ""), "degree=1");
    expect(compute(pd_volume, "(x+y+1)^20", ""), "volume=400");
}

TEST(what_is_written_reads_back) {
    static const char *const families[] = {"@cyclic 11",    "@eco 5",           "@noon 3",
                                           "@katsura 4",    "@nbody 3",         "@nvortex 3",
                                           "@minors 3x3:2", "@master-space 2x3"};
    for (size_t k = 0; k < PD_COUNT(families); k++) {
        const char *supports = written(families[k], "to=supports");
        assert_string_equal(written(written(families[k], "to=gfan"), "to=supports"), supports);
        assert_string_equal(written(supports, "to=supports"), supports);
    }

    expect(compute(pd_degree, written("@master-space 2x3", ""), ""), "degree=92");
    expect(compute(pd_volume, written("@master-space 2x3", "to=normaliz"), ""), "volume=92");
    expect(compute(pd_volume, written("@master-space 2x3", "to=ext"), ""), "volume=92");
}

RUN_TESTS(RUN(polynomials_as_people_type_them),
          RUN(matrices_as_programs_and_spreadsheets_save_them), RUN(encodings), RUN(lattices),
          RUN(what_is_unclear_or_unsupported_is_refused_by_name), RUN(limits),
          RUN(what_is_written_reads_back))
