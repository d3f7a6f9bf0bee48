/* A face is compressed if each member's form takes one value on all the points that it misses.
 * Every simplex of its descent is then a basis of the lattice of its points, so all have one
 * volume, and their number follows from the incidence alone. */
#pragma once

#include "verify/faces/descent.h"

typedef struct vf_counter vf_counter;

/* May say no where the numbers are long, or the face is too small to gain. */
bool vf_is_compressed(const vf_descent *descent, const vf_face *face, size_t rank);
/* For one thread. NULL without memory. */
vf_counter *vf_counter_new(vf_verdict *verdict, vf_descent *descent, uint64_t turn);
void vf_counter_free(vf_counter *counter);
/* Also checks that the face has this rank. */
bool vf_count_simplices(vf_counter *counter, const vf_face *face, size_t rank, mpz_t simplices);
