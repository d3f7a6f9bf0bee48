/* What the lines of a text hold, before it is known what they mean. */
#pragma once

#include "core/io/number.h"

#define PD_SEPARATORS " \t,;|\""

typedef struct {
    int numbers, others;
    bool starts_with_number, has_operator;
} pd_line_survey;

pd_status pd_read_shape(pd_cursor *cursor, int *rows, int *columns);
pd_line_survey pd_survey_line(const char *at);
bool pd_looks_like_matrix(pd_cursor cursor);

/* A line of two whole numbers and perhaps text, which announces the rows of a matrix. */
typedef struct {
    int rows, columns;
    int row_length;   /* the columns, but in PALP's equations one more */
    const char *text; /* at the end of the line if there is none */
} pd_sizes;

bool pd_read_sizes(const char *line, pd_sizes *sizes);
/* The numbers of a line that holds nothing else, between blanks; or -1. */
int pd_count_plain_numbers(const char *line);
/* Moves past as many lines of as many numbers, and returns whether they are there. */
bool pd_skip_rows(pd_cursor *cursor, pd_sizes sizes);
