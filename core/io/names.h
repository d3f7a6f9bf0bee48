/* The variables of a system while it is being read. */
#pragma once

#include "core/base/intern_table.h"
#include "core/io/text.h"
#include "core/poly/system.h"

enum { PD_LONGEST_NAME = 200 };

/* Ends a refusal of what only a computer algebra system can work out. */
#define PD_NO_SCRIPTS                                                                              \
    "polydeg runs no script: list the generators, give the matrix of a toric ideal with "          \
    "`--toric`, or declare only the unknowns and name the others with `--parameters`"

typedef struct pd_names {
    pd_system *system;
    pd_intern_table keys; /* x_1, x[1] and x_{1} have one key */
    pd_bytes key, spelling;
    size_t longest;              /* of the keys */
    bool closed;                 /* the file has declared its variables */
    struct pd_names *parameters; /* which need no declaration; or NULL */
    bool takes_values;           /* a name in the list may have `= number` after it */
    bool has_round_indices;      /* x(1) is a name */
    bool are_quoted;             /* in the declaration under way, so that ' is no prime */

    /* Names that stand for polynomials. In a list that takes values, `uses` has for each name its
     * place among them, or -1. */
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
/* The number of the name, however its indices are written; or -1. */
int pd_find_name(pd_names *names, const char *name, size_t length);
/* In a list that takes values: that of the name with this number, or NULL. */
const pd_polynomial *pd_value_of(const pd_names *list, int number);
bool pd_is_declared(pd_names *names, const char *name);
/* Reads a name with its indices, and finds or adds the variable. */
pd_status pd_read_variable(pd_cursor *cursor, pd_names *names, int *variable);
/* As gfan reads: the longest declared name that stands here, or with none declared one letter. */
pd_status pd_read_gfan_variable(pd_cursor *cursor, pd_names *names, int *variable);
