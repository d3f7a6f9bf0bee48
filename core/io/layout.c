/* Moves the constant to the front, and changes signs. */
#include "core/io/layout.h"

const char *pd_explain_layout(pd_layout layout) {
    return layout == PD_LINPROG_LAYOUT ? "a1 ... ad b for a x <= b"
           : layout == PD_QHULL_LAYOUT ? "a1 ... ad b for a x + b <= 0"
                                       : "b a1 ... ad for b + a x >= 0";
}

void pd_apply_layout(pd_layout layout, fmpz *row, slong length) {
    if (layout != PD_LINPROG_LAYOUT && layout != PD_QHULL_LAYOUT)
        return;
    for (slong k = length - 1; k > 0; k--)
        fmpz_swap(row + k, row + k - 1);
    _fmpz_vec_neg(row, row, length);
    if (layout == PD_LINPROG_LAYOUT)
        fmpz_neg(row, row);
}
