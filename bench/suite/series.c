/* The benchmark `series`. */
#include "bench/parts/numerator.h"
#include "bench/parts/peer_volumes.h"
#include "bench/parts/polytopes.h"

/* Ends the row. Normaliz's input is in peer.in, and it must print the same numerator. */
static void against_normaliz(bench *self, const char *arguments) {
    pd_bytes numerator = {0};
    timing ours = time_polydeg(self, "", "%s --threads 1", arguments);
    take_numerator(self, NULL, &numerator);
    put_comparison(self, "Normaliz, HilbertSeries",
                   time_peer(self, "normaliz", pd_bytes_text(&numerator),
                             "normaliz -x=1 peer.in && grep -A1 '^Hilbert series:' peer.out"),
                   ours);
    pd_array_clear(&numerator);
}

static void on_points(bench *self, pd_bytes *points, int count, int columns) {
    prepare_file(self, "points.txt", points);
    prepare(
        self,
        "{ echo amb_space %d; echo polytope %d; cat points.txt; echo HilbertSeries; } > peer.in",
        columns + 1, count);
    against_normaliz(self, "ehrhart points.txt");
}

static void on_random_points(bench *self, int count, int dimension, int low, int high) {
    pd_random random = {1};
    pd_bytes text = {0};
    for (int k = 1; k <= count * dimension; k++)
        pd_print(&text, "%d%c", low + (int)pd_random_below(&random, (uint64_t)(high - low) + 1),
                 k % dimension ? ' ' : '\n');
    begin_row(self, "%d random points of [%d, %d]^%d", count, low, high, dimension);
    on_points(self, &text, count, dimension);
}

static void on_threads(bench *self, const char *size) {
    prepare_shuffled_master_space(self, size, "system.txt");
    speedup both = compare_threads(self, "normal=true", 2, "hilbert system.txt");
    begin_table(self, "A series on two threads",
                "work|one thread, seconds|two, seconds|times as fast");
    begin_row(self, "%s, shuffled", size);
    put_time(self, both.slow);
    put_time(self, both.fast);
    put_time(self, both.ratio);
}

static void run(bench *self) {
    begin_table(self, "Series, at one thread",
                "work|peer|peer, seconds|polydeg, seconds|times as fast|polydeg, MB");
    plot_table(self, "4", "times as fast as the peer", true);
    const char *size = self->quick ? "3x3" : "4x4";
    prepare_shuffled_master_space(self, size, "system.txt");
    prepare(self,
            "\"$POLYDEG\" generate master-space %s --to normaliz | sed "
            "s/Multiplicity/HilbertSeries/ > peer.in",
            size);
    begin_row(self, "%s, shuffled", size);
    against_normaliz(self, "hilbert system.txt");

    const polytope_family *birkhoff = &studied_polytopes[1][self->quick];
    pd_bytes text = {0};
    begin_row(self, "%s", birkhoff->name);
    on_points(self, &text, print_polytope(birkhoff, &text), birkhoff->columns);
    on_random_points(self, self->quick ? 16 : 30, self->quick ? 8 : 13, 0, 1);
    on_random_points(self, self->quick ? 12 : 25, self->quick ? 5 : 8, -2, 2);
    add_note(self, "Both programs gave the same numerators.");
    on_threads(self, self->quick ? "3x4" : "4x6");
}

const benchmark series_benchmark = {"series", "Hilbert and Ehrhart series, beside Normaliz", run,
                                    false};
