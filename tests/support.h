/* What the tests share. Each test program runs in a scratch folder of its own. */
#pragma once

#include "core/base/array.h"
#include "core/base/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        cmocka_set_test_filter(getenv("POLYDEG_TEST_FILTER"));                                     \
        return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);          \
    }
#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN cmocka_unit_test

int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
/* Memory that lasts until the program ends. */
pd_arena *test_arena(void);
pd_bytes *new_text(void);
const char *format(const char *pattern, ...) PD_PRINTF(1);
/* The count, times POLYDEG_TEST_MULTIPLIER. */
int rounds(int count);
int between(pd_random *random, int low, int high);

extern pd_error last_error;
extern const char *last_note;

/* Options are "name=value name=value"; a bare name is a switch. An input "@family size" is
 * generated, and "<path" is read. The result lasts until the program ends. */
pd_status attempt(pd_computation *computation, const char *input, const char *options,
                  const pd_value **result);
/* From here on, all calls share their devices. */
void keep_devices_open(void);
/* The parts of `attempt`. The caller frees the first two. */
pd_options *options_of(const char *text);
pd_status problem_of(const char *input, const pd_options *options, pd_problem **problem);
pd_value **new_value(void);
const pd_value *compute(pd_computation *computation, const char *input, const char *options);
/* Like `attempt`, but stops as soon as the work has done more than this many of the unit. */
pd_status attempt_until(const char *unit, double done, pd_computation *computation,
                        const char *input, const char *options, const pd_value **result);
/* Asserts the status, and that the message holds `words`. */
void refuse(pd_computation *computation, const char *input, const char *options, pd_status status,
            const char *words);
pd_status check_certificate(const char *path, const char *input, const char *options,
                            const pd_value **result);

/* A value as text: lists with commas, and lists of lists with semicolons. "none" if it is missing.
 */
const char *show(const pd_value *value);
const char *field(const pd_value *result, const char *key);
/* Asserts "key=value key=value". */
void expect(const pd_value *result, const char *pairs);
void assert_holds(const char *text, const char *words);

/* Runs a shell command in which `polydeg` is the program under test. Returns its exit code. */
int shell(const char *pattern, ...) PD_PRINTF(1);
/* Runs the command until the shell's condition holds, and then sends it the signal. No test may
 * count on progress within some time. */
int signal_when(const char *command, const char *condition, const char *signal);
extern const char *last_output, *last_errors;
const pd_value *output_json(void);

/* For a folder of tests/data. The columns of its table are the file, the command, the values, and a
 * word of the refusal that may stand for them. */
void check_sample_files(const char *folder, const char *flags);

const char *read_text(const char *path);
void write_bytes(const char *path, const void *data, size_t size);
void write_text(const char *path, const char *text);
/* The pieces of a text between separators, ended by NULL. */
char **split(const char *text, char separator);

/* Rows of numbers in brackets, each below `bound` in size and then times 2^shift plus a small part.
 */
const char *random_rows(pd_random *random, int rows, int columns, int bound, int shift);
/* Polynomials in x1, ..., with exponents from 0 to `degree`. */
const char *random_system(pd_random *random, int equations, int variables, int terms, int degree);
fmpz_mat_struct *matrix_of(const pd_value *rows, slong columns);
