/* The facets of a polytope's points, or the vertices of its inequalities. Either way the polytope
 * then has its points and its `facets`. */
#pragma once

#include "core/polytope/polytope.h"

/* Goes on from where it was stopped. The polytope must not be empty. */
pd_status pd_find_facets(pd_polytope *polytope, pd_error *error);
/* A guess, as a multiple of the time so far. */
double pd_facet_time_ahead(const pd_polytope *polytope);

/* Inequalities (b, a) for the polytope, in some coordinates: those that it has from its
 * constraints, or else its facets. Its normalized volume is theirs times the factor. */
pd_status pd_find_inequalities(pd_polytope *polytope, const fmpz_mat_struct **inequalities,
                               fmpq_t factor, pd_error *error);
/* The polytope itself if its own points are whole. Otherwise a multiple whose points are, with the
 * same normalized volume; if the facets are known, it has those too, and only the vertices. */
pd_status pd_dilate(pd_polytope *polytope, pd_polytope **whole, pd_error *error);
