/* Times master spaces, and fits their size to a device. */
#include "bench/parts/master_spaces.h"

const master_space trial_space = {"3x4", "26762"};

timing time_degree(bench *self, master_space space, const char *flags, ...) {
    char expected[64], line[512];
    FORMAT_INTO(line, flags);
    (void)snprintf(expected, sizeof expected, "degree=%s", space.degree);
    return time_polydeg(self, expected, "degree --master-space %s %s", space.size, line);
}

master_space fit_master_space(const bench *self, double trial_seconds) {
    static const master_space larger[] = {
        {"3x5", "437038"}, {"4x4", "1169876"}, {"3x6", "7029180"}};
    enum { REPEATS = 3 };
    const double growth =
        1.25; /* larger problems have larger cells, and their tables leave the caches */
    master_space fitted = trial_space;
    for (size_t k = 0; k < PD_COUNT(larger); k++) {
        double times_the_cells = strtod(larger[k].degree, NULL) / strtod(trial_space.degree, NULL);
        if (REPEATS * trial_seconds * pow(times_the_cells, growth) <= self->settings->fit)
            fitted = larger[k];
    }
    return fitted;
}

void name_problem(bench *self, master_space space) {
    if (json_object_set_new(self->table, "problem", json_string(space.size)) != 0)
        bench_fail(self, PD_FAILED, "out of memory");
}
