/* The report as one web page. Text from a record stays text in it. */
#pragma once

#include "bench/report/render.h"

void print_html_text(pd_bytes *text, const char *raw);

void begin_page(pd_bytes *text);
/* The machines and the table of contents. */
void render_front_matter(pd_bytes *text, const run_list *runs);
void begin_section(pd_bytes *text, const json_t *record);
/* `svg` may be empty. */
void render_html_table(pd_bytes *text, const joined_table *table, const pd_bytes *svg);
