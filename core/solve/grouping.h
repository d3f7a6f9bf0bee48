/* Which of many points lie together. */
#pragma once

#include "core/solve/solutions.h"

typedef struct {
    size_t count;
    int n;
    const pd_complex *points; /* n coordinates each; a first that is not a number leaves one out */
    double tolerance;         /* relative, or absolute below 1 */
    bool (*same)(const void *context, size_t a, size_t b); /* optional: has the last word */
    const void *context;
} pd_grouping;

/* Sets each point's leader to the first point of its group. */
bool pd_group_points(const pd_grouping *grouping, size_t *leaders);
/* The same for enclosures that overlap, however wide they are. A NULL is left out. */
bool pd_group_enclosures(const acb_srcptr *enclosures, size_t count, int n, size_t *leaders);
/* Sets the `digits` of the solutions. */
bool pd_choose_digits(pd_solution_list *list, int n);
