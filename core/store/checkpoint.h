/* The state of a walk in a file; docs/long-runs.md specifies it. */
#pragma once

#include "core/cells/configuration.h"
#include "core/search/search.h"

enum { PD_CERTIFICATE_FILE, PD_CELLS_FILE, PD_STREAMED_FILES };

typedef struct {
    uint64_t problem; /* a hash of the problem's statement */
    uint64_t seed;
    const pd_configuration *configuration;
    bool compact;
    uint64_t lengths[PD_STREAMED_FILES]; /* 0 for a file that is not being written */
} pd_checkpoint;

pd_status pd_checkpoint_save(const char *path, const pd_checkpoint *checkpoint,
                             const pd_tally *tally, pd_error *error);
/* Refuses a file that does not belong to the first three fields, and fills in the others. */
pd_status pd_checkpoint_load(const char *path, pd_checkpoint *checkpoint, pd_tally *tally,
                             pd_error *error);
