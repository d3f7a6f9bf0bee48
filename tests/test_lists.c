/* `--each`: how lists are cut, and how a run over them goes. */
#include "tests/support.h"

static void keep_line(void *lines, const char *line) {
    pd_print(lines, "%s\n", line);
}

static pd_status run_on(const char *command, const char *path, const char *flags,
                        const char **rows) {
    pd_options *options = options_of(flags);
    pd_bytes *lines = new_text();
    pd_status status = pd_each(command, &path, 1, false, options, keep_line, lines, &last_error);
    pd_options_free(options);
    *rows = pd_bytes_text(lines);
    return status;
}

/* The field of each row, with spaces between them; "error" for a row that has one. */
static const char *column_of(const char *rows, int column) {
    pd_bytes *values = new_text();
    int number = 0;
    for (char **row = split(rows, '\n'); *row && **row; row++) {
        char **fields = split(*row, '\t');
        assert_int_equal(strtol(*fields, NULL, 10), number);
        pd_print(values, "%s%s", number++ ? " " : "",
                 strncmp(fields[1], "error: ", 7) == 0 ? "error" : fields[column]);
    }
    return pd_bytes_text(values);
}

static void check(const char *command, int column, const char *text, const char *flags,
                  const char *values) {
    const char *rows;
    write_text("list", text);
    pd_status status = run_on(command, "list", flags, &rows);
    if (strcmp(column_of(rows, column), values) != 0)
        fail_msg("%s\ngave\n%s", text, rows);
    assert_int_equal(status, strstr(values, "error") ? PD_BAD_INPUT : PD_OK);
}

TEST(every_kind_of_list_is_cut_at_its_entries) {
    static const char *const lists[][2] = {
        {"0 0\n1 0\n0 1\n\n\n0 0\n2 0\n0 2"},
        {"# a\n0 0\n1 0\n0 1\n# b\n0 0\n2 0\n0 2\n# end\n"},
        {"\xEF\xBB\xBFx;y\r\n0;0\r\n1;0\r\n0;1\r\n;\r\n0;0\r\n2;0\r\n0;2\r\n"},
        {"id,x,y\n1,0,0\n2,1,0\n3,0,1\n\n4,0,0\n5,2,0\n6,0,2\n"},
        {"polygon 1\n0 0\n1 0\n0 1\npolygon 2\n0 0\n2 0\n0 2\n"},
        {"shape A\n0 0\n1 0\n0 1\n\nshape B\n0 0\n2 0\n0 2\n"},
        {"polytope_id,x,y\n7,0,0\n7,1,0\n7,0,1\n3,0,0\n3,2,0\n3,0,2\n"},
        {"x,y,site\n0,0,\"a, b\"\n5,5,c\n1,0,\"a, b\"\n7,5,c\n0,1,\"a, b\"\n5,7,c\n"},
        {",group,x,y\n0,A,0,0\n1,A,1,0\n2,A,0,1\n3,B,0,0\n4,B,2,0\n5,B,0,2\n"},
        {"```\nOur sites\n\nsite,x,y\n,m,m\nA,0,0\nA,1,0\nA,0,1\nB,0,0\nB,2,0\nB,0,2\n```\n"},
        {"|site|x|y|\n|--|--|--|\n|A|0|0|\n|A|1|0|\n|A|0|1|\n|B|0|0|\n|B|2|0|\n|B|0|2|\n"},
        {"site,x,y\n,-,-\nA,0,0\nA,1,0\nA,0,1\nB,0,0\nB,2,0\nB,0,2\n"},
        {"#First\n0 0\n1 0\n0 1\n#Second 2\n0 0\n2 0\n0 2\n"},
        {"1 0 0\n1 1 0\n1 0 1\n2 0 0\n2 2 0\n2 0 2\n", "index-column=yes"},
        {"[[[0,0],[1,0],[0,1]], [[\"0/2\",0],[2,0],[0,2]]]"},
        {"[[0,0],[1,0],[0,1]]\n[(0,0),(2,0),\n(0,2)]\n"},
        {"{{{0,0},{1,0},{0,1}},{{0,0},{2,0},{0,2}}}"},
        {"[\"1 + x + y\", \"0 0\\n2 0\\n0 2\"]"},
        {"The search gave:\n2 3 M:3\n0 1 0\n0 0 1\n2 3 M:6\n0 2 0\n0 0 2\n#NF: 2\n"},
        {"2 3\n0 1 0\n0 0 1\n2 3\n0 2 0\n0 0 2\nnp=2\n"},
        {"3 2\n0 0\n1 0\n0 1\n3 2\n0 0\n2 0\n0 2\n", "format=palp"},
        {"2\n3\n0 0\n1 0\n0 1\n\n2\n3\n0 0\n2 0\n0 2\n"},
        {"a\nV-representation\nbegin\n3 3 integer\n1 0 0\n1 1 0\n1 0 1\nend\n\nlinearity 1 "
         "1\nbegin\n"
         "3 3 integer\n0 1 -1\n0 1 0\n4 -1 0\nend\n"},
        {"amb_space 2\n\nvertices 3\n0 0 1\n1 0 1\n0 1 1\n\namb_space 1\nvertices 2\n0 1\n4 1\n"},
        {"x, y >= 0\nx + y <= 1\n\n0 <= x <= 2\n0 <= y <= 1"},
        {"-1 0 0\n0 -1 0\n1 1 1\n\n-1 0 0\n0 -1 0\n1 1 2\n", "inequalities"},
    };
    for (size_t k = 0; k < PD_COUNT(lists); k++)
        check("volume", 2, lists[k][0], lists[k][1] ? lists[k][1] : "", "1 4");
}

