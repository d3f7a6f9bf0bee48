/* The polytope object and its parts, called directly. */
#include "tests/support.h"

#include "backends/scheduler/scheduler.h"
#include "core/base/vector.h"
#include "core/lattice/span.h"
#include "core/polytope/boundary.h"
#include "core/polytope/facets.h"
#include "core/polytope/farkas.h"
#include "core/polytope/hull.h"

#include <math.h>

static const pd_runner *runner(void) {
    static pd_scheduler scheduler;
    scheduler = pd_scheduler_new(1);
    return &scheduler.runner;
}

static fmpz_mat_struct *random_matrix(pd_random *random, int rows, int columns, int bound) {
    fmpz_mat_struct *matrix = pd_arena_matrix(test_arena(), rows, columns);
    for (int k = 0; k < rows * columns; k++)
        fmpz_set_si(fmpz_mat_entry(matrix, k / columns, k % columns),
                    between(random, -bound, bound));
    return matrix;
}

/* Vectors (t, t x) for a grid's image under a linear map, or with `is_projective` a projective one.
 */
static fmpz_mat_struct *random_vectors(pd_random *random, int count, int dimension, int ambient,
                                       bool is_projective) {
    fmpz_mat_struct *grid = random_matrix(random, count, dimension + 1, between(random, 1, 4));
    fmpz_mat_struct *map = random_matrix(random, dimension + 1, ambient + 1, 3);
    fmpz_mat_struct *vectors = pd_arena_matrix(test_arena(), count, ambient + 1);
    for (int point = 0; point < count; point++)
        fmpz_one(pd_row_at(grid, point));
    for (int k = 0; k <= dimension; k++)
        fmpz_set_si(pd_row_at(map, k),
                    is_projective ? between(random, 1, 999) + !k * 1000000007 : !k);
    fmpz_mat_mul(vectors, grid, map);
    return vectors;
}

static pd_polytope *polytope_of(const fmpz_mat_t vectors) {
    pd_polytope *polytope;
    pd_fraction_rows rows =
        pd_rows_of_vectors(pd_row_at(vectors, 0), pd_row_count(vectors), pd_column_count(vectors));
    assert_int_equal(pd_polytope_of_points(test_arena(), runner(), &rows, &polytope, NULL), PD_OK);
    return polytope;
}

TEST(a_point_finds_its_way_back) {
    pd_random random = {1};
    int with_denominators = 0;
    for (int round = 0; round < rounds(100); round++) {
        int ambient = between(&random, 1, 6);
        fmpz_mat_struct *vectors = random_vectors(&random, between(&random, 1, 30),
                                                  between(&random, 1, 4), ambient, round % 2);
        pd_polytope *polytope = polytope_of(vectors);
        fmpz *found = pd_arena_integers(test_arena(), (size_t)ambient + 1);
        assert_int_equal(polytope->dimension, fmpz_mat_rank(vectors) - 1);
        for (slong point = 0; point < pd_row_count(vectors); point++) {
            const fmpz *given = pd_row_at(vectors, point);
            pd_locate_point(polytope, point, found);
            for (int k = 1; k <= ambient; k++)
                assert_int_equal(pd_cross_sign(found + k, given, given + k, found), 0);
        }
        with_denominators += polytope->own.denominators != NULL;
    }
    assert_true(with_denominators > 0);
}

TEST(dropped_coordinates_give_the_index_of_a_smith_form) {
    pd_random random = {2};
    fmpz *ours = pd_arena_integers(test_arena(), 2), *theirs = ours + 1;
    for (int round = 0; round < rounds(100); round++) {
        pd_polytope *polytope =
            polytope_of(random_vectors(&random, between(&random, 2, 20), between(&random, 1, 4),
                                       between(&random, 1, 8), false));
        assert_int_equal(pd_find_lattice_index(polytope, ours, NULL), PD_OK);
        assert_int_equal(pd_lattice_index(polytope->moved.points.numerators, theirs, NULL), PD_OK);
        assert_true(fmpz_equal(ours, theirs));
    }
}

static pd_convex_hull hull_of(pd_polytope *polytope) {
    pd_convex_hull hull;
    assert_int_equal(pd_find_hull(polytope, &hull, NULL), PD_OK);
    return hull;
}

TEST(quickhull_and_the_double_description_give_one_hull) {
    pd_random random = {3};
    for (int round = 0; round < rounds(150); round++) {
        int dimension = between(&random, 1, 5);
        const fmpz_mat_struct *vectors = random_vectors(&random, between(&random, 8, 60), dimension,
                                                        dimension + round % 3, round % 2);
        pd_polytope *by_simplices = polytope_of(vectors), *by_forms = polytope_of(vectors);
        if (by_forms->dimension == 0)
            continue;
        assert_int_equal(pd_find_boundary(by_simplices, NULL), PD_OK);
        assert_int_equal(pd_find_facets(by_forms, NULL), PD_OK);

        pd_convex_hull first = hull_of(by_simplices), second = hull_of(by_forms);
        assert_null(by_simplices->description); /* what was found is kept */
        assert_null(by_forms->boundary);
        assert_true(fmpz_mat_equal(first.vertices, second.vertices));
        assert_true(fmpz_mat_equal(first.facets, second.facets));
        assert_memory_equal(first.sources, second.sources,
                            (size_t)pd_row_count(first.vertices) * sizeof(int32_t));
    }
}

