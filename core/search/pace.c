/* Measures a worker, and sizes its next budget. */
#include "core/search/pace.h"

#include <math.h>

uint64_t pd_pace_budget(const pd_pace *pace, double seconds) {
    /* A speed measured on little work is trusted only so far. */
    return (uint64_t)fmax(1, fmin(pace->steps_per_second * seconds, 8 * (double)pace->last_steps));
}

void pd_pace_update(pd_pace *pace, uint64_t steps, double seconds) {
    if (steps < pace->last_steps / 8 && seconds < 1e-3)
        return;
    pace->steps_per_second = (double)steps / fmax(seconds, 1e-7);
    if (steps > pace->last_steps || seconds > 0.1)
        pace->last_steps = steps;
}
