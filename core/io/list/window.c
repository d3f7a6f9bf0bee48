/* Decodes a stream as far as it is looked at, and forgets what has been passed. */
#include "core/io/list/window.h"

#include "core/io/limits.h"
#include "core/io/read/foreign.h"

static void clear_window(void *object) {
    pd_window *window = object;
    pd_array_clear(&window->undecoded);
    pd_array_clear(&window->text);
}

pd_window *pd_window_on(pd_arena *arena, pd_stream *stream) {
    pd_window *window = PD_OWNED(arena, pd_window, 1, clear_window);
    if (window)
        *window = (pd_window){.stream = stream, .line = 1};
    return window;
}

static void drop_front(pd_bytes *bytes, size_t count) {
    if (count)
        memmove(bytes->items, bytes->items + count, bytes->count - count + 1);
    bytes->count -= count;
}

static pd_status decode_more(pd_window *window, pd_error *error) {
    enum { SIGNATURE = 8 }; /* bytes that tell the encoding, or a foreign format */
    const char *name = pd_stream_name(window->stream);
    pd_bytes *bytes = &window->undecoded, *text = &window->text;
    if (text->count > PD_MOST_FILE_BYTES)
        return PD_FAIL(error, PD_BAD_INPUT, "%s:%lld: this entry is past the limit of %d MiB", name,
                       (long long)window->line, PD_MOST_FILE_BYTES >> 20);
    size_t known = bytes->count;
    PD_TRY(pd_read_piece(window->stream, window->halt, bytes, error));
    window->has_ended = bytes->count == known;
    if (!window->decoder.unit) {
        if (bytes->count < SIGNATURE && !window->has_ended)
            return PD_OK;
        PD_TRY(pd_refuse_foreign_bytes(name, pd_bytes_text(bytes), bytes->count, error));
        window->decoder = pd_decoder_for(pd_bytes_text(bytes), bytes->count);
    }

    size_t size = window->has_ended
                      ? bytes->count
                      : pd_whole_characters(&window->decoder, bytes->items, bytes->count);
    PD_TRY(pd_decode_piece(&window->decoder, name, pd_bytes_text(bytes), size, text, error));
    drop_front(bytes, size);
    if (window->has_ended && text->count && text->items[text->count - 1] != '\n')
        pd_put(text, "\n", 1);
    PD_ALLOCATED(!text->failed, error);
    return PD_OK;
}

static void widen(pd_window *window) {
    drop_front(&window->text, window->start);
    window->lines_end -= FLINT_MIN(window->lines_end, window->start);
    window->start = 0;

    size_t known = window->text.count;
    window->status = decode_more(window, &window->error);
    window->has_ended |= window->status != PD_OK;
    for (size_t end = window->text.count; end > FLINT_MAX(known, window->lines_end); end--)
        if (window->text.items[end - 1] == '\n')
            window->lines_end = end;
}

static const char *reach(pd_window *window, size_t place, const size_t *end) {
    while (window->start + place >= *end && !window->has_ended)
        widen(window);
    return window->start + place < *end ? window->text.items + window->start + place : NULL;
}

const char *pd_look_at(pd_window *window, size_t place) {
    return reach(window, place, &window->lines_end);
}

const char *pd_byte_at(pd_window *window, size_t place) {
    return reach(window, place, &window->text.count);
}

size_t pd_past_line(pd_window *window, size_t place) {
    const char *line = pd_look_at(window, place);
    return line ? place + (size_t)(strchr(line, '\n') - line) + 1 : place;
}

void pd_slide_to(pd_window *window, size_t place) {
    assert(window->start + place <= window->text.count);
    for (; place; place--)
        window->line += window->text.items[window->start++] == '\n';
}
