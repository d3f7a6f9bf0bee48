/* A place in a text, and the messages about it. */
#pragma once

#include "core/io/encoding.h"

#include <stdio.h>
#include <strings.h>

/* A position in decoded text, which ends in a zero byte. */
typedef struct {
    const char *name;
    const char *start, *at;
    const char *bytes; /* that the text was decoded from, or NULL */
    size_t size;
    const char *counted; /* the line of this position is known */
    int counted_line;
    double allowance;  /* work left for expanding numbers and products */
    bool is_fenced;    /* only what stood in a Markdown fence is left */
    pd_arena *scratch; /* lasts while the text is read */
    pd_error *error;
    const pd_listener *notes; /* may be NULL */
} pd_cursor;

/* Gives the text, with its comments blanked. */
pd_status pd_decode(pd_arena *arena, const char *name, const char *bytes, size_t size,
                    pd_cursor *cursor, pd_error *error);
/* The same for a part of a file. */
pd_status pd_decode_from(int line, pd_arena *arena, const char *name, const char *bytes,
                         size_t size, pd_cursor *cursor, pd_error *error);

/* At the start of a text that needs no decoding. */
pd_cursor pd_cursor_on(const char *text, const char *name, pd_error *error);
/* The same for a text that stands for a part of the outer cursor's line. */
pd_cursor pd_cursor_within(pd_cursor *outer, const char *text);

/* Moves the cursor to a copy of its text, which may be changed, but for its line breaks. */
pd_status pd_edit_text(pd_cursor *cursor, char **text);

/* Of the file's name, such as ".mat", in either case, and before any that compression added. */
bool pd_has_extension(const pd_cursor *cursor, const char *extension);

int pd_line(pd_cursor *cursor);
/* "name:line: cause", then the line itself. */
void pd_describe_at(pd_cursor *cursor, const char *format, ...) PD_PRINTF(2);
#define PD_REFUSE(cursor, ...) (pd_describe_at(cursor, __VA_ARGS__), PD_BAD_INPUT)
/* "name:line: remark", for what is read in a way that the user should know of. */
void pd_remark(pd_cursor *cursor, const char *format, ...) PD_PRINTF(2);
/* Refuses, and names what stands there instead. */
void pd_describe_expected(pd_cursor *cursor, const char *wanted);
#define PD_EXPECTED(cursor, wanted) (pd_describe_expected(cursor, wanted), PD_BAD_INPUT)
pd_status pd_spend(pd_cursor *cursor, double work);

static inline bool pd_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* The bytes of the Latin or Greek letter at `text`, or 0. */
int pd_letter_length(const char *text);
/* Letters, then also digits and underscores. */
size_t pd_word_length(const char *text);
void pd_skip_blanks(pd_cursor *cursor);
/* Also line ends. */
void pd_skip_space(pd_cursor *cursor);
void pd_skip_line(pd_cursor *cursor);
/* Skips space, and `token` if it comes next; otherwise does not move. */
bool pd_accept(pd_cursor *cursor, const char *token);
bool pd_accept_word(pd_cursor *cursor, const char *word);
/* The list ends in NULL. */
bool pd_accept_any(pd_cursor *cursor, const char *const *words);
bool pd_at_end(pd_cursor *cursor);
