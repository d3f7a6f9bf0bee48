/* The verifier accepts true certificates, and no others. */
#include "tests/support.h"

typedef struct {
    char **lines;
    int first_cell, cells;
} certificate;

static certificate load(const char *path) {
    certificate file = {split(read_text(path), '\n'), 0, 0};
    while (strncmp(file.lines[file.first_cell], "cell", 4) != 0)
        file.first_cell++;
    while (strncmp(file.lines[file.first_cell + file.cells], "cell ", 5) == 0)
        file.cells++;
    return file;
}

static certificate certify(pd_computation *computation, const char *input, const char *options) {
    compute(computation, input, format("certificate=proof %s", options));
    return load("proof");
}

static certificate as_version_1(void) {
    assert_int_equal(shell("sed '1s/2/1/; /^order/d; /^weights/d' proof > older"), 0);
    return load("older");
}

/* Writes the file with one line replaced, and with the count and the total made to fit. The plain
 * check and the fast one must agree on it. */
static pd_status check_with(certificate file, int line, const char *replacement) {
    pd_bytes *text = new_text();
    for (int k = 0; k < file.first_cell + file.cells; k++)
        pd_print(text, "%s\n", k == line ? replacement : file.lines[k]);
    long count = 0, total = 0;
    for (const char *at = text->items; (at = strstr(at, "\ncell ")); at++, count++)
        total += strtol(at + 6, NULL, 10);
    pd_print(text, "cells %ld\ntotal %ld\n", count, total);
    write_text("changed", text->items);
    pd_status status = check_certificate("changed", NULL, "plain", NULL);
    assert_int_equal(check_certificate("changed", NULL, "", NULL), status);
    return status;
}

static void reject_with(certificate file, int line, const char *replacement, const char *reason) {
    assert_int_equal(check_with(file, line, replacement), PD_REJECTED);
    assert_holds(last_error.message, reason);
}

static const char *with_word(const char *line, int index, long change, bool relative) {
    pd_bytes *text = new_text();
    char **words = split(line, ' ');
    for (int k = 0; words[k]; k++)
        pd_print(text, "%s%s", k ? " " : "",
                 k == index ? format("%ld", change + (relative ? strtol(words[k], NULL, 10) : 0))
                            : words[k]);
    return text->items;
}

static int find_line(certificate file, const char *start) {
    int line = 0;
    while (strncmp(file.lines[line], start, strlen(start)) != 0)
        line++;
    return line;
}

static int word_count(const char *line) {
    int count = 0;
    while (split(line, ' ')[count])
        count++;
    return count;
}

static void mutate_cells(pd_random *random, certificate file, certificate foreign) {
    int line = file.first_cell + between(random, 0, file.cells - 1),
        size = word_count(file.lines[line]) - 2;
    const char *cell = file.lines[line];
    assert_int_equal(check_with(file, -1, ""), PD_OK);
    reject_with(file, line, "", "not listed");
    reject_with(file, line, format("%s\n%s", cell, cell), "listed twice");
    reject_with(file, line, with_word(cell, 1, 1, true), "determinant");
    reject_with(file, line, with_word(cell, size + 1, 1000, false), "out of range");
    reject_with(file, line, with_word(cell, between(random, 2, size + 1), 1, true), "cell ");

    const char *own = read_text("changed");
    for (int k = 0; k < foreign.cells; k++)
        if (!strstr(own, format("%s\n", foreign.lines[foreign.first_cell + k])) &&
            strcmp(cell, foreign.lines[foreign.first_cell + k]) != 0) {
            reject_with(file, line, format("%s\n%s", cell, foreign.lines[foreign.first_cell + k]),
                        "not a lower facet");
            break;
        }

    int lifting = find_line(file, "lifting"),
        point = (int)strtol(split(cell, ' ')[size + 1], NULL, 10);
    reject_with(file, lifting, with_word(file.lines[lifting], point + 1, -1000000, false), "cell ");
    certificate none = file;
    none.cells = 0;
    reject_with(none, -1, "", "no cells");

    for (int k = 0; k < file.cells; k++) {
        char **a = file.lines + file.first_cell + k,
             **b = file.lines + file.first_cell + between(random, 0, k), *swapped = *a;
        *a = *b;
        *b = swapped;
    }
    assert_int_equal(check_with(file, -1, ""), PD_OK);
}

