/* The benchmark `snf`. */
#include "bench/parts/matrices.h"

static void run(bench *self) {
    static const struct {
        int side;
        const char *cpu, *gpu;
    } sizes[] = {{5, "0.09", "1.04"},      {10, "0.12", "1.06"},  {15, "0.58", "1.09"},
                 {20, "7.09", "1.29"},     {30, "71.08", "3.19"}, {40, "440.22", "21.58"},
                 {50, "7702.39", "259.59"}};
    begin_table(self, "The Smith form of the master spaces",
                "variables|sparse, seconds|dense on one CPU thread|dense on the device|device "
                "speedup|published CPU|published GPU");
    plot_table(self, "1 2 3 5 6", "seconds", false);

    for (size_t k = 0; k < PD_COUNT(sizes); k++) {
        int side = sizes[k].side;
        char expected[32];
        (void)snprintf(expected, sizeof expected, "rank=%d", 2 * side * side - 2);
        bool dense = !self->quick || side <= 10;
        timing sparse = time_polydeg(self, expected, "snf --master-space %dx%d", side, side);
        timing host = dense ? time_polydeg(self, expected, "snf --master-space %dx%d --backend cpu",
                                           side, side)
                            : NOT_MEASURED;
        timing device = dense ? time_polydeg(self, expected, "snf --master-space %dx%d %s", side,
                                             side, self->on_device)
                              : NOT_MEASURED;
        begin_row(self, "%d", 3 * side * side);
        put_time(self, sparse);
        put_number(self, host.compute);
        put_number(self, device.compute);
        put_number(self, host.compute / device.compute);
        put_published(self, sizes[k].cpu);
        put_published(self, sizes[k].gpu);
    }

    add_note(self,
             "Sparse is the default, tuned path, as a whole process. The dense times are compute "
             "seconds; the device is %s.",
             device_kind(self));
    add_note(self, "Published: seconds on a 2.4 GHz Xeon, and with a GTX 780.");
    compare_dense_smith_forms(self);
}

const benchmark snf_benchmark = {"snf",
                                 "Chen and Li, Table 4: Smith forms of 75 to 7,500 variables", run};
