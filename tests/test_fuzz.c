/* Damaged inputs and certificates. */
#include "tests/support.h"

#include "core/store/cell_codec.h"

static const char *const pieces[] = {
    "-",  "^",      "(",  ")", "[",   "]",    "{",           "}",          ";",
    ",",  "\n",     " ",  "0", "1",   "-1",   "99999999999", "2147483647", "1e308",
    "/",  "**",     "=",  "i", "x",   "_{",   "\"",          "\xFF",       "\xE2\x88",
    "/*", "sparse", "..", ":", "end", "\n\n", "transpose",   "*****"};

static pd_bytes *mutate(pd_random *random, const char *original, size_t size) {
    pd_bytes *text = new_text();
    pd_put(text, original, size);
    for (int changes = between(random, 1, 4); changes > 0 && text->count > 1; changes--) {
        pd_bytes *changed = new_text();
        size_t at = pd_random_below(random, text->count);
        size_t span = 1 + pd_random_below(random, 1U << between(random, 0, 5));
        span = FLINT_MIN(span, text->count - at);
        int kind = between(random, 0, 4);
        pd_put(changed, text->items, at + (kind == 0 ? span : 0));
        if (kind == 1 || kind == 2)
            pd_print(changed, "%s", pieces[between(random, 0, PD_COUNT(pieces) - 1)]);
        if (kind == 3)
            pd_put(changed, &(char){(char)(text->items[at] ^ 1 << between(random, 0, 7))}, 1);
        size_t skipped = kind == 4 ? span : kind >= 2;
        pd_put(changed, text->items + at + skipped, text->count - at - skipped);
        text = changed;
    }
    return text;
}

