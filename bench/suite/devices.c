/* The benchmark `devices`. */
#include "bench/harness/harness.h"

static void run(bench *self) {
    static const char *const published[][2] = {
        {"1.00", "28.33"}, {"1.88", "54.12"}, {"2.13", "61.00"}};
    const char *size = self->quick ? "3x4" : "3x5";
    const char *expected = self->quick ? "degree=26762" : "degree=437038";
    if (strcmp(device_kind(self), "a GPU") == 0 && !self->quick) {
        size = "3x6";
        expected = "degree=7029180";
    }

    timing tuned =
        time_polydeg(self, expected, "degree --master-space %s --method walk --backend cpu", size);
    begin_table(self, "Several devices",
                "devices|method|compute seconds|over one device|over one CPU thread|over the tuned "
                "walk|published, over one device|published, over a CPU");
    if (json_object_set_new(self->table, "cells",
                            json_integer(strtol(strchr(expected, '=') + 1, NULL, 10))) != 0)
        bench_fail(self, PD_FAILED, "out of memory");
    for (int walks = 0; walks < 2; walks++) {
        const char *method = walks ? "walk" : "graph";
        timing serial = time_polydeg(
            self, expected, "degree --master-space %s --method %s --backend cpu --threads 1", size,
            method);
        timing single = NOT_MEASURED;
        char list[64] = "";
        for (size_t k = 0; k < PD_COUNT(published); k++) {
            const json_t *device = json_array_get(self->devices, k);
            (void)snprintf(list + strlen(list), 16, "%s%d", k ? "," : "",
                           (int)json_integer_value(json_object_get(device, "index")));
            timing time =
                device
                    ? time_polydeg(self, expected,
                                   "degree --master-space %s --method %s --backend %s --device %s "
                                   "--threads 1",
                                   size, method, self->backend, list)
                    : NOT_MEASURED;
            if (!k)
                single = time;
            begin_row(self, "%zu", k + 1);
            put_text(self, "%s", method);
            put_number(self, time.compute);
            put_number(self, single.compute / time.compute);
            put_number(self, serial.compute / time.compute);
            put_number(self, tuned.compute / time.compute);
            put_published(self, walks ? NULL : published[k][0]);
            put_published(self, walks ? NULL : published[k][1]);
        }
    }

    add_note(self,
             "The master space %s on %s, of which there are %zu. One CPU thread runs the same "
             "method, and the tuned walk has %d.",
             size, device_kind(self), json_array_size(self->devices), self->threads);
    add_note(self, "Published: GTX 780 cards against MixedVol-2.0, which is not available.");
}

const benchmark devices_benchmark = {"devices",
                                     "Chen and Mehta, Table 6: one, two and three devices", run};
