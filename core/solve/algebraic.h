/* From exact descriptions of points to enclosures that tell them apart, and so to solutions. */
#pragma once

#include "core/groebner/roots.h"
#include "core/solve/solutions.h"

typedef struct {
    struct pd_enclosed_group *group;
    slong index; /* of its root */
    slong bits;  /* the relative accuracy of each coordinate; a zero is exact */
    acb_ptr x;
    pd_reality reality;
} pd_algebraic_point;

typedef struct {
    pd_arena *arena;
    pd_effort *effort;
    int n;
    size_t count;
    pd_algebraic_point *points;
} pd_algebraic_points;

/* With `has_unit` the last coordinate is i or -i. Only points with i are kept, and those that might
 * be real are left undecided. */
pd_status pd_enclose_points(pd_arena *arena, const pd_point_groups *groups, bool has_unit,
                            pd_effort *effort, pd_algebraic_points *points, pd_error *error);
/* Decides the reality of all, from the number that are real. */
pd_status pd_find_real_points(pd_algebraic_points *points, size_t real_count, pd_error *error);

typedef enum { PD_ARE_PROVEN, PD_ARE_ISOLATED, PD_ARE_ON_COMPONENTS } pd_point_kind;

/* Checks the points against the system, and certifies those that it can. */
pd_status pd_add_algebraic_solutions(pd_algebraic_points *points, const pd_system *system,
                                     pd_point_kind kind, pd_solution_list *solutions,
                                     pd_error *error);
/* The group that a point belongs to, and the ball of its root there. */
const pd_point_group *pd_group_of_point(const pd_algebraic_point *point, acb_srcptr *root);
