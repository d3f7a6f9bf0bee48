/* Benchmark records, and the report that compares them. */
#include "tests/support.h"

#define RELEASED SOURCE_DIR "/tests/fixtures/records-1-devices"

TEST(records_and_reports) {
#ifdef PD_EMULATED
    skip(); /* a benchmark starts the program itself, without the emulator */
#endif
    assert_int_equal(shell("polydeg bench row-reduction --quick --backend cpu --out one && polydeg "
                           "bench certificates --quick --backend cpu --out one"),
                     0);
    const char *record = read_text("one/row-reduction.json");
    assert_null(strchr(record, '/'));

    const char *name = "=<script>'`touch owned`\"|";
    assert_int_equal(
        shell("cp -r one two && sed -i 's/\"name\": \"[A-Z][^\"]*\"/\"name\": \"<b>card\"/' two/*"),
        0);
    assert_int_equal(rename("two", name), 0);
    assert_int_equal(shell("polydeg report one =* " SOURCE_DIR
                           "/tests/fixtures/records-1 --out page && test ! -e page/owned"),
                     0);
    assert_null(strstr(read_text("page/index.html"), "<script"));
    assert_null(strstr(read_text("page/index.html"), "<b>card"));
    assert_holds(read_text("page/index.html"), "records-1");
    assert_holds(read_text("page/row-reduction-1.csv"), "\n\"'=<script>'`touch owned`\"\"|\",10,");
    assert_holds(read_text("page/tables.md"), "&#60;script&#62;");
    if (shell("command -v gnuplot") == 0)
        assert_holds(read_text("page/row-reduction-1.svg"), "&lt;script>");
    assert_int_equal(shell("sed -i 's/\"version\": 1/\"version\": 2/' one/*; polydeg report one"),
                     2);
    assert_holds(last_errors, "newer polydeg");
}

TEST(a_benchmark_fits_its_problem_and_keeps_to_its_time) {
#ifdef PD_EMULATED
    skip();
#endif
    assert_int_equal(shell("polydeg bench devices --backend cpu --fit 0.001 --out fitted"), 0);
    assert_holds(read_text("fitted/devices.json"), "\"problem\": \"3x4, ");
    assert_int_equal(shell("polydeg bench devices --fit soon"), 2);
}

TEST(the_score_of_earlier_records_is_shown_but_not_charted) {
#ifdef PD_EMULATED
    skip();
#endif
    assert_int_equal(shell("polydeg bench score --quick --backend cpu --threads 2 --out new && "
                           "polydeg report new " SOURCE_DIR
                           "/tests/fixtures/records-1-score --out scored"),
                     0);
    const char *page = read_text("scored/index.html");
    assert_holds(page, "<b>new</b>, cpu: 2 threads");
    assert_holds(page, "<h3>Large determinants");
    assert_holds(page, "Without a score: records-1-score.");
    assert_null(strstr(page, "<b>records-1-score</b>"));
    assert_holds(read_text("scored/tables.md"), "The score: the walk on the master space 3x6");
}

static void write_record(const char *folder, const char *quick, const char *tables) {
    assert_int_equal(shell("mkdir -p %s", folder), 0);
    char *record = (char *)format("{'format': 'polydeg-benchmark', 'version': 1, 'name': 't', "
                                  "'quick': %s, 'tables': [%s]}",
                                  quick, tables);
    for (char *at = record; (at = strchr(at, '\''));)
        *at = '"';
    write_text(format("%s/t.json", folder), record);
}

TEST(rows_are_joined_by_their_keys) {
    write_record("a", "true",
                 "{'title': 'T', 'columns': ['n', 'way', 's', 'paper'], 'notes': ['both', 'own'], "
                 "'rows': [['1', 'x', 5, 'p'], ['4', 'x', 6, 'q'], ['9', 'x', null, '']]}");
    write_record("b", "false",
                 "{'title': 'T', 'columns': ['n', 'way', 'new', 's', 'paper'], 'notes': ['both'], "
                 "'rows': [['1', 'x', 'u', 1, 'p'], ['1', 'y', 'v', 2, ''], "
                 "['1', 'y', 'v', 7, ''], ['4', 'x', 'w', 3, 'q']]}");
    assert_int_equal(shell("polydeg report a b --out joined"), 0);
    assert_holds(read_text("joined/tables.md"),
                 "| n | way | new | s: a (quick) | s: b | paper |\n|---|---|---|---|---|---|\n"
                 "| 1 | x | u | 5.00 | 1.00 | p |\n| 1 | y | v | - | 2.00 |  |\n"
                 "| 1 | y | v | - | 7.00 |  |\n| 4 | x | w | 6.00 | 3.00 | q |\n\n"
                 "both\n\na: own\n");
}

