/* The constraints and bounds of a linear program, while lp.c or mps.c reads them exactly. */
#pragma once

#include "core/base/intern_table.h"
#include "core/io/format.h"

typedef struct {
    fmpq ends[2]; /* the lower and the upper */
    bool has_end[2];
} pd_interval;

enum { PD_LOWER, PD_UPPER };

typedef struct {
    pd_cursor *cursor;
    pd_problem *problem;
    pd_intern_table row_names, column_names;
    PD_ARRAY(pd_interval) rows, columns;
    pd_table values; /* only its entries count: the coefficients, and any other numbers */
    pd_words places; /* for each coefficient: its row, its column, and its place in `values` */
} pd_program;

/* Calls `read` on the text with its comments, since these formats have marks of their own. */
pd_status pd_read_program(pd_cursor *cursor, pd_status (*read)(pd_program *), pd_problem *problem);
/* Finds the variable, or adds it with the lower bound 0. */
pd_status pd_find_column(pd_program *program, const char *name, size_t length, int *column);
/* Adds one without bounds. */
pd_status pd_add_program_row(pd_program *program);
/* Reads a number with its sign; infinity gives 1e30. It lasts until the next is read. */
pd_status pd_read_program_number(pd_program *program, fmpq **value);
/* The last number is added to this coefficient. */
pd_status pd_place_number(pd_program *program, int row, int column);
/* From 1e30 on, of either sign. */
bool pd_stands_for_infinity(const fmpq_t value);
pd_status pd_set_end(pd_program *program, pd_interval *interval, int end, const fmpq_t value);
pd_status pd_refuse_integer_variable(pd_program *program);
