/* The report as one web page. Text from a record stays text in it. */
#pragma once

#include "bench/report/join.h"

void print_html_text(pd_bytes *text, const char *raw);

void begin_page(pd_bytes *text);
void render_machines(pd_bytes *text, const run_list *runs);
/* A section is folded, unless it is about devices. */
void begin_section(pd_bytes *text, const json_t *record);
void end_section(pd_bytes *text);
/* `svg` may be empty. */
void render_html_table(pd_bytes *text, const joined_table *table, const pd_bytes *svg);
