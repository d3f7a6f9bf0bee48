/* Finds generators in the coordinates of their lattice. */
#include "core/series/cone.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"
#include "core/polytope/facets.h"
#include "core/polytope/hull.h"
#include "core/series/series.h"
#include "core/triangulation/interior.h"

static int32_t *all_ones(pd_arena *arena, slong count) {
    int32_t *degrees = PD_NEW(arena, int32_t, count);
    for (slong k = 0; degrees && k < count; k++)
        degrees[k] = 1;
    return degrees;
}

/* Vectors (1, a), for the own points or the user's. Inner points would only make more cells. */
static pd_status list_lattice_points(const pd_polytope *polytope, bool in_own,
                                     fmpz_mat_struct **vectors, pd_error *error) {
    slong count = pd_point_count(polytope), kept = 0;
    bool *is_redundant = PD_NEW(polytope->arena, bool, count);
    PD_ARENA_OK(polytope->arena, error);
    PD_TRY(pd_mark_redundant(polytope->runner, polytope->own.numerators, is_redundant,
                             &(pd_inner_search){0}, error));
    for (slong point = 0; point < count; point++)
        kept += !is_redundant[point];

    *vectors = pd_arena_matrix(polytope->arena, kept,
                               1 + (in_own ? polytope->dimension : polytope->ambient));
    PD_ARENA_OK(polytope->arena, error);
    for (slong point = 0, row = 0; point < count; point++) {
        if (is_redundant[point])
            continue;
        const pd_points *points = in_own ? &polytope->own : &polytope->moved.points;
        fmpz_one(pd_row_at(*vectors, row));
        if (pd_column_count(*vectors) > 1)
            pd_copy(pd_row_at(*vectors, row) + 1, pd_row_at(points->numerators, point),
                    pd_column_count(*vectors) - 1);
        row++;
    }
    return PD_OK;
}

/* Only the vertices' denominators belong in the series. */
static pd_status list_vertices(pd_polytope *polytope, fmpz_mat_struct **vectors, pd_error *error) {
    pd_convex_hull hull;
    PD_TRY(pd_find_hull(polytope, &hull, error));
    *vectors = pd_arena_matrix(polytope->arena, pd_row_count(hull.vertices), polytope->ambient + 1);
    PD_ARENA_OK(polytope->arena, error);
    fmpz_mat_set(*vectors, hull.vertices);
    for (slong row = 0; row < pd_row_count(*vectors); row++)
        pd_make_primitive(pd_row_at(*vectors, row), polytope->ambient + 1);
    return PD_OK;
}

/* A polytope that has found its facets is far ahead of a new one, so it is kept where it will do.
 */
static pd_status offer_to_descent(pd_polytope *polytope, pd_graded_cone *cone, pd_error *error) {
    fmpz *index = pd_arena_integers(polytope->arena, 1);
    PD_ARENA_OK(polytope->arena, error);
    if (polytope->constraints) {
        PD_TRY(pd_find_own_index(polytope, error));
        fmpz_set(index, polytope->index);
    } else if (pd_has_lattice_points(polytope)) {
        PD_TRY(pd_find_lattice_index(polytope, index, error));
    } else {
        pd_fraction_rows rows =
            pd_rows_of_points(&(pd_points){(fmpz_mat_struct *)cone->generators});
        PD_TRY(pd_polytope_of_points(polytope->arena, polytope->runner, &rows, &polytope, error));
        PD_TRY(pd_find_lattice_index(polytope, index, error));
    }
    cone->polytope = fmpz_is_one(index) ? polytope : NULL;
    return PD_OK;
}

pd_status pd_cone_of_polytope(pd_polytope *polytope, pd_graded_cone *cone, pd_error *error) {
    fmpz_mat_struct *vectors;
    bool is_in_lattice = polytope->dimension == polytope->ambient;
    if (pd_has_lattice_points(polytope)) {
        is_in_lattice = fmpz_is_one(polytope->unit);
        PD_TRY(list_lattice_points(polytope, is_in_lattice, &vectors, error));
    } else {
        PD_TRY(list_vertices(polytope, &vectors, error));
    }

    int32_t *degrees = all_ones(polytope->arena, pd_row_count(vectors));
    PD_ARENA_OK(polytope->arena, error);
    bool is_whole = true;
    for (slong row = 0; row < pd_row_count(vectors); row++) {
        PD_TRY(pd_check_series_length(pd_to_bounded_double(pd_row_at(vectors, row)), error));
        degrees[row] = (int32_t)*pd_row_at(vectors, row);
        is_whole &= degrees[row] == 1;
    }
    pd_span span = {.coordinates = vectors};
    if (!is_in_lattice)
        PD_TRY(pd_linear_span(polytope->arena, vectors, &span, error));
    *cone = (pd_graded_cone){span.coordinates, degrees};
    return is_whole ? offer_to_descent(polytope, cone, error) : PD_OK;
}

int pd_find_inhomogeneous(const pd_binomials *binomials, const int32_t *weights) {
    fmpz_t degree = {0};
    int equation = 0;
    for (; equation < binomials->equations && fmpz_is_zero(degree); equation++) {
        const pd_row *row = binomials->exponents.rows + equation;
        for (size_t k = 0; k < row->count; k++)
            fmpz_addmul_si(degree, &row->items[k].value,
                           weights ? weights[row->items[k].column] : 1);
    }
    bool is_homogeneous = fmpz_is_zero(degree);
    fmpz_clear(degree);
    return is_homogeneous ? -1 : equation - 1;
}

pd_status pd_cone_of_binomials(pd_arena *arena, const pd_runner *runner,
                               const pd_binomials *binomials, const int32_t *weights,
                               pd_graded_cone *cone, pd_error *error) {
    fmpz_mat_struct *points = pd_binomials_points(arena, binomials), *generators;
    PD_ARENA_OK(arena, error);
    *cone = (pd_graded_cone){.degrees = weights ? weights : all_ones(arena, pd_row_count(points))};
    if (!weights && pd_find_inhomogeneous(binomials, NULL) >= 0) {
        cone->generators = pd_homogenize(arena, &(pd_points){points});
        PD_ARENA_OK(arena, error);
        return pd_polytope_of_lattice_points(arena, runner, points, &cone->polytope, error);
    }

    cone->generators = generators =
        pd_arena_matrix(arena, binomials->variables, pd_column_count(points));
    PD_ARENA_OK(arena, error);
    bool has_weights = false;
    for (int v = 0; v < binomials->variables; v++) {
        _fmpz_vec_swap(pd_row_at(generators, v), pd_row_at(points, v + 1), pd_column_count(points));
        has_weights |= cone->degrees[v] != 1;
    }
    pd_fraction_rows rows = pd_rows_of_points(&(pd_points){generators});
    return has_weights || !rows.count
               ? PD_OK
               : pd_polytope_of_points(arena, runner, &rows, &cone->polytope, error);
}
