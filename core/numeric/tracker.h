/* The one path tracker: a cubic Hermite predictor and Newton's corrector, in z = log x. It works in
 * doubles, then evaluates in double-doubles, and then takes any precision, each only once the one
 * before has failed. */
#pragma once

#include "core/numeric/lanes.h"
#include "core/numeric/unlimited.h"

#include <stdatomic.h>

/* The way to one value of s. */
typedef struct {
    pd_complex end, next;
    int steps_left, refused;
    double floor, size, first_correction;
} pd_leg;

typedef struct {
    pd_evaluator evaluator;
    int care; /* 0 is the default; each level takes shorter steps, and from 2 on works precisely */
    bool keeps_to_doubles;   /* unless it has left them already */
    const atomic_bool *halt; /* optional: once it is set, every step fails */
    pd_complex s, *z, *tangent;

    pd_complex earlier_s, *earlier_tangent, *trial;
    pd_complex *last_move, *trial_move; /* from the point before to z, and from z to the trial */
    bool has_earlier;
    double step_size;
    pd_leg leg;

    pd_unlimited *unlimited; /* optional, and may be shared within a thread */
    bool is_unlimited;       /* z and the trial then only mirror these two */
    acb_ptr long_z, long_trial;
} pd_tracker;

void pd_tracker_init(pd_arena *arena, const pd_homotopy *homotopy, pd_tracker *tracker);
/* Starts a stage from the point in `z`, which must be near a path. */
bool pd_tracker_start(pd_tracker *tracker, const double *powers, pd_complex s);
/* Follows the straight line to `s`, in more digits if doubles will not do. After a failure, the
 * tracker is at the last point that it reached. */
bool pd_track(pd_tracker *tracker, pd_complex s);
/* The same, giving up after about this many steps for each level of care. */
bool pd_track_within(pd_tracker *tracker, pd_complex s, int steps);
/* Takes trackers in one kind of stage towards their real `ends`, as far as doubles go. pd_track
 * does the rest. */
void pd_track_together(pd_lanes *lanes, pd_tracker *const *trackers, const double *ends,
                       size_t count);
/* Starts the polyhedral stage from a solution of the cell's binomial system, and gives the s at
 * which it ends. The least positive power must be 1. */
bool pd_start_polyhedral(pd_tracker *tracker, const double *powers, double *end);
/* Takes any precision from here on. False, with the tracker as it was, if it cannot or already
 * does. */
bool pd_go_unlimited(pd_tracker *tracker);
/* exp(z), in all the digits that the tracker has. */
void pd_tracker_point(const pd_tracker *tracker, acb_ptr x);
