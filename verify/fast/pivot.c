/* Each number is tested where it is used, and GMP takes the rest. */
#include "verify/fast/pivot.h"

/* The value if it is below 2^30 in size, so that a b - c d fits a long; otherwise clears *small. */
static inline long as_small(const mpz_t x, bool *small) {
    *small &= (mpz_size(x) <= 1) & (mpz_getlimbn(x, 0) >> 30 == 0);
    return mpz_sgn(x) * (long)(mpz_getlimbn(x, 0) & 0x3FFFFFFF);
}

int vf_minor_sign_in_words(vf_tableau *tableau, size_t top, size_t bottom, size_t left,
                           size_t right) {
    bool small = true;
    long minor = as_small(VF_ENTRY(tableau, top, left), &small);
    minor *= as_small(VF_ENTRY(tableau, bottom, right), &small);
    long other = as_small(VF_ENTRY(tableau, top, right), &small);
    minor -= other * as_small(VF_ENTRY(tableau, bottom, left), &small);
    return small ? (minor > 0) - (minor < 0)
                 : vf_tableau_minor_sign(tableau, top, bottom, left, right);
}

void vf_eliminate_in_words(const vf_row_step *step) {
    bool all_small = true;
    long up = as_small(step->pivot, &all_small);
    long times = as_small(step->factor, &all_small);
    long down = as_small(step->determinant, &all_small);
    for (size_t k = 0; k < step->count; k++) {
        size_t vector = step->columns[k];
        bool small = all_small;
        long value = up * as_small(step->target[vector], &small);
        value -= times * as_small(step->source[vector], &small);
        if (small)
            mpz_set_si(step->target[vector], down == 1 ? value : value / down);
        else
            vf_eliminate_entry(step, vector);
    }
}
