/* All points, written in one basis, by fraction-free elimination. */
#pragma once

#include "verify/reader.h"

/* In these columns, the target row becomes (pivot * target - factor * source) / determinant. */
typedef struct {
    mpz_t *target, *source;
    mpz_srcptr pivot, factor, determinant;
    const size_t *columns;
    size_t count;
} vf_row_step;

typedef void vf_elimination(const vf_row_step *step);
void vf_eliminate_entry(const vf_row_step *step, size_t column);

typedef struct {
    size_t size, count; /* the length of a vector, and how many there are */
    vf_numbers entries; /* size + 1 rows: D times each coordinate, then D times the height */
    vf_numbers scalars; /* D, the absolute determinant, and room to work */
    long *basis;        /* the vector of each row, or -1 for a unit vector */
    size_t *nonzero, *leaving;
    bool *wanted;
    vf_elimination *eliminate; /* plain GMP, unless a fast path replaces it */
} vf_tableau;

#define VF_ENTRY(tableau, row, vector)                                                             \
    ((tableau)->entries.items[(row) * (tableau)->count + (vector)])
#define VF_DETERMINANT(tableau) ((tableau)->scalars.items[0])

/* `vectors` holds `count` rows of `size` numbers, and `heights` one number for each, or is NULL. */
bool vf_tableau_init(vf_verdict *verdict, vf_tableau *tableau, size_t size, size_t count,
                     mpz_t *vectors, mpz_t *heights);
void vf_tableau_clear(vf_tableau *tableau);
/* Brings these vectors into the basis. False if they are dependent. */
bool vf_tableau_enter(vf_tableau *tableau, const uint32_t *vectors, size_t count);
/* The sign of (top, left) (bottom, right) - (top, right) (bottom, left). */
int vf_tableau_minor_sign(vf_tableau *tableau, size_t top, size_t bottom, size_t left,
                          size_t right);
/* Whether the square matrix has the determinant 1 or -1. Rejects by `name` if not. */
bool vf_check_unimodular(vf_verdict *verdict, const vf_numbers *matrix, size_t size,
                         const char *name);
