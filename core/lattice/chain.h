/* From any diagonal matrix to one in which each entry divides the next. */
#pragma once

#include "core/base/array.h"

/* Turns diag(a, b) at two places into diag(g, ab/g), where g = s a + t b. */
typedef struct {
    int first, second;
    fmpz s, t, a, b; /* a and b are divided by g */
} pd_exchange;

typedef PD_ARRAY(pd_exchange) pd_exchanges;

void pd_exchanges_clear(void *exchanges);
/* For positive entries. The new ones are what the exchanges make of the old ones, once entry k has
 * been taken from the place order[k]. */
pd_status pd_make_chain(pd_arena *arena, fmpz *entries, int count, int *order,
                        pd_exchanges *exchanges, pd_error *error);