/* Two facets meet in a ridge exactly if their common vertices have its rank. */
TEST(ridges_have_their_rank) {
    pd_random random = {4};
    pd_ridge_finder *finder = PD_OWNED(test_arena(), pd_ridge_finder, 1, pd_ridge_finder_clear);
    for (int round = 0; round < rounds(12); round++) {
        pd_polytope *polytope = polytope_of(random_vectors(&random, 14, 4, 4, false));
        assert_int_equal(pd_find_facets(polytope, NULL), PD_OK);
        const pd_facets *facets = polytope->facets;
        pd_incidence *incidence = &polytope->description->incidence;
        fmpz_mat_struct *common =
            pd_arena_matrix(test_arena(), incidence->points, facets->forms.length);
        assert_true(pd_index_incidence(incidence, round % 2 ? 100 : 0));
        for (int facet = 0; facet < incidence->facets; facet++) {
            assert_true(pd_find_ridges(finder, incidence, facet, NULL));
            size_t ridges = 0;
            for (int other = 0; other < incidence->facets; other++) {
                fmpz_mat_zero(common);
                for (int point = 0; point < incidence->points; point++)
                    if (!pd_has_bit(pd_points_off(incidence, facet), point) &&
                        !pd_has_bit(pd_points_off(incidence, other), point))
                        _fmpz_vec_set(pd_row_at(common, point),
                                      pd_row_at(facets->vectors, facets->rows[point]),
                                      facets->forms.length);
                bool is_listed = false;
                for (size_t k = 0; k < finder->ridges.count; k++)
                    is_listed |= finder->ridges.items[k] == other;
                assert_int_equal(is_listed, fmpz_mat_rank(common) == polytope->dimension - 1);
                ridges += is_listed;
            }
            assert_int_equal(ridges, finder->ridges.count);
        }
    }
}

TEST(farkas_gives_a_combination_or_a_form) {
    pd_random random = {5};
    fmpz *value = pd_arena_integers(test_arena(), 1);
    for (int round = 0; round < rounds(200); round++) {
        int count = between(&random, 1, 9), length = between(&random, 1, 4);
        const fmpz_mat_struct *generators = random_matrix(&random, count, length, 2);
        const fmpz *target = pd_row_at(random_matrix(&random, 1, length, 2), 0);
        pd_farkas answer;
        assert_int_equal(pd_decide_cone(test_arena(), NULL, generators, target, &answer, NULL),
                         PD_OK);
        fmpz *rest = pd_arena_integers(test_arena(), (size_t)length);
        if (answer.form)
            pd_dot(value, answer.form, target, length);
        else
            fmpz_neg(value, answer.coefficients + count);
        assert_true(fmpz_sgn(value) < 0);
        if (!answer.form)
            _fmpz_vec_scalar_mul_fmpz(rest, target, length, value);

        for (int k = 0; k < count; k++) {
            if (answer.form) {
                pd_dot(value, answer.form, pd_row_at(generators, k), length);
            } else {
                fmpz_set(value, answer.coefficients + k);
                _fmpz_vec_scalar_addmul_fmpz(rest, pd_row_at(generators, k), length, value);
            }
            assert_true(fmpz_sgn(value) >= 0);
        }
        assert_true(_fmpz_vec_is_zero(rest, length));
    }
}

/* What stands in for a limit on memory: the numbers stay short, and the matrices narrow. */
TEST(many_denominators_and_many_coordinates_stay_small) {
    pd_random random = {6};
    fmpz_mat_struct *vectors = random_matrix(&random, 3000, 3, 1000000);
    for (int point = 0; point < 3000; point++)
        fmpz_set_si(pd_row_at(vectors, point), between(&random, 1, 1000000));
    assert_true(labs(fmpz_mat_max_bits(polytope_of(vectors)->own.numerators)) < 64);

    const pd_value *segment = compute(pd_volume, random_rows(&random, 2, 30000, 9, 0), "");
    expect(segment, "dimension=1 volume=1");
    assert_true(fabs(pd_number(pd_get(segment, "euclidean_decimal")) / sqrt(30000 * 60) - 1) <
                0.05);
}

/* `signed` would take long on the many facets of the higher dimensions. */
TEST(every_method_takes_points_with_their_own_denominators) {
    static const char *const ways[] = {"", "method=descent", "verify", "method=signed"};
    pd_random random = {7};
    for (int round = 0; round < rounds(30); round++) {
        int dimension = between(&random, 1, 9), ambient = dimension + round % 2;
        const fmpz_mat_struct *vectors =
            random_vectors(&random, dimension + between(&random, 4, dimension < 5 ? 30 : 6),
                           dimension, ambient, true);
        pd_bytes *text = new_text();
        for (slong k = 0; k < pd_row_count(vectors) * ambient; k++) {
            const fmpz *vector = pd_row_at(vectors, k / ambient);
            pd_print_integer(text, !k ? "" : k % ambient ? " " : "\n", vector + 1 + k % ambient);
            pd_print_integer(text, "/", vector);
        }
        const char *volume = field(compute(pd_volume, text->items, "method=walk"), "volume");
        for (size_t way = 0; way < PD_COUNT(ways) - (dimension > 3); way++)
            assert_string_equal(field(compute(pd_volume, text->items, ways[way]), "volume"),
                                volume);
    }
}

RUN_TESTS(RUN(a_point_finds_its_way_back), RUN(dropped_coordinates_give_the_index_of_a_smith_form),
          RUN(quickhull_and_the_double_description_give_one_hull), RUN(ridges_have_their_rank),
          RUN(farkas_gives_a_combination_or_a_form),
          RUN(many_denominators_and_many_coordinates_stay_small),
          RUN(every_method_takes_points_with_their_own_denominators))
