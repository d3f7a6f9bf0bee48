/* Cells as lines of text, and as the binary blocks of a compact certificate. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/configuration.h"

/* Both append the outcome's found cells, and set the output's `failed` without memory. */
void pd_encode_lines(pd_bytes *output, const pd_configuration *configuration,
                     const pd_outcome *outcome);
void pd_encode_block(pd_bytes *output, const pd_configuration *configuration,
                     const pd_outcome *outcome);
/* Replaces what follows the first `start` bytes by one zstd frame. */
void pd_compress_tail(pd_bytes *bytes, size_t start);

/* The contents of a file, decompressed if it is zstd. */
typedef struct pd_inflater pd_inflater;

pd_status pd_inflater_open(pd_arena *arena, const char *path, pd_inflater **inflater,
                           pd_error *error);
/* 0 at the end, and -1 if the file is damaged, cut short or unreadable. */
long pd_inflate(pd_inflater *inflater, unsigned char *buffer, size_t size);
/* Why the file could not be read, or 0. */
int pd_inflater_errno(const pd_inflater *inflater);

enum { PD_WINDOW_BITS = 27 }; /* zstd's own limit, and what its `--long` uses */
/* Whether it failed only because the file asks for a larger window than that. */
bool pd_has_wide_window(const pd_inflater *inflater);
