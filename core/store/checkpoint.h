/* The state of a walk in a file; docs/long-runs.md specifies it. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/configuration.h"

enum { PD_CERTIFICATE_FILE, PD_CELLS_FILE, PD_STREAMED_FILES };

/* What a checkpoint knows of a partial file. */
typedef struct {
    uint64_t length;  /* 0 for a file that is not being written */
    uint64_t digest;  /* of that many bytes; version 1 has none */
    int ordinal;      /* in the partial file's name */
    const char *path; /* that the file is to get; version 1 has none */
} pd_saved_file;

typedef struct {
    uint64_t problem; /* a hash of the problem's statement */
    uint64_t seed;
    const pd_configuration *configuration;
    bool compact;
    pd_saved_file files[PD_STREAMED_FILES];
} pd_checkpoint;

pd_status pd_checkpoint_save(const char *path, const pd_checkpoint *checkpoint,
                             const pd_tally *tally, pd_error *error);
/* Refuses a file that does not belong to the first three fields, and fills in the others. */
pd_status pd_checkpoint_load(pd_arena *arena, const char *path, pd_checkpoint *checkpoint,
                             pd_tally *tally, pd_error *error);
