/* The lines of a certificate other than its cells; docs/certificates.md specifies them. */
#pragma once

#include "core/binomial/binomial.h"
#include "core/polytope/hull.h"
#include "core/triangulation/configuration.h"

void pd_state_system(pd_bytes *text, const pd_binomials *binomials);
/* Needs both transforms. */
pd_status pd_prove_structure(pd_bytes *text, const pd_binomials *binomials, pd_error *error);

void pd_state_polytope(pd_bytes *text, const pd_polytope *polytope);

/* Stored cells and facets are of whole points, in a basis of the span's lattice. */
typedef struct {
    pd_polytope *polytope; /* of those points */
    const fmpz *scale;     /* NULL if they are the user's own */
    const fmpz_mat_struct *basis_change;
} pd_stated_points;

/* Unless `text` is NULL, also writes the steps to them. It needs the polytope's points. */
pd_status pd_prove_span(pd_bytes *text, const pd_polytope *polytope, pd_stated_points *stated,
                        pd_error *error);
/* The rest of a certificate by faces. The hull is the polytope's, unless that is empty. */
pd_status pd_state_facets(pd_bytes *text, const pd_polytope *polytope,
                          const pd_stated_points *stated, const pd_convex_hull *hull,
                          const fmpq_t volume, pd_error *error);

void pd_state_points(pd_bytes *text, const pd_configuration *configuration);
/* The order of the points and the weights of q, which give the verifier the walk's tree. */
void pd_state_tree(pd_bytes *text, const pd_configuration *configuration);
