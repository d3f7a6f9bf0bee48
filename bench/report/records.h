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

const char *text_in(const json_t *object, const char *key);
/* A cell's number, or NaN. */
double cell_value(const json_t *cell);
/* A missing cell counts as not measured. */
void format_cell(const json_t *cell, bool with_spread, char text[static 256]);

/* The first run of the benchmark that follows `last`, or NULL at the end. The paper's tables come
 * first, those of the GPU before the others. Start with NULL. */
const json_t *next_benchmark(const run_list *runs, const json_t *last);
bool is_about_devices(const json_t *record);
