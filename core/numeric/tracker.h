/* The one path tracker: a cubic Hermite predictor and Newton's corrector, in z = log x. */
#pragma once

#include "core/numeric/homotopy.h"

typedef struct {
    pd_evaluator evaluator;
    int care; /* 0 is the default; each level takes shorter steps, and from 2 on works precisely */
    pd_complex s, *z, *tangent;

    pd_complex earlier_s, *earlier_z, *earlier_tangent, *trial;
    bool has_earlier;
    double step_size;
} pd_tracker;

void pd_tracker_init(pd_arena *arena, const pd_homotopy *homotopy, pd_tracker *tracker);
/* Starts a stage from the point in `z`, which must be near a path. */
bool pd_tracker_start(pd_tracker *tracker, const double *powers, pd_complex s);
/* Follows the straight line to `s`, in more digits if doubles will not do. After a failure, the
 * tracker is at the last point that it reached. */
bool pd_track(pd_tracker *tracker, pd_complex s);
/* The same, giving up after about this many steps for each level of care. */
bool pd_track_within(pd_tracker *tracker, pd_complex s, int steps);
/* The whole polyhedral stage, from a solution of the cell's binomial system. The least positive
 * power must be 1. */
bool pd_track_polyhedral(pd_tracker *tracker, const double *powers);