TEST(no_input_breaks_a_reader) {
    static const char *const seeds[][2] = {
        {"poly", "2\n(x+1)^2*y - 3/2*z_{1,2} = 1e-3*i;\nx[1]**-2 - y;\nfree text"},
        {"poly", "R = QQ[x,y]; I = ideal(x^2*y-1, x-y)"},
        {"gfan", "Q[a,b1]{a2b1-3/2,ab1^-2+1}"},
        {"gfan", "{ab-c,b+a}"},
        {"matrix", "title\nx;y\n1,5;2\n-3;4;\n0;1"},
        {"matrix", "1\t2\t3\n4\t5\t6"},
        {"matrix", "matrix {{1,2},{3,4/5}}"},
        {"4ti2-mat", "2 3\n1 1 1\n0 1 2\n"},
        {"normaliz", "amb_space 3\ncone 2 sparse 1:1 3:2; 2..3:1;\ngrading unit_vector 3\nVolume"},
        {"normaliz", "amb_space auto vertices transpose [[1,2],[0,1],[1,1]]"},
        {"normaliz", "2 2\n1 0\n0 1\nintegral_closure 1 2 1 1 grading"},
        {"ext", "V-representation\nbegin\n2 3 rational\n1 0 1/2\n1 2 3\nend\n"},
        {"poly", "0 <= x <= 2; y >= 0\n; x + 2*y < 3/2; z = x"},
        {"ext", "linearity 1 3\nbegin\n3 3 real\n1 0 .5\n1 -2 3\n0 1 1\nend\n"},
        {"normaliz",
         "amb_space 3 hom_constraints 1 2 3 <= 6 signs 1 1 0 inhom_equations 1 0 0 1 -1"},
        {"normaliz", "amb_space 2 constraints 1 symbolic x[1] + 2x[2] <= 3; nonnegative"},
        {"latte-h", "2 3\n6 -2 -3\n0 1 -1\nlinearity 1 2\nnonnegative 2 1 2"},
        {"latte-v", "3 3\n1 0 0\n2 6 0\n1 0 2"},
        {"polymake", "FACETS\n0 1 0\n1 -1 0\n\nEQUATIONS\n1 0 -1\n"},
        {"polymake",
         "{\"_type\":\"polytope::Polytope\",\"POINTS\":[{\"0\":1},[1,\"1/2\"],{\"cols\":2}]}"},
        {"poly", "R = QQ[x_(1,1)..x_(2,2), a..c, Degrees=>{1,2}]\nf = a*b - 1//2\nI = ideal(f, c) "
                 "-- note\ndim I"},
        {"poly", "ring r = 0,(x(1..2),y),dp; poly f = x(1)*y; ideal i = f-1, y;"},
        {"poly", "```\n@var x[1:2]\nx, y = symbols('u v')\nR, z = polynomial_ring(QQ, \"z\" => "
                 "1:2)\n[Eq(u, 2im)]\n```"},
        {"poly", "f1 = x^2 + y - 1\nf2 = x*y - 2"},
        {"poly", "Ideal (a - b) of Polynomial Ring in a, b over Rational Field"},
        {"msolve", "x, y\n0\nx^2-1,\nx*y-2"},
        {"bertini",
         "CONFIG\nA: 1;\nEND;\nINPUT\nvariable_group x;\nfunction f;\nc = 2;\nf = x - c*I;\nEND;"},
        {"matrix", "\"\",\"x\",\"y\"\n\"a\",0,0\n\"b\",1,2\n"},
        {"matrix", "  0 1\n0 5 6\n1 7 8\n"},
        {"matrix", "|  | x | y |\n|--|--|--|\n| 0 | 1 | 2 |\n| 1 | 3 | 4 |"},
        {"matrix", "0,1,oak\n2,3,\"elm\"\n"},
        {"matrix", "matrix(ZZ, 2, 2, [1,2,3,4])"},
        {"palp", "2 3 M:4\n1 0 -1\n0 1 -1"},
        {"qhull", "2 rbox\n3\n0 0\n1 0\n0 1"},
        {"off", "COFF\n2 1 0\n0 0 0 9\n1 2 3 9\n2 0 1"},
        {"mtx", "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 -1"},
        {"mtx", "%%MatrixMarket matrix array real general\n1 2\n.5\n2"},
        {"sms", "2 2 M\n1 2 3\n2 1 -1\n0 0 0"},
        {"topcom", "[[0,0,1],[1,0,1],[0,1,1]] [[1,2,0]]"},
        {"supports", "[[0,1],[2,0]]\n[[1,1],[0,0]]\n"},
        {"lp", "Maximize\n obj: x + y\nSubject To\n c: x + 2 y <= 4\nBounds\n -1 <= x <= 3\nEnd\n"},
        {"mps", "NAME a\nROWS\n N z\n L c\nCOLUMNS\n x z 1 c 1\n y c 2\nRHS\n r c 4\nRANGES\n r c "
                "2\nBOUNDS\n UP b x 3\nENDATA\n"},
        {"qhull", "2 1\n0 0\n3\n3\n-1 0 -1\n0 -1 -1\n1 1 -1\n"},
        {"palp", "3 2  Equations of P\n1 0 1\n0 1 1\n-1 -1 1\n"},
        {"poly", "x, y >= 0 && +x + y <= 2; -inf <= z <= 1\nz >= 0"},
        {"polymake", "POINTS\n(3) (0 1)\n(3) (0 1) (2 4)\n1 1 0\n\nVOLUME\n==UNDEF==\n"},
        {"matrix", "x,polytope_id,y\n0,1,0\n\n1,1,0\n0,2,1\n"},
    };
    pd_random random = {13};
    int accepted = 0, count = rounds(10000);

    for (int round = 0; round < count; round++) {
        const char *const *seed = seeds[round % PD_COUNT(seeds)];
        const pd_bytes *text = mutate(&random, seed[1], strlen(seed[1]));
        write_bytes("input", pd_bytes_text(text), text->count);
        pd_computation *computation =
            (pd_computation *[]){pd_volume, pd_structure, pd_write}[between(&random, 0, 2)];
        pd_status status =
            attempt(computation, "<input",
                    format("threads=1 format=%s", between(&random, 0, 1) ? "auto" : seed[0]), NULL);
        if (status != PD_OK &&
            (status != PD_BAD_INPUT || strncmp(last_error.message, "input", 5) != 0))
            fail_msg("%s\ngave %d: %s", pd_bytes_text(text), status, last_error.message);
        accepted += status == PD_OK;
    }
    assert_true(accepted > count / 50 && accepted < count / 2);
}

static void count_line(void *count, const char *line) {
    assert_int_equal(strtol(line, NULL, 10), (*(long *)count)++);
    assert_null(strchr(line, '\n'));
}

TEST(no_list_breaks_its_cutter) {
    static const char *const seeds[] = {
        "title\n2 3 M:1\n1 0 -1\n0 1 -1\n2 3\n1 0 -2\n0 1 -1\n#poly=2\n",
        "hull\nbegin\n1 2 real\n1 3\nend\nlinearity 1 1\nbegin\n1 2 real\n1 1\nend\n",
        "[[[0,0],[1,0],[0,1]], [(0,\"1/2\"),(2,0)], # so\n \"0 0\\n1 1\"]",
        "id,\"site\",x\n1,a,0\n2,\"b, c\",1\n3,a,5\n4,\"b, c\",7\n",
        "x y\n0 0\n1 0\n# next\n2 0\n0 2\n\nx y\n1 1\n",
        "amb_space 1\n\nvertices 2 0 1 3 1\namb_space 1 vertices 1 0 1\n"};
    pd_random random = {15};
    pd_options *options = options_of("threads=1");
    int accepted = 0, count = rounds(3000);
    for (int round = 0; round < count; round++) {
        const char *seed = seeds[round % PD_COUNT(seeds)];
        pd_bytes *text = mutate(&random, seed, strlen(seed));
        if (round % 7 == 0) {
            pd_compress_tail(text, 0);
            text = round % 2 ? mutate(&random, text->items, text->count) : text;
        }
        write_bytes("input", pd_bytes_text(text), text->count);
        long lines = 0;
        pd_status status = pd_each("volume", (const char *[]){"input"}, 1, false, options,
                                   count_line, &lines, NULL);
        assert_true(lines > 0 && (status == PD_OK || status == PD_BAD_INPUT));
        accepted += status == PD_OK;
    }
    assert_true(accepted > count / 50 && accepted < count / 2);
    pd_options_free(options);
}

