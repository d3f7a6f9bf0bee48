/* Moves through a text, and describes places in it. */
#include "core/io/text.h"

#include "core/io/comments.h"
#include "core/io/limits.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

pd_status pd_decode(pd_arena *arena, const char *name, const char *bytes, size_t size,
                    pd_cursor *cursor, pd_error *error) {
    return pd_decode_from(1, arena, name, bytes, size, cursor, error);
}

pd_status pd_decode_from(int line, pd_arena *arena, const char *name, const char *bytes,
                         size_t size, pd_cursor *cursor, pd_error *error) {
    pd_bytes *text = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    pd_decoder decoder = pd_decoder_for(bytes, size);
    PD_TRY(pd_decode_piece(&decoder, name, bytes, size, text, error));
    pd_put(text, "\n", 1);
    PD_ALLOCATED(!text->failed, error);
    *cursor = pd_cursor_on(text->items, name, error);
    cursor->allowance += (double)PD_EXPANSION_PER_BYTE * (double)size;
    cursor->counted_line = line;
    cursor->scratch = arena;
    cursor->bytes = bytes;
    cursor->size = size;
    PD_TRY(pd_blank_outside_fence(cursor, text->items));
    return pd_blank_comments(cursor, text->items);
}

pd_cursor pd_cursor_on(const char *text, const char *name, pd_error *error) {
    return (pd_cursor){.name = name,
                       .start = text,
                       .at = text,
                       .counted = text,
                       .counted_line = 1,
                       .allowance = PD_EXPANSION_ALLOWANCE,
                       .error = error};
}

pd_cursor pd_cursor_within(pd_cursor *outer, const char *text) {
    pd_cursor inner = pd_cursor_on(text, outer->name, outer->error);
    inner.counted_line = pd_line(outer);
    inner.allowance = outer->allowance;
    inner.scratch = outer->scratch;
    return inner;
}

pd_status pd_edit_text(pd_cursor *cursor, char **text) {
    *text = pd_arena_text(cursor->scratch, cursor->start, strlen(cursor->start));
    PD_ALLOCATED(*text, cursor->error);
    cursor->at = *text + (cursor->at - cursor->start);
    cursor->counted = *text + (cursor->counted - cursor->start);
    cursor->start = *text;
    return PD_OK;
}

bool pd_has_extension(const pd_cursor *cursor, const char *extension) {
    size_t length = strlen(cursor->name), wanted = strlen(extension);
    const char *last = strrchr(cursor->name, '.');
    if (last && (strcasecmp(last, ".gz") == 0 || strcasecmp(last, ".zst") == 0))
        length -= strlen(last);
    return length >= wanted && strncasecmp(cursor->name + length - wanted, extension, wanted) == 0;
}

int pd_line(pd_cursor *cursor) {
    while (cursor->counted < cursor->at) {
        const char *end = memchr(cursor->counted, '\n', (size_t)(cursor->at - cursor->counted));
        cursor->counted_line += end != NULL;
        cursor->counted = end ? end + 1 : cursor->at;
    }
    while (cursor->counted > cursor->at)
        cursor->counted_line -= *--cursor->counted == '\n';
    return cursor->counted_line;
}

static bool continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

void pd_describe_at(pd_cursor *cursor, const char *format, ...) {
    enum { CONTEXT = 50 };
    char cause[600];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!*cursor->at)
        while (cursor->at > cursor->start && strchr(" \t\n", cursor->at[-1]))
            cursor->at--;

    const char *first = cursor->at;
    const char *last = cursor->at;
    while (first > cursor->start && first[-1] != '\n' &&
           (cursor->at - first < CONTEXT || continues_character(*first)))
        first--;
    while (*last && *last != '\n' && (last - cursor->at < CONTEXT || continues_character(*last)))
        last++;
    pd_describe(cursor->error, "%s:%d: %s%s%.*s", cursor->name, pd_line(cursor), cause,
                last > first ? "\n  " : "", (int)(last - first), first);
}

void pd_remark(pd_cursor *cursor, const char *format, ...) {
    char remark[600];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(remark, sizeof remark, format, arguments);
    va_end(arguments);
    if (cursor->notes)
        pd_tell(cursor->notes, "%s:%d: %s", cursor->name, pd_line(cursor), remark);
}

void pd_describe_expected(pd_cursor *cursor, const char *wanted) {
    pd_skip_blanks(cursor);
    size_t length = FLINT_MAX(1, FLINT_MIN(30, pd_word_length(cursor->at)));
    if (!*cursor->at || *cursor->at == '\n') {
        pd_describe_at(cursor, "expected %s, but the %s ends", wanted,
                       *cursor->at && cursor->at[1] ? "line" : "file");
        return;
    }
    while (continues_character(cursor->at[length]))
        length++;
    pd_describe_at(cursor, "expected %s, but found `%.*s`", wanted, (int)length, cursor->at);
}

pd_status pd_spend(pd_cursor *cursor, double work) {
    cursor->allowance -= work;
    return cursor->allowance >= 0
               ? PD_OK
               : PD_REFUSE(cursor, "writing this out in full is past the limit on expansion");
}

int pd_letter_length(const char *text) {
    unsigned char first = (unsigned char)*text;
    if ((first | 0x20) >= 'a' && (first | 0x20) <= 'z')
        return 1;
    if (first == 0xC3 && (unsigned char)text[1] == 0xB7) /* the division sign */
        return 0;
    return (first >= 0xC3 && first <= 0xC9) || first == 0xCE || first == 0xCF ? 2 : 0;
}

size_t pd_word_length(const char *text) {
    size_t length = 0;
    for (size_t step = (size_t)pd_letter_length(text); step;) {
        length += step;
        step = pd_is_digit(text[length]) || text[length] == '_'
                   ? 1
                   : (size_t)pd_letter_length(text + length);
    }
    return length;
}

void pd_skip_blanks(pd_cursor *cursor) {
    while (*cursor->at == ' ' || *cursor->at == '\t')
        cursor->at++;
}

void pd_skip_space(pd_cursor *cursor) {
    while (*cursor->at == ' ' || *cursor->at == '\t' || *cursor->at == '\n')
        cursor->at++;
}

void pd_skip_line(pd_cursor *cursor) {
    const char *end = strchr(cursor->at, '\n');
    cursor->at = end ? end + 1 : cursor->at + strlen(cursor->at);
}

bool pd_accept(pd_cursor *cursor, const char *token) {
    const char *start = cursor->at;
    pd_skip_space(cursor);
    size_t length = 0;
    while (token[length] && cursor->at[length] == token[length])
        length++;
    cursor->at = token[length] ? start : cursor->at + length;
    return !token[length];
}

bool pd_accept_word(pd_cursor *cursor, const char *word) {
    const char *start = cursor->at;
    if (pd_accept(cursor, word) && pd_word_length(cursor->at - strlen(word)) <= strlen(word))
        return true;
    cursor->at = start;
    return false;
}

bool pd_accept_any(pd_cursor *cursor, const char *const *words) {
    for (; *words; words++)
        if (pd_accept_word(cursor, *words))
            return true;
    return false;
}

bool pd_at_end(pd_cursor *cursor) {
    pd_skip_space(cursor);
    return !*cursor->at;
}
