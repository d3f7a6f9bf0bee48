/* Descent in the face lattice (Bruns and Ichim), as a search whose jobs are terms of open faces. */
#pragma once

#include "core/polytope/polytope.h"
#include "core/volume/descent/face_sums.h"

/* The facets of a polytope, for all workers. Its points are the vectors (1, a), or any others that
 * generate its cone and have degree 1. */
typedef struct {
    const pd_dual_cone *forms;
    const fmpz_mat_struct *vectors;
    const pd_incidence *incidence;
    const int32_t *rows;  /* of the vectors, for each point of the incidence */
    pd_incidence *higher; /* the points on which a form is above 1 */
    uint64_t *facets_off; /* of each point, where sets of facets are the shorter keys; else NULL */
    pd_face_sums *sums;
    pd_half_open *half_open; /* may be set before the search, if the polytope is compressed */

    pthread_mutex_t lock; /* of the share */
    double share_done;
} pd_descent;

/* The polytope must have its facets, and whole points. Pushes the first job. */
pd_status pd_begin_descent(pd_arena *arena, const pd_polytope *polytope, uint64_t most_bytes,
                           pd_descent *descent, pd_search *search, pd_tally *tally,
                           pd_error *error);
/* Gives up the jobs that are left. The sums are then lower bounds. */
void pd_abandon_descent(pd_descent *descent, pd_tally *tally);
