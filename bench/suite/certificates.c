/* The benchmark `certificates`. */
#include "bench/harness/harness.h"

static void run(bench *self) {
    const char *size = self->quick ? "3x3" : "3x5";
    const char *degree = self->quick ? "1620" : "437038";
    const char *files[] = {"proof.txt", "proof.zst"};
    char expected[64];
    (void)snprintf(expected, sizeof expected, "degree=%s", degree);
    begin_table(self, "Writing and checking a certificate",
                "work, at 1 thread|seconds|microseconds a cell|bytes a cell|MB");

    for (size_t k = 0; k < 4; k++) {
        if (k == 2)
            (void)snprintf(expected, sizeof expected, "value=%s", degree);
        timing time =
            k < 2 ? time_polydeg(
                        self, expected,
                        "degree --master-space %s --backend cpu --threads 1 --certificate %s", size,
                        files[k])
                  : time_polydeg(self, expected, "verify proof.zst --threads 1 --glpk %s",
                                 k == 2 ? "off" : "all");
        begin_row(self, "%s",
                  (const char *[]){"compute, with a text certificate",
                                   "compute, with a compact one", "verify --glpk off",
                                   "verify --glpk all"}[k]);
        put_time(self, time);
        put_number(self, 1e6 * time.median / answer_number(self, "cells"));
        put_number(self, file_size(files[k > 0]) / answer_number(self, "cells"));
        put_number(self, time.megabytes);
    }
    add_note(self, "The master space %s.", size);

    speedup two = compare_threads(self, expected, 2, "verify proof.zst --glpk off");
    begin_table(self, "Checking on two threads", "work|one thread, seconds|two, seconds|speedup");
    begin_row(self, "verify --glpk off");
    put_time(self, two.slow);
    put_time(self, two.fast);
    put_time(self, two.ratio);
}

const benchmark certificates_benchmark = {
    "certificates", "the size of certificates, and the cost of checking them", run};
