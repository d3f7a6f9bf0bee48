/* The signs of the forms on the points, from doubles with a bound on their error. */
#pragma once

#include "verify/faces/descent.h"

typedef struct vf_signs {
    size_t size, count;
    double *vectors, *forms;
    double
        *errors; /* of each form's values: 0 if they are exact, and infinite if nothing is known */
    uint32_t *order; /* of the points, so that each box holds a range of them */
    double *boxes;   /* a heap: the least and the largest of each coordinate */
} vf_signs;

/* NULL without memory. */
vf_signs *vf_signs_new(const vf_descent *descent);
void vf_signs_free(vf_signs *signs);
/* Appends, ascending, the points on which the form is 0. Sets *negative to one on which it is less.
 * `value` is room. */
bool vf_list_zeros_quickly(vf_verdict *verdict, const vf_descent *descent, uint32_t form,
                           mpz_t value, vf_indices *zeros, uint32_t *negative);

static inline double vf_rough_value(const vf_signs *signs, uint32_t form, uint32_t point) {
    double sum = 0;
    for (size_t k = 0; k < signs->size; k++)
        sum += signs->forms[form * signs->size + k] * signs->vectors[point * signs->size + k];
    return sum;
}
