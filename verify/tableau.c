/* Exact pivots, in machine integers or in GMP. */
#include "verify/tableau.h"

#include <stdlib.h>

bool vf_tableau_init(vf_verdict *verdict, vf_tableau *tableau, size_t size, size_t count,
                     mpz_t *vectors, mpz_t *heights) {
    *tableau = (vf_tableau){.size = size,
                            .count = count,
                            .basis = calloc(size + 1, sizeof(long)),
                            .nonzero = calloc(count + 1, sizeof(size_t)),
                            .leaving = calloc(size + 1, sizeof(size_t)),
                            .wanted = calloc(count + 1, sizeof(bool))};
    if (!tableau->basis || !tableau->nonzero || !tableau->leaving || !tableau->wanted)
        return vf_no_memory(verdict);
    if (!vf_numbers_extend(verdict, &tableau->entries, (size + 1) * count) ||
        !vf_numbers_extend(verdict, &tableau->scalars, 3))
        return false;
    mpz_set_ui(VF_DETERMINANT(tableau), 1);

    for (size_t row = 0; row < size + (heights != NULL); row++) {
        tableau->basis[row] = -1;
        for (size_t vector = 0; vector < count; vector++)
            mpz_set(VF_ENTRY(tableau, row, vector),
                    row < size ? vectors[vector * size + row] : heights[vector]);
    }
    return true;
}

void vf_tableau_clear(vf_tableau *tableau) {
    vf_numbers_clear(&tableau->entries);
    vf_numbers_clear(&tableau->scalars);
    free(tableau->basis);
    free(tableau->nonzero);
    free(tableau->leaving);
    free(tableau->wanted);
    *tableau = (vf_tableau){0};
}

/* The value if it is below 2^30 in size, so that a b - c d fits a long; otherwise clears *small. */
static inline long as_small(const mpz_t x, bool *small) {
    *small &= (mpz_size(x) <= 1) & (mpz_getlimbn(x, 0) >> 30 == 0);
    return mpz_sgn(x) * (long)(mpz_getlimbn(x, 0) & 0x3FFFFFFF);
}

int vf_tableau_minor_sign(vf_tableau *tableau, size_t top, size_t bottom, size_t left,
                          size_t right) {
    mpz_srcptr a = VF_ENTRY(tableau, top, left), b = VF_ENTRY(tableau, bottom, right);
    mpz_srcptr c = VF_ENTRY(tableau, top, right), d = VF_ENTRY(tableau, bottom, left);
    bool small = true;
    long minor = as_small(a, &small) * as_small(b, &small);
    minor -= as_small(c, &small) * as_small(d, &small);
    if (small)
        return (minor > 0) - (minor < 0);
    mpz_mul(tableau->scalars.items[2], a, b);
    mpz_submul(tableau->scalars.items[2], c, d);
    return mpz_sgn(tableau->scalars.items[2]);
}

/* Each other row becomes (pivot * row - its entry * the pivot's row) / D. */
static void pivot(vf_tableau *self, size_t pivot_row, size_t entering) {
    mpz_t *source = &VF_ENTRY(self, pivot_row, 0);
    mpz_ptr determinant = VF_DETERMINANT(self);
    mpz_ptr factor = self->scalars.items[1];
    bool negative = mpz_sgn(source[entering]) < 0;

    /* Between two determinants of 1, only the pivot row's nonzero columns change. */
    bool unit = mpz_cmp_ui(determinant, 1) == 0 && mpz_cmpabs_ui(source[entering], 1) == 0;
    size_t changing = 0;
    for (size_t vector = 0; vector < self->count; vector++) {
        self->nonzero[changing] = vector;
        changing += !unit || mpz_sgn(source[vector]) != 0;
    }

    for (size_t k = 0; negative && k < changing; k++)
        mpz_neg(source[self->nonzero[k]], source[self->nonzero[k]]);
    for (size_t row = 0; row <= self->size; row++) {
        mpz_t *target = &VF_ENTRY(self, row, 0);
        if (row == pivot_row || (unit && mpz_sgn(target[entering]) == 0))
            continue;
        mpz_set(factor, target[entering]);
        bool all_small = true;
        long up = as_small(source[entering], &all_small);
        long times = as_small(factor, &all_small);
        long down = as_small(determinant, &all_small);
        for (size_t k = 0; k < changing; k++) {
            size_t vector = self->nonzero[k];
            bool small = all_small;
            long value =
                up * as_small(target[vector], &small) - times * as_small(source[vector], &small);
            if (small) {
                mpz_set_si(target[vector], unit ? value : value / down);
                continue;
            }
            mpz_mul(target[vector], target[vector], source[entering]);
            mpz_submul(target[vector], factor, source[vector]);
            mpz_divexact(target[vector], target[vector], determinant);
        }
    }
    mpz_set(determinant, source[entering]);
    self->basis[pivot_row] = (long)entering;
}

bool vf_tableau_enter(vf_tableau *tableau, const uint32_t *vectors, size_t count) {
    for (size_t k = 0; k < count; k++)
        tableau->wanted[vectors[k]] = true;
    size_t leaving_count = 0;
    size_t *leaving = tableau->leaving;
    for (size_t row = 0; row < tableau->size; row++) {
        long vector = tableau->basis[row];
        if (vector >= 0 && tableau->wanted[vector])
            tableau->wanted[vector] = false;
        else
            leaving[leaving_count++] = row;
    }

    bool independent = true;
    for (size_t k = 0; k < count; k++) {
        if (!tableau->wanted[vectors[k]])
            continue;
        tableau->wanted[vectors[k]] = false;
        size_t choice = 0;
        while (choice < leaving_count &&
               mpz_sgn(VF_ENTRY(tableau, leaving[choice], vectors[k])) == 0)
            choice++;
        independent = independent && choice < leaving_count;
        if (independent) {
            pivot(tableau, leaving[choice], vectors[k]);
            leaving[choice] = leaving[--leaving_count];
        }
    }
    return independent;
}

bool vf_check_unimodular(vf_verdict *verdict, const vf_numbers *matrix, size_t size,
                         const char *name) {
    vf_tableau tableau = {0};
    uint32_t *all = calloc(size + 1, sizeof *all);
    bool holds = all ? vf_tableau_init(verdict, &tableau, size, size, matrix->items, NULL)
                     : vf_no_memory(verdict);
    for (size_t k = 0; all && k < size; k++)
        all[k] = (uint32_t)k;
    if (all && holds &&
        !(vf_tableau_enter(&tableau, all, size) && mpz_cmp_ui(VF_DETERMINANT(&tableau), 1) == 0))
        holds = vf_reject(verdict, "%s is not unimodular", name);
    vf_tableau_clear(&tableau);
    free(all);
    return holds;
}
