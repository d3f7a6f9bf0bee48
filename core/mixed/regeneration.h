/* The systems that the tropical homotopy passes through, and one mixed cell in them.
 *
 * At level i, the supports before i are the problem's, those after i are unit simplices, and
 * support i is the problem's inside a simplex large enough to hold it. That simplex's heights rise
 * with t, from minus infinity, where it hides the other points, to plus infinity, where it is gone.
 */
#pragma once

#include "core/mixed/mixed.h"

typedef struct {
    const pd_mixed_problem *problem;
    int n;
    /* Points are numbered: the problem's, then n + 1 corners for each support. */
    int own_count, count;
    int *support_of;
    fmpz_mat_struct *points; /* the problem's, moved to have no negative entry */
    fmpz *scales;            /* of each support's simplex, at its own level */
    fmpz *heights;
    int *order; /* the support that each level brings in */
    int *level_of;

    /* The points in whole vectors of one support each, where the last is repeated as need be: first
     * the corners by level, then the problem's by level. So those of a level are one range of
     * places. */
    int *place_of, *point_at;
    int corner_places; /* of one support */
    int *level_ends;
    /* As doubles. Corners need no coordinates, which keeps all this quadratic in n. */
    double *place_heights, *coordinates; /* the latter by coordinate, `stride` apart */
    int stride;
    double reach, tallest; /* bounds on a point's coordinate sum and on its height */
} pd_regeneration;

static inline int pd_corner(const pd_regeneration *plan, int support, int vertex) {
    return plan->own_count + support * (plan->n + 1) + vertex;
}

pd_status pd_plan_regeneration(pd_arena *arena, const pd_mixed_problem *problem,
                               pd_regeneration *plan, pd_error *error);
/* The point's coordinates and then its height, at a level. */
void pd_point_at_level(const pd_regeneration *plan, int level, int point, fmpz *vector);

/* Edge k runs from ends[2k] to ends[2k + 1], both in support k. */
typedef struct {
    int32_t *job; /* the level, then the ends */
    fmpz *determinant;
    fmpz *inverse; /* row k, times a vector, is D times its coordinate along edge k */
} pd_mixed_cell;

typedef struct {
    const pd_regeneration *plan;
    fmpz *vector, *other, *along, *scalars, *circuits[2];
    int32_t *members[2];
    double *normals;         /* the normal and its rate of change, as values on the corners */
    double *slacks, *speeds; /* by place */
    double *bases;
} pd_mixed_tools;

void pd_mixed_tools_init(pd_arena *arena, const pd_regeneration *plan, pd_mixed_tools *tools);
/* Computes the determinant and the inverse from the job. */
void pd_invert_edges(pd_mixed_tools *tools, pd_mixed_cell *cell);
/* Sets tools->along to D times the coordinates of the point, from the start of its support's edge.
 */
void pd_locate(pd_mixed_tools *tools, const pd_mixed_cell *cell, int point);
/* The cell with the located point in place of one end of its support's edge. `to` may be `from`. */
void pd_replace_end(pd_mixed_tools *tools, const pd_mixed_cell *from, pd_mixed_cell *to, int point,
                    int end);

enum { PD_STOPPED = -2 };

/* The first point that sinks to the cell as t grows, or -1 if none ever does. With long numbers
 * that takes a while, and the runner, which may be NULL, can stop it. */
int pd_next_event(pd_mixed_tools *tools, const pd_mixed_cell *cell, const pd_runner *runner,
                  pd_error *error);
