/* All points, written in one basis, by fraction-free elimination. */
#pragma once

#include "verify/reader.h"

typedef struct {
    size_t size, count; /* the length of a vector, and how many there are */
    vf_numbers entries; /* size + 1 rows: D times each coordinate, then D times the height */
    vf_numbers scalars; /* D, the absolute determinant, and room to work */
    long *basis;        /* the vector of each row, or -1 for a unit vector */
    size_t *nonzero, *leaving;
    bool *wanted;
} vf_tableau;

#define VF_ENTRY(tableau, row, vector)                                                             \
    ((tableau)->entries.items[(row) * (tableau)->count + (vector)])
#define VF_DETERMINANT(tableau) ((tableau)->scalars.items[0])

/* The value if it is below 2^30 in size, so that a b - c d fits a long; otherwise clears *small. */
static inline long vf_as_small(const mpz_t x, bool *small) {
    *small &= (mpz_size(x) <= 1) & (mpz_getlimbn(x, 0) >> 30 == 0);
    return mpz_sgn(x) * (long)(mpz_getlimbn(x, 0) & 0x3FFFFFFF);
}

/* `vectors` holds `count` rows of `size` numbers, and `heights` one number for each, or is NULL. */
bool vf_tableau_init(vf_verdict *verdict, vf_tableau *tableau, size_t size, size_t count,
                     mpz_t *vectors, mpz_t *heights);
void vf_tableau_clear(vf_tableau *tableau);
/* Brings these vectors into the basis. False if they are dependent. */
bool vf_tableau_enter(vf_tableau *tableau, const uint32_t *vectors, size_t count);
/* Whether the square matrix has the determinant 1 or -1. Rejects by `name` if not. */
bool vf_check_unimodular(vf_verdict *verdict, const vf_numbers *matrix, size_t size,
                         const char *name);
