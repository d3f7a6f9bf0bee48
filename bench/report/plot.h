/* A joined table as a script of gnuplot. Text from a record stays text in it. */
#pragma once

#include "bench/report/join.h"

bool has_plot(const joined_table *table);
void render_plot_script(pd_bytes *text, const joined_table *table, const char *image);
