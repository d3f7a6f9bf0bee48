/* The chart that sums up every comparison with another program. */
#pragma once

#include "bench/report/records.h"

/* Prints nothing if no record has measured a peer. */
void render_peers(pd_bytes *text, const run_list *runs);
