/* The report's first screen: the score of each machine and backend, and the paper's speedups. */
#pragma once

#include "bench/report/records.h"

/* The table of `devices` that holds the scores. Another problem would need another title. */
#define SCORE_PROBLEM "3x6"
#define SCORE_TITLE "The score: the walk on the master space " SCORE_PROBLEM
#define SCORE_COLUMNS "backend|runs on|compute seconds|million cells a second"

/* Chen and Mehta's Table 6, for one, two and three GTX 780 cards. */
typedef struct {
    const char *over_one_device, *over_cpu, *over_cluster;
} published_speedups;

extern const published_speedups published_cards[3];

void render_overview(pd_bytes *text, const run_list *runs);