TEST(the_chart_of_peers_names_each_with_its_range) {
    write_record("versus", "false",
                 "{'title': 'T', 'columns': ['work', 'peer', 'times as fast'], 'plot': {'columns': "
                 "[2], 'bars': true}, 'rows': [['a', 'Normaliz, Descent', 2], "
                 "['b', 'Normaliz', 500], ['c', 'Normaliz', 30], ['d', 'lrs', null], ['e', "
                 "'polydeg, 1 thread', 2]]},"
                 "{'title': 'U', 'columns': ['work', 'phc -b, seconds', 'times as fast'], 'rows': "
                 "[['a', 1, 0.5]]}");
    assert_int_equal(shell("polydeg report versus --out charted"), 0);
    const char *page = read_text("charted/index.html");
    assert_holds(page, "<b>Normaliz</b>, 3 tasks: 30 (2.0 to 500)");
    assert_holds(page, "<b>PHCpack</b>, 1 task: 0.5<");
    assert_null(strstr(page, "<b>lrs"));
    assert_holds(read_text("charted/t-1.gp"), "'a vs Normaliz' 0");
}

TEST(odd_records_do_no_harm) {
    static const char *const tables[] = {
        "{}", "7, null", "{'title': 'T', 'columns': [], 'rows': [[], 3], 'plot': {}}",
        "{'title': 'T', 'columns': [1, null], 'rows': [[], {}, [[]]], 'notes': [2, 2]}",
        "{'title': 'T', 'columns': ['n', 's'], 'rows': [['1', 2]], 'plot': {'columns': [1, 9]}}"};
    for (size_t k = 0; k < PD_COUNT(tables) * PD_COUNT(tables); k++) {
        write_record("c", "false", tables[k / PD_COUNT(tables)]);
        write_record("d", "false", tables[k % PD_COUNT(tables)]);
        assert_int_equal(shell("polydeg report c d --out odd"), 0);
    }
}

/* A script added to a copy of the page says what the browser laid out. */
TEST(the_report_in_a_browser) {
    if (shell("command -v chromium-headless-shell") != 0)
        skip();
    assert_int_equal(shell("polydeg report " SOURCE_DIR "/results/epyc-* " RELEASED " --out all"),
                     0);
    assert_holds(read_text("all/index.html"), "Without a score: records-1-devices.");
    assert_holds(read_text("all/tables.md"), "published, over a cluster");
    write_text(
        "seen.html",
        format(
            "%s%s", read_text("all/index.html"),
            "<script>onload = () => { const all = query => [...document.querySelectorAll(query)];"
            "const page = document.documentElement, is_short = page.scrollHeight < 7500;"
            "all('details').forEach(part => part.open = true);"
            "const machines = all('#the_machines td:first-child').map(cell => cell.innerText);"
            "document.body.innerText = JSON.stringify({is_short,"
            "fits: page.scrollWidth <= innerWidth,"
            "scores_first: all('.chart')[0].getBoundingClientRect().bottom < innerHeight,"
            "has_bars: all('.bar').filter(bar => bar.offsetWidth > 0).length > 8,"
            "broken_plots: all('img').filter(image => !image.naturalWidth).length,"
            "each_machine_once: machines.length > 1 && new Set(machines).size == machines.length,"
            "first: all('details').slice(1, 5).map(part => part.id)}) }</script>"));
    for (int phone = 0; phone < 2; phone++) {
        assert_int_equal(shell("chromium-headless-shell --no-sandbox --user-data-dir=profile "
                               "--window-size=%d,840 --dump-dom \"file://$PWD/seen.html\"",
                               phone ? 390 : 1280),
                         0);
        assert_holds(last_output,
                     "{\"is_short\":true,\"fits\":true,\"scores_first\":true,"
                     "\"has_bars\":true,\"broken_plots\":0,\"each_machine_once\":true,"
                     "\"first\":[\"score\",\"row-reduction\",\"threads\",\"devices\"]}");
    }
}

RUN_TESTS(RUN(records_and_reports), RUN(a_benchmark_fits_its_problem_and_keeps_to_its_time),
          RUN(the_score_of_earlier_records_is_shown_but_not_charted),
          RUN(the_chart_of_peers_names_each_with_its_range), RUN(rows_are_joined_by_their_keys),
          RUN(odd_records_do_no_harm), RUN(the_report_in_a_browser))
