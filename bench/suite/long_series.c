/* The benchmark `long-series`. */
#include "bench/parts/numerator.h"
#include "bench/parts/polytopes.h"
#include "bench/parts/tree_count.h"

static void put_series(bench *self, const char *name, const char *volume, timing time) {
    pd_bytes numerator = {0};
    take_numerator(self, volume, &numerator);
    begin_row(self, "%s", name);
    put_time(self, time);
    put_number(self, time.megabytes);
    put_text(self, "%s", pd_bytes_text(&numerator));
    pd_array_clear(&numerator);
}

static void run(bench *self) {
    static const char *const sizes[][2] = {
        {"3x7", "2x5"}, {"3x8", "3x4"}, {"4x6", "2x6"}, {"5x5", "3x5"}};
    begin_table(self, "Large series", "work|seconds|MB|numerator");
    for (size_t k = 0; k < PD_COUNT(sizes); k++) {
        char degree[128];
        const char *size = sizes[k][self->quick];
        (void)degree_by_trees(self, size, degree);
        put_series(self, size, degree,
                   time_polydeg(self, "normal=true", "hilbert --master-space %s", size));
    }

    const polytope_family *birkhoff = self->quick ? &studied_polytopes[1][0] : &birkhoff_6;
    pd_bytes text = {0};
    (void)print_polytope(birkhoff, &text);
    prepare_file(self, "points.txt", &text);
    put_series(self, birkhoff->name, self->quick ? "4718075" : "14666561365176",
               time_polydeg(self, "", "ehrhart points.txt"));
    add_note(self,
             "On %d threads. Each numerator adds up to the count of trees, or to the volume of "
             "Chan and Robbins.",
             self->threads);
}

const benchmark long_series_benchmark = {
    "long-series", "the series of Birkhoff 6 and of master spaces up to 5x5", run, true};
