/* The extreme rays of the dual cone, over one denominator, with the incidence turned round. */
#include "core/polytope/vertices.h"

#include "core/base/vector.h"

#include <math.h>

pd_status pd_begin_vertices(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t inequalities,
                            pd_vertices *vertices, pd_error *error) {
    *vertices = (pd_vertices){.arena = arena, .polytope.denominator = pd_arena_integers(arena, 1)};
    PD_ARENA_OK(arena, error);
    fmpz_one(vertices->polytope.denominator);
    return pd_begin_description(arena, runner, inequalities, inequalities, &vertices->dual, error);
}

static pd_status scale_vertices(pd_vertices *self, fmpz_mat_t vectors, pd_error *error) {
    const pd_dual_cone *rays = &self->dual->cone;
    pd_polytope *polytope = &self->polytope;
    slong dimension = rays->length - 1;
    for (int vertex = 0; vertex < rays->facets; vertex++) {
        const fmpz *ray = pd_facet_form(rays, vertex);
        fmpz *vector = pd_row_at(vectors, vertex);
        fmpz_divexact(vector, polytope->denominator, ray);
        _fmpz_vec_scalar_mul_fmpz(vector + 1, ray + 1, dimension, vector);
        fmpz_one(vector);
        pd_copy(pd_row_at(polytope->points, vertex), vector + 1, dimension);
        if (vertex % 256 == 255)
            PD_TRY(pd_check_stop(self->dual->runner, error));
    }
    return pd_span_polytope(self->arena, polytope, error);
}

static bool turn_round(const pd_vertices *self, pd_description *hull) {
    const pd_description *dual = self->dual;
    int facets = dual->incidence.points, points = dual->incidence.facets,
        length = dual->cone.length;
    pd_incidence *incidence = &hull->incidence;
    if (!pd_integers_resize(&hull->cone.entries, (size_t)facets * (size_t)length) ||
        !pd_incidence_reset(incidence, 64 * (int)dual->incidence.words, points) ||
        !PD_RESIZE(&hull->inserted, points))
        return false;

    pd_transpose_bits(dual->incidence.rows.items, points, dual->incidence.words,
                      incidence->rows.items, incidence->words);
    incidence->facets = hull->cone.facets = facets;
    incidence->least_in_ridge = length - 2;
    hull->cone.length = length;
    for (int facet = 0; facet < facets; facet++) {
        fmpz *form = pd_facet_form(&hull->cone, facet);
        _fmpz_vec_set(form, pd_row_at(dual->order.vectors, dual->inserted.items[facet]), length);
        fmpz_mul(form, form, self->polytope.denominator);
        pd_make_primitive(form, length);
    }
    for (int point = 0; point < points; point++)
        hull->inserted.items[point] = point;
    return true;
}

static pd_status finish(pd_vertices *self, pd_error *error) {
    const pd_dual_cone *rays = &self->dual->cone;
    pd_description *hull = PD_OWNED(self->arena, pd_description, 1, pd_description_clear);
    fmpz_mat_struct *vectors = pd_arena_matrix(self->arena, rays->facets, rays->length);
    self->polytope.points = pd_arena_matrix(self->arena, rays->facets, rays->length - 1);
    PD_ARENA_OK(self->arena, error);

    PD_TRY(scale_vertices(self, vectors, error));
    PD_TRY(pd_keep_extreme_vectors(self->dual, error));
    PD_ALLOCATED(turn_round(self, hull), error);
    hull->order.vectors = vectors;
    hull->runner = self->dual->runner;
    hull->is_complete = true;
    self->hull = hull;
    return PD_OK;
}

pd_status pd_advance_vertices(pd_vertices *self, double budget, pd_error *error) {
    const pd_dual_cone *rays = &self->dual->cone;
    fmpz *denominator = self->polytope.denominator;
    if (!self->dual->is_complete) {
        PD_TRY(pd_advance_description(self->dual, budget, error));
        self->work = self->dual->work;
        return PD_OK;
    }
    assert(rays->equations == 0);
    if (self->counted == rays->facets)
        return finish(self, error);

    for (double end = self->work + budget; self->counted < rays->facets && self->work < end;) {
        const fmpz *ray = pd_facet_form(rays, self->counted++);
        assert(fmpz_sgn(ray) > 0); /* the polytope is bounded */
        fmpz_lcm(denominator, denominator, ray);
        self->work += 10 + (double)fmpz_bits(denominator) / 4;
        if (self->counted % 256 == 0)
            PD_TRY(pd_check_stop(self->dual->runner, error));
    }
    return PD_OK;
}

double pd_vertex_work_ahead(const pd_vertices *self) {
    const pd_dual_cone *rays = &self->dual->cone;
    double bits = (double)fmpz_bits(self->polytope.denominator);
    if (self->dual->is_complete)
        return 10.0 * rays->facets * rays->length * rays->length * pd_product_cost(bits);
    return 2 * pd_description_work_ahead(self->dual) * fmax(self->work, 1e4);
}
