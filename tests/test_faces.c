/* A certificate by faces is accepted exactly when its list holds every facet. */
#include "tests/support.h"

#include "core/store/cell_codec.h"

typedef struct {
    const char *head; /* all before the first facet */
    char **facets;
    int count;
    const char *total;
} certificate;

static certificate certify(pd_computation *computation, const char *input) {
    compute(computation, input, "method=descent certificate=proof threads=1");
    const char *text = read_text("proof"), *first = strstr(text, "\nfacet") + 1;
    certificate file = {format("%.*s", (int)(first - text), text), split(first, '\n')};
    while (strncmp(file.facets[file.count], "facet ", 6) == 0)
        file.count++;
    file.total = file.facets[file.count + 1] + strlen("total ");
    return file;
}

/* GLPK is off, so that the descent alone must find every fault. Its two forms must agree. */
static pd_status check_list(certificate file, const char *lines, const char *total) {
    int count = 0;
    for (const char *at = lines; (at = strstr(at, "facet ")); at++)
        count++;
    write_text("changed", format("%s%sfacets %d\ntotal %s\n", file.head, lines, count, total));
    pd_status status = check_certificate("changed", NULL, "glpk=off threads=1 plain", NULL);
    assert_int_equal(check_certificate("changed", NULL, "glpk=off threads=1", NULL), status);
    return status;
}

static const char *all_but(certificate file, int dropped) {
    pd_bytes *lines = new_text();
    for (int k = 0; k < file.count; k++)
        if (k != dropped)
            pd_print(lines, "%s\n", file.facets[k]);
    return pd_bytes_text(lines);
}

/* The form a first + b second, with `shift` added to its constant. */
static const char *combine(long a, const char *first, long b, const char *second, long shift) {
    char **x = split(first, ' '), **y = split(second, ' ');
    pd_bytes *line = new_text();
    pd_print(line, "facet");
    for (int k = 1; x[k]; k++)
        pd_print(line, " %ld",
                 a * strtol(x[k], NULL, 10) + b * strtol(y[k], NULL, 10) + (k == 1) * shift);
    return format("%s\n", line->items);
}

/* The sum of two forms cuts out the intersection of their faces. */
static const char *ridges_of(certificate file, int facet) {
    pd_bytes *lines = new_text();
    for (int k = 0; k < file.count; k++)
        if (k != facet)
            pd_print(lines, "%s", combine(1, file.facets[facet], 1, file.facets[k], 0));
    return pd_bytes_text(lines);
}

/* The reason shows that no total would pass, which small ones then confirm. */
static void reject_list(certificate file, const char *lines) {
    long total = strtol(file.total, NULL, 10);
    assert_int_equal(check_list(file, lines, file.total), PD_REJECTED);
    assert_null(strstr(last_error.message, "total"));
    for (long other = 0; total <= 12 && other < total; other++)
        assert_int_equal(check_list(file, lines, format("%ld", other)), PD_REJECTED);
}

static void mutate_facet(certificate file, int facet) {
    const char *rest = all_but(file, facet), *own = file.facets[facet];
    reject_list(file, rest);
    reject_list(file, format("%s%s", rest, ridges_of(file, facet)));
    reject_list(file, format("%s%s", rest, combine(1, own, 0, own, 1)));
    reject_list(file, format("%s%s", rest, combine(1, own, 0, own, -1)));
    reject_list(file, format("%s%s", rest, combine(-1, own, 0, own, 0)));
    const char *more = format("%s%s%s%s%s", combine(6, own, 0, own, 0), ridges_of(file, facet),
                              rest, combine(5, own, 0, own, 0), combine(0, own, 0, own, 0));
    assert_int_equal(check_list(file, more, file.total), PD_OK);
    assert_int_equal(check_list(file, more, format("%ld", 2 * strtol(file.total, NULL, 10))),
                     PD_REJECTED);
}

#define OCTAHEDRON "1 0 0\n-1 0 0\n0 1 0\n0 -1 0\n0 0 1\n0 0 -1"

/* The first two are the cases in which a discarded face, used again, proves 6 and 1. A simplex
 * passes with a facet less if it is known by the count of its points. */
TEST(no_facet_of_a_small_polytope_can_be_spared) {
    static const char *const inputs[] = {OCTAHEDRON,
                                         "0 0\n1 0\n0 1\n1 1",
                                         "0 0 0\n1 0 0\n0 1 0\n0 0 1",
                                         "0\n3\n1",
                                         "0 0 5\n1 0 5\n0 1/2 5\n0 1/2 5",
                                         "x, y >= 0; x + y <= 3; x <= 2",
                                         "@master-space 2x2"};
    for (size_t k = 0; k < PD_COUNT(inputs); k++) {
        certificate file = certify(*inputs[k] == '@' ? pd_degree : pd_volume, inputs[k]);
        pd_bytes *lower = new_text();
        for (int facet = 0; facet < file.count; facet++) {
            mutate_facet(file, facet);
            pd_print(lower, "%s", ridges_of(file, facet));
        }
        reject_list(file, lower->items);
        reject_list(file, "");
    }
    certificate point = certify(pd_volume, "4 5\n4 5");
    assert_int_equal(check_list(point, "facet 1\n", "1"), PD_OK);
    reject_list(point, "facet 0\n");
}

