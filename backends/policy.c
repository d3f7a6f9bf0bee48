#include "backends/policy.h"

#include <math.h>

pd_grant pd_plan_grant(size_t queued, size_t workers, size_t busy, size_t appetite,
                       double latency) {
    const double shortest = 1e-3, longest = 0.05;
    const size_t most_jobs = 64;
    /* One coordinator serves everyone, so each worker must stay away longer when many work. */
    double floor = fmax(shortest + 10 * latency, 6e-6 * (double)busy);
    /* Most subtrees are tiny, so a crowd that got one each would do little but come back. */
    size_t share = queued / workers, least = workers >= 16 && queued >= 6 ? 6 : 1;
    size_t most = appetite > 1 ? 8 * appetite : most_jobs;
    /* A short queue calls for short turns, which hand subtrees back before others go idle. */
    double seconds = workers == 1 ? longest
                                  : fmin(floor * (1 + (double)share * (double)share / 16),
                                         fmax(longest, 20 * floor));
    return (pd_grant){share < least ? least : share > most ? most : share, seconds};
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
