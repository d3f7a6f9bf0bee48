/* The conventions by which a row of numbers is an inequality. */
#pragma once

#include "core/base/integers.h"

typedef enum {
    PD_NO_LAYOUT,
    PD_LINPROG_LAYOUT,
    PD_QHULL_LAYOUT,
    PD_CDD_LAYOUT,
    PD_LAYOUTS
} pd_layout;
#define PD_LAYOUT_NAMES "auto|linprog|qhull|cdd"

/* Such as "a1 ... ad b for a x <= b". */
const char *pd_explain_layout(pd_layout layout);
/* Rewrites a row as (b, a), for b + a x >= 0. With no layout it is that already. */
void pd_apply_layout(pd_layout layout, fmpz *row, slong length);
