/* The benchmark `components`. */
#include "bench/harness/harness.h"
#include "bench/parts/peer_volumes.h"
#include "bench/parts/tree_count.h"

/* The 2x2 minors of neighbouring rows and columns, shuffled. */
static void prepare_adjacent_minors(bench *self, int rows, int columns) {
    pd_bytes text = {0};
    for (int i = 1; i < rows; i++)
        for (int j = 1; j < columns; j++)
            pd_print(&text, "x%da%d*x%da%d - x%da%d*x%da%d;\n", i, j, i + 1, j + 1, i, j + 1, i + 1,
                     j);
    prepare_file(self, "minors.txt", &text);
    prepare(self, "rev minors.txt | sort | rev > system.txt");
}

static void against_singular(bench *self) {
    char count[128];
    timing ours = time_polydeg(self, "", "components system.txt --threads 1");
    (void)answer_text(self, "count", count);
    prepare(self, "{ echo 'LIB \"primdec.lib\"; ring rr = 0,('; grep -o '[a-z][a-z0-9]*' "
                  "system.txt | sort -u | paste -sd,; "
                  "echo '),dp; ideal ii ='; tr -d ';' < system.txt | paste -sd,; echo '; "
                  "size(minAssGTZ(ii)); quit;'; } > peer.sing");
    put_comparison(self, "Singular, minAssGTZ",
                   time_peer(self, "Singular", count, "Singular -q peer.sing < /dev/null"), ours);
}

static void against_walk(bench *self, timing walk) {
    put_comparison(self, self->quick ? "the walk on 3x4" : "the walk on 3x6", walk,
                   time_polydeg(self, "", "components system.txt --threads 1"));
}

static void put_master_space(bench *self, const char *size) {
    char room[128], degree[128];
    (void)degree_by_trees(self, size, degree);
    timing time = time_polydeg(self, "", "components --master-space %s", size);
    const json_t *summary = json_object_get(self->answer, "summary");
    pd_bytes text = {0};
    bool has_torus = false;
    for (size_t k = 0, in_dimension = 0; k < json_array_size(summary); k++) {
        const json_t *row = json_array_get(summary, k), *dimension = json_array_get(row, 0);
        has_torus |= strcmp(json_string_value(json_array_get(row, 1)), degree) == 0;
        in_dimension += strtoul(json_string_value(json_array_get(row, 2)), NULL, 10);
        if (json_equal(dimension, json_array_get(json_array_get(summary, k + 1), 0)))
            continue;
        pd_print(&text, "%s%zu of %lld", text.count ? ", " : "", in_dimension,
                 json_integer_value(dimension));
        in_dimension = 0;
    }
    if (!has_torus)
        bench_fail(self, PD_REJECTED, "wrong value: no component of %s has the degree %s", size,
                   degree);
    begin_row(self, "%s", size);
    put_text(self, "%s", answer_text(self, "count", room));
    put_time(self, time);
    put_number(self, time.megabytes);
    put_text(self, "%s", pd_bytes_text(&text));
    pd_array_clear(&text);
}

static void run(bench *self) {
    const bool quick = self->quick;
    begin_table(self, "All components, at one thread",
                "work, shuffled|peer|peer, seconds|polydeg, seconds|times as fast|polydeg, MB");
    prepare_shuffled_master_space(self, quick ? "1x3" : "2x4", "system.txt");
    begin_row(self, "master space %s", quick ? "1x3" : "2x4");
    against_singular(self);
    prepare_adjacent_minors(self, quick ? 3 : 4, quick ? 3 : 5);
    begin_row(self, "adjacent minors of %s", quick ? "3x3" : "4x5");
    against_singular(self);

    timing walk =
        time_polydeg(self, "", "degree --master-space %s --method walk --backend cpu --threads 1",
                     quick ? "3x4" : "3x6");
    prepare_shuffled_master_space(self, quick ? "2x4" : "3x4", "system.txt");
    begin_row(self, "master space %s", quick ? "2x4" : "3x4");
    against_walk(self, walk);
    prepare_adjacent_minors(self, 2, quick ? 10 : 16);
    begin_row(self, "adjacent minors of 2x%d", quick ? 10 : 16);
    against_walk(self, walk);

    begin_table(self, "The components of master spaces",
                "size|components|seconds|MB|how many, of which dimension");
    put_master_space(self, quick ? "2x3" : "3x4");
    put_master_space(self, quick ? "2x5" : "3x5");
    put_master_space(self, quick ? "3x3" : "4x4");
    add_note(self, "On %d threads.", self->threads);
}

const benchmark components_benchmark = {
    "components", "every component of binomial systems, beside Singular", run, false};
