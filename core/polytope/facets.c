/* Runs the double description on the points, or on the inequalities. In the second case its facets
 * are the rays (t, t y) through the vertices y, and its incidence is turned round. */
#include "core/polytope/facets.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"
#include "core/polytope/flags.h"

#include <math.h>

static const fmpz one = 1;

static pd_status begin_on_points(pd_polytope *self, pd_error *error) {
    const fmpz *index = &one;
    fmpz_mat_struct *basis = NULL;
    if (!self->own.denominators) {
        PD_TRY(pd_find_own_index(self, error));
        index = self->index;
    }
    if (!fmpz_is_one(index))
        PD_TRY(pd_lattice_basis(self->arena, self->runner, self->own.numerators, index, &basis,
                                error));
    const fmpz_mat_struct *keys;
    PD_TRY(pd_find_sorting_keys(self, &keys, error));

    fmpz_mat_struct *vectors = pd_homogenize(self->arena, &self->own);
    PD_ARENA_OK(self->arena, error);
    for (slong point = 0; basis && point < pd_row_count(vectors); point++) {
        (void)pd_write_in_basis(basis, pd_row_at(vectors, point) + 1);
        PD_TRY(pd_check_stop_at(self->runner, (size_t)point, error));
    }
    self->found = (pd_facets){.vectors = vectors, .basis = basis, .index = index};
    return pd_begin_description(self->arena, vectors, keys, &self->description, error);
}

/* For own points that are the vertices of the incidence, in its order. The forms are on the points
 * before their move. */
static pd_status adopt_facets(pd_polytope *self, const pd_incidence *incidence, fmpz *forms,
                              pd_error *error) {
    int32_t *rows = PD_NEW(self->arena, int32_t, incidence->points);
    const fmpz_mat_struct *vectors = pd_homogenize(self->arena, &self->own);
    PD_ARENA_OK(self->arena, error);
    for (int32_t vertex = 0; vertex < incidence->points; vertex++)
        rows[vertex] = vertex;

    pd_dual_cone cone = {
        .length = self->dimension + 1, .facets = incidence->facets, .entries = {forms}};
    for (int facet = 0; facet < cone.facets; facet++)
        pd_move_form(&self->moved, pd_facet_form(&cone, facet));
    self->found = (pd_facets){cone, vectors, incidence, rows, NULL, &one};
    self->facets = &self->found;
    return PD_OK;
}

static pd_status turn_round(pd_polytope *self, pd_error *error) {
    const pd_description *dual = self->description;
    int facets = dual->incidence.points, vertices = dual->incidence.facets;
    slong length = dual->cone.length;
    pd_incidence *incidence = PD_OWNED(self->arena, pd_incidence, 1, pd_incidence_clear);
    fmpz *forms = pd_arena_integers(self->arena, (size_t)(facets * length));
    PD_ARENA_OK(self->arena, error);
    PD_ALLOCATED(pd_incidence_reset(incidence, 64 * (int)dual->incidence.words, vertices), error);
    pd_transpose_bits(dual->incidence.rows.items, vertices, dual->incidence.words,
                      incidence->rows.items, incidence->words);
    incidence->facets = facets;
    incidence->least_in_ridge = self->dimension - 1;
    for (int facet = 0; facet < facets; facet++)
        pd_copy(forms + facet * length, pd_row_at(self->inequalities, dual->inserted.items[facet]),
                length);

    pd_fraction_rows rays = pd_rows_of_vectors(dual->cone.entries.items, vertices, length);
    PD_TRY(pd_take_own_points(self, &rays, false, error));
    return adopt_facets(self, incidence, forms, error);
}

static pd_status finish(pd_polytope *self, pd_error *error) {
    pd_description *description = self->description;
    PD_TRY(pd_finish_description(description, self->runner, error));
    assert(description->cone.equations == 0);
    PD_TRY(pd_keep_extreme_vectors(description, self->runner, error));
    if (!pd_has_points(self))
        return turn_round(self, error);
    self->found.forms = description->cone;
    self->found.incidence = &description->incidence;
    self->found.rows = description->inserted.items;
    self->facets = &self->found;
    return PD_OK;
}

pd_status pd_find_facets(pd_polytope *self, pd_error *error) {
    assert(self->dimension >= 0);
    if (self->facets)
        return PD_OK;
    pd_status status = PD_OK;
    if (!self->description)
        status = pd_has_points(self)
                     ? begin_on_points(self, error)
                     : pd_begin_description(self->arena, self->inequalities, self->inequalities,
                                            &self->description, error);
    if (status == PD_OK)
        status = finish(self, error);
    if (status == PD_FAILED)
        self->description = NULL; /* it may have failed within a step */
    return status;
}

/* Where nearly all facets are simplices, other ways are faster. */
double pd_facet_time_ahead(const pd_polytope *self) {
    const double unknown = 3;
    if (!self->description)
        return unknown;
    double multiple = pd_description_time_ahead(self->description);
    return pd_has_points(self)
               ? multiple / fmin(1, 2 * pd_degenerate_share(self->description) + 0.01)
               : multiple;
}

pd_status pd_find_inequalities(pd_polytope *self, const fmpz_mat_struct **inequalities,
                               fmpq_t factor, pd_error *error) {
    *inequalities = self->inequalities;
    fmpq_one(factor);
    if (self->inequalities)
        return PD_OK;

    PD_TRY(pd_find_facets(self, error));
    const pd_dual_cone *forms = &self->facets->forms;
    fmpz_mat_struct *rows = pd_arena_matrix(self->arena, forms->facets, forms->length);
    PD_ARENA_OK(self->arena, error);
    for (int facet = 0; facet < forms->facets; facet++)
        pd_copy(pd_row_at(rows, facet), pd_facet_form(forms, facet), forms->length);
    *inequalities = rows;
    fmpq_set_fmpz_frac(factor, self->facets->index, self->unit);
    return PD_OK;
}

static pd_status dilate_vertices(const pd_facets *facets, pd_polytope *whole, pd_error *error) {
    assert(!facets->basis);
    slong count = facets->incidence->points, length = facets->forms.length;
    fmpz *vertices = pd_arena_integers(whole->arena, (size_t)(count * length));
    fmpz *forms = pd_arena_integers(whole->arena, (size_t)(facets->forms.facets * length));
    PD_ARENA_OK(whole->arena, error);
    for (slong vertex = 0; vertex < count; vertex++)
        pd_copy(vertices + vertex * length, pd_row_at(facets->vectors, facets->rows[vertex]),
                length);
    pd_copy(forms, facets->forms.entries.items, facets->forms.facets * length);

    pd_fraction_rows rows = pd_rows_of_vectors(vertices, count, length);
    PD_TRY(pd_take_own_points(whole, &rows, true, error));
    return adopt_facets(whole, facets->incidence, forms, error);
}

pd_status pd_dilate(pd_polytope *self, pd_polytope **whole, pd_error *error) {
    *whole = self;
    if (!self->own.denominators)
        return PD_OK;
    *whole = PD_NEW(self->arena, pd_polytope, 1);
    fmpz *unit = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, error);
    fmpz_set(unit, self->unit);
    **whole = (pd_polytope){.arena = self->arena,
                            .runner = self->runner,
                            .ambient = self->dimension,
                            .dimension = self->dimension,
                            .unit = unit};
    if (self->facets)
        return dilate_vertices(self->facets, *whole, error);
    pd_fraction_rows rows = pd_rows_of_points(&self->own);
    return pd_take_own_points(*whole, &rows, true, error);
}
