/* Groebner bases and what is read from them, called directly. */
#include "tests/support.h"

#include "core/groebner/groebner.h"
#include "core/groebner/residues.h"
#include "core/groebner/variety.h"
#include "core/io/problem.h"

#include <math.h>

static void free_problem(void *problem) {
    pd_problem_free(*(pd_problem **)problem);
}

static const pd_system *system_of(const char *text) {
    pd_problem **problem = PD_OWNED(test_arena(), pd_problem *, 1, free_problem);
    assert_int_equal(problem_of(text, NULL, problem), PD_OK);
    return &(*problem)->system;
}

static pd_variety variety_of(const char *text) {
    const pd_system *system = system_of(text);
    pd_effort *effort = PD_NEW(test_arena(), pd_effort, 1);
    pd_variety variety;
    effort->allowed = INFINITY;
    assert_int_equal(
        pd_find_variety(test_arena(), system, pd_variable_count(system), 1, effort, &variety, NULL),
        PD_OK);
    return variety;
}

/* Each polynomial has all terms up to its degree. */
static const char *dense_system(pd_random *random, const int degrees[3], int equations) {
    pd_bytes *text = new_text();
    pd_print(text, "CC[x,y,z];\n");
    for (int k = 0; k < equations; k++) {
        for (int term = 0; term < 64; term++)
            if (term % 4 + term / 4 % 4 + term / 16 <= degrees[k])
                pd_print(text, "%+d*x^%d*y^%d*z^%d", 2 * between(random, -99999, 99999) + 1,
                         term % 4, term / 4 % 4, term / 16);
        pd_print(text, ";\n");
    }
    return text->items;
}

TEST(generic_systems_have_the_degree_of_bezout) {
    pd_random random = {1};
    for (int round = 0; round < rounds(20); round++) {
        int degrees[] = {between(&random, 1, 3), between(&random, 1, 3), between(&random, 1, 3)};
        int equations = round % 4 ? 3 : between(&random, 1, 2);
        pd_variety variety = variety_of(dense_system(&random, degrees, equations));
        assert_int_equal(variety.dimension, 3 - equations);
        assert_int_equal(variety.degree, equations == 3 ? degrees[0] * degrees[1] * degrees[2] : 0);
    }
    assert_int_equal(variety_of("x*y - 1; x^2; y + x").dimension, -1);
}

static ulong evaluate(const pd_ring *ring, int32_t number, const ulong *point, ulong prime) {
    const pd_modular_polynomial *polynomial = ring->polynomials.items + number;
    ulong sum = 0;
    for (size_t k = 0; k < (size_t)polynomial->length; k++) {
        const pd_exponent *monomial = pd_monomial(ring, ring->terms.items[polynomial->terms + k]);
        ulong term = ring->trace.values.items[polynomial->values + k];
        for (int v = 0; v < 3; v++)
            term = n_mulmod2(term, n_powmod2(point[v], monomial[1 + v], prime), prime);
        sum = n_addmod(sum, term, prime);
    }
    return sum;
}

TEST(a_basis_is_minimal_and_vanishes_on_the_solutions) {
    pd_random random = {2};
    for (int round = 0; round < rounds(20); round++) {
        ulong point[3] = {0}, elsewhere[3] = {0}, prime = pd_random_prime(&random);
        for (int v = 0; v < 3; v++) {
            point[v] = (ulong)between(&random, 1, 9);
            elsewhere[v] = pd_random_below(&random, prime);
        }
        const char *x = format("(x - %lu)", point[0]), *y = format("(y - %lu)", point[1]),
                   *z = format("(z - %lu)", point[2]);
        const char *text = format("%s*y + %s*z^2 + %s; %s^2*x - %d*%s*y; %s*x*z + %s*y + %s", x, y,
                                  z, y, between(&random, 1, 9), z, x, z, y);
        pd_effort effort = {.allowed = INFINITY};
        pd_ring *ring;
        assert_int_equal(
            pd_find_groebner_basis(test_arena(), system_of(text), prime, &effort, &ring, NULL),
            PD_OK);
        assert_true(ring->minimal.count >= 3);
        for (size_t k = 0; k < ring->minimal.count; k++) {
            int32_t own = ring->minimal.items[k];
            assert_int_equal(evaluate(ring, own, point, prime), 0);
            assert_int_not_equal(evaluate(ring, own, elsewhere, prime), 0);
            for (size_t other = 0; other < ring->minimal.count; other++)
                assert_int_equal(
                    pd_monomial_divides(
                        ring, pd_monomial(ring, ring->polynomials.items[own].lead),
                        pd_monomial(ring,
                                    ring->polynomials.items[ring->minimal.items[other]].lead)),
                    other == k);
        }
    }
}

TEST(points_come_back_over_the_rationals_with_their_multiplicities) {
    pd_variety variety = variety_of("(7*x - 3)^3*(x^2 - 2); y - x^2");
    size_t distinct;
    pd_point_groups points;
    assert_int_equal(variety.degree, 5);
    assert_int_equal(pd_count_distinct_points(test_arena(), &variety, &distinct, NULL), PD_OK);
    assert_int_equal(distinct, 3);
    assert_int_equal(pd_find_isolated_points(test_arena(), &variety, &points, NULL), PD_OK);
    assert_int_equal(points.count, 2);
    assert_true(points.groups[0].multiplicity == 1 &&
                fmpz_poly_degree(points.groups[0].roots) == 2);

    /* The triple point is (3/7, 9/49), and its polynomial is linear. */
    const pd_point_group *triple = points.groups + 1;
    fmpz *below = pd_arena_integers(test_arena(), 2), *above = below + 1;
    assert_true(triple->multiplicity == 3 && fmpz_poly_degree(triple->roots) == 1);
    for (int v = 0; v < 2; v++) {
        fmpz_mul(below, triple->scales + v, fmpz_poly_lead(triple->roots));
        fmpz_mul_si(below, below, v ? 9 : 3);
        fmpz_mul_si(above, fmpz_poly_lead(triple->numerators + v), v ? 49 : 7);
        assert_true(fmpz_equal(above, below));
    }
}

TEST(a_spent_budget_is_told_from_a_stop) {
    pd_effort effort = {.allowed = 1000};
    pd_ring *ring;
    pd_random random = {3};
    assert_int_equal(pd_find_groebner_basis(test_arena(), system_of("@cyclic 6"),
                                            pd_random_prime(&random), &effort, &ring, NULL),
                     PD_INCOMPLETE);
    assert_true(effort.is_spent);
}

RUN_TESTS(RUN(generic_systems_have_the_degree_of_bezout),
          RUN(a_basis_is_minimal_and_vanishes_on_the_solutions),
          RUN(points_come_back_over_the_rationals_with_their_multiplicities),
          RUN(a_spent_budget_is_told_from_a_stop))
