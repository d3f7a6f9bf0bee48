/* The command `hull`: what it gives, and its files. */
#include "tests/support.h"

#include "core/base/vector.h"

#include <flint/fmpq_vec.h>
#include <math.h>

enum { KINDS = 6 };

/* Small grids, which are degenerate, under a random affine map that may flatten or embed them. */
static const char *random_points(pd_random *random, int kind) {
    static const char *const suffixes[KINDS] = {"",     "", "/6", "000000000000000000000000000000",
                                                "e-40", ""};
    int dimension = between(random, 1, 5), ambient = dimension + between(random, 0, 2);
    int count = between(random, 1, kind % 2 ? 14 : 120 / dimension),
        bound = (int[]){1, 2, 3, 1000}[between(random, 0, 3)];
    int map[7][6];
    for (int k = 0; k < 7 * 6; k++)
        map[k / 6][k % 6] = k / 6 == k % 6 ? between(random, 1, 3) : between(random, -3, 3) / 2;

    pd_bytes *text = new_text();
    for (int point = 0; point < count; point++) {
        /* The last kind is a projective image, where each point has a denominator of its own. */
        long source[6] = {0}, below = 100000007;
        for (int k = 0; k < dimension; k++) {
            source[k] = between(random, 0, bound);
            below += source[k] * (1009 << k);
        }
        source[5] = kind == KINDS - 1 ? below : 1;
        for (int to = 0; to < ambient; to++) {
            long value = 0;
            for (int k = 0; k < 6; k++)
                value += map[to][k] * source[k];
            pd_print(text, "%s%ld%s", to ? "," : point ? "],[" : "[[", value, suffixes[kind]);
            if (kind == KINDS - 1)
                pd_print(text, "/%ld", below);
        }
    }
    pd_print(text, "]]");
    return text->items;
}

/* Rows (t, t x), from lists of fractions. */
static fmpz_mat_struct *vectors_of(const pd_value *rows, slong ambient) {
    fmpz_mat_struct *vectors = pd_arena_matrix(test_arena(), (slong)pd_size(rows), ambient + 1);
    fmpq *point = _fmpq_vec_init(ambient);
    for (size_t row = 0; row < pd_size(rows); row++) {
        for (slong k = 0; k < ambient; k++)
            assert_int_equal(
                fmpq_set_str(point + k, pd_text(pd_at(pd_at(rows, row), (size_t)k)), 10), 0);
        fmpz *vector = pd_row_at(vectors, (slong)row);
        _fmpq_vec_get_fmpz_vec_fmpz(vector + 1, vector, point, ambient);
    }
    _fmpq_vec_clear(point, ambient);
    return vectors;
}

/* The rank of the vectors on which the form is 0. None may be negative, and those are `listed`. */
static slong rank_on(const fmpz *form, const fmpz_mat_t vectors, const char **listed) {
    slong length = pd_column_count(vectors);
    fmpz_mat_struct *tight = pd_arena_matrix(test_arena(), pd_row_count(vectors), length);
    fmpz *value = pd_arena_integers(test_arena(), 1);
    pd_bytes *text = new_text();
    _fmpz_vec_content(value, form, length);
    assert_true(fmpz_is_one(value));
    for (slong row = 0; row < pd_row_count(vectors); row++) {
        pd_dot(value, form, pd_row_at(vectors, row), length);
        assert_true(fmpz_sgn(value) >= 0);
        if (!fmpz_is_zero(value))
            continue;
        _fmpz_vec_set(pd_row_at(tight, row), pd_row_at(vectors, row), length);
        pd_print(text, "%s%ld", text->count ? "," : "", row);
    }
    *listed = pd_bytes_text(text);
    return fmpz_mat_rank(tight);
}

