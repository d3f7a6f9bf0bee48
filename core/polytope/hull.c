/* Puts the facets in order, and takes them back to the user's coordinates. */
#include "core/polytope/hull.h"

#include "core/base/random.h"
#include "core/base/vector.h"
#include "core/polytope/boundary.h"
#include "core/polytope/facet_race.h"
#include "core/polytope/simplicial.h"

#include <math.h>

typedef struct {
    pd_arena *arena; /* for what the hull does not keep */
    pd_polytope *polytope;
    pd_convex_hull *hull;
    pd_lists
        *found; /* for each facet its vertices: as points at first, and then by their numbers */
    pd_words *origins; /* of each: its simplex, or else its number in the polytope's facets */
    int32_t *numbers;  /* of the points that are vertices */
    int32_t *order;    /* of the facets */
    pd_error *error;
} builder;

static pd_status list_described_facets(builder *self) {
    const pd_facets *facets = self->polytope->facets;
    const pd_incidence *incidence = facets->incidence;
    for (int32_t facet = 0; facet < incidence->facets; facet++) {
        for (size_t word = 0; word < incidence->words; word++)
            for (uint64_t on = ~pd_points_off(incidence, facet)[word];
                 on && pd_lowest_member(word, on) < incidence->points; on &= on - 1)
                PD_ALLOCATED(
                    PD_PUSH(&self->found->members, facets->rows[pd_lowest_member(word, on)]),
                    self->error);
        PD_ALLOCATED(pd_end_list(self->found) && PD_PUSH(self->origins, facet), self->error);
    }
    return PD_OK;
}

static bool are_equal(const pd_points *points, int32_t a, int32_t b) {
    return fmpz_equal(pd_denominator_at(points, a), pd_denominator_at(points, b)) &&
           _fmpz_vec_equal(pd_row_at(points->numerators, a), pd_row_at(points->numerators, b),
                           pd_column_count(points->numerators));
}

/* The slot that holds an equal point plus one, or else an empty one. */
static int32_t *find_slot(const pd_points *points, int32_t point, int32_t *slots, size_t size) {
    uint64_t hash = 0;
    for (slong k = 0; k < pd_column_count(points->numerators); k++) {
        const fmpz *entry = fmpz_mat_entry(points->numerators, point, k);
        hash = pd_mix(
            hash + (COEFF_IS_MPZ(*entry) ? fmpz_fdiv_ui(entry, UWORD_MAX / 2) : (uint64_t)*entry));
    }
    size_t at = hash & (size - 1);
    while (slots[at] && !are_equal(points, slots[at] - 1, point))
        at = (at + 1) & (size - 1);
    return slots + at;
}

/* Numbers the marked points by the first point that equals each, and notes that as its source. */
static pd_status number_by_first_point(builder *self, int32_t vertices) {
    const pd_points *points = &self->polytope->own;
    int32_t count = (int32_t)pd_point_count(self->polytope), next = 0;
    size_t size = (size_t)2 << FLINT_BIT_COUNT((ulong)vertices);
    int32_t *slots = PD_NEW(self->arena, int32_t, size);
    self->hull->sources = PD_NEW(self->polytope->arena, int32_t, vertices);
    PD_ALLOCATED(slots && self->hull->sources, self->error);
    for (int32_t point = 0; vertices < count && point < count; point++)
        if (self->numbers[point])
            *find_slot(points, point, slots, size) = point + 1;

    for (int32_t point = 0; next < vertices; point++) {
        int32_t vertex = vertices < count ? *find_slot(points, point, slots, size) - 1 : point;
        if (vertex < 0 || self->numbers[vertex] >= 0)
            continue;
        self->numbers[vertex] = next;
        pd_locate_point(self->polytope, point, pd_row_at(self->hull->vertices, next));
        self->hull->sources[next++] = point;
    }
    return PD_OK;
}

typedef struct {
    fmpz *vector;
    int32_t length, point;
} located;

