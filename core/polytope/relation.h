/* Linear constraints, as they were written. */
#pragma once

#include "core/base/integers.h"

#include <stdint.h>

typedef enum {
    PD_AT_LEAST_0,
    PD_ABOVE_0,
    PD_EQUALS_0,
    PD_NO_RELATION /* only while reading */
} pd_relation;

typedef struct {
    fmpz_mat_struct *rows;    /* each is (b, a), for the value b + a x */
    const int32_t *relations; /* a pd_relation for each */
} pd_constraints;