TEST(false_cells_are_rejected) {
    pd_random random = {12};
    for (int round = 0; round < rounds(6); round++) {
        const char *input = round % 2 ? "@master-space 2x3" : "@master-space 2x4",
                   *options = round % 3 ? "" : "lifting-range=3";
        certificate foreign = certify(pd_degree, input, "seed=99");
        mutate_cells(&random, certify(pd_degree, input, format("seed=%d %s", round, options)),
                     foreign);
        mutate_cells(&random, as_version_1(), foreign);
    }
}

/* One thread lists a subtree in one run of lines, so every run is dropped or doubled in turn. */
TEST(whole_subtrees_cannot_be_dropped_or_doubled) {
    certificate file = certify(pd_degree, "@master-space 2x2", "threads=1");
    for (int version = 2; version > 0; version--, file = as_version_1())
        for (int first = 0; first < file.cells; first++)
            for (int length = 1; first + length <= file.cells; length++) {
                pd_bytes *twice = new_text();
                char **run = file.lines + file.first_cell + first, *kept[64];
                for (int k = 0; k < length; k++)
                    pd_print(twice, "%s\n", kept[k] = run[k]);
                pd_print(twice, "%s", *run);
                reject_with(file, file.first_cell + first, twice->items, "listed twice");
                for (int k = 0; k < length; k++)
                    run[k] = "";
                reject_with(file, -1, "", length < file.cells ? "not listed" : "no cells");
                memcpy(run, kept, (size_t)length * sizeof *run);
            }
}

TEST(the_tree_must_be_one) {
    certificate file = certify(pd_volume, "0 0\n2 0\n4 0\n0 3\n4 3\n2 5", "threads=1");
    int order = find_line(file, "order"), weights = find_line(file, "weights");
    const char *root = file.lines[file.first_cell];
    reject_with(file, file.first_cell, format("%s\n%s", root, root), "holds q is listed twice");
    reject_with(file, file.first_cell, "", "holds q is not listed");
    reject_with(file, weights, "weights 1 1 1 0 0 0", "not generic");
    reject_with(file, weights, "weights 1 0 0 1 0 0", "a generic q");
    reject_with(file, weights, "weights 1 0 -9 1 0 0", "outside");
    reject_with(file, order, "order 0 1 2 3 4 4", "twice");
    reject_with(file, order, "order 0 1 2 3 4 6", "in range");

    /* Any tree will do, even where q without its deltas lies on a facet. */
    assert_int_equal(check_with(file, order, "order 5 3 1 0 2 4"), PD_OK);
    for (int k = 1; k < 9; k++)
        assert_int_equal(
            check_with(file, weights, format("weights %d 0 0 %d 1 0", 1 + k % 3, 1 + k / 3)),
            PD_OK);
}

/* Entries around the bound of a byte, heights around that of a word, ties, and both kinds of key.
 */
TEST(every_kind_of_number_is_verified) {
    pd_random random = {5};
    for (int round = 0; round < rounds(60); round++) {
        int dimension = between(&random, 1, 5), count = round % 4 ? 16 : dimension > 3 ? 70 : 170;
        const char *input = random_rows(&random, count, dimension,
                                        dimension > 2 ? 1 + round % 3 : 2 + round % 40, 0);
        const char *range =
            (const char *[]){"1", "7", "2000", "35184372088832"}[between(&random, 0, 3)];
        expect(compute(pd_volume, input,
                       format("verify glpk=%s lifting-range=%s", round % 5 ? "off" : "all", range)),
               format("verified=true volume=%s",
                      field(compute(pd_volume, input, "method=descent"), "volume")));
        certificate file = certify(pd_volume, input, format("lifting-range=%s", range));
        reject_with(file, file.first_cell + between(&random, 0, file.cells - 1), "",
                    "completeness");
    }
}

