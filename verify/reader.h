/* Reads lines of words and numbers. Memory grows only with what has really been read. */
#pragma once

#include "verify/verify.h"

#include <gmp.h>

/* Both record the first reason, and return false. */
bool vf_reject(vf_verdict *verdict, const char *format, ...) __attribute__((format(printf, 2, 3)));
bool vf_no_memory(vf_verdict *verdict);
/* Passes on a thread's failure. True if it had none. */
bool vf_adopt(vf_verdict *verdict, const vf_verdict *own);
/* Room for at least `count` items in an array from malloc. */
bool vf_grow(vf_verdict *verdict, void *array_address, size_t *capacity, size_t count, size_t size);

typedef struct {
    mpz_t *items;
    size_t count, capacity;
} vf_numbers;

/* Appends zeros. */
bool vf_numbers_extend(vf_verdict *verdict, vf_numbers *numbers, size_t count);
void vf_numbers_clear(vf_numbers *numbers);

typedef struct {
    const vf_request *request;
    vf_verdict *verdict;
    unsigned char buffer[1 << 16];
    size_t at, filled, line;
    bool damaged, compact;
    uint64_t version;
    char *word, *echo; /* the last word; and while `echoing`, all that is read */
    size_t word_capacity, echo_length, echo_capacity;
    bool echoing;
} vf_reader;

enum { VF_END = -1 };

int vf_peek(vf_reader *reader);

static inline int vf_next_byte(vf_reader *reader) {
    return reader->at < reader->filled || vf_peek(reader) != VF_END ? reader->buffer[reader->at++]
                                                                    : VF_END;
}

/* The first word of the next line that is not blank; empty at the end of the file. */
bool vf_start_line(vf_reader *reader);
bool vf_expect(vf_reader *reader, const char *keyword);
bool vf_read_word(vf_reader *reader);
bool vf_end_line(vf_reader *reader);
bool vf_read_integer(vf_reader *reader, mpz_t value);
bool vf_read_count(vf_reader *reader, uint64_t most, uint64_t *count);
/* Appends integers, or for each fraction its numerator and its denominator. */
bool vf_read_numbers(vf_reader *reader, size_t count, bool fractions, vf_numbers *numbers);
/* `lines` lines, each the keyword and `count` integers. */
bool vf_read_matrix(vf_reader *reader, const char *keyword, size_t lines, size_t count,
                    vf_numbers *numbers);
/* One line with the keyword and a count. */
bool vf_read_size(vf_reader *reader, const char *keyword, size_t *size);
/* Rejects unless the last word was this one. */
bool vf_is_word(vf_reader *reader, const char *keyword);
/* The last line of the file. */
bool vf_read_total(vf_reader *reader, mpz_t total);
