/* The header, and the columns of indices or text, that pandas, R and their like put on a table. */
#pragma once

#include "core/io/fields.h"
#include "core/io/format.h"

#define PD_ROW_OF_TOTALS                                                                           \
    "this row could hold the total of others; remove it, or add `--format matrix` to keep it"

/* Whether the text ends in rows that each have a name and numbers. */
bool pd_has_named_rows(pd_cursor cursor);
/* Whether the line is numbers, perhaps with names. */
bool pd_is_table_row(const char *line);
/* Whether it has empty or NA cells, and at most one name. */
bool pd_has_gaps(const char *line);
/* Under a header, such a line is a row, if perhaps a damaged one. */
bool pd_could_be_row(const char *line);
bool pd_names_total(pd_field name);
/* Moves the cursor to a copy of the text in which they are blank, if there are any. Sets
 * *last_stands_out if the name of the last row is unlike that of the one before. */
pd_status pd_blank_labels(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem,
                          bool *last_stands_out);
/* Whether a column of this title tells which row or which polytope it is, as `polytope_id` does. */
bool pd_titles_identifiers(pd_field title);
/* Refuses a title or a name that says that the rows are inequalities, and so no points. */
pd_status pd_refuse_telling_title(pd_cursor *cursor, const pd_reading *reading, size_t length);
