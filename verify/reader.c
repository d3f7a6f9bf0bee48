/* Reads the words and numbers of a certificate. */
#include "verify/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool vf_reject(vf_verdict *verdict, const char *format, ...) {
    if (verdict->outcome != VF_VERIFIED)
        return false;
    verdict->outcome = VF_REJECTED;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(verdict->reason, sizeof verdict->reason, format, arguments);
    va_end(arguments);
    for (char *at = verdict->reason; *at; at++) /* it may quote the file */
        if (*at < ' ' || *at > '~')
            *at = '?';
    return false;
}

bool vf_no_memory(vf_verdict *verdict) {
    vf_reject(verdict, "out of memory");
    verdict->outcome = VF_FAILED;
    return false;
}

bool vf_adopt(vf_verdict *verdict, const vf_verdict *own) {
    if (own->outcome != VF_VERIFIED) {
        verdict->outcome = own->outcome;
        memcpy(verdict->reason, own->reason, sizeof own->reason);
    }
    return own->outcome == VF_VERIFIED;
}

bool vf_grow(vf_verdict *verdict, void *array_address, size_t *capacity, size_t count,
             size_t size) {
    if (count <= *capacity)
        return true;
    void *array;
    size_t grown = count + count / 4 + 8;
    memcpy(&array, array_address, sizeof array);
    if (count > SIZE_MAX / 2 / size || !(array = realloc(array, grown * size)))
        return vf_no_memory(verdict);
    memcpy(array_address, &array, sizeof array);
    *capacity = grown;
    return true;
}

bool vf_numbers_extend(vf_verdict *verdict, vf_numbers *numbers, size_t count) {
    if (!vf_grow(verdict, &numbers->items, &numbers->capacity, numbers->count + count + 1,
                 sizeof(mpz_t)))
        return false;
    while (count--)
        mpz_init(numbers->items[numbers->count++]);
    return true;
}

void vf_numbers_clear(vf_numbers *numbers) {
    while (numbers->count)
        mpz_clear(numbers->items[--numbers->count]);
    free(numbers->items);
    *numbers = (vf_numbers){0};
}

int vf_peek(vf_reader *reader) {
    if (reader->at == reader->filled && !reader->damaged) {
        long got =
            reader->request->read(reader->request->context, reader->buffer, sizeof reader->buffer);
        reader->damaged =
            got < 0 && !vf_reject(reader->verdict, "the compressed file is damaged or cut short");
        reader->at = 0;
        reader->filled = got > 0 ? (size_t)got : 0;
    }
    return reader->at < reader->filled ? reader->buffer[reader->at] : VF_END;
}

static bool is_blank(int byte) {
    return byte == ' ' || byte == '\t' || byte == '\r';
}

static bool echo(vf_reader *reader, size_t length) {
    if (!vf_grow(reader->verdict, &reader->echo, &reader->echo_capacity,
                 reader->echo_length + length + 2, 1))
        return false;
    if (reader->echo_length)
        reader->echo[reader->echo_length++] = ' ';
    memcpy(reader->echo + reader->echo_length, reader->word, length + 1);
    reader->echo_length += length;
    return true;
}

/* It may be true for all that. */
static bool give_up_on_word(vf_reader *reader) {
    vf_reject(reader->verdict, "line %zu: a word is too long for the memory; raise `--memory`",
              reader->line);
    reader->verdict->outcome = VF_FAILED;
    return false;
}

/* Gives an empty word at the end of the line. */
bool vf_read_word(vf_reader *reader) {
    while (is_blank(vf_peek(reader)))
        reader->at++;
    size_t length = 0;
    for (int byte;; reader->at++) {
        if (length >= reader->word_capacity &&
            !vf_grow(reader->verdict, &reader->word, &reader->word_capacity, length + 1, 1))
            return false;
        if ((byte = vf_peek(reader)) == VF_END || byte == '\n' || is_blank(byte))
            break;
        if (!byte)
            return vf_reject(reader->verdict, "line %zu: not text", reader->line);
        if (length > reader->request->memory / 16 + (1 << 22))
            return give_up_on_word(reader);
        reader->word[length++] = (char)byte;
    }
    reader->word[length] = '\0';
    return !reader->echoing || !length || echo(reader, length);
}

