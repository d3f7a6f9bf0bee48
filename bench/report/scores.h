/* The charts of the scores, and of the paper's speedups. */
#pragma once

#include "bench/report/records.h"

/* The tables of the benchmark `score`. Scores are known by these titles, so one that is taken on
 * another problem, or in another way, needs another title. */
#define SMALL_SCORE_TITLE "Small determinants: the master space 5x6"
#define LARGE_SCORE_TITLE "Large determinants: 80 random corners of the 38-cube"
#define SCORE_COLUMNS                                                                              \
    "backend|runs on|million cells a second|times one core|cells on the device, %|time in "        \
    "kernels, %|cells a launch|bytes a cell"

/* Chen and Mehta's Table 6, for one, two and three GTX 780 cards. */
typedef struct {
    const char *over_one_device, *over_cpu, *over_cluster;
} published_speedups;

extern const published_speedups published_cards[3];

void render_scores(pd_bytes *text, const run_list *runs);
void render_published_speedups(pd_bytes *text);
