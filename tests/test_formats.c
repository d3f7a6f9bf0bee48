/* Files as other programs write them: read rightly, or refused, and never read as something else.
 */
#include "tests/support.h"

#include <math.h>

TEST(sample_files) {
    check_sample_files("formats", "");
    check_sample_files("readings", "");
}

static const char *written(const char *input, const char *options) {
    return field(compute(pd_write, input, options), "text");
}

TEST(one_system_from_many_programs) {
    static const char *const forms[] = {
        "x^2 - 9//4*y\nx*y - 2 // the second",
        "f = x^2 - 9/4*y;\ng = x*y - 2;",
        ("using HomotopyContinuation\n@var x y\nf\u2081 = x^2 - (9//4)*y\nf\u2082 = x*y - 2\nF = "
         "System([f\u2081, f\u2082])\nsolve(F)"),
        "#= a\ncomment =#\n@polyvar x y\nc = 9//4\nfirst = x^2 - c*y\nsecond = x*y - 2",
        "a = x^2 - 9/4*y\nb = x*y - 2\n[a, b]",
        ("R = QQ[x,y, MonomialOrder => Lex] -- the ring\n-* a\nnote *-\nI = ideal(x^2-(9/4)*y, "
         "x*y-2)\ndim I\ndegree I"),
        "needsPackage \"Binomials\"\nR = CC[x..y];\nI = ideal {x^2-(9/4)*y, x*y-2};",
        ("LIB \"solve.lib\";\nring r = 0, (x,y), (dp,C);\npoly f = x2 - 9/4y; // one\npoly g = xy "
         "- "
         "2;\nideal i = f, g;\nstd(i);"),
        ("R.<x,y> = PolynomialRing(QQ, order='lex')\nI = R.ideal([x^2 - 9/4*y, x*y - "
         "2])\nI.variety()"),
        "R.<x,y> = QQ[]\nI = Ideal(x^2 - 9/4*y, x*y - 2)",
        "var('x, y')\neqs = [x^2 == 9/4*y, x*y == 2]",
        ("from sympy import *\nx, y = symbols('x y', real=True)\neq1 = Eq(x**2, 9*y/4)\neq2 = "
         "Eq(x*y, 2)"),
        "R, (x, y) = polynomial_ring(QQ, [\"x\", \"y\"])\nI = ideal(R, [x^2 - 9//4*y, x*y - 2])",
        "x, y\n0\nx^2-9/4*y,\nx*y-2\n",
        ("% Bertini\nCONFIG\nMPTYPE: 2;\nEND;\nINPUT\nvariable_group x;\nvariable_group "
         "y;\nfunction g, f;\nconstant c;\nc = 2.25;\ns = x*y;\nf = s - 2;\ng = x^2 - c*y;\nEND;"),
        "Here it is:\n\n```julia\nx^2 - 9//4*y\nx*y - 2\n```\nWhy (not) 3?",
    };
    for (size_t k = 0; k < PD_COUNT(forms); k++)
        assert_string_equal(written(forms[k], ""), "2\nx^2 - 9/4*y;\nx*y - 2;\n");
}

TEST(declared_variables_count_even_if_unused) {
    static const char *const forms[] = {
        "R = QQ[a..f]; ideal(a*b - c^2)",
        "R = QQ[x_(1,1)..x_(2,3)]; ideal(x_(1,1)*x_(2,3) - x_(1,2)^2)",
        "R = QQ[x_0 .. x_4, t]\nx_0*t - x_4^2",
        " @var x[1:2, 1:3]\nx[1,1]*x[2,2] - x[2,3]^2",
        "ring r = 0,(x(1..5),i),dp; ideal J = x(1)*i - x(5)^2;",
        "R, x = polynomial_ring(QQ, \"x\" => 1:6)\nideal(R, [x[1]*x[2] - x[6]^2])",
        "R = QQ['a,b,c,d,e,f']\na*b - c^2",
        ("Ideal (a*b - c^2) of Multivariate Polynomial Ring in a, b, c, d, e, f over Rational "
         "Field")};
    for (size_t k = 0; k < PD_COUNT(forms); k++)
        expect(compute(pd_degree, forms[k], ""), "variables=6 dimension=5 degree=2");
    expect(compute(pd_solve, "ring r = 0,x,dp; ideal i = x^2-1;", ""), "count=2");
    expect(compute(pd_degree, "ring r = 0,x(1..3),(c,lp); ideal i = x(1)^2-x(2);", ""),
           "variables=3 degree=2");
    expect(compute(pd_degree, "a*I - pi^2", "variables=a..d,I,pi"),
           "variables=6 dimension=5 degree=2");
}

