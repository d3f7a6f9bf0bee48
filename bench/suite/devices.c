/* The benchmark `devices`. */
#include "bench/parts/master_spaces.h"
#include "bench/report/overview.h"

/* The flags for the first `count` devices. */
static const char *on_devices(const bench *self, size_t count, char flags[static 128]) {
    int used = snprintf(flags, 128, "--backend %s --threads 1 --device ", self->backend);
    for (size_t k = 0; k < count; k++)
        used += snprintf(
            flags + used, 16, "%s%d", k ? "," : "",
            (int)json_integer_value(json_object_get(json_array_get(self->devices, k), "index")));
    return flags;
}

static void put_score(bench *self, const char *flags) {
    timing time =
        time_degree(self, (master_space){SCORE_PROBLEM, "7029180"}, "--method walk %s", flags);
    put_number(self, time.compute);
    put_number(self, 1e-6 * answer_number(self, "cells") / time.compute);
}

static void take_scores(bench *self) {
    char flags[128];
    begin_table(self, SCORE_TITLE, SCORE_COLUMNS);
    begin_row(self, "cpu");
    put_text(self, "%d thread%s", self->threads, self->threads == 1 ? "" : "s");
    put_score(self, "--backend cpu");
    if (strcmp(self->backend, "cpu") == 0)
        return;
    begin_row(self, "%s", self->backend);
    put_text(self, "%s", text_in(json_array_get(self->devices, 0), "name"));
    put_score(self, on_devices(self, 1, flags));
}

static void compare_counts(bench *self, master_space space, const char *method, timing tuned) {
    bool is_published = strcmp(method, "graph") == 0;
    timing serial = time_degree(self, space, "--method %s --backend cpu --threads 1", method);
    timing single = NOT_MEASURED;
    for (size_t k = 0; k < PD_COUNT(published_cards); k++) {
        char flags[128];
        timing time =
            k < json_array_size(self->devices)
                ? time_degree(self, space, "--method %s %s", method, on_devices(self, k + 1, flags))
                : NOT_MEASURED;
        if (!k)
            single = time;
        begin_row(self, "%zu", k + 1);
        put_text(self, "%s", method);
        put_number(self, time.compute);
        put_number(self, single.compute / time.compute);
        put_number(self, serial.compute / time.compute);
        put_number(self, tuned.compute / time.compute);
        put_published(self, is_published ? published_cards[k].over_one_device : NULL);
        put_published(self, is_published ? published_cards[k].over_cpu : NULL);
        put_published(self, is_published ? published_cards[k].over_cluster : NULL);
    }
}

/* Nearly all the time goes to the graph. */
static master_space choose_space(bench *self) {
    if (self->quick)
        return trial_space;
    timing serial = time_degree(self, trial_space, "--method graph --backend cpu --threads 1");
    timing device = time_degree(self, trial_space, "--method graph %s", self->on_device);
    size_t counts = FLINT_MIN(PD_COUNT(published_cards), json_array_size(self->devices));
    return fit_master_space(self, serial.compute + (double)counts * device.compute);
}

static void run(bench *self) {
    master_space space = choose_space(self);
    timing tuned = time_degree(self, space, "--method walk --backend cpu");
    begin_table(self, "Several devices",
                "devices|method|compute seconds|over one device|over one CPU thread|over the tuned "
                "walk|published, over one device|published, over a CPU|published, over a cluster");
    name_problem(self, space);
    compare_counts(self, space, "graph", tuned);
    compare_counts(self, space, "walk", tuned);
    add_note(self,
             "The master space %s on %s, of which there are %zu. One CPU thread runs the same "
             "method, and the tuned walk has %d.",
             space.size, device_kind(self), json_array_size(self->devices), self->threads);
    add_note(self, "Published: GTX 780 cards against MixedVol-2.0, and against MixedVol-3 on a "
                   "cluster of 100 cores. Neither program is available.");
    take_scores(self);
}

const benchmark devices_benchmark = {
    "devices", "Chen and Mehta, Table 6: one to three devices; and the score", run};
