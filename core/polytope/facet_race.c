/* Enters Quickhull and the double description. */
#include "core/polytope/facet_race.h"

#include "core/polytope/boundary.h"
#include "core/polytope/facets.h"
#include "core/search/race.h"

typedef struct {
    pd_racer racer;
    pd_polytope *polytope;
    pd_status (*find)(pd_polytope *polytope, pd_error *error);
    double (*time_ahead)(const pd_polytope *polytope);
} way;

static pd_status run(pd_racer *racer, pd_error *error) {
    const way *self = (way *)racer;
    return self->find(self->polytope, error);
}

static double outlook(const pd_racer *racer) {
    const way *self = (const way *)racer;
    return racer->spent * self->time_ahead(self->polytope);
}

pd_status pd_find_facets_or_boundary(pd_polytope *polytope, pd_error *error) {
    if (polytope->facets || pd_has_boundary(polytope))
        return PD_OK;
    if (!pd_may_have_boundary(polytope))
        return pd_find_facets(polytope, error);

    way by_simplices = {{run, outlook}, polytope, pd_find_boundary, pd_boundary_time_ahead};
    way by_forms = {{run, outlook}, polytope, pd_find_facets, pd_facet_time_ahead};
    pd_race race;
    pd_begin_race(&race, polytope->runner);
    pd_enter_race(&race, pd_is_cloud(polytope) ? &by_simplices.racer : &by_forms.racer);
    pd_enter_race(&race, pd_is_cloud(polytope) ? &by_forms.racer : &by_simplices.racer);
    if (pd_has_many_points(polytope))
        race.head_start = pd_head_start_for_many_points(polytope);
    polytope->runner = &race.runner;
    pd_status status = pd_run_race(&race, error);
    polytope->runner = race.outer;
    return status;
}
