/* Half-open polyhedral cones, by the double description method.
 *
 * A cone is the lines and extreme rays of its closure, and for each ray the set of inequalities
 * that it meets with equality. Some inequalities are strict, so the cone is empty exactly if every
 * ray meets one of those. */
#pragma once

#include "core/base/bits.h"
#include "core/polytope/relation.h"

typedef struct {
    int length, words; /* of a vector, and of a set of inequalities */
    int lines, rays;   /* the vectors, in this order */
    int span;          /* the dimension that the equations leave */
    int inequalities;
    bool keeps_all; /* gives a number even to an inequality that cuts nothing */
    int capacity;
    fmpz *vectors, *values; /* `values` is room for one number beside each vector */
    uint64_t *tight, *strict;
    bool failed; /* memory ran out; the cone then counts as empty */
} pd_cone;

/* `count` cones that can each take `most_inequalities`. */
pd_cone *pd_cones(pd_arena *arena, int count, int length, int most_inequalities);
/* The linear space with these rows as its basis. */
void pd_cone_set_space(pd_cone *cone, const fmpz_mat_t basis);
void pd_cone_copy(pd_cone *target, const pd_cone *source);
/* Adds normal . w = 0, >= 0 or > 0. Returns whether anything is left. */
bool pd_cone_cut(pd_cone *cone, const fmpz *normal, pd_relation relation);

static inline fmpz *pd_cone_vector(const pd_cone *cone, int index) {
    assert(index >= 0 && index <= cone->capacity);
    return cone->vectors + (size_t)index * (size_t)cone->length;
}

static inline fmpz *pd_cone_ray(const pd_cone *cone, int ray) {
    return pd_cone_vector(cone, cone->lines + ray);
}

static inline bool pd_ray_is_tight(const pd_cone *cone, int ray, int inequality) {
    return pd_has_bit(cone->tight + (size_t)ray * (size_t)cone->words, inequality);
}
