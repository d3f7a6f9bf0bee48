/* The Smith form's row and column reduction on a device (Chen and Mehta, section 3). */
#pragma once

#include "backends/device/launcher.h"
#include "core/lattice/sparse.h"

typedef struct {
    pd_sparse matrix; /* left * input * right: diagonal up to order, unless it overflowed */
    fmpz_mat_struct *left, *right; /* if asked for */
    bool overflowed;
} pd_reduced;

/* Reduces as far as 31-bit entries allow. The result is exact either way. */
pd_status pd_reduce_on_device(pd_arena *arena, pd_device *device, size_t threads,
                              const pd_sparse *matrix, bool transforms, pd_reduced *result,
                              pd_error *error);
