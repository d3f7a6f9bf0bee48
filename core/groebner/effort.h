/* A budget for exact work, whose cost cannot be told beforehand. It is counted in steps of about a
 * nanosecond, and never by the clock, so that a run repeats. */
#pragma once

#include "core/search/search.h"

/* For a result that a user hardly waits for, and for one that is worth a long wait. */
#define PD_LEAST_EFFORT 1.5e9
#define PD_MOST_EFFORT 1e11

typedef struct {
    const pd_runner *runner;
    double allowed, spent, checked;
    bool is_spent; /* the PD_INCOMPLETE came from the budget, and not from the user */
} pd_effort;

static inline pd_status pd_give_up(pd_effort *effort, pd_error *error) {
    effort->is_spent = true;
    return PD_FAIL(error, PD_INCOMPLETE, "the exact computation is too large");
}

/* For callers to whom running out is no failure. */
static inline pd_status pd_forgive(pd_effort *effort, pd_status status, bool *succeeded) {
    bool gave_up = status == PD_INCOMPLETE && effort->is_spent;
    *succeeded = status == PD_OK;
    effort->is_spent = false;
    return gave_up ? PD_OK : status;
}

static inline pd_status pd_exert(pd_effort *effort, double work, pd_error *error) {
    effort->spent += work;
    if (effort->spent > effort->allowed)
        return pd_give_up(effort, error);
    if (effort->spent < effort->checked + 2e5)
        return PD_OK;
    effort->checked = effort->spent;
    return pd_check_stop(effort->runner, error);
}
