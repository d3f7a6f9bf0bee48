/* Tracks every path of a square system, and tracks again those that fail or run together. */
#pragma once

#include "core/numeric/endgame.h"
#include "core/solve/starts.h"

typedef struct {
    const pd_system *system;
    pd_start_kind kind;
    bool torus;
    bool proving;       /* otherwise Newton's method alone makes an end regular */
    bool is_first_look; /* only regular ends count, and no path gets the utmost care */
    uint64_t seed;
    double tolerance; /* if positive, ends are judged where the homotopy is this near its target */

    pd_scaling scaling;
    pd_starts starts;
    size_t count;
    pd_path_end *ends;
    /* n coordinates for each path, in the scaled variables. */
    pd_complex *points, *deepest, *midway;
    acb_ptr enclosures; /* of the regular ends, in the original variables */
    pd_reality *realities;
    double *residuals; /* NaN where the proof gave none */
} pd_paths;

/* The fields before the scaling say what to do. No two regular ends are the same.
 * Coefficients that doubles cannot hold together give one path, which fails. */
pd_status pd_track_paths(pd_arena *arena, const pd_runner *runner, pd_paths *paths,
                         pd_error *error);
/* Sets each path's leader to the first of the regular ends whose enclosures overlap with its own.
 */
bool pd_group_regular_ends(const pd_paths *paths, size_t *leaders);
