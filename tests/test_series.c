/* Hilbert and Ehrhart series, against plain counts, each other, and the laws that they obey. */
#include "tests/support.h"

#include "core/base/intern_table.h"

#include <flint/fmpq_poly.h>

enum { MOST_COLUMNS = 6, MOST_POINTS = 9, TERMS = 5 };

static void read_polynomial(const pd_value *coefficients, fmpq_poly_t polynomial) {
    fmpq_t value = {{0, 1}};
    fmpq_poly_init(polynomial);
    for (size_t k = 0; k < pd_size(coefficients); k++) {
        assert_int_equal(fmpq_set_str(value, pd_text(pd_at(coefficients, k)), 10), 0);
        fmpq_poly_set_coeff_fmpq(polynomial, (slong)k, value);
    }
    fmpq_clear(value);
}

static long value_at(const pd_value *coefficients, long n) {
    fmpq_poly_t polynomial;
    fmpq_t value = {{0, 1}};
    read_polynomial(coefficients, polynomial);
    fmpq_poly_evaluate_fmpz(value, polynomial, &(fmpz){n});
    assert_true(fmpz_is_one(fmpq_denref(value)));
    long whole = fmpz_get_si(fmpq_numref(value));
    fmpq_poly_clear(polynomial);
    fmpq_clear(value);
    return whole;
}

static long number_at(const pd_value *list, int index) {
    return strtol(pd_text(pd_at(list, (size_t)index)), NULL, 10);
}

static long quasi_polynomial_at(const pd_value *result, long n) {
    long period = (long)pd_number(pd_get(result, "period"));
    return value_at(pd_at(pd_get(result, "polynomial"), (size_t)((n % period + period) % period)),
                    n);
}

static const char *fraction_of(const pd_value *result) {
    return format("numerator=%s denominator=%s", field(result, "numerator"),
                  field(result, "denominator"));
}

/* The least value of the rows b a at the point x, for n times the polytope. */
static long least_value(const pd_value *rows, const long *x, int columns, long n,
                        bool as_equations) {
    long least = 1;
    for (size_t row = 0; row < pd_size(rows); row++) {
        long value = n * number_at(pd_at(rows, row), 0);
        for (int k = 0; k < columns; k++)
            value += x[k] * number_at(pd_at(rows, row), k + 1);
        least = FLINT_MIN(least, !as_equations ? value : value ? -1 : 1);
    }
    return least;
}

/* In n times a polytope within [-2, 2]^columns; with a margin of 1, in its interior. */
static long count_points(const pd_value *hull, int columns, long n, long margin) {
    long side = 4 * n + 1, count = 0, x[MOST_COLUMNS];
    for (long index = 0; index < (long)n_pow((ulong)side, (ulong)columns); index++) {
        for (long k = 0, rest = index; k < columns; k++, rest /= side)
            x[k] = rest % side - 2 * n;
        count += least_value(pd_get(hull, "affine_hull"), x, columns, n, true) > 0 &&
                 least_value(pd_get(hull, "facets"), x, columns, n, false) >= margin;
    }
    return count;
}

static const char *random_points(pd_random *random, int count, int columns, int low, int high,
                                 int denominator) {
    pd_bytes *text = new_text();
    for (int point = 0; point < count; point++) {
        int own = between(random, 1, denominator);
        for (int k = 0; k < columns; k++)
            pd_print(text, "%s%d/%d",
                     k       ? ","
                     : point ? "],["
                             : "[[",
                     between(random, low * own, high * own), own);
    }
    return format("%s]]", pd_bytes_text(text));
}

TEST(the_samples_have_their_series) {
    check_sample_files("series", "");
    check_sample_files("series", "--method walk --width gmp --threads 3");
}

TEST(master_spaces_have_their_series) {
    char **lines = split(read_text(SOURCE_DIR "/tests/data/master-space-series.tsv"), '\n');
    assert_non_null(lines[5]);
    for (lines++; *lines; lines++) {
        char **columns = split(*lines, '\t');
        expect(compute(pd_hilbert, format("@master-space %s", columns[0]), "threads=3"),
               format("numerator=%s normal=true palindromic=true", columns[1]));
    }
}

