/* Step 5: GLPK's own check of a cell. A check stays on the thread that began it. */
#pragma once

#include "verify/problem.h"
#include "verify/tableau.h"

typedef struct {
    const vf_points *points;
    struct glp_prob *problem;
    uint32_t *basis;
    int *indices;
    double *values, *vectors;
    vf_tableau tableau; /* for GLPK's basis, where that is not the cell */
    bool used;
} vf_glpk_check;

/* Whether GLPK was built to keep its state for each thread. */
bool vf_glpk_allows_threads(void);
/* Whether doubles hold all of GLPK's data exactly. */
bool vf_glpk_can_check(const vf_points *points);
/* Whether GLPK's optimum fits the cell, which has `tie` if another point lies on its hyperplane. */
bool vf_glpk_agrees(vf_verdict *verdict, vf_glpk_check *glpk, const uint32_t *cell, bool tie);
void vf_glpk_check_clear(vf_glpk_check *glpk);
