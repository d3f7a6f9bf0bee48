/* Runs the library and the command, and compares their results. */
#include "tests/support.h"

#include "core/base/file.h"

#include <jansson.h>
#include <limits.h>
#include <sys/wait.h>
#include <unistd.h>

static pd_arena arena;
static char scratch[PATH_MAX];
static pd_options *device_owner;
pd_error last_error;
const char *last_note = "", *last_output = "", *last_errors = "";

int enter_scratch_folder(void **state) {
    (void)state;
    const char *folder = getenv("TMPDIR");
    (void)snprintf(scratch, sizeof scratch, "%s/polydeg-test-XXXXXX",
                   folder && *folder == '/' ? folder : "/tmp");
    return !mkdtemp(scratch) || chdir(scratch) ||
           setenv("PATH", format("%s:%s", PROGRAM_DIR, getenv("PATH")), 1);
}

int leave_scratch_folder(void **state) {
    (void)state;
    int code = shell("rm -rf '%s'/*", scratch);
    code = code || remove(".output") || remove(".errors") || chdir("/") || rmdir(scratch);
    pd_options_free(device_owner);
    pd_arena_clear(&arena);
    flint_cleanup();
    return code;
}

pd_arena *test_arena(void) {
    return &arena;
}

pd_bytes *new_text(void) {
    pd_bytes *text = PD_NEW_ARRAY(&arena, pd_bytes);
    assert_non_null(text);
    return text;
}

const char *format(const char *pattern, ...) {
    char *text;
    va_list arguments;
    va_start(arguments, pattern);
    int length = vasprintf(&text, pattern, arguments);
    va_end(arguments);
    assert_true(length >= 0);
    const char *copy = pd_arena_text(&arena, text, (size_t)length);
    free(text);
    return copy;
}

int rounds(int count) {
    const char *multiplier = getenv("POLYDEG_TEST_MULTIPLIER");
    return multiplier ? 1 + (int)(count * strtod(multiplier, NULL)) : count;
}

int between(pd_random *random, int low, int high) {
    return low + (int)pd_random_below(random, (uint64_t)((int64_t)high - low + 1));
}

char **split(const char *text, char separator) {
    size_t count = 2;
    for (const char *at = text; *at; at++)
        count += *at == separator;
    char **pieces = PD_NEW(&arena, char *, count),
         *copy = pd_arena_text(&arena, text, strlen(text));
    for (count = 0; copy && *copy;)
        pieces[count++] = strsep(&copy, (char[]){separator, 0});
    return pieces;
}

static void keep_note(void *context, const char *line) {
    (void)context;
    static pd_error note;
    (void)snprintf(note.message, sizeof note.message, "%s", line);
    last_note = note.message;
}

void keep_devices_open(void) {
    if (!device_owner)
        device_owner = pd_options_new();
}

pd_options *options_of(const char *text) {
    pd_options *options = pd_options_new();
    pd_options_share_devices(options, device_owner);
    pd_options_on_note(options, keep_note, NULL);
    for (char **word = split(text, ' '); *word; word++) {
        char *value = *word;
        const char *name = strsep(&value, "=");
        if (*name && pd_options_set(options, name, value ? value : "true", &last_error) != PD_OK)
            fail_msg("%s", last_error.message);
    }
    last_note = "";
    return options;
}

pd_status problem_of(const char *input, const pd_options *options, pd_problem **problem) {
    if (*input == '@')
        return pd_problem_generate(split(input + 1, ' ')[0], split(input + 1, ' ')[1], problem,
                                   &last_error);
    return *input == '<' ? pd_problem_read(input + 1, options, problem, &last_error)
                         : pd_problem_parse(input, strlen(input), options, problem, &last_error);
}

static void free_value(void *item) {
    pd_value_free(*(pd_value **)item);
}

pd_value **new_value(void) {
    return PD_OWNED(&arena, pd_value *, 1, free_value);
}

static pd_status run(pd_computation *computation, const char *certificate, const char *input,
                     pd_options *options, const pd_value **result) {
    pd_problem *problem = NULL;
    pd_value **value = new_value();
    pd_status status = input ? problem_of(input, options, &problem) : PD_OK;
    if (status == PD_OK)
        status = computation ? computation(problem, options, value, &last_error)
                             : pd_verify(certificate, problem, options, value, &last_error);
    pd_problem_free(problem);
    pd_options_free(options);
    if (result)
        *result = *value;
    return status;
}

pd_status attempt(pd_computation *computation, const char *input, const char *options,
                  const pd_value **result) {
    return run(computation, NULL, input, options_of(options), result);
}

static bool has_reached(void *goal, const pd_progress *progress) {
    const pd_progress *wanted = goal;
    return strcmp(progress->unit, wanted->unit) == 0 && progress->done > wanted->done;
}

pd_status attempt_until(const char *unit, double done, pd_computation *computation,
                        const char *input, const char *flags, const pd_value **result) {
    pd_progress goal = {.unit = unit, .done = done};
    pd_options *options = options_of(flags);
    pd_options_on_progress(options, has_reached, &goal);
    return run(computation, NULL, input, options, result);
}

pd_status check_certificate(const char *path, const char *input, const char *options,
                            const pd_value **result) {
    return run(NULL, path, input, options_of(options), result);
}

