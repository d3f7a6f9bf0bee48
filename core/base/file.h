#pragma once

#include "core/base/array.h"

/* The whole file, or standard input for "-". A file that cannot be opened, or is longer than
 * `limit`, is bad input. */
pd_status pd_file_read(const char *path, size_t limit, pd_bytes *content, pd_error *error);

/* A file that is written as PATH.partial, and gets its name only when it is complete. */
typedef struct {
    const char *path;
    char *partial; /* NULL for a pipe or a device, which is written directly */
    int descriptor;
    uint64_t length;
    bool open;
    bool keep; /* leave the partial file behind, because a checkpoint refers to it */
} pd_output;

/* Closed with the arena. With `resume_at` above zero, goes on after that many bytes. */
pd_status pd_output_open(pd_arena *arena, const char *path, uint64_t resume_at, pd_output **output,
                         pd_error *error);
pd_status pd_output_write(pd_output *output, const pd_bytes *bytes, pd_error *error);
pd_status pd_output_sync(pd_output *output, pd_error *error);
pd_status pd_output_finish(pd_output *output, pd_error *error);

/* Write, sync, rename. */
pd_status pd_file_replace(const char *path, const pd_bytes *content, pd_error *error);
/* Holds PATH.lock until the arena is cleared, or fails because another run does. */
pd_status pd_file_lock(pd_arena *arena, const char *path, pd_error *error);
/* Creates the folder and its parents. */
pd_status pd_make_folder(const char *path, pd_error *error);
