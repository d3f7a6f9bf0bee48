/* The end of a path of the linear stage: a regular solution, a singular one, or none. */
#pragma once

#include "core/numeric/tracker.h"

typedef enum { PD_PATH_FAILED, PD_PATH_DIVERGED, PD_PATH_REGULAR, PD_PATH_SINGULAR } pd_path_end;

typedef struct {
    bool torus;         /* a coordinate that goes to zero diverges too */
    bool is_first_look; /* an end that is not regular by `depth` is not worth more work */
    bool is_strict;     /* no verdict comes before its depth, however hard the path is to follow */
    double depth,
        singular_depth; /* the least s at which a path may be called diverging, or singular */
    /* Has the last word on a point to which Newton's method converges. */
    bool (*confirm)(void *context, const pd_complex *x);
    /* Or on the tracker's own point, once that has more digits than doubles hold. It then sets x.
     */
    bool (*confirm_deep)(void *context, const pd_tracker *tracker, pd_complex *x);
    void *context;
    pd_complex *slopes, *saved, *trial;
    /* For a singular end: the last point, and about how far each coordinate still had to go,
     * relative to max(1, |x|). */
    acb_ptr deepest;
    double speed, next_deep_try;
} pd_endgame;

void pd_endgame_init(pd_arena *arena, int n, pd_endgame *endgame);
/* Tracks on to the end, and sets x unless the path has none. */
pd_path_end pd_finish_path(pd_endgame *endgame, pd_tracker *tracker, pd_complex *x);
/* After a failed step: a steep path can leave the range of doubles long before the usual depth. */
bool pd_has_escaped(const pd_endgame *endgame, const pd_tracker *tracker);
