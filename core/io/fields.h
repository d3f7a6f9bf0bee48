/* The one splitter of a table's lines into fields. */
#pragma once

#include "core/io/number.h"

typedef enum {
    PD_NUMBER_CELL, /* or a spreadsheet's error in its place, which reading then refuses */
    PD_NAME_CELL,
    PD_MISSING_CELL, /* empty, or a word such as NA */
    PD_OTHER_CELL    /* such as a formula */
} pd_cell_kind;

/* `for (pd_field field = pd_fields_of(line); pd_next_field(&field);)` visits them all. */
typedef struct {
    const char *start, *end; /* without blanks and quotes */
    const char *from, *to;   /* what goes when it is left out, with one separator */
    int column;
    char separator;   /* a blank stands for any run of blanks and tabs */
    const char *next; /* NULL after the last */
} pd_field;

pd_field pd_fields_of(const char *line);
bool pd_next_field(pd_field *field);
/* An empty one at the line's end, if there are too few. */
pd_field pd_field_at(const char *line, int column);
pd_cell_kind pd_kind_of(pd_field field);
/* In either case. The list ends in NULL. */
bool pd_is_one_of(pd_field field, const char *const *words);
#define PD_IS(field, ...) pd_is_one_of(field, (const char *[]){__VA_ARGS__, NULL})
/* Up to the last that is not empty. */
int pd_count_fields(const char *line);
/* The leading columns of the row that the header has no field for. */
int pd_untitled_columns(const char *header, const char *row);

static inline int pd_field_length(pd_field field) {
    return (int)(field.end - field.start);
}