TEST(constraints_are_tied_to_their_vertices) {
    const char *input = "x >= 0; y >= 0; x <= 2; y < 3; x + y <= 4; z = x + 1/2; w >= y; w <= y";
    const pd_value *verdict;
    certificate file = certify(pd_volume, input, "");
    assert_int_equal(check_certificate("proof", input, "", &verdict), PD_OK);
    expect(verdict, "value=11 constraints=8 points=5 dimension=2 input_checked=true");
    assert_int_equal(check_certificate("proof", format("%s; x <= 1", input), "", NULL),
                     PD_REJECTED);

    int first = find_line(file, "constraint "), multipliers = find_line(file, "multipliers");
    reject_with(file, first + 4, with_word(file.lines[first + 4], 2, -1, true), "violates");
    reject_with(file, first + 4, with_word(file.lines[first + 4], 2, 1, true),
                "a vertex is missing");
    reject_with(file, first + 5, with_word(file.lines[first + 5], 2, 1, true), "violates");
    reject_with(file, first + 5, format("constraint >=%s", strchr(file.lines[first + 5], '=') + 1),
                "dimensions");
    reject_with(file, first + 6, format("constraint >%s", strchr(file.lines[first + 6], '=') + 1),
                "strict");
    reject_with(file, multipliers, "multipliers 0 0 0 0 0 0 0 0", "dimensions");
    reject_with(file, multipliers, "multipliers 0 0 0 0 0 0 1 0", "does not cancel");
    reject_with(file, multipliers, "multipliers 0 0 0 0 0 0 -1 -1", "negative");
    reject_with(file, multipliers, "multipliers 1 0 1 0 0 0 1 1", "add up to 0");

    /* A true proof for a triangle, passed off as one for the square around it. */
    file = certify(pd_volume, "x >= 0; y >= 0; x <= 1; y <= 1; x + y <= 1", "");
    reject_with(file, find_line(file, "multipliers") - 1, "constraint >= 2 -1 -1",
                "a vertex is missing");
}

TEST(an_empty_region_has_multipliers) {
    const char *inputs[] = {"x + y >= 3; x <= 1; y <= 1", "x > 0; y >= 0; x + y <= 0",
                            "x + y = 1; x + y = 2; x >= 0"};
    for (size_t k = 0; k < PD_COUNT(inputs); k++) {
        expect(compute(pd_volume, inputs[k], "verify"),
               "volume=0 verified=true verification.input_checked=true");
        certificate file = certify(pd_volume, inputs[k], "");
        reject_with(file, find_line(file, "multipliers"), "multipliers 0 0 0", "no contradiction");
    }
    certificate file = certify(pd_volume, inputs[1], "");
    reject_with(file, find_line(file, "constraint >"), "constraint >= 0 1 0", "no contradiction");
}

TEST(verify_writes_no_file_and_can_be_stopped) {
    assert_int_equal(shell("TMPDIR=/missing polydeg degree --master-space 3x4 --verify --glpk off "
                           "--threads 3 --json"),
                     0);
    expect(output_json(), "degree=26762 verified=true");
    assert_int_equal(
        shell("polydeg degree --master-space 5x5 --method walk --verify --time-limit 0.6 --json"),
        4);
    expect(output_json(), "degree=none");
    const pd_value *result;
    assert_int_equal(attempt_until("faces checked", 0, pd_degree, "@master-space 3x7",
                                   "verify threads=1", &result),
                     PD_INCOMPLETE);
    expect(result, "degree=none lower_bound=111135118 verified=false");
}

TEST(false_steps_are_rejected) {
    certificate file =
        certify(pd_degree, "x^2*y^2 = (1+i)/3*z^4*w; x*y*w = 6*z; x^4*y^4 = 2*i/9*z^8*w^2", "");
    static const char *const steps[][2] = {
        {"P ", "Smith form"},          {"Q ", "Smith form"},
        {"factors", "Smith form"},     {"equation ", "consistency"},
        {"base ", "consistency"},      {"powers", "consistency"},
        {"point ", "points: point 0"}, {"points", "points:"},
        {"dimension", "points:"},      {"rank", "line "}};

    for (size_t k = 0; k < PD_COUNT(steps); k++)
        reject_with(file, find_line(file, steps[k][0]),
                    with_word(file.lines[find_line(file, steps[k][0])], 1, 1, true), steps[k][1]);
    reject_with(file, 0, "polydeg-certificate 4", "version");
    int last_row = find_line(file, "Q ") - 1;
    reject_with(file, last_row, "P 0 0 0 0", "P is not unimodular");
    reject_with(file, find_line(file, "point ") + 2, "", "point");
    file = certify(pd_volume, "0 0 1\n2 1/2 1\n1 3 1\n5 5 1\n1 1 1", "");
    reject_with(file, find_line(file, "scale"), "scale 3", "scaling");
    reject_with(file, find_line(file, "U "), "U 2 0 0", "unimodular");
    reject_with(file, find_line(file, "input ") + 1, "input 2 1/2 2", "outside the span");
    file = certify(pd_degree, "x*y = 1; x^2*y^2 = 3", "");
    assert_int_equal(check_with(file, -1, ""), PD_OK);
    reject_with(file, find_line(file, "relation"), "relation 1 1", "A u is not 0");
    reject_with(file, find_line(file, "equation ") + 1, "equation 1 0 2 2", "b^u is 1");
}

