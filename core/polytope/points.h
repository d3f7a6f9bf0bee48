/* Rational points, each with its own denominator. A common one would make memory quadratic. */
#pragma once

#include "core/search/search.h"

typedef struct {
    fmpz_mat_struct *numerators; /* a row for each point */
    fmpz *denominators;          /* positive; NULL if the points are whole */
} pd_points;

static inline const fmpz *pd_denominator_at(const pd_points *points, slong point) {
    static const fmpz one = 1;
    return points->denominators ? points->denominators + point : &one;
}

/* Fractions wherever they lie in memory. Coordinate k of point j has its numerator at
 * j * steps[0] + k * steps[1], and its denominator likewise. */
typedef struct {
    slong count, length;
    struct pd_strided {
        const fmpz *first;
        slong steps[2];
    } numerators, denominators;
} pd_fraction_rows;

pd_fraction_rows pd_rows_of_points(const pd_points *points);
/* Of `count` vectors (t, t x), one after another. */
pd_fraction_rows pd_rows_of_vectors(const fmpz *vectors, slong count, slong length);

/* Points x, kept as scale x - shift. Where they are whole, the first of them is then the origin. */
typedef struct {
    pd_points points;
    fmpz *scale, *shift;
    double bits; /* about those of the largest coordinate, once all are made whole */
} pd_moved_points;

/* Clears the denominators if their least common multiple is short, or if it must. That can take
 * long, so the runner, which may be NULL, can stop it. */
pd_status pd_move_points(pd_arena *arena, const pd_runner *runner, const pd_fraction_rows *rows,
                         bool must_be_whole, pd_moved_points *moved, pd_error *error);
/* Sets a vector (t, t x) for the point before its move, which need not be primitive. */
void pd_unmove_point(const pd_moved_points *moved, slong point, fmpz *vector);
/* Turns a form (b, a) on the points before their move into a primitive one on those after it. */
void pd_move_form(const pd_moved_points *moved, fmpz *form);

/* A positive multiple of the vector from one point to another. */
void pd_find_edge(const pd_points *points, slong from, slong to, fmpz *edge);
/* These two are NULL without memory. The first gives the edges from the first point to each. */
const fmpz_mat_struct *pd_edges_from_first(pd_arena *arena, const pd_points *points);
/* The vectors (t, t x). */
fmpz_mat_struct *pd_homogenize(pd_arena *arena, const pd_points *points);
/* Sets *rounded to the floor of 2^shift times a coordinate. */
void pd_round_coordinate(const pd_points *points, slong point, slong k, ulong shift,
                         fmpz_t rounded);
