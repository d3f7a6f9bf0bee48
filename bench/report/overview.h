/* The report's first screen: a chart of each machine and backend, from its record of `devices`. */
#pragma once

#include "bench/report/render.h"

void render_overview(pd_bytes *text, const run_list *runs);
