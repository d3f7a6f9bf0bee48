/* How files and computer algebra systems declare their variables. */
#pragma once

#include "core/io/expression.h"
#include "core/io/format.h"

/* Reads names and ranges of names, between commas, blanks or quotes, up to and with one of the
 * closers. No other name is then a variable. */
pd_status pd_declare_variables(pd_cursor *cursor, pd_names *names, const char *closers);
/* Those of `--variables`, if it is given. */
pd_status pd_declare_given_variables(pd_cursor *cursor, const pd_reading *reading, pd_names *names);
/* The same list as an option's text, in which a name may have `= number` after it. */
pd_status pd_read_valued_names(pd_arena *arena, const char *option, const char *text,
                               pd_names **list, pd_error *error);
/* For each of the system's variables its number in the list, or -1. All of the list must occur. */
pd_status pd_match_names(pd_arena *arena, const char *option, pd_names *list,
                         const pd_system *system, int **numbers, pd_error *error);
/* For a file that declares its own. */
pd_status pd_refuse_given_variables(pd_cursor *cursor, const pd_reading *reading);
pd_status pd_refuse_finite_field(pd_cursor *cursor);
/* Reads all the rings, symbols and imports that come next. */
pd_status pd_read_declarations(pd_parser *parser, const pd_reading *reading, pd_problem *problem);
