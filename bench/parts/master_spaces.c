/* Times master spaces, and fits their size to a device. */
#include "bench/parts/master_spaces.h"

timing time_degree(bench *self, master_space space, const char *flags, ...) {
    char expected[64], line[512];
    FORMAT_INTO(line, flags);
    (void)snprintf(expected, sizeof expected, "degree=%s", space.degree);
    return time_polydeg(self, expected, "degree --master-space %s %s", space.size, line);
}

static cell_rate rate_space(bench *self, master_space space, timed_call call, const char *flags) {
    char expected[64];
    pd_problem *problem = master_space_of(self, space.size);
    (void)snprintf(expected, sizeof expected, "degree=%s", space.degree ? space.degree : "");
    call.compute = pd_degree;
    call.problem = problem;
    call.expected = space.degree ? expected : NULL;
    cell_rate rate = rate_call(self, call, "%s", flags);
    pd_problem_free(problem);
    return rate;
}

cell_rate rate_degree(bench *self, master_space space, double seconds, const char *flags, ...) {
    char line[512];
    FORMAT_INTO(line, flags);
    return rate_space(self, space, (timed_call){.seconds = seconds, .may_fail = !space.degree},
                      line);
}

double seconds_for_each(const bench *self, int runs) {
    const double shortest = 0.2; /* that gives a rate */
    return fmax(shortest, self->settings->fit / runs);
}

master_space fit_master_space(bench *self, const char *method, const char *largest,
                              double seconds) {
    static const master_space spaces[] = {
        {"3x4", "26762"},    {"3x5", "437038"},    {"4x4", "1169876"},    {"3x6", "7029180"},
        {"4x5", "50467100"}, {"3x7", "111135118"}, {"4x6", "2147783648"}, {"5x5", "5740615780"}};
    const double margin =
        1.5; /* larger problems have larger cells, and their tables leave the caches */
    char devices[256], flags[512];
    (void)snprintf(flags, sizeof flags, "--method %s %s", method, on_devices(self, 1, devices));

    /* The first always runs to its end, so that at least one answer is checked. */
    const master_space *fitted = spaces;
    cell_rate rate = rate_space(self, *fitted, (timed_call){0}, flags);
    while (!self->quick && fitted + 1 < spaces + PD_COUNT(spaces) &&
           strcmp(fitted->size, largest) != 0 &&
           margin * strtod(fitted[1].degree, NULL) < rate.cells_per_second * seconds) {
        rate =
            rate_space(self, fitted[1], (timed_call){.seconds = seconds, .may_fail = true}, flags);
        if (isnan(rate.seconds)) /* too slow after all, or too large for the device's memory */
            break;
        fitted++;
    }
    return *fitted;
}

void name_problem(bench *self, const char *name) {
    if (json_object_set_new(self->table, "problem", json_string(name)) != 0)
        bench_fail(self, PD_FAILED, "out of memory");
}
