/* Tells UTF-8, UTF-16 and UTF-32 apart, and gives each character its plain form. */
#include "core/io/encoding.h"

typedef struct {
    const unsigned char *at, *end;
    int unit; /* bytes in a code unit */
    bool big_endian;
} code_units;

enum { UNREADABLE = 0xFFFD };

static uint32_t next_unit(code_units *input) {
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
static uint32_t next_code_point(code_units *input) {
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

/* Most text is ASCII that stays as it is. Returns whether there was any. */
static bool copy_plain_run(code_units *input, pd_bytes *text, int64_t *line) {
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

pd_decoder pd_decoder_for(const char *start, size_t size) {
    const unsigned char *bytes = (const unsigned char *)start;
    pd_decoder input = {.unit = 1, .line = 1};
    if (size >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4)))
        input.unit = 4;
    else if (size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2) ||
                           !bytes[0] != !bytes[1]))
        input.unit = 2;
    input.big_endian = input.unit > 1 && (bytes[0] == 0 || bytes[0] == 0xFE);
    return input;
}

pd_status pd_decode_piece(pd_decoder *self, const char *name, const char *bytes, size_t size,
                          pd_bytes *text, pd_error *error) {
    code_units input = {(const unsigned char *)bytes, (const unsigned char *)bytes + size,
                        self->unit, self->big_endian};
    while (input.at < input.end) {
        if (self->previous != '\r' && copy_plain_run(&input, text, &self->line)) {
            self->previous = 0;
            self->open_mark = 0;
        }
        if (input.at == input.end)
            break;

        uint32_t point = next_code_point(&input);
        bool invisible = point == 0xFEFF || point == 0x200B || point == 0x200E ||
                         (point == '\n' && self->previous == '\r');
        self->previous = point;
        if (point == 0)
            return PD_FAIL(error, PD_BAD_INPUT, "%s:%lld: not a text file: it holds a zero byte",
                           name, (long long)self->line);
        if (invisible)
            continue;
        char mark;
        char script = script_form(point, &mark);
        if (mark && mark != self->open_mark)
            pd_put(text, &mark, 1);
        self->open_mark = mark;
        point = mark ? (uint32_t)script : plain_form(point);
        self->line += point == '\n';
        put_code_point(text, (point < ' ' && point != '\n' && point != '\t') ||
                                     (point >= 0x7F && point < 0xA0)
                                 ? UNREADABLE
                                 : point);
    }

    PD_ALLOCATED(!text->failed, error);
    return PD_OK;
}

size_t pd_whole_characters(const pd_decoder *decoder, const char *bytes, size_t size) {
    size_t whole = size - size % (size_t)decoder->unit;
    if (decoder->unit > 1)
        return whole;
    for (size_t back = 1; back <= 3 && back <= size && (bytes[size - back] & 0x80); back++)
        if (bytes[size - back] & 0x40)
            return size - back;
    return size;
}
