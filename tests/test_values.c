/* Problems from arrays, and looking into results. */
#include "tests/support.h"

#include <float.h>
#include <jansson.h>
#include <math.h>

static const pd_value *run_once(const char *command, pd_problem *problem) {
    pd_value **result = new_value();
    assert_int_equal(pd_run(command, problem, NULL, result, &last_error), PD_OK);
    pd_problem_free(problem);
    return *result;
}

TEST(an_array_means_what_its_text_does) {
    enum { ROWS = 7, COLUMNS = 3 };
    static const char *const flags[] = {"", "transpose", "toric"};
    pd_random random = {1};
    for (int round = 0; round < rounds(30); round++) {
        int64_t numerators[ROWS * COLUMNS], denominators[ROWS * COLUMNS];
        double doubles[ROWS * COLUMNS];
        pd_bytes *text = new_text();
        for (int k = 0; k < ROWS * COLUMNS; k++) {
            numerators[k] = between(&random, -50, 50);
            denominators[k] = ((int64_t)1 << between(&random, 0, 9)) * (k % 2 ? -1 : 1);
            doubles[k] = (double)numerators[k] / (double)denominators[k];
            pd_print(text, "%.12f%c", doubles[k], (k + 1) % COLUMNS ? ' ' : '\n');
        }

        const char *flag = flags[round % 3];
        const char *volume = field(compute(pd_volume, text->items, flag), "volume");
        pd_options *options = options_of(flag);
        pd_problem *problem;
        assert_int_equal(pd_problem_from_fractions(numerators, denominators, ROWS, COLUMNS, options,
                                                   &problem, NULL),
                         PD_OK);
        assert_string_equal(field(run_once("volume", problem), "volume"), volume);
        assert_int_equal(pd_problem_from_doubles(doubles, ROWS, COLUMNS, options, &problem, NULL),
                         PD_OK);
        assert_string_equal(field(run_once("volume", problem), "volume"), volume);
        pd_options_free(options);
    }
}

TEST(arrays_at_their_limits) {
    pd_problem *problem;
    assert_int_equal(pd_problem_from_decimals((int64_t[]){-25, 3}, (int64_t[]){-2, 20}, 2, 1, NULL,
                                              &problem, NULL),
                     PD_OK);
    expect(run_once("volume", problem), "volume=1200000000000000000001/4");
    assert_int_equal(pd_problem_from_decimals((int64_t[]){1}, (int64_t[]){INT64_MIN}, 1, 1, NULL,
                                              &problem, NULL),
                     PD_BAD_INPUT);
    assert_int_equal(
        pd_problem_from_integers((int64_t[]){INT64_MIN, INT64_MAX}, 2, 1, NULL, &problem, NULL),
        PD_OK);
    expect(run_once("volume", problem), "volume=18446744073709551615");
    assert_int_equal(
        pd_problem_from_doubles((double[]){0, DBL_TRUE_MIN}, 2, 1, NULL, &problem, NULL), PD_OK);
    assert_true(pd_number(pd_get(run_once("volume", problem), "volume")) == DBL_TRUE_MIN);
    assert_int_equal(pd_problem_from_integers(NULL, 0, 3, NULL, &problem, NULL), PD_OK);
    expect(run_once("volume", problem), "dimension=-1");

    pd_options *options = options_of("inequalities");
    assert_int_equal(
        pd_problem_from_integers((int64_t[]){-1, 0, 3, 2}, 2, 2, options, &problem, NULL), PD_OK);
    expect(run_once("volume", problem), "volume=2/3");
    pd_options_free(options);

    assert_int_equal(
        pd_problem_from_doubles((double[]){0, 1, 2, NAN}, 2, 2, NULL, &problem, &last_error),
        PD_BAD_INPUT);
    assert_holds(last_error.message, "array:2: entry 2");
    assert_int_equal(pd_problem_from_fractions((int64_t[]){1}, (int64_t[]){0}, 1, 1, NULL, &problem,
                                               &last_error),
                     PD_BAD_INPUT);
    assert_null(problem);
}

static double number_of(const char *text) {
    pd_value **value = new_value();
    *value = (pd_value *)json_string(text);
    return pd_number(*value);
}

/* The processor's division and the C library's reading both round to the nearest. */
TEST(an_exact_value_gives_its_nearest_double) {
    pd_random random = {2};
    for (int round = 0; round < rounds(2000); round++) {
        int above = between(&random, -1000000, 1000000), below = between(&random, 1, 1000000);
        assert_true(number_of(format("%d/%d", above, below)) == (double)above / below);
        const char *decimal =
            format("%d.%d%de%d", above, below, below, between(&random, -340, 310));
        assert_true(number_of(decimal) == strtod(decimal, NULL));
    }
    assert_true(number_of("9007199254740993") == 0x1p53);
    assert_true(number_of("9007199254740995") == 0x1p53 + 4);
    assert_true(number_of("walk") == 0 && number_of("1/0") == 0 && number_of("1-1") == 0);
}

TEST(numbers_are_written_as_gmp_writes_them) {
    pd_random random = {3};
    fmpz *value = pd_arena_integers(test_arena(), 1);
    for (ulong power = 0; power < 600; power++)
        for (slong near = -2; near <= 2; near++) {
            fmpz_set_si(value, (slong[]){2, -2, 10, -10, 7}[between(&random, 0, 4)]);
            fmpz_pow_ui(value, value, power);
            fmpz_add_si(value, value, near);
            pd_bytes *text = new_text();
            pd_print_integer(text, "", value);
            assert_string_equal(text->items, pd_arena_decimal(test_arena(), value));
        }
}

TEST(json_is_written_as_jansson_writes_it) {
    pd_value **value = new_value();
    *value =
        (pd_value *)json_pack("{s:[s,s,s,[],{}],s:{s:I,s:f,s:n,s:b}}", "a", "1/2", "\"\\\n\t",
                              "\xce\xb1", "b", "c", (json_int_t)INT64_MIN, "d", 0.1, "e", "f", 1);
    char *ours = pd_json(*value), *theirs = json_dumps((json_t *)*value, 0);
    assert_string_equal(ours, theirs);
    assert_null(pd_json(NULL));
    free(ours);
    free(theirs);
}

TEST(types_and_keys) {
    const pd_value *result = compute(pd_structure, "x^2 = y", "");
    static const char *const keys[] = {"absent", "consistent", "rank", "components",
                                       "invariant_factors"};
    for (size_t type = 0; type < PD_COUNT(keys); type++)
        assert_int_equal(pd_type_of(pd_get(result, keys[type])), type);
    assert_int_equal(pd_type_of(result), PD_TYPE_OBJECT);

    size_t count = 0;
    for (; pd_key_at(result, count); count++)
        assert_non_null(pd_get(result, pd_key_at(result, count)));
    assert_int_equal(count, json_object_size((const json_t *)result));
    assert_string_equal(pd_key_at(result, 0), "read_as");
    assert_null(pd_key_at(pd_get(result, "rank"), 0));
}

TEST(the_header_has_the_version_of_the_library) {
    assert_string_equal(pd_version(),
                        format("%d.%d.%d", PD_VERSION_MAJOR, PD_VERSION_MINOR, PD_VERSION_PATCH));
}

RUN_TESTS(RUN(an_array_means_what_its_text_does), RUN(arrays_at_their_limits),
          RUN(an_exact_value_gives_its_nearest_double), RUN(types_and_keys),
          RUN(numbers_are_written_as_gmp_writes_them), RUN(json_is_written_as_jansson_writes_it),
          RUN(the_header_has_the_version_of_the_library))