TEST(terms_count_points_and_negative_ones_the_interior) {
    pd_random random = {1};
    for (int round = 0; round < rounds(120); round++) {
        int columns = between(&random, 1, 3);
        const char *input =
            random_points(&random, between(&random, 1, 7), columns, -2, 2, round % 2 ? 3 : 1);
        const pd_value *hull = compute(pd_hull, input, "");
        const pd_value *result =
            compute(pd_ehrhart, input, format("seed=%d threads=%d", round, 1 + round % 3));
        long dimension = (long)pd_number(pd_get(hull, "dimension"));
        for (int n = 1; n < TERMS - 1; n++) {
            long count = count_points(hull, columns, n, 0);
            assert_int_equal(number_at(pd_get(result, "terms"), n), count);
            assert_int_equal(quasi_polynomial_at(result, n), count);
            assert_int_equal((dimension % 2 ? -1 : 1) * quasi_polynomial_at(result, -n),
                             count_points(hull, columns, n, dimension > 0));
        }
        expect(result, format("volume=%s", field(compute(pd_volume, input, ""), "volume")));
        if (dimension > 0)
            expect(compute(pd_ehrhart, field(compute(pd_hull, input, "to=ine"), "text"), ""),
                   format("terms=%s", field(result, "terms")));
    }
}

TEST(the_numerator_adds_up_to_the_volume_in_any_arithmetic) {
    pd_random random = {2};
    for (int round = 0; round < rounds(60); round++) {
        const char *input = random_points(&random, between(&random, 6, 14), between(&random, 4, 7),
                                          -(round % 2), 1, 1);
        const pd_value *result = compute(pd_ehrhart, input, "");
        assert_int_equal(value_at(pd_get(result, "numerator"), 1),
                         strtol(field(compute(pd_volume, input, ""), "volume"), NULL, 10));
        expect(compute(pd_ehrhart, input, "method=walk width=gmp seed=5"), fraction_of(result));
    }
}

/* The upper sets of a random order, whose hull is compressed. */
static const char *order_polytope(pd_random *random, int size) {
    unsigned above[16] = {0};
    for (int k = 0; k < 2 * size; k++) {
        int low = between(random, 0, size - 1), high = between(random, 0, size - 1);
        above[low] |= (unsigned)(low < high) << high;
    }
    pd_bytes *text = new_text();
    for (unsigned set = 0; set < 1U << size; set++) {
        bool is_upper = true;
        for (int k = 0; k < size; k++)
            is_upper &= !(set >> k & 1) || !(above[k] & ~set);
        for (int k = 0; is_upper && k < size; k++)
            pd_print(text, "%s%u", k ? "," : set ? "],[" : "[[", set >> k & 1);
    }
    return format("%s]]", pd_bytes_text(text));
}

TEST(the_walk_equals_descent_with_any_memory) {
    pd_random random = {3};
    int compressed = 0;
    for (int round = 0; round < rounds(90); round++) {
        const char *input = round % 2 ? order_polytope(&random, between(&random, 2, 8))
                                      : random_points(&random, between(&random, 3, 9), 5, 0, 1, 1);
        const pd_value *result;
        if (attempt(pd_ehrhart, input,
                    format("method=descent seed=%d threads=%d %s", round, 1 + round % 3,
                           round % 4 < 2 ? "memory=1" : ""),
                    &result) != PD_OK) {
            assert_int_equal(round % 2, 0);
            assert_holds(last_error.message, "compressed");
            continue;
        }
        compressed++;
        expect(compute(pd_ehrhart, input, "method=walk memory=1"), fraction_of(result));
    }
    assert_true(compressed > rounds(90) / 2);
    expect(compute(pd_hilbert, "@master-space 3x3", "method=descent memory=1"),
           "numerator=1,16,109,382,604,382,109,16,1");
}

/* For two simplices they are squares of binomials, which outgrow the descent's first digits. */
TEST(long_coefficients_do_not_run_into_each_other) {
    pd_bytes *text = new_text();
    for (int point = 0; point < 29 * 29; point++)
        for (int k = 0; k < 58; k++)
            pd_print(text, "%s%d",
                     k       ? ","
                     : point ? "],["
                             : "[[",
                     k == point % 29 || k == 29 + point / 29);
    const pd_value *numerator = pd_get(
        compute(pd_ehrhart, format("%s]]", pd_bytes_text(text)), "method=descent"), "numerator");
    assert_int_equal(pd_size(numerator), 29);
    for (long k = 0, binomial = 1; k <= 28; k++, binomial = binomial * (29 - k) / k)
        assert_int_equal(number_at(numerator, (int)k), binomial * binomial);
}