TEST(equations_that_only_look_like_definitions) {
    expect(compute(pd_degree, "x = t^2; y = t^3", ""), "variables=3 degree=3");
    expect(compute(pd_degree, "p11 = a*c; p12 = a*d; p21 = b*c", ""), "variables=7");
    expect(compute(pd_solve, "f = g^2 - 1; g = f + 1", ""), "count=2");
    expect(compute(pd_volume, "z = x^2 + y + 1", ""), "dimension=3");
    expect(compute(pd_volume, "f = x^2 + y + 1", "variables=f,x,y"), "dimension=3");
}

TEST(our_bertini_files_read_back) {
    write_text("system", "x[1]^2 - (1+i)*y; x[1]*y - 2");
    assert_int_equal(
        shell("polydeg precondition system --to bertini > input && polydeg solve input --json"), 0);
    expect(output_json(), "count=3");
}

TEST(one_triangle_from_many_programs) {
    static const char *const forms[] = {
        ",0,1\n0,0,0\n1,4,-1\n2,0.5,3",
        "     x  y\n0  0.0  0\n1  4.0 -1\n2  0.5  3",
        "     0  1\n0  0.0  0\n1  4.0 -1\n2  0.5  3",
        "\tx\ty\n7\t0\t0\n3\t4\t-1\n9\t0.5\t3",
        "\"\";\"x\";\"y\"\n\"1\";0;0\n\"2\";4;-1\n\"3\";0,5;3",
        "\"x\" \"y\"\n\"1\" 0 0\n\"2\" 4 -1\n\"3\" 0.5 3",
        "     [,1] [,2]\n[1,]  0.0    0\n[2,]  4.0   -1\n[3,]  0.5    3",
        "id,x,y\n17,0,0\n4,4,-1\n23,0.5,3",
        "A 0 0\nB 4 -1\nC 0.5 3",
        "\u6771 0 0\n\u0416 4 -1\nC 0.5 3",
        "site,x,y\nNorth field,0,0\nSouth field,4,-1\nPond 2,0.5,3",
        "x,y,kind\n0,0,oak\n4,-1,red elm\n0.5,3,\"ash\"",
        ("|    |   x |   y |\n|---:|----:|----:|\n|  0 | 0   |   0 |\n|  1 | 4   |  -1 |\n|  2 | "
         "0.5 |   3 |"),
        "3\u00D72 Matrix{Rational{Int64}}:\n 0//1   0//1\n 4//1  -1//1\n 1//2   3//1",
        "[0 0; 4 -1; 1//2 3]",
        "array([[ 0. ,  0. ],\n       [ 4. , -1. ],\n       [ 0.5,  3. ]], dtype=float32)",
        "# x y\n0.0e+00 0.0e+00\n4.0e+00 -1.0e+00\n5.0e-01 3.0e+00",
        "matrix(QQ, 3, [0, 0, 4, -1, 1/2, 3])",
        "P = Polyhedron(vertices=[[0,0],[4,-1],[1/2,3]])",
        "2 rbox 3 D2\n3\n0 0\n4 -1\n0.5 3",
        "2\n3\n0 0\n4 -1\n0.5 3",
        "nOFF\n2\n3 1 0\n0 0\n4 -1\n0.5 3\n3 0 1 2",
        "2 3  M:9 3\n0 4 1/2\n0 -1 3",
        "3 2  Vertices of P\n0 0\n4 -1\n1/2 3",
        "%%MatrixMarket matrix array real general\n% by columns\n3 2\n0\n4\n0.5\n0\n-1\n3",
        "%%MatrixMarket matrix coordinate real general\n3 2 4\n3 2 3\n2 1 4\n2 2 -1\n3 1 .5",
        "_type RationalPolytope\n\nPOINTS\n1 0 0\n1 4 -1\n2 1 6\n\nN_VERTICES\n3\n",
        "amb_space 2 subspace 0 vertices 3 0 0 1 4 -1 1 1 6 2 inequalities 0 gb_weight 1 1 Volume",
        "~~~\n0 0\n4 -1\n0.5 3\n~~~"};
    for (size_t k = 0; k < PD_COUNT(forms); k++)
        expect(compute(pd_volume, forms[k], ""), "points=3 ambient_dimension=2 volume=25/2");
}

