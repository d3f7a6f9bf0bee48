/* The benchmark `descents`. */
#include "bench/harness/harness.h"
#include "bench/parts/polytopes.h"
#include "bench/parts/tree_count.h"

static void put_descent(bench *self, const char *name, const char *key, timing time) {
    char room[128];
    begin_row(self, "%s", name);
    put_text(self, "%s", answer_text(self, key, room));
    put_time(self, time);
    put_number(self, time.megabytes);
}

static void run(bench *self) {
    static const char *const sizes[][2] = {
        {"3x8", "3x4"}, {"4x6", "2x6"}, {"5x5", "3x5"}, {"4x7", "4x4"}, {"5x6", "3x6"}};
    begin_table(self, "Large descents", "work|degree or volume|seconds|MB");
    const polytope_family *birkhoff = self->quick ? &studied_polytopes[1][0] : &birkhoff_6;
    pd_bytes text = {0};
    (void)print_polytope(birkhoff, &text);
    prepare_file(self, "points.txt", &text);
    put_descent(self, birkhoff->name, "volume",
                time_polydeg(self, self->quick ? "volume=4718075" : "volume=14666561365176",
                             "volume points.txt --method descent"));

    for (size_t k = 0; k < PD_COUNT(sizes); k++) {
        const char *size = sizes[k][self->quick];
        char expected[160], degree[128];
        (void)snprintf(expected, sizeof expected, "degree=%s", degree_by_trees(self, size, degree));
        put_descent(
            self, size, "degree",
            time_polydeg(self, expected, "degree --master-space %s --method descent", size));
    }
    add_note(self,
             "On %d threads. Each degree equals the count of trees, and the Birkhoff polytope's "
             "volume is that of Chan and Robbins.",
             self->threads);
}

const benchmark descents_benchmark = {
    "descents", "Birkhoff 6 and the master spaces up to 5x6, by descent", run, true};