static const char *combine(const pd_value *first, const pd_value *second, bool as_join) {
    pd_bytes *text = new_text();
    for (size_t a = 0; a < pd_size(first); a++)
        for (size_t b = 0; b < pd_size(second); b++)
            pd_print(text, as_join ? "%s[0,%s,0,0,0],[1,0,0,0,%s]" : "%s[%s,%s]", a + b ? "," : "[",
                     show(pd_at(first, a)), show(pd_at(second, b)));
    return format("%s]", pd_bytes_text(text));
}

TEST(products_multiply_terms_and_joins_numerators) {
    pd_random random = {4};
    for (int round = 0; round < rounds(25); round++) {
        const pd_value *vertices[2], *series[2];
        for (int k = 0; k < 2; k++) {
            const char *input =
                random_points(&random, between(&random, 2, 6), 3, 0, 1 + round % 2, 1);
            vertices[k] = pd_get(compute(pd_hull, input, ""), "vertices");
            series[k] = compute(pd_ehrhart, input, "");
        }
        const pd_value *product = compute(pd_ehrhart, combine(vertices[0], vertices[1], false), "");
        const pd_value *join = compute(pd_ehrhart, combine(vertices[0], vertices[1], true), "");
        for (int n = 0; n < TERMS; n++) {
            assert_int_equal(number_at(pd_get(product, "terms"), n),
                             number_at(pd_get(series[0], "terms"), n) *
                                 number_at(pd_get(series[1], "terms"), n));
            assert_int_equal(value_at(pd_get(join, "numerator"), n),
                             value_at(pd_get(series[0], "numerator"), n) *
                                 value_at(pd_get(series[1], "numerator"), n));
        }
    }
}

/* The distinct sums of the columns, by their degrees, which are row 0. */
static const char *count_sums(int32_t columns[][MOST_COLUMNS], int count, int terms) {
    pd_intern_table *sums = PD_OWNED(test_arena(), pd_intern_table, 1, pd_intern_clear);
    pd_words *list = PD_NEW_ARRAY(test_arena(), pd_words);
    int32_t sum[MOST_COLUMNS] = {0}, counts[32] = {1};
    assert_true(PD_APPEND(list, sum, MOST_COLUMNS));
    for (size_t at = 0; at < list->count; at += MOST_COLUMNS)
        for (int column = 0; column < count; column++) {
            for (size_t k = 0; k < MOST_COLUMNS; k++)
                sum[k] = list->items[at + k] + columns[column][k];
            int known = pd_intern_count(sums);
            if (sum[0] >= terms || pd_intern_add(sums, sum, sizeof sum) < known)
                continue;
            assert_true(PD_APPEND(list, sum, MOST_COLUMNS));
            counts[sum[0]]++;
        }
    pd_bytes *text = new_text();
    for (int k = 0; k < terms; k++)
        pd_print(text, "%s%d", k ? "," : "terms=", counts[k]);
    return pd_bytes_text(text);
}

TEST(terms_count_monomials_with_any_weights) {
    pd_random random = {5};
    int verdicts[2] = {0};
    for (int round = 0; round < rounds(150); round++) {
        int rows = between(&random, 2, 4), count = between(&random, 2, 7);
        int32_t columns[MOST_POINTS][MOST_COLUMNS] = {{0}};
        pd_bytes *matrix = new_text(), *weights = new_text();
        for (int row = 0; row < rows; row++)
            for (int k = 0; k < count; k++) {
                columns[k][row] = row ? between(&random, 0, 1 + round % 3)
                                      : between(&random, 1, round % 2 ? 3 : 1);
                pd_print(matrix, "%s%d", k ? "," : row ? "],[" : "[[", columns[k][row]);
            }
        for (int k = 0; k < count; k++)
            pd_print(weights, "%sx%d=%d", k ? "," : "", k + 1, columns[k][0]);
        const pd_value *result =
            compute(pd_hilbert, format("%s]]", pd_bytes_text(matrix)),
                    format("toric terms=12 weights=%s %s", pd_bytes_text(weights),
                           round % 5 ? "" : "width=gmp"));
        expect(result, count_sums(columns, count, 12));
        bool is_normal = pd_is_true(pd_get(result, "normal"));
        assert_int_equal(is_normal, pd_is_null(pd_get(result, "normalization")));
        if (!is_normal)
            assert_string_not_equal(fraction_of(result),
                                    fraction_of(pd_get(result, "normalization")));
        verdicts[is_normal]++;
    }
    assert_true(verdicts[0] > rounds(150) / 15 && verdicts[1] > rounds(150) / 15);
}

