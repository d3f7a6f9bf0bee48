/* How much a worker is given at a time. The scheduler and its simulation both ask here. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t jobs;
    double seconds;
} pd_grant;

/* `queued` must be positive. `latency` is what one exchange costs this worker. */
pd_grant pd_plan_grant(size_t queued, size_t workers, size_t busy, size_t appetite, double latency);

/* Turns seconds into steps, by a worker's own speed. All zero is a worker of unknown speed. */
typedef struct {
    double steps_per_second;
    uint64_t last_steps;
} pd_pace;

uint64_t pd_pace_budget(const pd_pace *pace, double seconds);
void pd_pace_update(pd_pace *pace, uint64_t steps, double seconds);
