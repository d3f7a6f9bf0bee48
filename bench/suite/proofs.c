/* The benchmark `proofs`. */
#include "bench/harness/harness.h"
#include "bench/parts/peer_volumes.h"
#include "bench/parts/polytopes.h"
#include "bench/parts/regions.h"

static void compare(bench *self, const char *label, const char *command) {
    char value[128], expected[160], slow[200], fast[200], proof[128];
    prepare(self, "\"$POLYDEG\" %s input.txt --json", command);
    const char *key = *command == 'd' ? "degree" : "euclidean_decimal";
    (void)snprintf(expected, sizeof expected, "%s=%s", key, answer_text(self, key, value));
    (void)snprintf(fast, sizeof fast, "exec \"$POLYDEG\" %s input.txt --json --threads 1", command);
    (void)snprintf(slow, sizeof slow, "exec \"$POLYDEG\" %s input.txt --json --threads 1 --verify",
                   command);
    speedup price = compare_commands(self, expected, slow, fast);
    prepare(self, "%s", slow);
    begin_row(self, "%s", label);
    put_text(self, "%s", answer_text(self, "verification.proof", proof));
    put_time(self, price.fast);
    put_time(self, price.slow);
    put_time(self, price.ratio);
    put_number(self, price.slow.megabytes);
}

static void on_points(bench *self, const polytope_family *family) {
    pd_bytes text = {0};
    print_polytope(family, &text);
    prepare_file(self, "input.txt", &text);
    compare(self, family->name, "volume");
}

static void run(bench *self) {
    enum { BIRKHOFF = 1, PERMUTOHEDRON = 3 };
    const char *size = self->quick ? "3x5" : "4x6";
    begin_table(self, "The price of --verify, at 1 thread",
                "input, shuffled|proof|seconds without|seconds with|times as long|MB");
    on_points(self, self->quick ? studied_polytopes[BIRKHOFF] : &birkhoff_6);
    on_points(self, &studied_polytopes[PERMUTOHEDRON][self->quick]);

    pd_bytes text = {0};
    print_cloud(self->quick ? 500 : 20000, 3, true, &text);
    prepare_file(self, "input.txt", &text);
    compare(self, self->quick ? "500 points of a sphere" : "20000 points of a sphere", "volume");
    print_region(&many_tangent_planes, &text);
    prepare_file(self, "input.txt", &text);
    compare(self, many_tangent_planes.name, "volume");
    prepare_shuffled_master_space(self, size, "input.txt");
    compare(self, size, "degree");

    speedup two = compare_threads(self, "verified=true", 2, "degree input.txt --verify");
    begin_table(self, "Proving on two threads", "input|one thread, seconds|two, seconds|speedup");
    begin_row(self, "%s", size);
    put_time(self, two.slow);
    put_time(self, two.fast);
    put_time(self, two.ratio);
}

const benchmark proofs_benchmark = {"proofs", "the time with --verify, against that without", run};
