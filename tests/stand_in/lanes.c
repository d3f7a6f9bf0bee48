/* Lanes as coroutines. */
#include "tests/stand_in/lanes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

enum { STACK_BYTES = 16 << 10 };

_Thread_local int lane_count, own_lane;
static _Thread_local ucontext_t scheduler, lanes[MOST_LANES];
static _Thread_local char stacks[MOST_LANES][STACK_BYTES];
static _Thread_local const char *reached, *taken_out; /* the first is NULL if the lane has ended */
static _Thread_local unsigned seed = 1;

void wait_for_lanes(const char *place) {
    if (taken_out && strstr(place, taken_out) && !strstr(place, taken_out)[strlen(taken_out)])
        return;
    reached = place;
    swapcontext(lanes + own_lane, &scheduler);
}

/* Returns the barrier at which they all wait, or NULL if they have ended. */
static const char *give_each_a_turn(void) {
    int waiting[MOST_LANES];
    const char *common = NULL;
    for (int lane = 0; lane < lane_count; lane++)
        waiting[lane] = lane;
    for (int left = lane_count; left > 0; left--) {
        int *drawn = waiting + rand_r(&seed) % left;
        own_lane = *drawn;
        *drawn = waiting[left - 1];
        reached = NULL;
        swapcontext(&scheduler, lanes + own_lane);
        if (left < lane_count && reached != common) {
            (void)fprintf(stderr, "the lanes have parted, at %s\n", reached ? reached : common);
            abort();
        }
        common = reached;
    }
    return common;
}

void run_lanes(void (*body)(void)) {
    const char *count = getenv("STAND_IN_LANES");
    lane_count = count ? (int)strtol(count, NULL, 10) : 32;
    taken_out = getenv("STAND_IN_NO_BARRIER");
    if (lane_count < 2 || lane_count > MOST_LANES)
        abort();
    for (int lane = 0; lane < lane_count; lane++) {
        getcontext(lanes + lane);
        lanes[lane].uc_stack = (stack_t){.ss_sp = stacks[lane], .ss_size = STACK_BYTES};
        lanes[lane].uc_link = &scheduler;
        makecontext(lanes + lane, body, 0);
    }
    while (give_each_a_turn())
        continue;
}
