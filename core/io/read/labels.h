/* The header, and the column of indices or names, that pandas, R and their like put on a table. */
#pragma once

#include "core/io/format.h"

/* Whether the text ends in rows that each have a name and then numbers. */
bool pd_has_named_rows(pd_cursor cursor);
/* Whether the line is numbers, perhaps with a name. */
bool pd_is_table_row(const char *line);
/* Moves the cursor to a copy of the text in which they are blank, if there are any. A column of
 * indices that is not the first stays: *index_column is its place among the numbers, or -1. */
pd_status pd_blank_labels(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem,
                          int *index_column);
/* Whether a column of this title tells which row or which polytope it is, as `polytope_id` does. */
bool pd_titles_identifiers(const char *title, size_t length);
/* Refuses a title or a name that says that the rows are inequalities, and so no points. */
pd_status pd_refuse_telling_title(pd_cursor *cursor, const pd_reading *reading, size_t length);
