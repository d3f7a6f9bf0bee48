/* The one place where bytes become text: UTF-8 with plain line ends, spaces, signs and powers. */
#pragma once

#include "core/base/array.h"

typedef struct {
    int unit; /* bytes in a code unit */
    bool big_endian;
    /* What one piece leaves to the next. */
    uint32_t previous;
    char open_mark;
    int64_t line;
} pd_decoder;

/* By the first bytes. */
pd_decoder pd_decoder_for(const char *bytes, size_t size);
/* Appends to the text. `name` is for messages. */
pd_status pd_decode_piece(pd_decoder *decoder, const char *name, const char *bytes, size_t size,
                          pd_bytes *text, pd_error *error);
/* How many of these bytes can be decoded before more are known. */
size_t pd_whole_characters(const pd_decoder *decoder, const char *bytes, size_t size);
