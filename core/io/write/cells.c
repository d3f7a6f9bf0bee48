/* Walks a small polygon, and takes its cells back to the user's coordinates. */
#include "core/io/write/cells.h"

#include "core/triangulation/plain_walk.h"

enum { CORNERS = 3, MOST_POINTS = 200 };

pd_status pd_locate_cells(const pd_polytope *polygon, uint64_t seed, fmpz_mat_struct **corners,
                          pd_error *error) {
    if (polygon->dimension != 2 || pd_point_count(polygon) > MOST_POINTS ||
        polygon->own.denominators)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--with-cells` needs a polygon of at most %d points, with a short common "
                       "denominator",
                       MOST_POINTS);
    pd_outcome *outcome = PD_OWNED(polygon->arena, pd_outcome, 1, pd_outcome_clear);
    PD_ARENA_OK(polygon->arena, error);
    pd_configuration lifted;
    PD_TRY(pd_configure(polygon->arena, polygon->runner, polygon->own.numerators, seed, 0, &lifted,
                        error));
    PD_TRY(pd_plain_walk(&lifted, outcome, error));

    const slong count = (slong)outcome->volumes.count;
    *corners = pd_arena_matrix(polygon->arena, CORNERS * count, polygon->ambient + 1);
    PD_ARENA_OK(polygon->arena, error);
    for (slong cell = 0; cell < count; cell++) {
        int32_t points[CORNERS];
        pd_cell_points(&lifted, outcome->found.items + cell * lifted.root.size, points);
        for (int k = 0; k < CORNERS; k++)
            pd_locate_point(polygon, points[k], pd_row_at(*corners, CORNERS * cell + k));
    }
    return PD_OK;
}
