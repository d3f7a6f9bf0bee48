/* Joined tables as Markdown and CSV. Text from a record stays text in each of them. */
#pragma once

#include "bench/report/join.h"

typedef void text_printer(pd_bytes *text, const char *raw);

/* Whether the row has anything to show besides its key. */
bool has_content(const joined_table *table, size_t row);
/* Each between `before` and `after`. A note that every machine has is given once. */
void print_table_notes(pd_bytes *text, const joined_table *table, text_printer *escape,
                       const char *before, const char *after);

void render_markdown(pd_bytes *text, const joined_tables *tables, const char *benchmark);
/* One line for each row and machine. */
void render_csv(pd_bytes *text, const joined_table *table);
