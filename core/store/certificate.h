/* The lines of a certificate that come before its cells; docs/certificates.md specifies them. */
#pragma once

#include "core/binomial/binomial.h"
#include "core/polytope/polytope.h"
#include "core/triangulation/configuration.h"

void pd_state_system(pd_bytes *text, const pd_binomials *binomials);
/* Needs both transforms. */
pd_status pd_prove_structure(pd_bytes *text, const pd_binomials *binomials, pd_error *error);

void pd_state_polytope(pd_bytes *text, const pd_polytope *polytope);
/* Stored cells are of whole points in a basis of the span's lattice. This gives the polytope of
 * those points, and unless `text` is NULL the steps to them. It needs the polytope's points. */
pd_status pd_prove_span(pd_bytes *text, const pd_polytope *polytope, pd_polytope **stated,
                        pd_error *error);

void pd_state_points(pd_bytes *text, const pd_configuration *configuration);
/* The order of the points and the weights of q, which give the verifier the walk's tree. */
void pd_state_tree(pd_bytes *text, const pd_configuration *configuration);
