/* Benchmark records, and their cells as people read them. */
#pragma once

#include "core/base/array.h"

#include <jansson.h>

typedef struct {
    const char *machine; /* the name of its folder */
    json_t *record;
} recorded_run;

typedef PD_ARRAY(recorded_run) run_list;

#define NOT_MEASURED_TEXT "-"

/* A machine's runs follow one another. This is the place after those of the one at `first`. */
size_t end_of_machine(const run_list *runs, size_t first);
const char *text_in(const json_t *object, const char *key);
/* A cell's number, or NaN. */
double cell_value(const json_t *cell);
/* A missing cell counts as not measured. */
void format_cell(const json_t *cell, bool with_spread, char text[static 256]);

/* The first run of the benchmark that follows `last`, or NULL at the end. Those of devices come
 * first, then the peers, and then the papers' other tables. Start with NULL. */
const json_t *next_benchmark(const run_list *runs, const json_t *last);
bool is_about_devices(const json_t *record);