static void check_forms(const pd_value *hull) {
    slong ambient = (slong)pd_number(pd_get(hull, "ambient_dimension"));
    slong dimension = (slong)pd_number(pd_get(hull, "dimension"));
    const fmpz_mat_struct *vertices = vectors_of(pd_get(hull, "vertices"), ambient);
    const fmpz_mat_struct *facets = matrix_of(pd_get(hull, "facets"), ambient + 1);
    const fmpz_mat_struct *equations = matrix_of(pd_get(hull, "affine_hull"), ambient + 1);
    const char *listed;
    expect(hull, format("vertex_count=%ld facet_count=%ld", pd_row_count(vertices),
                        pd_row_count(facets)));
    for (slong facet = 0; facet < pd_row_count(facets); facet++) {
        assert_int_equal(rank_on(pd_row_at(facets, facet), vertices, &listed), dimension);
        assert_string_equal(field(hull, format("incidence.%ld", facet)), listed);
    }
    assert_int_equal(pd_row_count(equations), ambient - dimension);
    assert_int_equal(fmpz_mat_rank(equations), ambient - dimension);
    for (slong row = 0; row < pd_row_count(equations); row++)
        assert_int_equal(rank_on(pd_row_at(equations, row), vertices, &listed), dimension + 1);
}

static int compare_texts(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static const char *as_set(const pd_value *result, const char *key) {
    char **rows = split(field(result, key), ';');
    size_t count = 0;
    while (rows[count])
        count++;
    qsort(rows, count, sizeof *rows, compare_texts);
    pd_bytes *text = new_text();
    for (size_t k = 0; k < count; k++)
        pd_print(text, "%s;", rows[k]);
    return pd_bytes_text(text);
}

static const char *file_of(const char *input, const char *format_name) {
    return field(compute(pd_hull, input, format("to=%s", format_name)), "text");
}

TEST(points_to_facets_to_vertices) {
    pd_random random = {1};
    for (int round = 0; round < rounds(240); round++) {
        const char *points = random_points(&random, round % KINDS);
        const pd_value *hull = compute(pd_hull, points, "incidence");
        const char *inequalities = file_of(points, "ine");
        const pd_value *back = compute(pd_hull, inequalities, "incidence");
        check_forms(hull);
        check_forms(back);
        assert_string_equal(as_set(back, "vertices"), as_set(hull, "vertices"));
        assert_string_equal(field(back, "facets"), field(hull, "facets"));
        assert_string_equal(field(back, "affine_hull"), field(hull, "affine_hull"));

        /* No vertex is missing, or the volume would be less. */
        const pd_value *walked = compute(pd_volume, points, "method=walk");
        const char *volume = format("volume=%s euclidean_decimal=%s", field(walked, "volume"),
                                    field(walked, "euclidean_decimal"));
        expect(compute(pd_volume, inequalities, round % 5 ? "" : "method=descent"), volume);
        expect(compute(pd_volume, file_of(points, round % 4 ? "ext" : "normaliz"), ""), volume);
    }
}

TEST(rows_name_the_first_point_and_the_constraint) {
    expect(compute(pd_hull, "1 1\n2 0\n0 0\n2 0\n0 2\n0 0", ""),
           "vertex_rows=1,2,4 vertices=2,0;0,0;0,2 incidence=none");
    pd_bytes *cloud = new_text();
    for (int k = 0; k < 600; k++)
        pd_print(cloud, "%d %d\n", k % 200 * 100003, k % 200 * (k % 200));
    const pd_value *hull = compute(pd_hull, cloud->items, "");
    expect(hull, "vertex_count=200 vertex_rows.0=0 vertex_rows.199=199");
    expect(compute(pd_hull, "x + y <= 9; 2*x >= 0; x + y <= 1; y >= 0; x <= 1", ""),
           "facet_rows=1,2,3 facets=0,1,0;1,-1,-1;0,0,1 vertices=0,0;0,1;1,0");
}

TEST(small_and_empty_sets) {
    expect(compute(pd_hull, "x >= 1; x <= 0", ""),
           "dimension=-1 vertex_count=0 facet_count=0 affine_hull=1,0");
    expect(compute(pd_volume, file_of("x >= 1; x <= 0", "ine"), ""), "dimension=-1");
    expect(compute(pd_hull, "x = 1/2; 3 <= y <= 3", ""),
           "dimension=0 vertices=1/2,3 facet_count=0 affine_hull=-1,2,0;-3,0,1");
    expect(compute(pd_hull, "x*y = 1; x*y = 2", ""), "dimension=-1 vertex_count=0");
    expect(compute(pd_hull, "x = 2; y = 3", ""), "dimension=0 vertex_count=1 vertex_names=1");
    refuse(pd_hull, "x >= 0", "", PD_BAD_INPUT, "unbounded");
    refuse(pd_hull, "x + y + z; x - 1", "", PD_BAD_INPUT, "binomials");
    refuse(pd_hull, "0\n1", "to=svg", PD_BAD_INPUT, "dimension 2 or 3");
    refuse(pd_hull, "0 0 0 0\n1 0 0 0\n0 1 0 0", "to=off", PD_BAD_INPUT, "3 coordinates");
    expect(compute(pd_hull, "x^2 + x*y + y^2 + 1", ""), "vertices=2,0;0,2;0,0");
}

/* A perfect matching has one variable of every term, and these terms have three each. */
TEST(facets_through_the_origin_are_the_perfect_matchings) {
    static const char *const terms[] = {"a e i", "b f g", "c d h", "a f h", "b d i", "c e g"};
    int matchings = 0;
    const pd_value *hull = compute(pd_hull, "a*e*j + b*f*g + c*d*h - a*f*h - b*d*j - c*e*g",
                                   "gradient variables=a,b,c,d,e,f,g,h,j");
    const char *found = format(";%s", as_set(hull, "facet_variables"));
    for (unsigned set = 0; set < 1 << 9; set++) {
        bool is_matching = true;
        for (size_t term = 0; term < PD_COUNT(terms); term++) {
            unsigned taken = 0;
            for (int k = 0; k < 6; k += 2)
                taken += set >> (terms[term][k] - 'a') & 1;
            is_matching &= taken == 1;
        }
        pd_bytes *names = new_text();
        for (int k = 0; k < 9; k++)
            if (set >> k & 1)
                pd_print(names, "%c%c", names->count ? ',' : ';', "abcdefghj"[k]);
        if (is_matching)
            assert_holds(found, format("%s;", names->items));
        matchings += is_matching;
    }
    expect(hull, format("facets_through_origin=%d facet_count=%d", matchings, matchings + 1));
}

/* By the divergence theorem, which needs every face in cyclic order and turned outwards. */
static double volume_of_mesh(const char *mesh) {
    char *at = (char *)mesh + strlen("OFF");
    long vertices = strtol(at, &at, 10), faces = strtol(at, &at, 10);
    assert_int_equal(vertices + faces - strtol(at, &at, 10), 2);
    double *points = PD_NEW(test_arena(), double, 3 * vertices), sum = 0;
    for (long k = 0; k < 3 * vertices; k++)
        points[k] = strtod(at, &at);
    for (; faces; faces--) {
        long length = strtol(at, &at, 10);
        const double *a = points + 3 * strtol(at, &at, 10), *b = points + 3 * strtol(at, &at, 10);
        for (; length > 2; length--) {
            const double *c = points + 3 * strtol(at, &at, 10);
            for (int k = 0; k < 3; k++)
                sum += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
            b = c;
        }
    }
    return sum / 6;
}

TEST(a_mesh_encloses_the_volume) {
    pd_random random = {2};
    for (int round = 0; round < rounds(40); round++) {
        const char *points = random_rows(&random, 30, 3, round % 2 ? 2 : 50, 0);
        double volume = pd_number(pd_get(compute(pd_volume, points, ""), "euclidean_volume"));
        assert_true(fabs(volume_of_mesh(file_of(points, "off")) - volume) < 1e-9 * volume);
    }
    assert_string_equal(
        file_of("0 0\n1/8 1\n-1/300 1\n25 0", "off"),
        "OFF\n4 1 4\n0 0 0\n0.125 1 0\n-0.00333333333333333333 1 0\n25 0 0\n4 0 3 1 2\n"
        "# Fractions are rounded to 17 digits or more.\n");
}

static int occurrences(const char *text, const char *piece) {
    int count = 0;
    for (; (text = strstr(text, piece)); text++)
        count++;
    return count;
}

TEST(a_cube_shows_three_faces_and_hides_three_edges) {
    static const char *const sides[] = {"1", "1e500", "1e-500"};
    for (size_t k = 0; k < PD_COUNT(sides); k++) {
        const char *side = sides[k];
        const char *picture =
            file_of(format("0 <= x <= %s; 0 <= y <= %s; 0 <= z <= %s", side, side, side), "svg");
        assert_int_equal(occurrences(picture, "<polygon"), 3);
        assert_int_equal(occurrences(picture, "dasharray"), 3);
        assert_int_equal(occurrences(picture, "<text"), 8);
    }
    assert_int_equal(occurrences(file_of("0 0\n2 0\n0 3", "svg"), "<circle"), 3 + 3 * 4);
}

/* Twice the area of the triangles that start with `mark`, in the picture's own units. */
static double drawn_area(const char *picture, const char *mark) {
    double area = 0, at[6];
    while ((picture = strstr(picture, mark))) {
        char *end = (char *)(picture += strlen(mark)) - 1;
        for (int k = 0; k < 6; k++)
            at[k] = strtod(end + 1, &end);
        area += fabs((at[2] - at[0]) * (at[5] - at[1]) - (at[3] - at[1]) * (at[4] - at[0]));
    }
    return area;
}

TEST(drawn_cells_are_those_of_the_walk_and_fill_the_polygon) {
    static const char *const triangles[] = {
        "[[0, 0], [6, 0], [0, 6], [1, 1], [2, 3], [3, 0], [1, 1]]",
        "[[6, 0, 0], [0, 6, 0], [0, 0, 6], [2, 2, 2], [1/2, 1/2, 5]]",
        "x >= 0; y >= 0; 3*x + y <= 1"};
    for (int round = 0; round < 12; round++) {
        const char *input = triangles[round % 3];
        const char *picture =
            field(compute(pd_hull, input, format("to=svg with-cells seed=%d", round)), "text");
        expect(compute(pd_volume, input, format("method=walk seed=%d", round)),
               format("cells=%d", (int)occurrences(picture, "fill=\"none\"")));
        assert_true(fabs(drawn_area(picture, " d=\"M") / drawn_area(picture, "points=\"") - 1) <
                    1e-2);
    }
    refuse(pd_hull, "x*y = z*w", "to=svg with-cells", PD_BAD_INPUT, "needs a polygon");
    refuse(pd_hull, triangles[0], "with-cells", PD_BAD_INPUT, "--to svg");
}

static void expect_from_peer(const char *program, const char *command, const char *expected) {
    if (shell("command -v %s", program) != 0)
        skip();
    assert_int_equal(shell("%s", command), 0);
    assert_string_equal(last_output, expected);
}

TEST(other_programs_read_the_files_back) {
    pd_random random = {3};
    for (int round = 0; round < rounds(12); round++) {
        const char *points = random_points(&random, round % KINDS);
        const pd_value *hull = compute(pd_hull, points, "");
        if (pd_number(pd_get(hull, "dimension")) == 0)
            continue;
        const char *vertices = field(hull, "vertex_count");
        size_t facets = pd_size(pd_get(hull, "facets"));
        write_text("points.ext", file_of(points, "ext"));
        write_text("facets.ine", file_of(points, "ine"));
        write_text("n.in", file_of(points, "normaliz"));
        expect_from_peer(
            "normaliz",
            "normaliz -s -B -x=1 n.in && sed -nE 's/ (extreme rays|support hyperplanes)$//p' n.out",
            format("%s\n%zu\n", vertices, facets));
        expect_from_peer("lrs",
                         "lrs facets.ine | sed -n 's/.*Totals: vertices=\\([0-9]*\\).*/\\1/p'",
                         format("%s\n", vertices));
        expect_from_peer(
            "scdd_gmp",
            "scdd_gmp points.ext >/dev/null && scdd_gmp facets.ine >/dev/null && awk '/^ "
            "*[0-9].*rational/ { "
            "print $1 "
            "}' facets.ext points.ine",
            format("%s\n%zu\n", vertices, facets + pd_size(pd_get(hull, "affine_hull"))));
    }
}

RUN_TESTS(RUN(points_to_facets_to_vertices), RUN(rows_name_the_first_point_and_the_constraint),
          RUN(small_and_empty_sets), RUN(facets_through_the_origin_are_the_perfect_matchings),
          RUN(a_mesh_encloses_the_volume), RUN(a_cube_shows_three_faces_and_hides_three_edges),
          RUN(drawn_cells_are_those_of_the_walk_and_fill_the_polygon),
          RUN(other_programs_read_the_files_back))
