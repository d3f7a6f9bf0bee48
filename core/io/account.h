/* The account of how an input was read. */
#pragma once

#include "core/io/problem.h"

/* Notes something that is no part of the problem, such as "a heading", at the cursor's line. */
void pd_note_skipped(pd_cursor *cursor, pd_problem *problem, const char *what);
/* The same for text that might have been meant to count, which a note also quotes. */
void pd_pass_over(pd_cursor *cursor, pd_problem *problem, const char *what);
/* Leaves a refusal at the cursor's line, for any command that takes the rows as points. */
pd_status pd_doubt_points(pd_cursor *cursor, pd_problem *problem, const char *reason);

typedef enum {
    PD_FOR_SYSTEM,
    PD_FOR_VOLUME,
    PD_FOR_HULL,
    PD_FOR_MATRIX,
    PD_FOR_SUPPORTS
} pd_purpose;

void pd_print_account(pd_bytes *text, const pd_problem *problem, pd_purpose purpose);
