/* Comparisons as people write them: 0 <= x, y, z <= 1 is six constraints. */
#pragma once

#include "core/io/expression.h"

/* Adds a polynomial and a relation for each comparison, or for a lone polynomial. */
pd_status pd_read_chain(pd_parser *parser, pd_system *system);
/* Skips `&&`, or the logical sign. */
bool pd_accept_and(pd_cursor *cursor);
/* Whether the line after this line break holds a comparison of its own, and so continues none. */
bool pd_starts_constraint(const pd_cursor *cursor, const char *line_break);