TEST(a_file_cut_short_is_rejected) {
    for (int compact = 0; compact < 2; compact++) {
        const char *name = compact ? "proof.zst" : "proof";
        compute(pd_degree, "@master-space 1x3", format("certificate=%s", name));
        assert_int_equal(shell("wc -c < %s", name), 0);
        const char *content = read_text(name);
        for (size_t length = strtoul(last_output, NULL, 10); length-- > 0;) {
            write_bytes("cut", content, length);
            assert_int_equal(check_certificate("cut", NULL, "glpk=off", NULL), PD_REJECTED);
        }
    }
}

TEST(the_input_is_compared) {
    const pd_value *verdict;
    compute(pd_degree, "x^2 - 2*y^3", "certificate=proof.zst");
    assert_int_equal(check_certificate("proof.zst", "a^2 = 2 b^3", "", &verdict), PD_OK);
    expect(verdict, "verified=true value=3 input_checked=true");
    assert_int_equal(check_certificate("proof.zst", "x^2 - 3*y^3", "", NULL), PD_REJECTED);
    assert_holds(last_error.message, "another problem");
}

TEST(glpk_reports_what_it_checked) {
    const pd_value *verdict;
    const pd_value *result =
        compute(pd_degree, "@master-space 3x4", "certificate=proof.zst lifting-range=4");
    assert_int_equal(check_certificate("proof.zst", NULL, "glpk=sample threads=3", &verdict),
                     PD_OK);
    assert_true(strtod(field(verdict, "glpk_cells"), NULL) > 1000 &&
                strtod(field(verdict, "glpk_cells"), NULL) < strtod(field(result, "cells"), NULL));
    assert_int_equal(shell("test $(wc -c < proof.zst) -le $((6 * %s))", field(result, "cells")), 0);
    expect(compute(pd_volume, "0 0\n1e20 1\n3 1e20\n1e20 1e20", "verify"),
           "verified=true verification.glpk_cells=0 verification.glpk_skipped=2");
    expect(compute(pd_volume, "0 0\n1 0\n0 1\n1 1", "verify lifting-range=1"),
           "verification.glpk_cells=2");
}

TEST(the_verifier_catches_single_precision) {
    const char *input = "3898 9709\n8916 2136\n6061 9894\n7766 9516\n1073 9922\n215 7687\n";
    const pd_value *rounded = compute(pd_volume, input, "arith=f32 certificate=proof");
    assert_string_not_equal(field(rounded, "volume"),
                            field(compute(pd_volume, input, "verify"), "volume"));
    assert_int_equal(shell("polydeg verify proof"), 1);
    assert_int_equal(strncmp(last_output, "REJECTED: cell ", 15), 0);
    assert_int_equal(attempt(pd_volume, input, "arith=f32 verify", &rounded), PD_REJECTED);
    expect(rounded, "volume=none verified=false");
}

TEST(the_verifier_stands_alone) {
    assert_int_equal(
        shell("find " SOURCE_DIR "/verify -type f -exec cat {} + | grep '^ *# *include' | sort -u"),
        0);
    for (char **line = split(last_output, '\n'); *line; line++)
        if (!strstr(*line, "\"verify/"))
            assert_holds(
                "assert.h math.h gmp.h glpk.h inttypes.h pthread.h setjmp.h stdarg.h stdatomic.h "
                "stdbool.h stddef.h "
                "stdint.h stdio.h stdlib.h string.h time.h",
                split(split(*line, '<')[1], '>')[0]);

    assert_int_equal(
        shell("nm -u $(find " BUILD_DIR " -path '*polydeg_verifier.dir*' -name '*.o')"), 0);
    assert_holds(last_output, "glp_simplex");
    assert_null(strstr(last_output, " pd_"));
    assert_null(strstr(last_output, "fmpz"));
}

