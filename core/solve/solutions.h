/* What a solver finds. */
#pragma once

#include "core/numeric/certify.h"
#include "core/search/search.h"

typedef struct {
    pd_complex *point;
    acb_srcptr enclosure; /* NULL if none is proven */
    int digits; /* if doubles cannot tell it from another solution, those that do; else 0 */
    pd_reality reality;
    bool certified;
    int multiplicity; /* 0 on a larger component */
    double residual;
    int length; /* of the point; set for sorting, since qsort passes no context */
} pd_solution;

typedef PD_ARRAY(pd_solution) pd_solution_list;

/* Why no isolated solution is missing, unless a path failed. */
typedef enum { PD_TRACKED, PD_COUNTED, PD_PROVEN } pd_completeness;

typedef struct {
    pd_solution_list *isolated, *nonisolated;
    pd_completeness completeness;
    size_t tracked, diverged, failed;
    double nearest_miss; /* the least residual of a point that solves only the squared-up system, or
                            0 */
    size_t filtered;     /* paths that end at no solution of the original system */
} pd_solutions;

pd_status pd_solutions_init(pd_arena *arena, pd_solutions *solutions, pd_error *error);
/* Real solutions first, and then by coordinates, so that the order does not depend on the paths. */
void pd_sort_solutions(pd_solution_list *list, int n);
size_t pd_count_reality(const pd_solution_list *list, pd_reality reality);
size_t pd_count_certified(const pd_solution_list *list);
/* Refuses at once a count of points that memory cannot hold. */
pd_status pd_check_room_for_points(const fmpz_t count, int n, const char *remedy, pd_error *error);

/* Takes the point from a proven enclosure. Coordinates that may be zero, or real, are written so.
 */
void pd_solution_of_enclosure(pd_solution *solution, acb_srcptr enclosure, int n);
/* Without proof: drops the parts of coordinates that are below `tolerance`, and judges reality by
 * that. */
void pd_round_solution(pd_solution *solution, int n, double tolerance, bool torus);
/* Refuses a point that doubles cannot hold. */
pd_status pd_check_range(const pd_solution *solution, int n, pd_error *error);
/* Checks that too, and sets the residual of the point as it stands in doubles. */
pd_status pd_set_residual(pd_certifier *certifier, pd_solution *solution, pd_error *error);