TEST(every_command_takes_a_list) {
    const char *systems = "x^2 - 1\ny^3 - x\n\nx*y - 2\nx - y\n";
    check("structure", 2, systems, "", "6 2");
    check("degree", 2, "[[\"x^2 - y\", \"y^3 - z\"], [\"x^2 - y^2\"]]", "", "1 2");
    check("hull", 3, "0 0\n1 0\n0 1\n\n0 0\n1 0\n0 1\n1 1\n", "", "3 4");
    check("snf", 2, "2 2\n2 0\n0 4\n2 2\n1 0\n0 3\n", "format=4ti2", "2 4 1 3");
    check("witness", 1, "x^3 - y\n\nx*y - 1\n", "", "3 2");
    check("mixed-volume", 1, "[[[[0,0],[1,0]],[[0,0],[0,2]]], [[[0,0],[3,0]],[[0,0],[0,2]]]]", "",
          "2 6");
    check("solve", 1, systems, "", "6 2");
    check("prevariety", 2, "x + y + 1\n\nx + y + x*y + 1\n", "", "3 4");
    check("precondition", 1, systems, "", "6 2");
    check("multiplicity", 1, "x^2; y^2\n\nx^3; y\n", "at=0,0", "4 3");
    assert_int_equal(shell("polydeg degree --master-space 2x2 --certificate good > log && sed "
                           "'s/^total.*/total 15/' good > bad && polydeg verify --each good bad"),
                     PD_REJECTED);
    assert_string_equal(column_of(last_output, 2), "14 error");
}

TEST(a_bad_entry_is_named_with_its_line_and_the_run_goes_on) {
    check("volume", 2, "2 3 M:1\n1 0 -1\n0 1 -1\n2 3 M:1\n1 0 -1\n2 3 M:1\n1 0 -1\n0 1 -1\n", "",
          "3 error 3");
    check("volume", 2, "2 3 M:1\n1 0 -1\n0 1 -1\n5 5 5\n2 3 M:1\n1 0 -1\n0 1 -1\n", "", "error 3");
    check("volume", 2, "[[[0],[2]], null, 5, [[0],[3]]", "", "2 error error 3 error");
    check("volume", 2, "0,0\n#N/A,1\n1,0\n\n0\n2\n", "", "error 2");
    check("volume", 2, "\n# nothing\n", "", "error");

    write_text("list", "0 0\n1 0\n0 1\n\n0 0\n2 x\n0 2\n");
    assert_int_equal(shell("polydeg volume --each list missing list --json"), PD_BAD_INPUT);
    char **lines = split(last_output, '\n');
    assert_holds(lines[1], "{\"entry\": 1, \"file\": \"list\", \"line\": 5, \"error\": \"list:6: ");
    assert_holds(lines[2], "\"error\": \"");
    assert_holds(lines[3], "\"volume\": \"1\"");
    assert_holds(last_errors, "3 of 5 entries");
}