static void expect_stored_value(const char *name, const char *value) {
    const pd_value *verdict;
    assert_int_equal(
        check_certificate(format(SOURCE_DIR "/tests/fixtures/%s", name), NULL, "", &verdict),
        PD_OK);
    expect(verdict, format("value=%s", value));
}

/* Every later release must pass this with these same files. */
TEST(stored_files_of_version_1_open) {
    const char *names[] = {"degree-1.txt", "degree-1.zst", "inconsistent-1.txt", "volume-1.txt"},
               *values[] = {"92", "92", "0", "25/2"};
    for (size_t k = 0; k < PD_COUNT(names); k++)
        expect_stored_value(names[k], values[k]);

    assert_int_equal(shell("cp " SOURCE_DIR "/tests/fixtures/resumed-1.* ."), 0);
    expect(compute(pd_degree, "@master-space 3x4",
                   "checkpoint=resumed-1.checkpoint certificate=resumed-1.zst verify glpk=off"),
           "degree=26762 resumed=true verified=true");
}

TEST(stored_files_of_version_2_open) {
    const char *names[] = {"degree-2.txt", "degree-2.zst", "region-2.txt", "empty-region-2.txt"},
               *values[] = {"92", "92", "11", "0"};
    for (size_t k = 0; k < PD_COUNT(names); k++)
        expect_stored_value(names[k], values[k]);
}

TEST(stored_files_of_version_3_open) {
    const char *names[] = {"degree-3.zst", "volume-3.txt", "region-3.txt", "empty-region-3.txt"},
               *values[] = {"92", "25/2", "8", "0"};
    for (size_t k = 0; k < PD_COUNT(names); k++)
        expect_stored_value(names[k], values[k]);
}

TEST(the_plain_check_agrees_with_the_fast_one) {
    pd_random random = {31};
    for (int round = 0; round < rounds(60); round++) {
        const char *points = random_rows(&random, between(&random, 2, 14), between(&random, 1, 4),
                                         round % 2 ? 2 : 50, round % 5 ? 0 : 40);
        const pd_value *result = compute(
                           pd_volume, points,
                           format("certificate=proof.zst lifting-range=%d", round % 3 ? 1000 : 2)),
                       *verdict;
        assert_int_equal(check_certificate("proof.zst", points, "plain", &verdict), PD_OK);
        expect(verdict,
               format("value=%s cells=%s", field(result, "volume"), field(result, "cells")));
    }
}

TEST(a_checkpoint_of_version_2_resumes) {
    assert_int_equal(shell("cp " SOURCE_DIR "/tests/fixtures/resumed-2.* ."), 0);
    expect(compute(pd_degree, "@master-space 3x5",
                   "checkpoint=resumed-2.checkpoint certificate=resumed-2.zst"),
           "degree=437038 resumed=true");
    assert_int_equal(shell("polydeg verify resumed-2.zst --glpk off"), 0);
}

RUN_TESTS(RUN(false_cells_are_rejected), RUN(whole_subtrees_cannot_be_dropped_or_doubled),
          RUN(the_tree_must_be_one), RUN(every_kind_of_number_is_verified),
          RUN(constraints_are_tied_to_their_vertices), RUN(an_empty_region_has_multipliers),
          RUN(verify_writes_no_file_and_can_be_stopped), RUN(false_steps_are_rejected),
          RUN(stored_files_of_version_2_open), RUN(stored_files_of_version_3_open),
          RUN(the_plain_check_agrees_with_the_fast_one), RUN(a_file_cut_short_is_rejected),
          RUN(the_input_is_compared), RUN(glpk_reports_what_it_checked),
          RUN(the_verifier_catches_single_precision), RUN(the_verifier_stands_alone),
          RUN(stored_files_of_version_1_open), RUN(a_checkpoint_of_version_2_resumes))
