/* Smith forms and binomial structure. */
#include "tests/support.h"

#include "core/lattice/span.h"
#include "tests/smith_check.h"

#include <math.h>

TEST(smith_forms_of_random_matrices) {
    pd_random random = {1};
    for (int round = 0; round < rounds(200); round++) {
        int rows = between(&random, 1, 9), columns = between(&random, 1, 9);
        char *input =
            (char *)random_rows(&random, rows, columns, round % 3 ? 2 : 9, round % 7 ? 0 : 70);
        for (char *at = input; round % 4 == 1 && *at; at++) /* sparse, and without units */
            *at = (char)(*at == '1' ? '0' : *at == '2' ? "2346"[between(&random, 0, 3)] : *at);
        check_smith_form(input, "");
    }
    expect(check_smith_form("[[0,0],[0,0]]", ""), "rank=0");
}

/* Random binomials through a known point, perhaps with one right side changed. */
static const char *through_a_point(pd_random *random, int equations, int variables,
                                   const char *change) {
    static const char *const coordinates[] = {"2", "(-3/4)", "(1+i)", "(2-3*i)/5", "i", "6", "0.1"};
    int choices[8];
    pd_bytes *text = new_text();
    for (int v = 0; v < variables; v++)
        choices[v] = between(random, 0, PD_COUNT(coordinates) - 1);

    for (int j = 0; j < equations; j++) {
        pd_bytes *right = new_text();
        pd_print(text, "1");
        for (int v = 0; v < variables; v++) {
            int exponent = between(random, -3, 3);
            pd_print(text, "*x%d^%d", v, exponent);
            pd_print(right, "*(%s)^%d", coordinates[choices[v]], exponent);
        }
        pd_print(text, " = %s%s;\n", j ? "1" : change, right->items);
    }
    return text->items;
}

TEST(consistency_is_exact_and_certified) {
    pd_random random = {2};
    int inconsistent = 0;
    for (int round = 0; round < rounds(60); round++) {
        int variables = between(&random, 1, 5), equations = between(&random, 1, 7);
        expect(compute(pd_degree, through_a_point(&random, equations, variables, "1"), "verify"),
               "consistent=true verified=true");
        const pd_value *changed =
            compute(pd_degree,
                    through_a_point(&random, variables + 2, variables,
                                    round % 2 ? "1.000000000000000000001" : "i"),
                    "verify");
        inconsistent += !pd_is_true(pd_get(changed, "consistent"));
    }

    assert_true(inconsistent > rounds(60) / 2);
    expect(compute(pd_degree, "x^1000003 = 2; x^1000033 = 2", "verify"),
           "consistent=false degree=0 total_degree=0");
    expect(compute(pd_degree, "x^(10^30) = -1; x^(3*10^30 + 10^30) = 1", "verify"),
           "consistent=true components=1000000000000000000000000000000");
    expect(compute(pd_degree, "x*y; x - y", "verify"), "consistent=false verified=true");
}

/* Substitutes the parametrization, with its one root left as a variable, and reads the result back.
 */
TEST(the_parametrization_solves_the_system) {
    pd_random random = {3};
    int checked = 0;
    for (int round = 0; round < rounds(60); round++) {
        const char *system = through_a_point(&random, between(&random, 1, 3), 4, "1");
        const pd_value *map =
            pd_get(compute(pd_structure, system, "parametrization"), "parametrization");
        pd_bytes *text = new_text();
        for (const char *at = system; *at; at++)
            if (*at == 'x')
                pd_print(text, "(%s)", field(map, format("coordinates.%c.value", *++at)));
            else
                pd_put(text, at, 1);
        for (size_t k = 0; k < pd_size(pd_get(map, "roots")); k++)
            pd_print(text, "r%zu^%s = %s;\n", k + 1, field(map, format("roots.%zu.order", k)),
                     field(map, format("roots.%zu.of", k)));
        /* The equations must add nothing to those of the roots. */
        const pd_value *substituted = compute(pd_structure, text->items, "");
        expect(substituted,
               format("consistent=true rank=%zu components=%s", pd_size(pd_get(map, "roots")),
                      field(compute(pd_structure, system, ""), "components")));
        checked += pd_size(pd_get(map, "roots")) > 0;
    }
    assert_true(checked > 0);
}

TEST(measured_coefficients) {
    const char *input = "x*y = 2; x^2*y^2 = 4.000004";
    const pd_value *result = compute(pd_structure, input, "tolerance=1e-6");
    expect(result, "consistent=true exactly_consistent=false dimension=1");
    assert_true(fabs(pd_number(pd_get(result, "log_distance")) - log(1.000001) / sqrt(5)) < 1e-15);
    expect(compute(pd_structure, input, "tolerance=1e-7"), "consistent=false components=0");
    expect(compute(pd_structure, "x = -1 + 1e-9*i; x = -1 - 1e-9*i", "tolerance=1e-8"),
           "consistent=true");
}

