/* Texts that could be misread: each is read rightly, asked about, or named in a note. */
#include "tests/support.h"

#define TRIANGLE_LP "Maximize\n obj: x + y\nSubject To\n c: x + 2 y <= 4\n"

TEST(one_polytope_has_one_volume_in_every_layout_and_format) {
    static const char *const texts[][2] = {
        {"-1 0 0\n0 -1 0\n1 2 4", "layout=linprog"},
        {"-1 0 0\n0 -1 0\n1 2 -4", "layout=qhull"},
        {"0 1 0\n0 0 1\n4 -1 -2", "layout=cdd"},
        {"3 2  Equations of P\n1 0 0\n0 1 0\n-1 -2 4", ""},
        {"2 3  Normal form of vertices of P\n0 4 0\n0 0 2", ""},
        {"2 1\n1 0.5\n3\n3\n-1 0 0\n0 -1 0\n1 2 -4", ""},
        {"x, y >= 0 && +x + 2y <= 4; x <= inf\ny >= -inf", ""},
        {TRIANGLE_LP "End\n", ""},
        {"\\ a comment\nmin\n x\nst\n -0.1 x - 0.2 y >= -0.4\n z = 0\nbounds\n z free\nend\n", ""},
        {"NAME t\nROWS\n N z\n L c\nCOLUMNS\n x z 1 c 1\n y c 2\nRHS\n r c 4\nENDATA\n", ""},
        {"x,point_id,y\n0,7,0\n4,8,0\n0,9,2\n", "index-column=yes"},
        {"amb_space 2 vertices 3 0 0 1 4 0 1 0 2 1 NoGradingDenom verbose Projection", ""},
    };
    for (size_t k = 0; k < PD_COUNT(texts); k++)
        expect(compute(pd_volume, texts[k][0], texts[k][1]), "dimension=2 volume=8");
}

TEST(what_is_not_read_is_refused_by_its_name) {
    static const char *const texts[][2] = {
        {TRIANGLE_LP "General\n x\nEnd\n", "integer"},
        {TRIANGLE_LP " d: x + <= 1\nEnd\n", "input:5"},
        {"x,point_id,y\n0,7,0\n4,8,0\n0,9,2\n", "--index-column"},
        {"5 1 1 1 1 1\n6 1 1 1 1 2\n", "weight systems"},
        {"\x93NUMPY\1", "savetxt"},
        {"MATLAB 5.0 MAT-file", "writematrix"},
        {" <?xml version='1.0'?>\n<sbml>", "LP or MPS"},
        {"0 0\n1 sqrt(3)\n2 0", "decimal"},
        {"A = [[1, 0], [0, 1]]\nb = [1, 1]", "apart"},
        {"\x1F\x8B\x08\x01\x01", "gzip"},
    };
    for (size_t k = 0; k < PD_COUNT(texts); k++)
        refuse(pd_volume, texts[k][0], "", PD_BAD_INPUT, texts[k][1]);
}

TEST(a_doubtful_reading_gets_a_note) {
    static const char *const texts[][3] = {
        {"-1 0 0\n0 -1 0\n1 2 -4", "inequalities", "--layout qhull"},
        {"0 0\n1 0\n0 1\n\n5 5\n6 5\n5 6", "", "--each"},
        {"a 0 0\na 1 0\nb 0 1\nb 5 5", "", "--each"},
        {"0 <= x <= 3; x = 3y; 0.333333x = y", "", "--tolerance"},
    };
    for (size_t k = 0; k < PD_COUNT(texts); k++) {
        last_note = "";
        compute(pd_volume, texts[k][0], texts[k][1]);
        assert_holds(last_note, texts[k][2]);
    }
}

TEST(a_tolerance_drops_only_what_is_within_it) {
    const char *text = "0 <= x <= 3; x = 3y; 0.333333x = y";
    expect(compute(pd_volume, text, "tolerance=1e-5"),
           "dimension=1 volume=1 exact=false dropped_equations=1");
    expect(compute(pd_volume, text, "tolerance=1e-9"), "dimension=0 dropped_equations=0");
    refuse(pd_volume, text, "tolerance=1e-5 verify", PD_BAD_INPUT, "no proof");
}

TEST(compressed_members_are_read_to_the_last) {
    assert_int_equal(
        shell("echo 0 | gzip > a.gz && echo 7 | gzip >> a.gz && head -c -3 a.gz > b.gz"), 0);
    expect(compute(pd_volume, "<a.gz", ""), "volume=7");
    refuse(pd_volume, "<b.gz", "", PD_BAD_INPUT, "cut short");
}

RUN_TESTS(RUN(one_polytope_has_one_volume_in_every_layout_and_format),
          RUN(what_is_not_read_is_refused_by_its_name), RUN(a_doubtful_reading_gets_a_note),
          RUN(a_tolerance_drops_only_what_is_within_it),
          RUN(compressed_members_are_read_to_the_last))