/* Long enough for many batches, and for entries that straddle the pieces of the stream. */
TEST(a_list_gives_what_its_entries_give_alone) {
    pd_random random = {30};
    pd_bytes *list = new_text(), *expected = new_text();
    for (int k = 0; k < 1500; k++) {
        const char *points = random_rows(&random, between(&random, 3, 14), between(&random, 2, 4),
                                         k % 2 ? 3 : 900, 0);
        pd_print(list, "%s%s", k ? ", " : "[", points);
        pd_print(expected, "%s%s", k ? " " : "",
                 field(compute(pd_volume, points, "threads=1"), "volume"));
    }
    write_text("list", format("%s]", list->items));
    assert_int_equal(shell("gzip -k -f list && iconv -t UTF-16 list > wide"), 0);
    static const char *const runs[][2] = {
        {"list", "threads=1"}, {"list.gz", "threads=20"}, {"wide", "threads=3"}};
    for (size_t k = 0; k < PD_COUNT(runs); k++) {
        const char *rows;
        assert_int_equal(run_on("volume", runs[k][0], runs[k][1], &rows), PD_OK);
        assert_string_equal(column_of(rows, 2), expected->items);
    }

    const char *rows;
    assert_int_equal(shell("head -c 9000 list.gz > short.gz"), 0);
    assert_int_equal(run_on("volume", "short.gz", "", &rows), PD_BAD_INPUT);
    const char *values = column_of(rows, 2);
    assert_true(strlen(values) > 100);
    assert_memory_equal(values, expected->items, strlen(values) - strlen("error"));
    assert_holds(rows, "cut short");
}

TEST(a_stopped_run_goes_on_where_it_says) {
    assert_int_equal(shell("seq 400000 | sed 's/.*/[[0,0],[1,0],[0,&]]/' > long"), 0);
    assert_int_equal(
        signal_when("polydeg volume --each long --threads 3 > first", "test -s first", "INT"),
        PD_INCOMPLETE);
    const char *offer = strstr(last_errors, "--skip ");
    assert_non_null(offer);
    long next = strtol(offer + strlen("--skip "), NULL, 10);
    assert_int_equal(shell("head -n %ld long | polydeg volume --each - --skip %ld | cat first - | "
                           "awk '$1 != NR - 1 || $3 != NR {exit 1} END {print NR}'",
                           next + 5, next),
                     0);
    assert_int_equal(strtol(last_output, NULL, 10), next + 5);
}

TEST(what_cannot_go_with_a_list_is_refused) {
    static const char *const flags[][2] = {{"--each --certificate c", "one file"},
                                           {"--each --checkpoint c", "one file"},
                                           {"--each --skip 3", "past the last"},
                                           {"--skip 1", "needs `--each`"}};
    write_text("list", "0\n1\n\n0\n2\n");
    for (size_t k = 0; k < PD_COUNT(flags); k++) {
        assert_int_equal(shell("polydeg volume list %s", flags[k][0]), PD_BAD_INPUT);
        assert_holds(last_errors, flags[k][1]);
        assert_string_equal(last_output, "");
    }
    assert_int_equal(shell("polydeg hull list --each --to ine"), PD_BAD_INPUT);
    assert_int_equal(shell("polydeg volume --each"), PD_BAD_INPUT);
    assert_int_equal(shell("polydeg volume --each list > /dev/full"), PD_FAILED);
    assert_int_equal(shell("polydeg volume --each list --arith f64"), 0);
    assert_holds(last_output, "not exact");
}

RUN_TESTS(RUN(every_kind_of_list_is_cut_at_its_entries), RUN(every_command_takes_a_list),
          RUN(a_bad_entry_is_named_with_its_line_and_the_run_goes_on),
          RUN(a_list_gives_what_its_entries_give_alone), RUN(a_stopped_run_goes_on_where_it_says),
          RUN(what_cannot_go_with_a_list_is_refused))
