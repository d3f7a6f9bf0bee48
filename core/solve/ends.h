/* What the ends of the paths are to the system that was asked about. */
#pragma once

#include "core/solve/ideal.h"
#include "core/solve/paths.h"

typedef struct {
    pd_locus locus;
    const pd_system *h_basis; /* optional: its paths are tracked instead */
    pd_start_kind kind;
    bool may_race; /* with other starts, and with elimination */
    uint64_t seed;
    double tolerance; /* of ranks, and if they are inexact of the coefficients */
    bool inexact;
    const pd_listener *notes;
} pd_solve_request;

typedef struct {
    bool is_junk; /* it solves only the tracked system, or a denominator vanishes, or it is a repeat
                   */
    bool is_proven; /* that verdict, either way */
    double miss;    /* its residual, if it is proven to be no solution */
    pd_solution solution;
} pd_end;

typedef struct {
    const pd_solve_request *request;
    pd_paths paths;
    size_t n;
    pd_end *ends; /* for each path */
} pd_ends;

typedef struct {
    pd_certifier original, tracked, denominators;
} pd_judge;

pd_status pd_judge_init(pd_arena *arena, const pd_ends *ends, pd_judge *judge, pd_error *error);
/* For a path that has an enclosure, or with an H-basis any end. */
pd_status pd_judge_regular_end(pd_ends *ends, pd_judge *judge, size_t path, pd_error *error);
/* In floating point, at a point in the original variables. */
bool pd_is_near_a_pole(pd_judge *judge, const pd_complex *point, double tolerance);
/* Where different paths can lead to one solution, makes junk of all but the first. */
pd_status pd_drop_repeated_ends(pd_arena *arena, pd_ends *ends, pd_error *error);
