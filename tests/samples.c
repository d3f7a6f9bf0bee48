/* Runs the command on a folder of sample files. */
#include "tests/support.h"

#include <math.h>

static void expect_near(const pd_value *result, const char *key, const char *wanted) {
    if (strcmp(key, "point") != 0) {
        assert_true(fabs(pd_number(pd_get(result, key)) / strtod(wanted, NULL) - 1) < 1e-9);
        return;
    }
    const pd_value *solutions = pd_get(result, "solutions");
    char **coordinates = split(wanted, ',');
    bool found = false;
    for (size_t k = 0; k < pd_size(solutions) && !found; k++) {
        found = true;
        for (size_t v = 0; coordinates[v]; v++)
            found &= fabs(pd_number(pd_at(pd_at(pd_get(pd_at(solutions, k), key), v), 0)) -
                          strtod(coordinates[v], NULL)) < 1e-9;
    }
    assert_true(found);
}

/* `wanted` is such as "volumes=error,6", for the lines of `--each`. */
static void expect_entries(char *wanted) {
    const char *key = strsep(&wanted, "=");
    char **lines = split(last_output, '\n'), **values = split(wanted, ',');
    for (; *values; values++, lines++) {
        assert_non_null(*lines);
        assert_holds(*lines, strcmp(*values, "error") == 0
                                 ? "\"error\""
                                 : format("\"%.*s\"", (int)strlen(key) - 1, key));
        last_output = *lines;
        if (strcmp(*values, "error") != 0)
            assert_string_equal(field(output_json(), format("%.*s", (int)strlen(key) - 1, key)),
                                *values);
    }
    assert_null(*lines);
}

void check_sample_files(const char *folder, const char *flags) {
    char **lines = split(read_text(format(SOURCE_DIR "/tests/data/%s/expected.tsv", folder)), '\n');
    assert_non_null(lines[10]);
    for (lines++; *lines; lines++) {
        char **columns = split(*lines, '\t');
        int code = shell("polydeg %s " SOURCE_DIR "/tests/data/%s/%s --json %s", columns[1], folder,
                         columns[0], flags);
        bool has_word = strcmp(columns[3], "-") != 0;
        const bool is_list = strstr(columns[1], "--each");
        if (is_list && (code == 0 || strstr(columns[2], "error"))) {
            expect_entries(columns[2]);
            continue;
        }
        if (code == 2 && (has_word ? strstr(is_list ? last_output : last_errors, columns[3]) != NULL
                                   : strcmp(columns[2], "exit=2") == 0))
            continue;
        if (code != 0)
            fail_msg("%s: %s", columns[0], last_errors);
        assert_non_null(pd_get(output_json(), "read_as"));
        for (char **pair = split(columns[2], ' '); *pair; pair++) {
            if (strncmp(*pair, "note:", 5) == 0) {
                assert_holds(last_errors, *pair + 5);
                continue;
            }
            if (strchr(*pair, '>')) {
                const char *key = strsep(pair, ">");
                assert_true(strtod(field(output_json(), key), NULL) >= strtod(*pair + 1, NULL));
                continue;
            }
            if (strchr(*pair, '=')) {
                expect(output_json(), *pair);
                continue;
            }
            const char *key = strsep(pair, "~");
            expect_near(output_json(), key, *pair);
        }
    }
}
