/* Sorts a polygon's vertices by their direction from the first, exactly, in two coordinates in
 * which it has an area. No three of them lie on a line. */
#include "core/polytope/polygons.h"

#include "core/base/vector.h"

typedef struct {
    fmpz x, y; /* a positive multiple of the edge from the first vertex */
    int32_t vertex;
} corner;

static void clear_corner(void *item) {
    fmpz_clear(&((corner *)item)->x);
    fmpz_clear(&((corner *)item)->y);
}

static int compare_turns(const void *left, const void *right) {
    const corner *a = left, *b = right;
    return pd_cross_sign(&a->y, &b->x, &a->x, &b->y);
}

static void project(const pd_convex_hull *hull, const int32_t *cycle, int k, int x, int y,
                    corner *end) {
    const fmpz *from = pd_row_at(hull->vertices, cycle[0]),
               *to = pd_row_at(hull->vertices, cycle[k]);
    fmpz_fmms(&end->x, to + x, from, from + x, to);
    fmpz_fmms(&end->y, to + y, from, from + y, to);
    end->vertex = cycle[k];
}

/* `form` is that of the facet, or NULL where either sense will do. */
static void sort_cycle(const pd_convex_hull *hull, int32_t *cycle, int length, const fmpz *form,
                       corner *corners) {
    int x = 0, y = 0;
    do
        project(hull, cycle, 1, ++x, 0, corners);
    while (fmpz_is_zero(&corners->x));
    do {
        project(hull, cycle, 1, x, ++y, corners);
        project(hull, cycle, 2, x, y, corners + 1);
    } while (!compare_turns(corners, corners + 1));

    for (int k = 1; k < length; k++)
        project(hull, cycle, k, x, y, corners + k - 1);
    qsort(corners, (size_t)length - 1, sizeof *corners, compare_turns);

    /* The turn from x to y is about the third axis if they are in cyclic order. */
    bool is_reversed = form ? (fmpz_sgn(form + 6 - x - y) > 0) == (y == x % 3 + 1) : y < x;
    for (int k = 1; k < length; k++)
        cycle[is_reversed ? length - k : k] = corners[k - 1].vertex;
}

pd_status pd_list_polygons(pd_arena *arena, const pd_convex_hull *hull, pd_lists **polygons,
                           pd_error *error) {
    assert(hull->dimension == 2 || hull->dimension == 3);
    bool is_solid = hull->dimension == 3;
    pd_lists *cycles = *polygons = PD_OWNED(arena, pd_lists, 1, pd_lists_clear);
    corner *corners = PD_OWNED(arena, corner, pd_row_count(hull->vertices), clear_corner);
    PD_ARENA_OK(arena, error);

    for (slong face = 0; face < (is_solid ? pd_row_count(hull->facets) : 1); face++) {
        int length =
            is_solid ? pd_list_length(hull->incidence, face) : (int)pd_row_count(hull->vertices);
        for (int32_t k = 0; k < length; k++)
            PD_ALLOCATED(
                PD_PUSH(&cycles->members, is_solid ? pd_list_at(hull->incidence, face)[k] : k),
                error);
        PD_ALLOCATED(pd_end_list(cycles), error);
        sort_cycle(hull, pd_list_at(cycles, face), length,
                   is_solid && hull->ambient == 3 ? pd_row_at(hull->facets, face) : NULL, corners);
    }
    return PD_OK;
}
