/* The benchmark `long-proof`. */
#include "bench/harness/harness.h"
#include "bench/parts/tree_count.h"

static void run(bench *self) {
    const char *size = self->quick ? "2x6" : "4x6";
    char degree[128], expected[160], room[128];
    (void)snprintf(expected, sizeof expected, "verified=true degree=%s",
                   degree_by_trees(self, size, degree));
    timing time = time_polydeg(
        self, expected, "degree --master-space %s --method walk --verify --glpk sample", size);

    begin_table(self, "Verified as the cells are found",
                "size|verdict|degree|cells|checked by GLPK|seconds|MB");
    begin_row(self, "%s", size);
    put_text(self, "VERIFIED");
    put_text(self, "%s", degree);
    put_text(self, "%s", answer_text(self, "verification.cells", room));
    put_text(self, "%s", answer_text(self, "verification.glpk_cells", room));
    put_time(self, time);
    put_number(self, time.megabytes);
    add_note(self, "On %d threads. The degree equals the count of trees.", self->threads);
}

const benchmark long_proof_benchmark = {"long-proof", "the master space 4x6, verified in full", run,
                                        true};