TEST(no_damage_to_a_compressed_file_changes_its_value) {
    pd_random random = {16};
    assert_int_equal(shell("seq 300 | gzip > good"), 0);
    FILE *file = fopen("good", "rb");
    char bytes[2000];
    size_t size = fread(bytes, 1, sizeof bytes, file);
    assert_int_equal(fclose(file), 0);
    for (int round = 0; round < rounds(500); round++) {
        const pd_bytes *damaged = mutate(&random, bytes, size);
        write_bytes("input", pd_bytes_text(damaged), damaged->count);
        const pd_value *result;
        pd_status status = attempt(pd_volume, "<input", "threads=1", &result);
        if (status == PD_OK)
            expect(result, "volume=299");
        else
            assert_int_equal(status, PD_BAD_INPUT);
    }
}

static const pd_bytes *inflated(const char *path) {
    pd_bytes *text = new_text();
    pd_inflater *file;
    unsigned char block[4096];
    assert_int_equal(pd_inflater_open(test_arena(), path, &file, NULL), PD_OK);
    for (long got; (got = pd_inflate(file, block, sizeof block)) > 0;)
        pd_put(text, block, (size_t)got);
    return text;
}

/* Without the lines of the tree. */
static const pd_bytes *as_version_1(const pd_bytes *file) {
    pd_bytes *text = new_text();
    const char *start = pd_bytes_text(file), *tree = strstr(start, "\norder ");
    const char *end = tree ? strchr(strstr(tree, "\nweights ") + 1, '\n') : start;
    pd_put(text, start, tree ? (size_t)(tree - start) : 0);
    pd_put(text, end, file->count - (size_t)(end - start));
    strchr(text->items, '\n')[-1] = '1';
    write_bytes("older", text->items, text->count);
    assert_int_equal(check_certificate("older", NULL, "", NULL), PD_OK);
    return text;
}

/* A changed file may still be a true proof, but then of a value that follows from its own problem.
 */
TEST(no_file_breaks_the_verifier) {
    static const char *const seeds[][2] = {
        {"x^2*y = (1+i)*z^3; x^4*y^2 = 2*i*z^6; w^2 = 3*x*y", "a.txt"},
        {"@master-space 2x2", "b.zst"},
        {"x = 2; x^2 = 3", "c.txt"},
        {"0 0 1\n2 1/2 1\n1 3 1\n5e9 5 1", "d.zst"},
        {"x >= 0; y > 0; x + 2*y <= 3; x <= 2; z >= x; z <= x", "e.txt"},
        {"x + y >= 3; x <= 1; y < 2", "f.txt"}};
    pd_random random = {14};

    for (size_t k = 0; k < PD_COUNT(seeds); k++) {
        const char *value = field(compute(k < 3 ? pd_degree : pd_volume, seeds[k][0],
                                          format("certificate=%s", seeds[k][1])),
                                  k < 3 ? "degree" : "volume");
        const pd_bytes *versions[] = {inflated(seeds[k][1]), NULL, NULL};
        compute(k < 3 ? pd_degree : pd_volume, seeds[k][0], "method=descent certificate=faces");
        versions[2] = inflated("faces");
        versions[1] = k < 4 ? as_version_1(versions[0]) : versions[0];
        for (int round = 0; round < rounds(1000); round++) {
            const pd_bytes *original = versions[round % 5 % 3 == 1 ? 2 : round % 3 == 0];
            pd_bytes *text = mutate(&random, original->items, original->count);
            if (round % 10 == 0) {
                pd_compress_tail(text, 0);
                text = mutate(&random, text->items, text->count);
            }
            write_bytes("changed", pd_bytes_text(text), text->count);
            const pd_value *verdict;
            pd_status status =
                check_certificate("changed", round % 2 ? seeds[k][0] : NULL, "threads=1", &verdict);
            assert_true(status == PD_OK || status == PD_REJECTED);
            if (status == PD_OK && round % 2)
                expect(verdict, format("value=%s", value));
        }
    }

    write_text("huge", "polydeg-certificate 1\nproblem degree\nvariables 2000000000\nequations "
                       "0\nclaim consistent\nrank 0\nfactors\n");
    assert_int_equal(check_certificate("huge", NULL, "", NULL), PD_REJECTED);
}

RUN_TESTS(RUN(no_input_breaks_a_reader), RUN(no_list_breaks_its_cutter),
          RUN(no_damage_to_a_compressed_file_changes_its_value), RUN(no_file_breaks_the_verifier))
