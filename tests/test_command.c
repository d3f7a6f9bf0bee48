/* Usage, failures and help, through the command. */
#include "tests/support.h"

TEST(wrong_usage_and_bad_input_print_no_number) {
    static const char *const cases[][2] = {
        {"", "Usage"},
        {"degre", "unknown command"},
        {"degree", "needs an input"},
        {"degree missing", "cannot open"},
        {"degree .", "cannot read"},
        {"degree a b", "one input"},
        {"degree --master-space 3", "no size"},
        {"degree --master-space 2x2 --thread 2", "did you mean `--threads`"},
        {"degree --master-space 2x2 --threads 0", "whole number"},
        {"degree --master-space 2x2 --method static", "does not apply"},
        {"degree --master-space 2x2 --cells", "needs a value"},
        {"degree --master-space 2x2 --method walk --arith f32", "graph"},
        {"degree --master-space 2x2 --method trees --verify", "no certificate"},
        {"degree bad --json", "bad:2: expected"},
        {"generate cubic 3", "unknown family"},
        {"bench nothing", "no benchmark"},
        {"verify", "one certificate"},
        {"report .", "no benchmark records"},
    };

    write_text("bad", "x - y;\nx * * y;\n");
    for (size_t k = 0; k < PD_COUNT(cases); k++) {
        assert_int_equal(shell("polydeg %s", cases[k][0]), 2);
        assert_holds(last_errors, cases[k][1]);
        assert_string_equal(last_output, "");
    }
}

TEST(failed_writes_and_missing_backends) {
    assert_int_equal(shell("polydeg degree --master-space 2x2 > /dev/full"), 3);
    static const char *const cases[] = {
        "polydeg degree --master-space 2x2 --certificate /dev/full",
        "polydeg degree --master-space 2x2 --cells nowhere/cells",
        "OCL_ICD_VENDORS=/nonexistent polydeg degree --master-space 2x2 --backend opencl",
        "CUDA_VISIBLE_DEVICES= polydeg degree --master-space 2x2 --backend cuda",
#if !defined(PD_SANITIZED) && !defined(PD_EMULATED) /* both reserve more than these limits */
        "ulimit -v 300000; polydeg degree --master-space 100x100",
        "ulimit -v 200000; polydeg degree --master-space 4x5 --method graph",
#endif
    };
    for (size_t k = 0; k < PD_COUNT(cases); k++) {
        assert_int_equal(shell("%s", cases[k]), 3);
        assert_holds(last_errors, "polydeg: ");
        assert_string_equal(last_output, "");
    }
    assert_int_equal(shell("mkdir empty && polydeg degree --master-space 5x5 --certificate "
                           "empty/never --time-limit 0.1"),
                     4);
    assert_holds(last_errors, "time limit");
    assert_int_equal(shell("ls -A empty"), 0);
    assert_string_equal(last_output, "");
}

/* No machine finishes this walk, so the limit always ends it. */
#define ENDLESS "polydeg degree --master-space 7x7 --method walk"

TEST(progress_shows_on_a_terminal_only) {
    assert_int_equal(shell("script -qec '" ENDLESS " --time-limit 3.5' /dev/null"), 4);
    assert_holds(last_output, " a second");
    assert_int_equal(shell(ENDLESS " --time-limit 1.5"), 4);
    assert_null(strstr(last_errors, " a second"));
    assert_holds(last_output, "lower bound");
    assert_holds(last_output, "coordinate hyperplane");
}

TEST(progress_for_a_log_comes_in_lines) {
    assert_int_equal(
        signal_when("polydeg degree --master-space 6x6 --checkpoint saved --progress 0.05 2> log",
                    "[ $(grep -c cells log) -ge 2 ]", "INT"),
        4);
    assert_holds(read_text("log"), "cells, ");
    assert_holds(read_text("log"), "only the walk can be saved");
    assert_null(strchr(read_text("log"), '\r'));
    assert_int_equal(shell("polydeg degree --master-space 2x2 --progress never"), 2);
}

TEST(the_example_in_each_help_runs) {
    assert_int_equal(shell("polydeg --help | sed -n '/^Commands/,/^$/s/^  \\([a-z-]*\\) .*/\\1/p'"),
                     0);
    char **names = split(last_output, '\n');
    assert_non_null(names[14]);
    for (; *names; names++) {
        assert_int_equal(shell("polydeg %s --help | tail -n 1", *names), 0);
        assert_holds(last_output, format("polydeg %s", *names));
        if (strcmp(*names, "bench") != 0 && strcmp(*names, "report") != 0)
            assert_int_equal(shell("%s", last_output), 0);
    }

    assert_int_equal(
        shell("polydeg help --bash > complete && bash -c '. ./complete; COMP_WORDS=(polydeg degree "
              "--method t); COMP_CWORD=3; _polydeg; echo ${COMPREPLY[*]}'"),
        0);
    assert_string_equal(last_output, "trees\n");
}

RUN_TESTS(RUN(wrong_usage_and_bad_input_print_no_number), RUN(failed_writes_and_missing_backends),
          RUN(progress_for_a_log_comes_in_lines), RUN(progress_shows_on_a_terminal_only),
          RUN(the_example_in_each_help_runs))