TEST(what_is_empty_or_a_point_has_a_series) {
    expect(compute(pd_hilbert, "x = 1; x = 2;", "terms=2"), "dimension=-1 numerator= terms=0,0");
    expect(compute(pd_hilbert, "x^2 = 3;", "terms=2"),
           "dimension=0 homogenized=true numerator=1 denominator=1");
    expect(compute(pd_hilbert, "y = x^3;", ""),
           "homogenized=true normal=false numerator=1,1,1 denominator=1,1");
    expect(compute(pd_ehrhart, "[[1/2,1/3]]", "terms=7"), "terms=1,0,0,0,0,0,1 period=6");
    expect(compute(pd_ehrhart, "[[3,4]]", "method=descent"), "numerator=1 denominator=1");
    expect(compute(pd_ehrhart, "[[1,0],[-1,-1]]", "inequalities terms=2"),
           "dimension=-1 terms=0,0 volume=0");
}

TEST(weights_come_from_the_ring_or_the_option) {
    static const char *const rings[] = {
        "R = QQ[x,y,z, Degrees => {2,2,3}]; I = ideal(x^2*y - z^2)",
        "R = QQ[x,y,z, Degrees => {2:2,{3}}]; I = ideal(x^2*y - z^2)",
        "ring r = 0,(x,y,z),wp(2,2,3); ideal i = x2y - z2;",
        "R.<x,y,z> = PolynomialRing(QQ, order=TermOrder('wdegrevlex',(2,2,3)))\nx^2*y - z^2"};
    for (size_t k = 0; k < PD_COUNT(rings); k++)
        expect(compute(pd_hilbert, rings[k], "terms=7"),
               "weights=2,2,3 terms=1,0,2,1,3,2,4 homogenized=false");
    expect(compute(pd_hilbert, rings[0], "weights=y=2,z=2"), "weights=1,2,2");
    refuse(pd_hilbert, "R = QQ[x,y, Degrees => {{1,0},{0,1}}]; I = ideal(x - y)", "", PD_BAD_INPUT,
           "--weights");
    refuse(pd_hilbert, "x = y; x*y = z;", "weights=z=3", PD_BAD_INPUT, "binomial 2");
    static const char *const faults[][2] = {
        {"w=2", "no symbol"},        {"x=0", "from 1"},    {"x=-1", "from 1"}, {"x=1.5", "from 1"},
        {"x=99999999999", "from 1"}, {"x=1,x=1", "twice"}, {"2,2", "pairs"}};
    for (size_t k = 0; k < PD_COUNT(faults); k++)
        refuse(pd_hilbert, "x = y;", format("weights=%s", faults[k][0]), PD_BAD_INPUT,
               faults[k][1]);
}

TEST(what_cannot_be_served_is_refused_by_name) {
    refuse(pd_hilbert, "x = y;", "backend=opencl", PD_BAD_INPUT, "--backend opencl");
    refuse(pd_ehrhart, "[[0],[1]]", "checkpoint=saved", PD_BAD_INPUT, "--checkpoint");
    const pd_value *result;
    assert_int_not_equal(attempt(pd_ehrhart, "[[0],[1/1000000000000]]", "", &result), PD_OK);
    assert_holds(last_error.message, "coefficients");
    assert_int_equal(
        attempt_until("cells", 1000, pd_hilbert, "@master-space 4x5", "method=walk", &result),
        PD_INCOMPLETE);
    expect(result, "numerator=none");
}

RUN_TESTS(RUN(the_samples_have_their_series), RUN(master_spaces_have_their_series),
          RUN(terms_count_points_and_negative_ones_the_interior),
          RUN(the_numerator_adds_up_to_the_volume_in_any_arithmetic),
          RUN(the_walk_equals_descent_with_any_memory),
          RUN(long_coefficients_do_not_run_into_each_other),
          RUN(products_multiply_terms_and_joins_numerators),
          RUN(terms_count_monomials_with_any_weights), RUN(what_is_empty_or_a_point_has_a_series),
          RUN(weights_come_from_the_ring_or_the_option),
          RUN(what_cannot_be_served_is_refused_by_name))