/* Both simplices have forms with the values 0 and 2, and the volumes 8 and 2. Each stands, times a
 * cube, at one end of a polytope, so that one descent meets both. */
TEST(faces_with_one_incidence_keep_their_own_volumes) {
    static const int ends[8][3] = {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2},
                                   {0, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}};
    for (int cube = 0; cube < 3; cube++) {
        pd_bytes *text = new_text();
        pd_print(text, "-3 -3 -3 1 %s\n", (const char *[]){"", "0", "0 0"}[cube]);
        for (int k = 0; k < 8 << cube; k++) {
            pd_print(text, "%d %d %d %d", ends[k % 8][0], ends[k % 8][1], ends[k % 8][2],
                     k / 4 % 2 * 3);
            for (int bit = 0; bit < cube; bit++)
                pd_print(text, " %d", k >> (3 + bit) & 1);
            pd_print(text, "\n");
        }
        certificate file = certify(pd_volume, text->items);
        assert_string_equal(file.total,
                            field(compute(pd_volume, text->items, "method=walk"), "volume"));
        assert_int_equal(check_list(file, all_but(file, -1), file.total), PD_OK);
    }
}

/* Points of a small grid, with inner and repeated ones, in a sublattice. Those of the unit cube
 * have compressed faces. */
static const char *random_points(pd_random *random, int round) {
    int dimension = round % 2 ? between(random, 5, 7) : between(random, 1, 4);
    int bound = round % 2 ? 1 : between(random, 1, 4), step = between(random, 1, 3);
    pd_bytes *text = new_text();
    for (int point = between(random, dimension + 2, 2 * dimension + 3); point > 0; point--) {
        for (int k = 0, last = 0; k < dimension; k++) {
            int next = between(random, 0, bound);
            pd_print(text, "%s%d",
                     k             ? ","
                     : text->count ? "],["
                                   : "[[",
                     (k % 2 ? step : 1) * next + last);
            last = next;
        }
    }
    return format("%s]]", text->items);
}

TEST(a_random_list_is_accepted_exactly_when_it_holds_every_facet) {
    pd_random random = {31};
    for (int round = 0; round < rounds(150); round++) {
        const char *points = random_points(&random, round);
        certificate file = certify(pd_volume, points);
        assert_string_equal(file.total,
                            field(compute(pd_volume, points, "method=walk threads=1"), "volume"));
        for (int trial = 0; trial < 8; trial++) {
            pd_bytes *lines = new_text();
            bool is_complete = true;
            for (int k = 0; k < file.count; k++) {
                bool is_dropped = trial && between(&random, 0, file.count) == 0;
                is_complete &= !is_dropped;
                if (!is_dropped)
                    pd_print(lines, "%s\n", file.facets[k]);
                if (file.count > 1 && (is_dropped ? trial % 2 : k == trial))
                    pd_print(lines, "%s", ridges_of(file, k));
            }
            if (is_complete)
                assert_int_equal(check_list(file, pd_bytes_text(lines), file.total), PD_OK);
            else
                reject_list(file, pd_bytes_text(lines));
        }
    }
}

TEST(a_compressed_polytope_needs_every_facet) {
    certificate file = certify(pd_degree, "@master-space 2x4");
    for (int facet = 0; facet < file.count; facet++) {
        reject_list(file, all_but(file, facet));
        reject_list(file, format("%s%s", all_but(file, facet), ridges_of(file, facet)));
    }
}