/* A diagonal of small or long factors, perhaps with zeros, hidden by row and column additions. */
TEST(factors_without_transforms_are_those_with_them) {
    pd_random random = {21};
    for (int round = 0; round < rounds(150); round++) {
        int rows = between(&random, 1, 12), columns = round % 2 ? rows : between(&random, 1, 12);
        fmpz_mat_struct *matrix = pd_arena_matrix(test_arena(), rows, columns);
        for (int k = 0; k < FLINT_MIN(rows, columns); k++) {
            fmpz *entry = fmpz_mat_entry(matrix, k, k);
            fmpz_set_si(entry, (const int[]){2, 3, 4, 6, 10, 60, 268435459,
                                             0}[between(&random, 0, round % 4 == 3 ? 7 : 6)]);
            fmpz_pow_ui(entry, entry, round % 3 ? 1 : (ulong)between(&random, 1, 40));
        }
        for (int step = 0; step < 6 * (rows + columns); step++) {
            int count = step % 2 ? rows : columns, target = between(&random, 0, count - 1),
                source = between(&random, 0, count - 1);
            int factor = target == source ? 0 : between(&random, -3, 3);
            for (int k = 0; k < (step % 2 ? columns : rows); k++)
                fmpz_addmul_si(step % 2 ? fmpz_mat_entry(matrix, target, k)
                                        : fmpz_mat_entry(matrix, k, target),
                               step % 2 ? fmpz_mat_entry(matrix, source, k)
                                        : fmpz_mat_entry(matrix, k, source),
                               factor);
        }
        pd_bytes *text = new_text();
        for (int row = 0; row < rows; row++)
            pd_print_row(text, "", pd_row_at(matrix, row), columns);
        const char *input = round % 5 ? text->items : random_rows(&random, rows, columns, 1000, 40);
        assert_string_equal(
            field(compute(pd_snf, input, "format=matrix"), "invariant_factors"),
            field(compute(pd_snf, input, "format=matrix transforms"), "invariant_factors"));
    }
}

/* Entries near 2^40 overflow in words, and two rows of three columns lack the rank. */
TEST(a_lattice_index_is_the_product_of_the_invariant_factors) {
    pd_random random = {30};
    for (int round = 0; round < rounds(400); round++) {
        int rows = between(&random, 1, 10), columns = between(&random, 1, 9);
        const char *input =
            random_rows(&random, rows, columns, 4, (int[]){0, 0, 20, 40, 70}[round % 5]);
        const pd_value *factors =
            pd_get(compute(pd_snf, input, "format=matrix"), "invariant_factors");
        fmpz *numbers = pd_arena_integers(test_arena(), 3);
        fmpz_one(numbers);
        for (size_t k = 0; k < pd_size(factors); k++) {
            assert_int_equal(fmpz_set_str(numbers + 1, pd_text(pd_at(factors, k)), 10), 0);
            fmpz_mul(numbers, numbers, numbers + 1);
        }
        fmpz_mat_struct *matrix = pd_arena_matrix(test_arena(), rows, columns);
        for (int k = 0; k < rows * columns; k++) {
            input += strcspn(input, "-0123456789");
            size_t length = strspn(input, "-0123456789");
            assert_int_equal(
                fmpz_set_str(matrix->entries + k, format("%.*s", (int)length, input), 10), 0);
            input += length;
        }
        assert_int_equal(pd_lattice_index(matrix, numbers + 2, NULL), PD_OK);
        assert_true(fmpz_equal(numbers, numbers + 2));
    }
}

/* Paths and cycles of entries that are no units, in several blocks, so that each phase has work. */
TEST(sparse_matrices_without_units) {
    static const int entries[] = {2, -3, 4, 5, 6, -9, 10, 15, 12};
    pd_random random = {9};
    for (int round = 0; round < rounds(150); round++) {
        int rows = between(&random, 2, 14), columns = between(&random, 2, 14);
        int matrix[14][14] = {{0}};
        for (int column = 0; column < columns; column++)
            for (int k = between(&random, 1, 2 + round % 2); k > 0; k--)
                matrix[(column + between(&random, 0, 1 + round % 3 / 2)) % rows][column] =
                    entries[between(&random, 0, PD_COUNT(entries) - 1)] * (round % 7 ? 1 : 1000003);
        pd_bytes *text = new_text();
        for (int k = 0; k < rows * columns; k++)
            pd_print(text, "%s%d%s",
                     k % columns ? ""
                     : k         ? ",["
                                 : "[[",
                     matrix[k / columns][k % columns],
                     (k + 1) % columns        ? ","
                     : k + 1 < rows * columns ? "]"
                                              : "]]");
        const pd_value *checked = check_smith_form(text->items, "");
        assert_string_equal(field(compute(pd_snf, text->items, ""), "invariant_factors"),
                            field(checked, "invariant_factors"));
    }
}

TEST(a_hermite_basis_modulo_the_index_is_flints) {
    pd_random random = {10};
    for (int round = 0; round < rounds(100); round++) {
        slong length = between(&random, 1, 7), count = length + between(&random, 0, 4);
        fmpz_mat_struct *rows = pd_arena_matrix(test_arena(), count, length), *ours;
        fmpz_mat_struct *theirs = pd_arena_matrix(test_arena(), count, length);
        for (slong k = 0; k < count * length; k++)
            fmpz_set_si(fmpz_mat_entry(rows, k / length, k % length),
                        between(&random, -4, 4) * (k % length % 2 ? 6L << round % 50 : 1));
        if (fmpz_mat_rank(rows) < length)
            continue;
        fmpz *modulus = pd_arena_integers(test_arena(), 1);
        fmpz_mat_hnf(theirs, rows);
        pd_diagonal_product(modulus, theirs);
        fmpz_mul_ui(modulus, modulus, 1 + (ulong)round % 12);
        assert_int_equal(pd_lattice_basis(test_arena(), NULL, rows, modulus, &ours, NULL), PD_OK);
        for (slong row = 0; row < length; row++)
            assert_true(_fmpz_vec_equal(pd_row_at(ours, row), pd_row_at(theirs, row), length));
    }
}

RUN_TESTS(RUN(sparse_matrices_without_units), RUN(a_hermite_basis_modulo_the_index_is_flints),
          RUN(a_lattice_index_is_the_product_of_the_invariant_factors),
          RUN(factors_without_transforms_are_those_with_them), RUN(smith_forms_of_random_matrices),
          RUN(consistency_is_exact_and_certified), RUN(the_parametrization_solves_the_system),
          RUN(measured_coefficients))
