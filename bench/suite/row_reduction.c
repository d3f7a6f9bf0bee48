/* The benchmark `row-reduction`. */
#include "bench/harness/calls.h"
#include "bench/harness/reduction_timer.h"

static void run(bench *self) {
    /* The paper's, and then two that can fill a card of today. */
    static const int lengths[] = {10, 50, 100, 200, 400, 800, 1600, 3200, 51200, 819200};
    const size_t count = PD_COUNT(lengths) - (self->quick ? 2 : 0);
    static const char *const published[PD_COUNT(lengths)] = {"0.00", "0.00",  "1.91",  "1.99",
                                                             "8.01", "14.20", "22.00", "31.79"};
    pd_reduction_times times[PD_COUNT(lengths)] = {0};
    pd_options *options = library_options(self, self->on_device);
    if (self->status == PD_OK)
        self->status = pd_time_row_reductions(options, lengths, count, times, self->error);
    pd_options_free(options);
    begin_table(self, "One row reduction",
                "row length|one CPU thread, us|device, us|with transfer, us|speedup|speedup with "
                "transfer|published speedup");
    plot_table(self, "4 5 6", "times as fast as one CPU thread", false);

    for (size_t k = 0; self->status == PD_OK && k < count; k++) {
        begin_row(self, "%d", lengths[k]);
        put_number(self, 1e6 * times[k].host);
        put_number(self, 1e6 * times[k].kernel);
        put_number(self, 1e6 * times[k].with_transfer);
        put_number(self, times[k].host / times[k].kernel);
        put_number(self, times[k].host / times[k].with_transfer);
        put_published(self, published[k]);
    }

    add_note(self,
             "The device is %s. Each time is the median of 101, within one process; the device's "
             "includes the launch and its flags.",
             device_kind(self));
    add_note(self,
             "Published: a GTX 780 against one thread of a Core i7-4770K, without the transfer.");
}

const benchmark row_reduction_benchmark = {"row-reduction",
                                           "Chen and Mehta, Table 1: one row reduction", run};