TEST(every_kind_of_problem_has_a_proof_by_faces) {
    pd_random random = {32};
    const char *inputs[] = {"x^2*y = (1+i)*z^3; w^2 = 3*x*y",
                            "x = 2; x^2 = 3",
                            "x^2 = 1; y^3 = 1",
                            "x*y = z^2; a*b = c^3",
                            "@master-space 3x4",
                            "0 0 1\n2 1/2 1\n1 3 1\n5e9 5/7 1",
                            "7",
                            "[]",
                            "x >= 0; y > 0; x + 2*y <= 3; 3x <= 2; z >= x + 1/2; z <= x + 1/2",
                            "x + y >= 3; x <= 1; y < 2",
                            "x >= 1; x <= 1",
                            OCTAHEDRON,
                            random_rows(&random, 300, 3, 1000, 0),
                            random_rows(&random, 60, 3, 9, 70),
                            random_rows(&random, 12, 3, 9, 600)};
    for (size_t k = 0; k < PD_COUNT(inputs); k++) {
        pd_computation *computation = k < 5 ? pd_degree : pd_volume;
        const char *value =
            field(compute(computation, inputs[k], "method=walk"), k < 5 ? "degree" : "volume");
        const char *name = k % 2 ? "proof.zst" : "proof";
        compute(computation, inputs[k], format("method=descent certificate=%s", name));
        static const char *const ways[] = {"plain threads=1", "threads=3", "memory=40K threads=2"};
        for (size_t way = 0; way < PD_COUNT(ways); way++) {
            const pd_value *verdict;
            assert_int_equal(check_certificate(name, inputs[k], ways[way], &verdict), PD_OK);
            expect(verdict, format("value=%s proof=faces glpk_cells=0", value));
        }
        assert_int_equal(check_certificate(name, k < 5 ? "x^5 = y" : "0\n1", "", NULL),
                         PD_REJECTED);
        expect(pd_get(compute(computation, inputs[k], "method=descent verify"), "verification"),
               "verified=true proof=faces");
    }
}

TEST(a_vertex_of_a_region_cannot_be_left_out) {
    certificate file = certify(pd_volume, "x, y >= 0; x + y <= 1; x <= 1");
    char *row = strstr(file.head, "constraint >= 1 -1 -1");
    assert_non_null(row);
    row[strlen("constraint >= ")] = '2';
    assert_int_equal(check_list(file, all_but(file, -1), file.total), PD_REJECTED);
    assert_holds(last_error.message, "lies in no inequality");
}

TEST(the_rays_of_glpk_find_a_missing_facet) {
    certificate file = certify(pd_volume, OCTAHEDRON);
    const pd_value *verdict;
    assert_int_equal(check_certificate("proof", NULL, "", &verdict), PD_OK);
    expect(verdict, "glpk_rays=64 facets=8 cells=4");
    reject_list(file, all_but(file, 0));
    assert_int_equal(check_certificate("changed", NULL, "", NULL), PD_REJECTED);
    assert_holds(last_error.message, "GLPK finds");
}

TEST(verify_chooses_its_proof) {
    static const char *const runs[][3] = {{"3x3", "", "proof=cells"},
                                          {"4x4", "", "proof=faces value=1169876"},
                                          {"2x6", "glpk=all", "proof=cells"},
                                          {"3x5", "method=walk glpk=off", "proof=cells"}};
    for (size_t k = 0; k < PD_COUNT(runs); k++)
        expect(pd_get(compute(pd_degree, format("@master-space %s", runs[k][0]),
                              format("verify %s", runs[k][1])),
                      "verification"),
               runs[k][2]);
    compute(pd_degree, "@master-space 3x5", "certificate=proof.zst");
    assert_holds(last_note, "--method descent");
    refuse(pd_volume, OCTAHEDRON, "method=signed verify", PD_BAD_INPUT, "no certificate");
}

TEST(a_window_past_the_limit_is_named) {
    certify(pd_volume, OCTAHEDRON);
    const char *text = read_text("proof");
    for (int bits = PD_WINDOW_BITS; bits <= PD_WINDOW_BITS + 1; bits++) { /* one raw block */
        uint32_t block = (uint32_t)strlen(text) << 3 | 1;
        pd_bytes *frame = new_text();
        pd_put(frame,
               (uint8_t[]){0x28, 0xB5, 0x2F, 0xFD, 0, (uint8_t)((bits - 10) << 3), (uint8_t)block,
                           (uint8_t)(block >> 8), 0},
               9);
        pd_put(frame, text, strlen(text));
        write_bytes("long.zst", frame->items, frame->count);
        assert_int_equal(check_certificate("long.zst", NULL, "", NULL),
                         bits == PD_WINDOW_BITS ? PD_OK : PD_REJECTED);
    }
    assert_holds(last_error.message, "128 MiB");
}

TEST(the_smallest_stored_proof_holds) {
    const pd_value *verdict;
    assert_int_equal(
        check_certificate(SOURCE_DIR "/results/proofs/birkhoff-6.zst", NULL, "threads=2", &verdict),
        PD_OK);
    expect(verdict, "value=14666561365176");
}

RUN_TESTS(RUN(the_smallest_stored_proof_holds), RUN(no_facet_of_a_small_polytope_can_be_spared),
          RUN(faces_with_one_incidence_keep_their_own_volumes),
          RUN(a_random_list_is_accepted_exactly_when_it_holds_every_facet),
          RUN(a_compressed_polytope_needs_every_facet),
          RUN(every_kind_of_problem_has_a_proof_by_faces),
          RUN(a_vertex_of_a_region_cannot_be_left_out), RUN(the_rays_of_glpk_find_a_missing_facet),
          RUN(verify_chooses_its_proof), RUN(a_window_past_the_limit_is_named))
