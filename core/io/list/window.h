/* The part of a long text that is being looked at. Places count from the start of that part. */
#pragma once

#include "core/io/encoding.h"
#include "core/io/stream.h"

typedef struct {
    pd_stream *stream;
    const atomic_bool *halt; /* may be NULL */
    pd_decoder decoder;
    pd_bytes undecoded, text;
    size_t start, lines_end; /* in `text`, which has only whole lines before the second */
    int64_t line;            /* of the start, from 1 */
    bool has_ended;
    pd_status status; /* why it ended, if not at the end of the input */
    pd_error error;
} pd_window;

/* NULL without memory. */
pd_window *pd_window_on(pd_arena *arena, pd_stream *stream);
/* The text from this place on, with at least the rest of its line and a line end; or NULL at the
 * end. It lasts until the window is used again. */
const char *pd_look_at(pd_window *window, size_t place);
/* The same, with only one byte for sure. A list in JSON may be one line of any length. */
const char *pd_byte_at(pd_window *window, size_t place);
/* The start of the next line. */
size_t pd_past_line(pd_window *window, size_t place);
/* Drops what is before the place. */
void pd_slide_to(pd_window *window, size_t place);
