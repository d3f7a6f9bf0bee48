/* The bytes of an input, piece by piece, and decompressed if they are in gzip or zstd. */
#pragma once

#include "core/base/file.h"

#include <stdatomic.h>

typedef struct pd_stream pd_stream;

/* For messages. */
const char *pd_name_of_path(const char *path);
/* The path "-" is standard input. `identity` may be NULL. */
pd_status pd_open_stream(pd_arena *arena, const char *path, pd_stream **stream,
                         pd_file_identity *identity, pd_error *error);
/* The same for bytes in memory, which it borrows. */
pd_status pd_stream_of_bytes(pd_arena *arena, const char *name, const char *bytes, size_t size,
                             pd_stream **stream, pd_error *error);
const char *pd_stream_name(const pd_stream *stream);
/* Appends a piece, or at the end nothing. While it waits for a pipe, `halt` can stop it with
 * PD_INCOMPLETE, unless that is NULL. */
pd_status pd_read_piece(pd_stream *stream, const atomic_bool *halt, pd_bytes *bytes,
                        pd_error *error);
/* All that is left, which must be within the limit on a file. */
pd_status pd_read_rest(pd_stream *stream, pd_bytes *bytes, pd_error *error);
bool pd_is_compressed(const char *bytes, size_t size);