/* An input, words of its refusal, and then options from it with what they give. */
TEST(each_option_that_a_refusal_offers_works) {
    static const char *const cases[][7] = {
        {"4 3\n1 1 0\n1 0 1\n1 -1 0\n2 0 -1", "--format latte-h", "format=latte-h", "volume=12",
         "format=latte-v", "volume=3"},
        {"4 3\n0 0 0\n1 0 0\n0 1 0\n0 0 5", "--format palp", "format=palp", "volume=5",
         "format=4ti2-mat", "dimension=2"},
        {"2 3\n0 0\n4 0\n0 3", "--format qhull", "format=qhull", "volume=12", "format=4ti2",
         "points=3"},
        {"x y\n1 0 0\n2 4 0\n3 0 3", "--index-column", "index-column=yes", "volume=12",
         "index-column=no", "ambient_dimension=3"},
        {"i,x\n0,5\n1,9\n2,6", "--index-column", "index-column=yes", "volume=4", "index-column=no",
         "dimension=2"},
        {"0,1,2\n0.5,0,0\n1.5,0,0", "--header", "header=yes", "dimension=1", "header=no",
         "dimension=2"},
        {"site,2019,2020\nA,0,0\nB,1,0\nC,0,1", "--header", "header=yes", "points=3", "header=no",
         "points=4"},
        {"x,y,id\n0,0,1\n4,0,2\n0,3,3", "--index-column yes", "index-column=no",
         "ambient_dimension=3", "index-column=yes", "ambient_dimension=2"},
        {"a1,b\n1,3\n-1,0", "--inequalities", "inequalities", "volume=3", "format=matrix",
         "points=2"},
        {"Constraints\n1 3\n-1 0", "--inequalities", "inequalities", "volume=3", "format=matrix",
         "points=2"},
        {"cost = x^2 + y + 1", "`--variables x,y` or `--variables cost,x,y`", "variables=x,y",
         "dimension=2", "variables=cost,x,y", "dimension=3"},
        {"g*h + h*i + 1", "`--variables g,h,i` or `--variables g,h`", "variables=g,h,i",
         "ambient_dimension=3", "variables=g,h", "ambient_dimension=2"},
        {"re*im + im + 1", "--variables", "variables=re,im", "dimension=2", "variables=re",
         "dimension=1"}};
    for (size_t k = 0; k < PD_COUNT(cases); k++) {
        refuse(pd_volume, cases[k][0], "", PD_BAD_INPUT, cases[k][1]);
        for (int option = 2; option < 6; option += 2)
            expect(compute(pd_volume, cases[k][0], cases[k][option]), cases[k][option + 1]);
    }
}

