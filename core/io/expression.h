/* The one parser of Laurent polynomials. */
#pragma once

#include "core/io/names.h"
#include "core/poly/fractions.h"
#include "core/polytope/relation.h"

typedef struct {
    pd_cursor *cursor;
    pd_names *names;       /* NULL where only constants may stand */
    bool gfan;             /* names run together, x2 is a power, and i is a variable */
    bool line_ends;        /* a line break outside brackets ends the expression */
    char point;            /* the decimal mark */
    pd_words *relations;   /* NULL where no inequality may stand; else one for each polynomial */
    pd_divisors *divisors; /* NULL where no sum may divide */
    pd_divisors
        *brackets; /* if set, each linear sum in brackets is noted there, and stays a variable */
    bool has_inequalities; /* somewhere in the text */
    bool is_real;          /* so `i` is an unknown */
    bool has_expanded;     /* a product of two sums */
    int depth;
} pd_parser;

typedef struct {
    pd_relation relation; /* of left - right, or if `is_less` of right - left */
    bool is_less;
} pd_comparison;

/* Skips space, and a sign such as `<=` if one comes next. */
pd_comparison pd_accept_comparison(pd_cursor *cursor);
/* Reads one side into the zero polynomial `result`, and the sign after it if there is one. */
pd_status pd_read_side(pd_parser *parser, pd_polynomial *result, pd_comparison *sign);
/* Reads `left` or `left = right` into the zero polynomial `result`, as left - right. */
pd_status pd_read_equation(pd_parser *parser, pd_polynomial *result);
/* Multiplies each polynomial, and each divisor, by the sums that divide in it. Their variables are
 * then gone. */
pd_status pd_clear_divisors(pd_parser *parser, pd_system *system);
/* A list of exactly `wanted` constant expressions. */
pd_status pd_read_constants(pd_arena *arena, pd_cursor *cursor, char point, int wanted,
                            const char *one_for_each, pd_gaussian **values);