bool vf_start_line(vf_reader *reader) {
    for (; vf_peek(reader) == '\n' || is_blank(vf_peek(reader)); reader->at++)
        reader->line += vf_peek(reader) == '\n';
    return vf_read_word(reader);
}

static bool unexpected(vf_reader *reader, const char *wanted) {
    if (!*reader->word)
        return vf_reject(reader->verdict, "line %zu: expected %s, but the %s", reader->line, wanted,
                         vf_peek(reader) == VF_END ? "file is cut short" : "line ends");
    return vf_reject(reader->verdict, "line %zu: expected %s, but found `%.40s`", reader->line,
                     wanted, reader->word);
}

bool vf_is_word(vf_reader *reader, const char *keyword) {
    return strcmp(reader->word, keyword) == 0 || unexpected(reader, keyword);
}

bool vf_expect(vf_reader *reader, const char *keyword) {
    return vf_start_line(reader) && vf_is_word(reader, keyword);
}

/* Even the last line needs its line end, or a number that was cut short would pass. */
bool vf_end_line(vf_reader *reader) {
    if (!vf_read_word(reader))
        return false;
    if (*reader->word || vf_peek(reader) != '\n')
        return unexpected(reader, "the end of the line");
    reader->at++;
    reader->line++;
    return true;
}

static bool parse_integer(const char *text, mpz_t value) {
    const char *digits = text + (*text == '-');
    return *digits && !digits[strspn(digits, "0123456789")] && mpz_set_str(value, text, 10) == 0;
}

bool vf_read_integer(vf_reader *reader, mpz_t value) {
    return vf_read_word(reader) &&
           (parse_integer(reader->word, value) || unexpected(reader, "a whole number"));
}

bool vf_read_count(vf_reader *reader, uint64_t most, uint64_t *count) {
    if (!vf_read_word(reader))
        return false;
    size_t length = 0;
    for (*count = 0; length < 19 && reader->word[length] >= '0' && reader->word[length] <= '9';
         length++)
        *count = 10 * *count + (uint64_t)(reader->word[length] - '0');
    return (length && !reader->word[length] && *count <= most) ||
           unexpected(reader, "a count in range");
}

static bool read_fraction(vf_reader *reader, mpz_t numerator, mpz_t denominator) {
    if (!vf_read_word(reader))
        return false;
    char *slash = strchr(reader->word, '/');
    if (slash)
        *slash = '\0';
    return (parse_integer(reader->word, numerator) &&
            parse_integer(slash ? slash + 1 : "1", denominator) && mpz_sgn(denominator) > 0) ||
           unexpected(reader, "a fraction");
}

bool vf_read_numbers(vf_reader *reader, size_t count, bool fractions, vf_numbers *numbers) {
    for (size_t k = 0; k < count; k++) {
        if (!vf_numbers_extend(reader->verdict, numbers, fractions ? 2 : 1))
            return false;
        mpz_t *last = numbers->items + numbers->count - 1;
        if (!(fractions ? read_fraction(reader, last[-1], *last) : vf_read_integer(reader, *last)))
            return false;
    }
    return true;
}

bool vf_read_matrix(vf_reader *reader, const char *keyword, size_t lines, size_t count,
                    vf_numbers *numbers) {
    for (size_t line = 0; line < lines; line++)
        if (!vf_expect(reader, keyword) || !vf_read_numbers(reader, count, false, numbers) ||
            !vf_end_line(reader))
            return false;
    return true;
}

bool vf_read_size(vf_reader *reader, const char *keyword, size_t *size) {
    uint64_t count = 0;
    bool read = vf_expect(reader, keyword) && vf_read_count(reader, INT32_MAX, &count) &&
                vf_end_line(reader);
    *size = count;
    return read;
}

bool vf_read_total(vf_reader *reader, mpz_t total) {
    return vf_expect(reader, "total") && vf_read_integer(reader, total) && vf_end_line(reader) &&
           vf_start_line(reader) &&
           (!*reader->word ||
            vf_reject(reader->verdict, "line %zu: more follows the total", reader->line)) &&
           reader->verdict->outcome == VF_VERIFIED;
}
