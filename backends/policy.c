#include "backends/policy.h"

#include <math.h>

pd_grant pd_plan_grant(size_t queued, size_t workers, size_t appetite, double latency) {
    const double shortest = 1e-3, longest = 0.05;
    const size_t most_jobs = 64;
    /* One coordinator serves everyone, so each worker must stay away longer when there are many. */
    double floor = fmax(shortest + 10 * latency, 2e-5 * (double)workers);
    size_t share = queued / (2 * workers), wanted = appetite > 1 ? queued / workers : share;
    size_t most = appetite > 1 ? 8 * appetite : most_jobs;
    /* A short queue calls for short turns, which hand subtrees back before others go idle. */
    double seconds = workers == 1 ? longest : fmin(floor * (double)(1 + share * share / 4), fmax(longest, 20 * floor));
    return (pd_grant){wanted < 1 ? 1 : wanted > most ? most : wanted, seconds};
}

uint64_t pd_pace_budget(const pd_pace *pace, double seconds) {
    /* A speed measured on little work is trusted only so far. */
    return (uint64_t)fmax(1, fmin(pace->steps_per_second * seconds, 8 * (double)pace->last_steps));
}

void pd_pace_update(pd_pace *pace, uint64_t steps, double seconds) {
    if (steps < pace->last_steps / 8 && seconds < 1e-3)
        return;
    pace->steps_per_second = (double)steps / fmax(seconds, 1e-7);
    pace->last_steps = steps > pace->last_steps || seconds > 0.1 ? steps : pace->last_steps;
}
