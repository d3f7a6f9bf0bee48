/* Every column, and q, written in the basis of one cell.
 *
 * Entry (row, column) is D times a coordinate, where D is the absolute determinant. Row `size` has
 * D times the heights above the cell, and column `count` is q. While the numbers are small they
 * are kept in machine integers, and otherwise in GMP. */
#pragma once

#include "verify/cells/tree.h"
#include "verify/fast/pivot.h"

typedef struct {
    vf_shape shape;
    uint32_t *column_in, *row_of;  /* of the cell's columns */
    size_t set_words;              /* in a set of columns */
    uint64_t *negative, *positive; /* for each row of coordinates, the columns with that sign */
    uint64_t *above;               /* how many heights are positive */

    vf_tableau wide; /* always true of some basis, and of the cell unless `is_narrow` */
    bool is_narrow;
    int wide_turns; /* left before narrowing is tried again */
    size_t stride;
    int8_t *bytes;                     /* below 64 in size, as is the determinant */
    int64_t determinant, *heights, *q; /* below 2^48 */
    int8_t *spare;                     /* two rows: minus a pivot's row, and zeros */
    uint32_t *key, *entering, *leaving, *changing;

    /* All that describes a narrow cell lies in one frame, and a ring keeps those of the last cells.
     * Each is true of its own key, so nothing that is proven rests on which one is taken up. */
    char *frames;
    size_t frame_bytes, frame_count, newest;
    size_t remembered; /* how many frames before the newest may be taken up */
} vf_basis;

bool vf_basis_init(vf_verdict *verdict, vf_basis *basis, const vf_tree *tree);
void vf_basis_clear(vf_basis *basis);
/* Sets out from the cell `back` calls earlier if it can. False if the points are dependent. */
bool vf_move_to(vf_basis *basis, const uint32_t *key, size_t back);

static inline int64_t vf_narrow_entry(const vf_basis *basis, size_t row, size_t column) {
    if (row == basis->shape.size)
        return basis->heights[column];
    return column == basis->shape.count ? basis->q[row]
                                        : basis->bytes[row * basis->stride + column];
}

static inline int vf_sign(const vf_basis *basis, size_t row, size_t column) {
    if (!basis->is_narrow)
        return mpz_sgn(VF_ENTRY(&basis->wide, row, column));
    int64_t entry = vf_narrow_entry(basis, row, column);
    return (entry > 0) - (entry < 0);
}

/* The sign of (top, left) (bottom, right) - (top, right) (bottom, left). Only `top` may be the
 * heights, or else only `left` may be q, so each product has a byte in it. */
static inline int vf_minor_sign(vf_basis *basis, size_t top, size_t bottom, size_t left,
                                size_t right) {
    if (!basis->is_narrow)
        return vf_minor_sign_in_words(&basis->wide, top, bottom, left, right);
    int64_t minor =
        vf_narrow_entry(basis, top, left) * basis->bytes[bottom * basis->stride + right] -
        vf_narrow_entry(basis, top, right) * vf_narrow_entry(basis, bottom, left);
    return (minor > 0) - (minor < 0);
}