TEST(doubts_and_unsupported_formats_are_refused_by_name) {
    static const char *const cases[][2] = {
        {"x^2 - 9 // 4", "`//`"},
        {"y - 1//2x", "`//`"},
        {"x^2 - Sin[2]", "function"},
        {"x - 2*Pi", "`Pi`"},
        {"x**2 + 1j", "Python"},
        {"x - 1;\ny - 2;\nEND;", "bare word"},
        {"x - 1\n7\ny - 2", "bare number"},
        {"R = ZZ/101[x]; x - 1", "finite field"},
        {"ring r = 32003,(x),dp; x;", "finite field"},
        {"ring r = 0,(x,y); x - 1", "order of monomials"},
        {"syms x y real\nx*y - 1", "assumptions"},
        {"R.<x> = GF(7)[]\nx", "finite field"},
        {"R = QQ[x,y]/(x*y); x - 1", "quotients"},
        {"R = QQ[x,y,SkewCommutative=>true]; x*y", "SkewCommutative"},
        {"R = QQ[x]; ideal(x - a)", "`a` is not among"},
        {"ideal(x - 1)\nideal(y)", "end of the file"},
        {"I = ideal(x - 1)\nJ = I + ideal(y)", "end of the file"},
        {"x - 1\n[y - 1]", "not in it"},
        {"INPUT\nhom_variable_group x,y;\nfunction f;\nf = x - y;\nEND;", "hom_variable_group"},
        {"variable_group x; function f, g; f = x;", "`g` has no definition"},
        {"DIM = 2\nCONV_SECTION\n0 0\n1 0\nEND", "PORTA"},
        {"ply\nformat ascii 1.0\nend_header\n0 0 0", "PLY"},
        {"```\n0 1\n```\n```\n2 3\n```", "second Markdown fence"},
        {"2 3 M:1\n1 0 -1\n0 1 -1\n2 3 M:1\n1 0 -1\n0 1 -1", "--each"},
        {"2 2 M\n1 1 1", "cut short"},
        {"2 2 M\n1 3 1\n0 0 0", "outside"},
        {"2 2 M\n1 1 1\n1 1 2\n0 0 0", "twice"},
        {"%%MatrixMarket matrix coordinate complex general\n1 1 0", "`complex`"},
        {"OFF\n3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2", "fewer"},
        {"1000000000 1000000000 M\n0 0 0", "limit"},
        {"R = QQ[x_1..x_999999999]; x_1", "limit"},
        {"id,x,y\na,NaN,0\nb,1,2\nc,3,4", ":2: this line is unlike"},
        {"a 0 0\nb 1 2\nc 3 1\nTotal 4 3", "input:"},
        {",x,y\n,0,0\n1,4,0\n2,0,3", "empty"},
        {"ieqs = [[0,1],[1,-1]]", "no points"},
        {"matrix(ZZ, 2, 2, [1,2,3])", "do not fit"}};
    for (size_t k = 0; k < PD_COUNT(cases); k++)
        refuse(pd_volume, cases[k][0], "", PD_BAD_INPUT, cases[k][1]);
    refuse(pd_solve, "a*x^2 - 1 + x", "", PD_BAD_INPUT, "unknowns are a, x");
    refuse(pd_mixed_volume, "a*x^2 - 1", "", PD_BAD_INPUT, "a, x");
}

TEST(sparse_matrices_stay_sparse) {
    const int size = 100000;
    pd_bytes *text = new_text();
    pd_print(text, "%d %d M\n", size, size + 1);
    for (int k = 1; k <= size; k++)
        pd_print(text, "%d %d %d\n", k, k + 1, k == size ? 6 : 1);
    pd_print(text, "0 0 0\n");
    expect(compute(pd_snf, pd_bytes_text(text), "transpose"),
           "rows=100001 columns=100000 rank=100000");

    const char *skew =
        "%%MatrixMarket matrix coordinate integer skew-symmetric\n3 3 2\n2 1 2\n3 2 4";
    expect(compute(pd_snf, skew, ""), "invariant_factors=2,2");
    expect(compute(pd_structure, skew, ""), "dimension=1 components=4");
    expect(compute(pd_snf, "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n2\n1", ""),
           "invariant_factors=1,3");
    expect(
        compute(pd_volume, "%%MatrixMarket matrix coordinate pattern general\n3 2 2\n1 1\n2 2", ""),
        "volume=1");
}

TEST(every_result_says_how_it_was_read) {
    assert_string_equal(field(compute(pd_solve, "1\nx^2 - 2im;\nTITLE", ""), "read_as"),
                        "poly: 1 polynomial in 1 unknown (x); `im` is the imaginary unit; skipped "
                        "the text after the polynomials at line 3");
    assert_string_equal(field(compute(pd_volume, ",x\n0,3\n1,5", ""), "read_as"),
                        "matrix: 2 points of 1 coordinate; skipped the header at line 1, a column "
                        "of indices at line 2");
    assert_int_equal(shell("echo '1 2 3' | polydeg degree - --toric"), 0);
    assert_holds(last_output, "read as              matrix: 3 monomials in 1 parameter\n");
}

RUN_TESTS(RUN(sample_files), RUN(one_system_from_many_programs),
          RUN(declared_variables_count_even_if_unused),
          RUN(equations_that_only_look_like_definitions), RUN(our_bertini_files_read_back),
          RUN(one_triangle_from_many_programs), RUN(each_option_that_a_refusal_offers_works),
          RUN(doubts_and_unsupported_formats_are_refused_by_name), RUN(sparse_matrices_stay_sparse),
          RUN(every_result_says_how_it_was_read))
