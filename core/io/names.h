/* The variables of a system while it is being read. */
#pragma once

#include "core/base/intern_table.h"
#include "core/io/text.h"
#include "core/poly/system.h"

enum { PD_LONGEST_NAME = 200 };

typedef struct {
    pd_system *system;
    pd_intern_table keys; /* x_1, x[1] and x_{1} have one key */
    pd_bytes key, spelling;
    size_t longest;         /* of the keys */
    bool closed;            /* the file has declared its variables */
    const char *parameters; /* the list of those that need no declaration, or NULL */
    bool has_round_indices; /* x(1) is a name */
    bool are_quoted;        /* in the declaration under way, so that ' is no prime */

    /* Names that stand for polynomials. */
    pd_intern_table defined;
    pd_system values;
    pd_words uses;

    /* Where the imaginary unit first stood, and where a `j` first followed a digit; or NULL. */
    const char *unit, *suffix_j;
    bool has_plain_j;
    bool unit_meets_name; /* it has a power, or multiplies a name, as an unknown would */
} pd_names;

void pd_names_clear(void *names);
/* With its indices; 0 if no name starts here. */
size_t pd_name_length(const char *text);
bool pd_is_declared(pd_names *names, const char *name);
/* Reads a name with its indices, and finds or adds the variable. */
pd_status pd_read_variable(pd_cursor *cursor, pd_names *names, int *variable);
/* As gfan reads: the longest declared name that stands here, or with none declared one letter. */
pd_status pd_read_gfan_variable(pd_cursor *cursor, pd_names *names, int *variable);
