/* A witness set of one component of a binomial system (Chen and Mehta, section 5).
 *
 * On the component x = x0 t^P, the slice is d equations in t that all have the configuration's
 * points as their support. Each cell starts as many paths of the polyhedral homotopy as its volume.
 */
#pragma once

#include "core/solve/listing.h"

#include "core/numeric/homotopy.h"
#include "core/triangulation/configuration.h"

typedef struct {
    const pd_configuration *configuration;
    const pd_complex *origin; /* log x0 */
    size_t degree;
    /* The walk over the configuration, which must record its cells. */
    const pd_search *walk;
    /* If set, the workers also write each point's entry, which would be slow for one thread. */
    const pd_listing *listing;
    /* Gets each distinct point once, with its entry or no bytes. Calls never overlap. */
    pd_status (*deliver)(void *context, const pd_solution *point, const pd_bytes *entry,
                         pd_error *error);
    void *context;

    pd_homotopy homotopy;
    pd_complex *slice; /* d rows of n + 1 */
    size_t found, tracked;
} pd_witness_set;

/* Needs the first two fields, and chooses the slice. */
pd_status pd_choose_slice(pd_arena *arena, uint64_t seed, pd_witness_set *set, pd_error *error);
/* Tracks again, with more care, until `found` is the degree or nothing more can be done. */
pd_status pd_find_witnesses(const pd_runner *runner, pd_witness_set *set, pd_error *error);
