/* The vertices and edges of a Newton polytope, and their half-open cones. */
#include "core/tropical/hypersurface.h"

#include "core/base/vector.h"

typedef struct {
    const fmpz *coordinates;
    slong length;
} point;

static int compare_points(const void *left, const void *right) {
    const point *a = left;
    const point *b = right;
    return pd_compare_vectors(a->coordinates, b->coordinates, a->length);
}

/* The rays of the cone of affine functions that are nowhere negative on the points are the facets.
 */
static pd_status find_facets(pd_arena *arena, const point *points, int count, pd_cone **facets,
                             pd_error *error) {
    slong length = points->length + 1;
    fmpz_mat_struct *space = pd_arena_matrix(arena, length, length);
    fmpz *normal = pd_arena_integers(arena, (size_t)length);
    *facets = pd_cones(arena, 1, (int)length, count);
    PD_ARENA_OK(arena, error);

    fmpz_mat_one(space);
    pd_cone_set_space(*facets, space);
    (*facets)->keeps_all = true;
    fmpz_one(normal + length - 1);
    for (int k = 0; k < count; k++) {
        pd_copy(normal, points[k].coordinates, length - 1);
        PD_ALLOCATED(pd_cone_cut(*facets, normal, PD_AT_LEAST_0), error);
    }
    return PD_OK;
}

/* Whether the smallest face through a and b holds no other of the `among` points. */
static bool span_a_face(const pd_cone *facets, int a, int b, const uint64_t *among,
                        uint64_t *face) {
    memcpy(face, among, (size_t)facets->words * sizeof *face);
    for (int ray = 0; ray < facets->rays; ray++)
        for (int word = 0; word < facets->words && pd_ray_is_tight(facets, ray, a) &&
                           pd_ray_is_tight(facets, ray, b);
             word++)
            face[word] &= facets->tight[ray * facets->words + word];
    int size = 0;
    for (int word = 0; word < facets->words; word++)
        size += __builtin_popcountll(face[word]);
    return size == 1 + (a != b);
}

static pd_status connect(pd_arena *arena, const pd_cone *facets, const pd_words *vertices,
                         const uint64_t *is_vertex, uint64_t *face, pd_hypersurface *surface,
                         pd_error *error) {
    int count = (int)vertices->count;
    pd_words *neighbours = PD_NEW_ARRAY(arena, pd_words);
    surface->first_neighbour = PD_NEW(arena, int, count + 1);
    PD_ARENA_OK(arena, error);
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < count; b++)
            PD_ALLOCATED(
                a == b ||
                    !span_a_face(facets, vertices->items[a], vertices->items[b], is_vertex, face) ||
                    PD_PUSH(neighbours, b),
                error);
        surface->first_neighbour[a + 1] = (int)neighbours->count;
        surface->most_neighbours =
            FLINT_MAX(surface->most_neighbours,
                      surface->first_neighbour[a + 1] - surface->first_neighbour[a]);
    }
    surface->neighbours = neighbours->items;
    surface->directions =
        pd_arena_matrix(arena, (slong)neighbours->count, pd_column_count(surface->vertices));
    surface->edges = PD_NEW(arena, pd_edge, neighbours->count / 2);
    PD_ARENA_OK(arena, error);
    for (int a = 0; a < count; a++)
        for (int k = surface->first_neighbour[a]; k < surface->first_neighbour[a + 1]; k++) {
            _fmpz_vec_sub(pd_row_at(surface->directions, k),
                          pd_row_at(surface->vertices, surface->neighbours[k]),
                          pd_row_at(surface->vertices, a), pd_column_count(surface->vertices));
            pd_make_primitive(pd_row_at(surface->directions, k),
                              pd_column_count(surface->vertices));
            if (surface->neighbours[k] > a)
                surface->edges[surface->edge_count++] = (pd_edge){a, k};
        }
    return PD_OK;
}

pd_status pd_hypersurface_of(pd_arena *arena, const fmpz_mat_t support, pd_hypersurface *surface,
                             pd_error *error) {
    int count = (int)pd_row_count(support);
    size_t words = (size_t)count / 64 + 1;
    *surface = (pd_hypersurface){0};
    if (count < 2)
        return PD_OK;

    point *points = PD_NEW(arena, point, count);
    uint64_t *sets = PD_NEW(arena, uint64_t, 3 * words);
    pd_words *vertices = PD_NEW_ARRAY(arena, pd_words);
    PD_ARENA_OK(arena, error);

    uint64_t *all = sets;
    uint64_t *is_vertex = sets + words;
    uint64_t *face = sets + 2 * words;
    for (int k = 0; k < count; k++) {
        points[k] = (point){pd_row_at(support, k), pd_column_count(support)};
        pd_set_bit(all, k);
    }

    qsort(points, (size_t)count, sizeof *points, compare_points);
    pd_cone *facets;
    PD_TRY(find_facets(arena, points, count, &facets, error));
    for (int k = 0; k < count; k++)
        if (span_a_face(facets, k, k, all, face)) {
            pd_set_bit(is_vertex, k);
            PD_ALLOCATED(PD_PUSH(vertices, k), error);
        }

    surface->vertices = pd_arena_matrix(arena, (slong)vertices->count, pd_column_count(support));
    PD_ARENA_OK(arena, error);
    for (size_t k = 0; k < vertices->count; k++)
        pd_copy(pd_row_at(surface->vertices, (slong)k), points[vertices->items[k]].coordinates,
                pd_column_count(support));
    return connect(arena, facets, vertices, is_vertex, face, surface, error);
}

bool pd_cut_by_edge(pd_cone *cone, const pd_hypersurface *surface, int edge) {
    pd_edge chosen = surface->edges[edge];
    bool alive = pd_cone_cut(cone, pd_row_at(surface->directions, chosen.neighbour), PD_EQUALS_0);
    for (int k = surface->first_neighbour[chosen.vertex];
         alive && k < surface->first_neighbour[chosen.vertex + 1]; k++)
        alive =
            k == chosen.neighbour || pd_cone_cut(cone, pd_row_at(surface->directions, k),
                                                 k < chosen.neighbour ? PD_ABOVE_0 : PD_AT_LEAST_0);
    return alive;
}