const pd_value *compute(pd_computation *computation, const char *input, const char *options) {
    const pd_value *result;
    if (attempt(computation, input, options, &result) != PD_OK)
        fail_msg("%.400s\nwith [%s]: %s", input, options, last_error.message);
    return result;
}

void refuse(pd_computation *computation, const char *input, const char *options, pd_status status,
            const char *words) {
    pd_status found = attempt(computation, input, options, NULL);
    if (found != status)
        fail_msg("%.400s\nwith [%s] gave status %d, not %d: %s", input, options, found, status,
                 found ? last_error.message : "");
    assert_holds(last_error.message, words);
}

const char *show(const pd_value *value) {
    if (!value || pd_text(value))
        return value ? pd_text(value) : "none";
    if (!json_is_array((const json_t *)value)) {
        char *json = pd_json(value);
        const char *copy = format("%s", json);
        free(json);
        return copy;
    }

    pd_bytes *text = new_text();
    for (size_t k = 0; k < pd_size(value); k++)
        pd_print(text, "%s%s",
                 !k                                            ? ""
                 : pd_type_of(pd_at(value, k)) == PD_TYPE_LIST ? ";"
                                                               : ",",
                 show(pd_at(value, k)));
    return pd_bytes_text(text);
}

const char *field(const pd_value *result, const char *key) {
    for (char **part = split(key, '.'); *part; part++)
        result = **part >= '0' && **part <= '9' ? pd_at(result, strtoul(*part, NULL, 10))
                                                : pd_get(result, *part);
    return show(result);
}

void expect(const pd_value *result, const char *pairs) {
    for (char **pair = split(pairs, ' '); *pair; pair++) {
        const char *key = strsep(pair, "=");
        if (strcmp(field(result, key), *pair) != 0)
            fail_msg("%s is %.300s, not %.300s, in %.600s", key, field(result, key), *pair,
                     show(result));
    }
}

void assert_holds(const char *text, const char *words) {
    if (!strstr(text, words))
        fail_msg("`%s` is not in `%.800s`", words, text);
}

int shell(const char *pattern, ...) {
    char command[8192];
    va_list arguments;
    va_start(arguments, pattern);
    (void)vsnprintf(command, sizeof command, pattern, arguments);
    va_end(arguments);

    const char *line =
        format("(%s\n) </dev/null >'%s/.output' 2>'%s/.errors'", command, scratch, scratch);
    int status = system(line); /* NOLINT(cert-env33-c) */
    last_output = read_text(format("%s/.output", scratch));
    last_errors = read_text(format("%s/.errors", scratch));
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int signal_when(const char *command, const char *condition, const char *signal) {
    return shell(
        "%s & until %s || ! kill -0 $!; do sleep 0.005; done 2>/dev/null; kill -%s $!; wait $!",
        command, condition, signal);
}

const pd_value *output_json(void) {
    pd_value **value = new_value();
    *value = (pd_value *)json_loads(last_output, 0, NULL);
    if (!*value)
        fail_msg("not JSON: %.300s\n%s", last_output, last_errors);
    return *value;
}

const char *read_text(const char *path) {
    pd_bytes *text = new_text();
    if (pd_file_read(path, SIZE_MAX, text, NULL, &last_error) != PD_OK)
        fail_msg("%s", last_error.message);
    return pd_bytes_text(text);
}

void write_bytes(const char *path, const void *data, size_t size) {
    FILE *file = fopen(path, "wbe");
    assert_true(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

void write_text(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

const char *random_rows(pd_random *random, int rows, int columns, int bound, int shift) {
    pd_bytes *text = new_text();
    fmpz *entry = pd_arena_integers(&arena, 1);
    for (int k = 0; k < rows * columns; k++) {
        fmpz_set_si(entry, between(random, -bound, bound));
        fmpz_mul_2exp(entry, entry, (ulong)shift);
        fmpz_add_si(entry, entry, shift ? between(random, -1, 1) : 0);
        pd_print_integer(text, !k ? "[[" : k % columns ? "," : "],[", entry);
    }
    pd_print(text, "]]");
    return text->items;
}

const char *random_system(pd_random *random, int equations, int variables, int terms, int degree) {
    pd_bytes *text = new_text();
    for (int v = 0; v < variables; v++)
        pd_print(text, "%sx%d", v ? "," : "CC[", v + 1);
    pd_print(text, "];\n");
    for (int k = 0; k < equations * terms; k++) {
        pd_print(text, "+(%d+%d*i)", between(random, 100, 999), between(random, -999, 999));
        for (int v = 0; v < variables; v++)
            pd_print(text, "*x%d^%d", v + 1, between(random, 0, degree));
        pd_print(text, "%s", (k + 1) % terms ? "" : ";\n");
    }
    return text->items;
}

fmpz_mat_struct *matrix_of(const pd_value *rows, slong columns) {
    fmpz_mat_struct *matrix = pd_arena_matrix(&arena, (slong)pd_size(rows), columns);
    for (slong k = 0; k < pd_row_count(matrix) * columns; k++)
        assert_int_equal(
            fmpz_set_str(pd_row_at(matrix, k / columns) + k % columns,
                         show(pd_at(pd_at(rows, (size_t)(k / columns)), (size_t)(k % columns))),
                         10),
            0);
    return matrix;
}
