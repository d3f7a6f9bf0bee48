/* A rational polytope: the one object that volumes, hulls and certificates stand on.
 *
 * It is made from points or from constraints, in the user's n coordinates. It works in d
 * coordinates of its own, in which it has full dimension, and knows the way back:
 *
 *   points x       --- move --->  scale x - shift  --- keep d coordinates --->  own points
 *   constraints    --- solve -->  inequalities in y, with x = origin + y axes
 *                  --- vertices y --- move --->  own points
 *
 * Dropping coordinates keeps the numbers as short as the user's, and needs no n x n matrix. It
 * multiplies every volume by one index, which `unit` holds together with the scale.
 *
 * What is dear is found on request, and is then kept: the facets (facets.h)
 * and the boundary in simplices (boundary.h). All of it belongs to the arena. One thread at a time
 * may ask for more; what has been found never changes, and any thread may read it. */
#pragma once

#include "core/polytope/double_description.h"
#include "core/polytope/points.h"
#include "core/polytope/quickhull.h"
#include "core/polytope/relation.h"

/* The facets and their incidence with the vertices. The lattice is that of the own points, or a
 * sublattice that holds them, in which a dilated polytope has the small values of the original. */
typedef struct {
    pd_dual_cone forms;
    const fmpz_mat_struct *vectors; /* (t, t z) for each own point z basis */
    const pd_incidence *incidence;
    const int32_t *rows;          /* of the vectors, for each vertex of the incidence */
    const fmpz_mat_struct *basis; /* NULL for the identity */
    const fmpz *index;            /* its determinant */
} pd_facets;

typedef struct {
    pd_arena *arena;
    const pd_runner *runner;
    int ambient, dimension; /* n and d; an empty polytope has the dimension -1 */
    /* d rows that span the directions in it, or NULL if it has all. For constraints these are the
     * axes, which are a basis of the lattice. */
    const fmpz_mat_struct *directions;

    /* If it is given by constraints: rows (b, a) for the value b + a x, each with a pd_relation. */
    const fmpz_mat_struct *constraints;
    const int32_t *relations;
    /* Distinct primitive rows for b + a y >= 0, where a is not 0. Some y meets all strictly. */
    const fmpz_mat_struct *inequalities;
    int32_t *sources; /* the constraint that each of them comes from */
    fmpz *origin;     /* (t, t x) */
    fmpz *inner;      /* (t, t y) for a y that meets the inequalities strictly */
    fmpz *ray;        /* a direction in which the constraints are unbounded, or NULL */

    /* Its points. With constraints they are the vertices, and are unset until those are found. */
    pd_moved_points moved;
    pd_points own;
    int32_t *kept; /* the coordinates, ascending; NULL for all */
    fmpz *unit;    /* the normalized volume is that of the own points, divided by this */

    const fmpz *index; /* of the lattice that whole own points generate; NULL until found */
    pd_description *description; /* of the own points, or of the inequalities; NULL until begun */
    pd_facets found;             /* what is known of the facets so far */
    const pd_facets *facets;     /* the same, once all is known; until then NULL */
    pd_quickhull *boundary;      /* NULL until begun */
} pd_polytope;

pd_status pd_polytope_of_points(pd_arena *arena, const pd_runner *runner,
                                const pd_fraction_rows *rows, pd_polytope **polytope,
                                pd_error *error);
/* Borrows points that generate the whole lattice, of which the first is the origin. NULL gives the
 * empty polytope. */
pd_status pd_polytope_of_lattice_points(pd_arena *arena, const pd_runner *runner,
                                        fmpz_mat_struct *points, pd_polytope **polytope,
                                        pd_error *error);
/* Borrows the constraints. Until pd_solve_constraints, nothing else is set. */
pd_status pd_polytope_of_constraints(pd_arena *arena, const pd_runner *runner,
                                     const fmpz_mat_t constraints, const int32_t *relations,
                                     pd_polytope **polytope, pd_error *error);
/* Finds the span and the inequalities in it, and the ray if there is one. */
pd_status pd_solve_constraints(pd_polytope *polytope, pd_error *error);
/* For the files of this folder: makes these the own points, which must span their space. */
pd_status pd_take_own_points(pd_polytope *polytope, const pd_fraction_rows *rows,
                             bool must_be_whole, pd_error *error);

static inline bool pd_has_points(const pd_polytope *polytope) {
    return polytope->own.numerators != NULL;
}

static inline slong pd_point_count(const pd_polytope *polytope) {
    return pd_row_count(polytope->own.numerators);
}

/* Whether it was given by points that are all whole. */
static inline bool pd_has_lattice_points(const pd_polytope *polytope) {
    return !polytope->constraints && polytope->dimension >= 0 && !polytope->own.denominators &&
           fmpz_is_one(polytope->moved.scale);
}

/* A point in the user's coordinates, as a vector (t, t x) that need not be primitive. */
void pd_locate_point(const pd_polytope *polytope, slong point, fmpz *vector);
/* Rows a for all a x that are constant on it: one for each coordinate that is left out of a reduced
 * echelon form. It must not be empty. */
pd_status pd_find_normals(const pd_polytope *polytope, fmpz_mat_struct **normals, pd_error *error);
/* Sets its `index`. */
pd_status pd_find_own_index(pd_polytope *polytope, pd_error *error);
/* These two need lattice points. The index is that of the lattice which their differences generate,
 * in the lattice of their span. */
pd_status pd_find_lattice_index(pd_polytope *polytope, fmpz_t index, pd_error *error);
/* The lattice distance of the origin from the span. */
pd_status pd_distance_from_origin(const pd_polytope *polytope, fmpz_t distance, pd_error *error);
