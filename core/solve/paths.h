/* Tracks every path of a square system, and tracks again those that fail or run together. */
#pragma once

#include "core/numeric/endgame.h"
#include "core/solve/starts.h"

typedef struct {
    const pd_system *system;
    pd_start_kind kind;
    bool torus;
    bool proving; /* otherwise Newton's method alone makes an end regular */
    uint64_t seed;
    double tolerance; /* if positive, ends are judged where the homotopy is this near its target */

    pd_scaling scaling;
    pd_starts starts;
    bool has_long_numbers; /* exact ones, which allow gaps that a rank in doubles would miss */
    bool is_in_range; /* otherwise doubles cannot hold the coefficients together, and the one path
                         fails */
    size_t count;
    atomic_size_t followed, regular; /* the paths so far, and those that ended well */
    pd_path_end *ends;
    pd_complex *points, *midway; /* n coordinates for each path, in the scaled variables */
    /* In the original variables: the enclosure of a regular end, or the last point towards a
     * singular one. */
    acb_ptr enclosures;
    double *speeds; /* at that last point */
    pd_reality *realities;
    double *residuals; /* NaN where the proof gave none */
} pd_paths;

/* The fields before the scaling say what to do. */
pd_status pd_plan_paths(pd_arena *arena, const pd_runner *runner, pd_paths *paths, pd_error *error);

typedef enum {
    PD_FIRST_LOOK,    /* for regular ends alone; what is hard is soon given up */
    PD_CLOSER_LOOK,   /* in at most about 32 digits */
    PD_UNLIMITED_LOOK /* in as many as each path needs */
} pd_look;

/* Tracks those that have no regular end yet. No two regular ends are the same. */
pd_status pd_track_paths(pd_arena *arena, const pd_runner *runner, pd_paths *paths, pd_look look,
                         pd_error *error);
/* Sets each path's leader to the first of the regular ends whose enclosures overlap with its own.
 */
bool pd_group_regular_ends(const pd_paths *paths, size_t *leaders);
