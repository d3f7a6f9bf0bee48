#include "tests/support.h"

/* Runs every line of the manual that starts with "$ ", and finds the lines shown after it in its
 * output. */
static int check_page(const char *path) {
    int commands = 0;
    const char *output = NULL;
    for (char **line = split(read_text(path), '\n'); *line; line++) {
        if (strncmp(*line, "$ ", 2) == 0) {
            if (shell("%s", *line + 2) != 0)
                fail_msg("%s: %s\n%s", path, *line, last_errors);
            output = last_output;
            commands++;
        } else if (strncmp(*line, "```", 3) == 0) {
            output = NULL;
        } else if (output && strcmp(*line, "...") != 0) {
            assert_holds(output, *line);
        }
    }
    return commands;
}

TEST(every_example_gives_what_it_shows) {
    assert_int_equal(shell("cp -r " SOURCE_DIR "/examples . && ls " SOURCE_DIR
                           "/README.md " SOURCE_DIR "/docs/*.md"),
                     0);
    int commands = 0;
    for (char **page = split(last_output, '\n'); *page; page++)
        commands += check_page(*page);
    assert_true(commands > 20);
}

RUN_TESTS(RUN(every_example_gives_what_it_shows))