static int compare_places(const void *left, const void *right) {
    const located *a = left, *b = right;
    int order = 0;
    for (int32_t k = 1; !order && k < a->length; k++)
        order = pd_cross_sign(a->vector + k, b->vector, b->vector + k, a->vector);
    return order;
}

static pd_status number_by_place(builder *self, int32_t vertices) {
    int32_t length = self->hull->ambient + 1;
    fmpz_mat_struct *vectors = pd_arena_matrix(self->arena, vertices, length);
    located *list = PD_NEW(self->arena, located, vertices);
    PD_ARENA_OK(self->arena, self->error);
    for (int32_t point = 0; point < vertices; point++) {
        list[point] = (located){pd_row_at(vectors, point), length, point};
        pd_locate_point(self->polytope, point, list[point].vector);
    }
    qsort(list, (size_t)vertices, sizeof *list, compare_places);
    for (int32_t vertex = 0; vertex < vertices; vertex++) {
        self->numbers[list[vertex].point] = vertex;
        _fmpz_vec_swap(pd_row_at(self->hull->vertices, vertex), list[vertex].vector, length);
    }
    return PD_OK;
}

static pd_status place_vertices(builder *self) {
    enum { MARKED = -1 };
    pd_words *members = &self->found->members;
    int32_t vertices = self->hull->dimension == 0;
    if (vertices)
        self->numbers[0] = MARKED;
    for (size_t k = 0; k < members->count; k++) {
        vertices += !self->numbers[members->items[k]];
        self->numbers[members->items[k]] = MARKED;
    }
    self->hull->vertices =
        pd_arena_matrix(self->polytope->arena, vertices, self->hull->ambient + 1);
    PD_ALLOCATED(self->hull->vertices, self->error);
    PD_TRY(self->polytope->constraints ? number_by_place(self, vertices)
                                       : number_by_first_point(self, vertices));

    for (size_t k = 0; k < members->count; k++)
        members->items[k] = self->numbers[members->items[k]];
    for (slong facet = 0; facet < (slong)self->found->ends.count; facet++)
        pd_sort_words(pd_list_at(self->found, facet), pd_list_length(self->found, facet));
    return PD_OK;
}

typedef struct {
    const int32_t *key; /* no facet's key is the start of another's */
    int32_t first, facet;
} keyed_facet;

static int compare_keys(const void *left, const void *right) {
    const keyed_facet *a = left, *b = right;
    if (a->first != b->first || a->facet == b->facet)
        return a->first - b->first;
    int k = 1;
    while (a->key[k] == b->key[k])
        k++;
    return a->key[k] - b->key[k];
}

static const int32_t *source_of(const builder *self, int32_t facet) {
    const pd_polytope *polytope = self->polytope;
    return polytope->sources + polytope->description->inserted.items[self->origins->items[facet]];
}

static pd_status order_facets(builder *self) {
    int32_t count = (int32_t)self->origins->count;
    keyed_facet *list = PD_NEW(self->arena, keyed_facet, count);
    self->order = PD_NEW(self->arena, int32_t, count);
    PD_ARENA_OK(self->arena, self->error);
    for (int32_t facet = 0; facet < count; facet++) {
        const int32_t *key =
            self->polytope->constraints ? source_of(self, facet) : pd_list_at(self->found, facet);
        list[facet] = (keyed_facet){key, *key, facet};
    }
    qsort(list, (size_t)count, sizeof *list, compare_keys);

    pd_lists *incidence = self->hull->incidence;
    for (int32_t k = 0; k < count; k++) {
        int32_t facet = self->order[k] = list[k].facet;
        PD_ALLOCATED(PD_APPEND(&incidence->members, pd_list_at(self->found, facet),
                               pd_list_length(self->found, facet)) &&
                         pd_end_list(incidence),
                     self->error);
    }
    return PD_OK;
}

