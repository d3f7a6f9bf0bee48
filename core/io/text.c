/* Decodes bytes, blanks comments, and moves through the text. */
#include "core/io/text.h"

#include "core/io/comments.h"
#include "core/io/limits.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

typedef struct {
    const unsigned char *at, *end;
    int unit; /* bytes in a code unit */
    bool big_endian;
} decoder;

enum { UNREADABLE = 0xFFFD };

static uint32_t next_unit(decoder *input) {
    uint32_t value = 0;
    if (input->end - input->at < input->unit) {
        input->at = input->end;
        return 0;
    }
    for (int i = 0; i < input->unit; i++)
        value |= (uint32_t)*input->at++ << 8 * (input->big_endian ? input->unit - 1 - i : i);
    return value;
}

/* A byte that is not UTF-8 is read as Windows-1252, where that gives a space, a dash or a sign. */
static uint32_t next_code_point(decoder *input) {
    uint32_t first = next_unit(input);
    if (input->unit > 1 || first < 0x80)
        return first > 0xFFFF || (first & 0xF800) == 0xD800 ? UNREADABLE : first;
    int more = (first >= 0xC2) + (first >= 0xE0) + (first >= 0xF0); /* bytes */
    uint32_t point = first & (0x3FU >> more);
    bool valid = more > 0 && input->end - input->at >= more;

    for (int i = 0; valid && i < more; i++) {
        valid = (input->at[i] & 0xC0) == 0x80;
        point = point << 6 | (input->at[i] & 0x3FU);
    }

    if (valid) {
        input->at += more;
        return point > 0xFFFF ? UNREADABLE : point;
    }

    if (first == 0x96)
        return '-';
    return strchr("\xA0\xB2\xB3\xB7\xD7", (int)first) ? first : UNREADABLE;
}

static uint32_t plain_form(uint32_t point) {
    if (point == 0xA0 || (point >= 0x2000 && point <= 0x200A) || point == 0x202F ||
        point == 0x3000 || point == '\f' || point == '\v' || point == 0x1A)
        return ' ';
    if (point == 0x2212 || (point >= 0x2010 && point <= 0x2014))
        return '-';
    if (point == 0xD7 || point == 0xB7 || point == 0x22C5 || point == 0x2217)
        return '*';
    if (point == 0x85 || point == 0x2028 || point == 0x2029 || point == '\r')
        return '\n';
    if (point == 0x201C || point == 0x201D)
        return '"';
    return point >= 0xFF01 && point <= 0xFF5E ? point - 0xFEE0 : point;
}

/* The plain character of a superscript or subscript, and in *mark the ^ or _ that starts them. */
static char script_form(uint32_t point, char *mark) {
    static const uint32_t raised[] = {0x2070, 0xB9,   0xB2,   0xB3,   0x2074, 0x2075,
                                      0x2076, 0x2077, 0x2078, 0x2079, 0x207B};
    for (size_t i = 0; point >= 0x80 && i < PD_COUNT(raised); i++)
        if (point == raised[i]) {
            *mark = '^';
            return "0123456789-"[i];
        }
    *mark = (char)(point >= 0x2080 && point <= 0x2089 ? '_' : 0);
    return (char)('0' + (point & 15));
}

static void put_code_point(pd_bytes *text, uint32_t point) {
    unsigned char bytes[3] = {(unsigned char)point};
    size_t length = 1 + (size_t)(point >= 0x80) + (point >= 0x800);
    for (size_t i = length - 1; i > 0; i--) {
        bytes[i] = (unsigned char)(0x80 | (point & 0x3F));
        point >>= 6;
        bytes[0] = (unsigned char)((length == 2 ? 0xC0 : 0xE0) | point);
    }
    pd_put(text, bytes, length);
}

static decoder choose_encoding(const unsigned char *bytes, size_t size) {
    decoder input = {bytes, bytes + size, 1, false};
    if (size >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4)))
        input.unit = 4;
    else if (size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2) ||
                           !bytes[0] != !bytes[1]))
        input.unit = 2;
    input.big_endian = input.unit > 1 && (bytes[0] == 0 || bytes[0] == 0xFE);
    return input;
}

/* Most text is ASCII that stays as it is. Returns whether there was any. */
static bool copy_plain_run(decoder *input, pd_bytes *text, int *line) {
    const unsigned char *start = input->at, *at = start;
    int lines = 0;
    for (; input->unit == 1 && at < input->end &&
           ((*at >= ' ' && *at < 0x7F) || *at == '\n' || *at == '\t');
         at++)
        lines += *at == '\n';
    pd_put(text, start, (size_t)(at - start));
    *line += lines;
    input->at = at;
    return at > start;
}

pd_status pd_decode(pd_arena *arena, const char *name, const char *bytes, size_t size,
                    pd_cursor *cursor, pd_error *error) {
    pd_bytes *text = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    decoder input = choose_encoding((const unsigned char *)bytes, size);
    uint32_t previous = 0;
    char open_mark = 0;
    int line = 1;

    while (input.at < input.end) {
        if (previous != '\r' && copy_plain_run(&input, text, &line)) {
            previous = 0;
            open_mark = 0;
        }
        if (input.at == input.end)
            break;

        uint32_t point = next_code_point(&input);
        bool invisible = point == 0xFEFF || point == 0x200B || point == 0x200E ||
                         (point == '\n' && previous == '\r');
        previous = point;
        if (point == 0)
            return PD_FAIL(error, PD_BAD_INPUT, "%s:%d: not a text file: it holds a zero byte",
                           name, line);
        if (invisible)
            continue;
        char mark;
        char script = script_form(point, &mark);
        if (mark && mark != open_mark)
            pd_put(text, &mark, 1);
        open_mark = mark;
        point = mark ? (uint32_t)script : plain_form(point);
        line += point == '\n';
        put_code_point(text, (point < ' ' && point != '\n' && point != '\t') ||
                                     (point >= 0x7F && point < 0xA0)
                                 ? UNREADABLE
                                 : point);
    }

    pd_put(text, "\n", 1);
    PD_ALLOCATED(!text->failed, error);
    *cursor = pd_cursor_on(text->items, name, error);
    cursor->allowance += (double)PD_EXPANSION_PER_BYTE * (double)size;
    cursor->scratch = arena;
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
    return length >= wanted && strcasecmp(cursor->name + length - wanted, extension) == 0;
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
