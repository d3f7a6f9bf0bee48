/* A search that is run a measured time at once: on the caller's thread while it is young or its
 * turns are short, and otherwise on all threads. */
#pragma once

#include "core/search/pace.h"
#include "core/search/search.h"

typedef struct {
    const pd_search *search;
    pd_tally *tally;
    int workers;
    double seconds; /* in its slices so far */
    pd_pace pace;   /* of one worker */
    /* The seconds of a slice of one step. Most of that may be the price of taking up a job, which a
     * slice must outlast. */
    double single_step;

    pd_arena arena;
    pd_worker *worker; /* of the caller's thread */
    pd_outcome outcome;
    double slice_began;
    uint64_t steps_before;
} pd_slices;

/* The first slice takes it that no step is longer than `longest_step` seconds. */
pd_slices pd_slices_of(const pd_search *search, pd_tally *tally, int workers, double longest_step);
void pd_slices_clear(pd_slices *slices);
/* No job is left, or the search's own limit is reached. */
bool pd_slices_have_ended(const pd_slices *slices);
/* For about this long at most, and briefly enough to be stopped in time. */
pd_status pd_run_slice_here(pd_slices *slices, double seconds, pd_error *error);
/* False if threads would not pay in a turn of this length. Otherwise `part` is a search that pauses
 * after about the seconds that are left, for the caller to run and then to end. */
bool pd_plan_slice_on_threads(pd_slices *slices, double turn, double left, pd_search *part);
void pd_end_slice_on_threads(pd_slices *slices);
