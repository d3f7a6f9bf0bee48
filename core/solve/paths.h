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
    size_t count;
    pd_path_end *ends;
    /* n coordinates for each path, in the scaled variables. */
    pd_complex *points, *deepest, *midway;
    acb_ptr enclosures; /* of the regular ends, in the original variables */
    pd_reality *realities;
} pd_paths;

/* The first six fields say what to do. No two regular ends are the same. */
pd_status pd_track_paths(pd_arena *arena, const pd_runner *runner, pd_paths *paths,
                         pd_error *error);
/* Whether the enclosures of two paths overlap; for pd_grouping. */
bool pd_same_enclosure(const void *paths, size_t a, size_t b);
