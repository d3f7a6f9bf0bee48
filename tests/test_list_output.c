/* What `--each` writes when its output fails, is slow, or goes into a table. */
#include "tests/support.h"

static void make_list(void) {
    assert_int_equal(shell("seq -f '0 0\n1 0\n0 %%g\n' 20000 > list"), 0);
}

/* The rest, from where the advice says, must complete the file. */
static void expect_good_advice(const char *flags) {
    const char *advice = strstr(last_errors, "--skip ");
    assert_non_null(advice);
    assert_null(strstr(advice + 1, "--skip "));
    assert_int_equal(
        shell("polydeg volume --each list %s --skip %ld >> part && seq 0 19999 > numbers && "
              "sed 's/^{\"entry\": *//; s/[^0-9].*//' part | cmp - numbers",
              flags, strtol(advice + strlen("--skip "), NULL, 10)),
        0);
}

TEST(a_full_disk_leaves_whole_lines) {
    make_list();
    assert_int_equal(shell("(ulimit -f 37; polydeg volume --each list > part)"), 3);
    assert_holds(last_errors, "cannot write");
    expect_good_advice("");
}

/* The reader takes nothing until the command has ended. */
TEST(a_stalled_pipe_does_not_hold_it) {
    make_list();
    assert_int_equal(
        shell("(polydeg volume --each list --json --time-limit 0.3; echo $? > code) | "
              "(until [ -s code ]; do sleep 0.01; done; cat > part); exit $(cat code)"),
        4);
    expect_good_advice("--json");
    assert_int_equal(
        shell("rm code; mkfifo pipe; polydeg volume --each list > pipe & exec 3< pipe; "
              "dd bs=1 count=1 <&3 > part 2> /dev/null; kill $!; wait $!; code=$?; cat <&3 >> "
              "part; exit $code"),
        4);
    expect_good_advice("");
}

TEST(rows_suit_a_table) {
    write_text("named", "n,x,y\n=1+1,0,0\n=1+1,1,0\n=1+1,0,1\n@b,0,0\n@b,1,\n@b,2,2\n");
    assert_int_equal(shell("polydeg volume --each named"), 2);
    assert_holds(last_output, "0\t2\t1\t0.5\t'=1+1\n1\terror: ");
    assert_holds(last_output, "\t-\t-\t'@b\n");
    shell("polydeg volume --each named --digits 5 | awk -F '\\t' '{print NF}' | uniq");
    assert_string_equal(last_output, "6\n");
}

RUN_TESTS(RUN(a_full_disk_leaves_whole_lines), RUN(a_stalled_pipe_does_not_hold_it),
          RUN(rows_suit_a_table))
