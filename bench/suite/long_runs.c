/* The benchmark `long-runs`. */
#include "bench/harness/harness.h"
#include "bench/parts/tree_count.h"

static void run(bench *self) {
    static const char *const walks[][2] = {{"3x8", "3x4"}, {"4x6", "2x6"}, {"5x5", "3x5"}};
    static const char *const proofs[][2] = {{"4x5", "3x3"}, {"3x7", "3x4"}};
    char degree[128];
    char expected[160];
    char room[128];
    begin_table(
        self, "Certified degrees",
        "size|verdict|degree|cells|checked by GLPK|bytes a cell|verify, seconds|verify, MB");

    for (size_t k = 0; k < PD_COUNT(proofs); k++) {
        const char *size = proofs[k][self->quick];
        prepare(self, "\"$POLYDEG\" degree --master-space %s --certificate proof.zst --json", size);
        (void)snprintf(expected, sizeof expected, "verified=true value=%s",
                       answer_text(self, "degree", degree));
        timing time =
            time_polydeg(self, expected, "verify proof.zst --glpk sample --master-space %s", size);
        begin_row(self, "%s", size);
        put_text(self, "VERIFIED");
        put_text(self, "%s", degree);
        put_text(self, "%s", answer_text(self, "cells", room));
        put_text(self, "%s", answer_text(self, "glpk_cells", room));
        put_number(self, file_size("proof.zst") / answer_number(self, "cells"));
        put_time(self, time);
        put_number(self, time.megabytes);
    }

    begin_table(self, "Full walks, each equal to the count of trees",
                "size|degree|cells|seconds|MB");
    for (size_t k = 0; k < PD_COUNT(walks); k++) {
        const char *size = walks[k][self->quick];
        (void)snprintf(expected, sizeof expected, "method=walk degree=%s",
                       degree_by_trees(self, size, degree));
        timing time =
            time_polydeg(self, expected, "degree --master-space %s --method walk %s", size,
                         self->settings->backend ? self->on_device : "--backend cpu");
        begin_row(self, "%s", size);
        put_text(self, "%s", degree);
        put_text(self, "%s", answer_text(self, "cells", room));
        put_time(self, time);
        put_number(self, time.megabytes);
    }
}

const benchmark long_runs_benchmark = {
    "long-runs", "full walks of 3x8, 4x6 and 5x5, and proofs of 4x5 and 3x7", run, true};