static pd_status copy_constraints(builder *self) {
    pd_convex_hull *hull = self->hull;
    hull->sources = PD_NEW(self->polytope->arena, int32_t, pd_row_count(hull->facets));
    PD_ALLOCATED(hull->sources, self->error);
    for (slong k = 0; k < pd_row_count(hull->facets); k++) {
        hull->sources[k] = *source_of(self, self->order[k]);
        pd_copy(pd_row_at(hull->facets, k),
                pd_row_at(self->polytope->constraints, hull->sources[k]), hull->ambient + 1);
        pd_make_primitive(pd_row_at(hull->facets, k), hull->ambient + 1);
    }
    return PD_OK;
}

/* Completes (0, a), with a primitive, to the primitive form that is 0 on the vertex (t, t x). */
static void pass_through(fmpz *form, const fmpz *vertex, slong ambient, fmpz_t factor) {
    pd_dot(form, form + 1, vertex + 1, ambient);
    fmpz_neg(form, form);
    if (fmpz_is_one(vertex))
        return;
    fmpz_gcd(factor, form, vertex);
    fmpz_divexact(form, form, factor);
    fmpz_divexact(factor, vertex, factor);
    _fmpz_vec_scalar_mul_fmpz(form + 1, form + 1, ambient, factor);
}

/* A positive multiple of the inverse of the facets' basis, which takes their normals to the own
 * coordinates; or NULL for the identity. */
static pd_status invert_basis(builder *self, fmpz_mat_struct **inverse) {
    const pd_facets *facets = self->polytope->facets;
    int dimension = self->hull->dimension;
    *inverse = NULL;
    if (!facets || !facets->basis)
        return PD_OK;
    fmpz_mat_struct *square = pd_arena_matrix(self->arena, dimension, dimension);
    fmpz *denominator = pd_arena_integers(self->arena, 1);
    *inverse = pd_arena_matrix(self->arena, dimension, dimension);
    PD_ARENA_OK(self->arena, self->error);
    for (int row = 0; row < dimension; row++)
        pd_copy(pd_row_at(square, row), pd_row_at(facets->basis, row), dimension);
    fmpz_mat_inv(*inverse, denominator, square);
    fmpz_mat_scalar_mul_si(*inverse, *inverse, fmpz_sgn(denominator));
    return PD_OK;
}

static pd_status find_forms(builder *self) {
    const pd_polytope *polytope = self->polytope;
    const pd_convex_hull *hull = self->hull;
    const int dimension = hull->dimension;
    fmpz_mat_struct *inverse,
        *edges = pd_arena_matrix(self->arena, polytope->facets ? 0 : dimension - 1, dimension);
    fmpz *normal = pd_arena_integers(self->arena, (size_t)dimension);
    fmpz *factor = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, self->error);
    PD_TRY(invert_basis(self, &inverse));

    for (slong facet = 0; facet < pd_row_count(hull->facets); facet++) {
        int32_t origin = self->origins->items[self->order[facet]];
        if (!polytope->facets)
            pd_find_inner_normal(polytope, origin, edges, normal);
        else if (!inverse)
            pd_copy(normal, pd_facet_form(&polytope->facets->forms, origin) + 1, dimension);
        for (int k = 0; inverse && k < dimension; k++)
            pd_dot(normal + k, pd_row_at(inverse, k),
                   pd_facet_form(&polytope->facets->forms, origin) + 1, dimension);
        pd_make_primitive(normal, dimension);

        fmpz *form = pd_row_at(hull->facets, facet);
        for (int k = 0; k < dimension; k++)
            fmpz_set(form + 1 + (polytope->kept ? polytope->kept[k] : k), normal + k);
        pass_through(form, pd_row_at(hull->vertices, *pd_list_at(hull->incidence, facet)),
                     hull->ambient, factor);
        if (facet % 1024 == 1023)
            PD_TRY(pd_check_stop(polytope->runner, self->error));
    }
    return PD_OK;
}

