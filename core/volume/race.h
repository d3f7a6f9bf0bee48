/* Methods of volume in a race. Those that make cells measure their outlook by them: each takes its
 * own rate, and the most cells that any has shown or forecast. */
#pragma once

#include "core/search/race.h"
#include "core/volume/method.h"

typedef struct pd_volume_race {
    pd_race race;
    pd_arena *arena;
    const pd_volume_task
        *task;         /* whose polytope and backend have the race's runner while it runs */
    double dual_cells; /* that `signed` expects */
    bool has_offered_digits;
} pd_volume_race;

typedef struct pd_volume_racer pd_volume_racer;
struct pd_volume_racer {
    pd_racer racer;
    const pd_volume_method *method;
    /* Optional: the cells that it expects a triangulation to have. */
    double (*expect_cells)(const pd_volume_racer *racer);
    /* Sets the volume and the cells, or if it has not won lower bounds of them. Its last call.
     * NULL for one that never wins. */
    void (*conclude)(pd_volume_racer *racer, pd_volume_result *result);
};

static inline pd_volume_race *pd_race_of(const pd_volume_racer *racer) {
    return (pd_volume_race *)racer->racer.race;
}

static inline const pd_volume_task *pd_task_of(const pd_volume_racer *racer) {
    return pd_race_of(racer)->task;
}

/* The most that any racer expects. */
double pd_expected_cells(const pd_volume_race *race);

enum { PD_HUGE_BITS = 40000 };

/* For an exact volume that will have about this many bits: if that is huge, tells the user once. */
void pd_offer_digits(pd_volume_race *race, double bits);
/* Among the racers that `enter` adds. The polytope must not be empty. */
pd_status pd_race_for_volume(pd_arena *arena, const pd_volume_task *task, pd_race_entry *enter,
                             pd_volume_result *result, pd_error *error);
