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

/* The tally's sum is the mixed volume, or after PD_INCOMPLETE a lower bound. */
pd_status pd_find_mixed_volume(pd_arena *arena, const pd_mixed_volume_task *task, pd_tally *tally,
                               const char **method, pd_error *error);
