/* Runs a check on several threads, while the caller's reports its progress. */
#pragma once

#include "verify/reader.h"

#include <stdatomic.h>

typedef struct {
    const char *unit;
    _Atomic uint64_t checked;
    atomic_bool stop; /* asks all threads to end */
} vf_progress;

/* Calls `work` on each of the items, which are `size` bytes apart. False if a thread could not
 * start, or if the caller stopped them. */
bool vf_run_threads(vf_reader *reader, vf_progress *progress, void (*work)(void *item), void *items,
                    size_t count, size_t size);