static pd_status find_equations(builder *self) {
    pd_convex_hull *hull = self->hull;
    int count = hull->dimension < 0 ? 1 : hull->ambient - hull->dimension;
    fmpz *factor = pd_arena_integers(self->arena, 1);
    hull->equations = pd_arena_matrix(self->polytope->arena, count, hull->ambient + 1);
    PD_ALLOCATED(factor && hull->equations, self->error);
    if (hull->dimension < 0) {
        fmpz_one(pd_row_at(hull->equations, 0));
        return PD_OK;
    }

    fmpz_mat_struct *normals;
    PD_TRY(pd_find_normals(self->polytope, &normals, self->error));
    for (int row = 0; row < count; row++) {
        fmpz *form = pd_row_at(hull->equations, row);
        _fmpz_vec_swap(form + 1, pd_row_at(normals, row), hull->ambient);
        pass_through(form, pd_row_at(hull->vertices, 0), hull->ambient, factor);
    }
    return PD_OK;
}

static pd_status build(pd_arena *arena, pd_polytope *polytope, pd_convex_hull *hull,
                       pd_error *error) {
    builder self = {.arena = arena,
                    .polytope = polytope,
                    .hull = hull,
                    .found = PD_OWNED(arena, pd_lists, 1, pd_lists_clear),
                    .origins = PD_NEW_ARRAY(arena, pd_words),
                    .numbers = PD_NEW(arena, int32_t, pd_point_count(polytope)),
                    .error = error};
    PD_ARENA_OK(arena, error);
    if (polytope->dimension > 0)
        PD_TRY(polytope->facets ? list_described_facets(&self)
                                : pd_join_simplices(polytope, self.found, self.origins, error));
    PD_TRY(place_vertices(&self));
    PD_TRY(order_facets(&self));

    hull->facets = pd_arena_matrix(polytope->arena, (slong)self.origins->count, hull->ambient + 1);
    PD_ALLOCATED(hull->facets, error);
    if (polytope->constraints)
        PD_TRY(copy_constraints(&self));
    else if (polytope->dimension > 0)
        PD_TRY(find_forms(&self));
    return find_equations(&self);
}

pd_status pd_find_hull(pd_polytope *polytope, pd_convex_hull *hull, pd_error *error) {
    const double most_entries = 1e8;
    int equations = polytope->ambient - polytope->dimension;
    if (polytope->dimension >= 0 && (double)equations * polytope->ambient > most_entries)
        return PD_FAIL(
            error, PD_FAILED,
            "the affine hull has %d equations in %d coordinates, which are too many to list",
            equations, polytope->ambient);

    *hull = (pd_convex_hull){.ambient = polytope->ambient,
                             .dimension = polytope->dimension,
                             .incidence = PD_OWNED(polytope->arena, pd_lists, 1, pd_lists_clear)};
    PD_ARENA_OK(polytope->arena, error);
    if (polytope->dimension > 0)
        PD_TRY(pd_find_facets_or_boundary(polytope, error));
    PD_RETURN_WITH_ARENA(arena, build(&arena, polytope, hull, error));
}

/* The origin is point 0, and the own points are the user's. */
bool pd_list_variables_off(const pd_polytope *polytope, const pd_convex_hull *hull,
                           pd_lists *variables) {
    fmpz_t value = {0};
    bool fits = true;
    for (slong facet = 0; fits && facet < pd_row_count(hull->facets); facet++) {
        const fmpz *form = pd_row_at(hull->facets, facet);
        for (int32_t point = 1; fits && point < pd_point_count(polytope); point++) {
            pd_dot(value, form + 1, pd_row_at(polytope->own.numerators, point), hull->ambient);
            fmpz_add(value, value, form);
            fits = fmpz_is_zero(value) || PD_PUSH(&variables->members, point - 1);
        }
        fits = fits && pd_end_list(variables);
    }
    fmpz_clear(value);
    return fits;
}
