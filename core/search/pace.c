/* Measures a worker, and sizes its next budget. */
#include "core/search/pace.h"

#include <math.h>

#define COARSEST_TICK 1e-2

uint64_t pd_pace_budget(pd_pace *pace, double seconds) {
    /* A speed measured on little work is trusted only so far. */
    return pace->budget = (uint64_t)fmax(
               1, fmin(pace->steps_per_second * seconds, 8 * (double)pace->last_steps));
}

/* A worker that ran out of jobs at once has shown only what it costs to start. One that met its
 * budget has shown its pace, however small the budget, or one bad sample would last for good. */
void pd_pace_update(pd_pace *pace, uint64_t steps, double seconds) {
    if (steps < pace->budget && steps < pace->last_steps / 8 && seconds < 1e-3)
        return;
    if (steps > pace->last_steps || seconds > 0.1)
        pace->last_steps = steps;
    pace->unclocked_steps += steps;
    if (seconds <= 0) {
        pace->steps_per_second =
            fmax(pace->steps_per_second, (double)pace->unclocked_steps / COARSEST_TICK);
        return;
    }
    pace->steps_per_second = (double)pace->unclocked_steps / seconds;
    pace->unclocked_steps = 0;
}
