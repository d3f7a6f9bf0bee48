/* The mixed volume of a square system's supports, by the method that suits them. */
#pragma once

#include "core/base/claims.h"
#include "core/poly/system.h"
#include "core/triangulation/backend.h"

typedef struct {
    const pd_supports *supports;
    const char *method; /* "tree", "homotopy", or NULL to choose */
    uint64_t seed;
    int64_t lifting_range;  /* 0 for the default */
    const char *cells_path; /* may be NULL */
    pd_claims *claims;
    pd_backend *backend;
} pd_mixed_volume_task;

/* After PD_INCOMPLETE the volume is a lower bound. For a system of blocks, the cells are the
 * product of theirs, and the method is that of the largest. */
typedef struct {
    fmpz volume, cells;
    const char *method;
} pd_mixed_volume_result;

void pd_mixed_volume_result_clear(void *result);
pd_status pd_find_mixed_volume(const pd_mixed_volume_task *task, pd_mixed_volume_result *result,
                               pd_error *error);
