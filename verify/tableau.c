/* Exact pivots, in GMP. */
#include "verify/tableau.h"

#include <assert.h>
#include <stdlib.h>

void vf_eliminate_entry(const vf_row_step *step, size_t column) {
    mpz_mul(step->target[column], step->target[column], step->pivot);
    mpz_submul(step->target[column], step->factor, step->source[column]);
    mpz_divexact(step->target[column], step->target[column], step->determinant);
}

static void eliminate(const vf_row_step *step) {
    for (size_t k = 0; k < step->count; k++)
        vf_eliminate_entry(step, step->columns[k]);
}

bool vf_tableau_init(vf_verdict *verdict, vf_tableau *tableau, size_t size, size_t count,
                     mpz_t *vectors, mpz_t *heights) {
    *tableau = (vf_tableau){.size = size,
                            .count = count,
                            .eliminate = eliminate,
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

int vf_tableau_minor_sign(vf_tableau *tableau, size_t top, size_t bottom, size_t left,
                          size_t right) {
    mpz_ptr minor = tableau->scalars.items[2];
    mpz_mul(minor, VF_ENTRY(tableau, top, left), VF_ENTRY(tableau, bottom, right));
    mpz_submul(minor, VF_ENTRY(tableau, top, right), VF_ENTRY(tableau, bottom, left));
    return mpz_sgn(minor);
}

static void pivot(vf_tableau *self, size_t pivot_row, size_t entering) {
    mpz_t *source = &VF_ENTRY(self, pivot_row, 0);
    mpz_ptr determinant = VF_DETERMINANT(self);
    mpz_ptr factor = self->scalars.items[1];
    assert(mpz_sgn(source[entering]) != 0 && mpz_sgn(determinant) > 0);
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
        self->eliminate(&(vf_row_step){target, source, source[entering], factor, determinant,
                                       self->nonzero, changing});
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
