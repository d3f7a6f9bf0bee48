/* Joins the tables that several machines recorded for one benchmark. */
#include "bench/report/render.h"

#include <math.h>
#include <stdio.h>

const char *text_in(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double cell_value(const json_t *cell) {
    const json_t *number = json_is_object(cell) ? json_object_get(cell, "value") : cell;
    char *end = NULL;
    double parsed = json_is_string(cell) ? strtod(json_string_value(cell), &end) : NAN;
    if (json_is_number(number))
        return json_number_value(number);
    bool is_all_number = end && !*end && end != json_string_value(cell);
    return is_all_number ? parsed : NAN;
}

static int digits_after_point(double value) {
    return value == 0 || fabs(value) >= 100 ? 0 : (int)fmin(12, 2 - floor(log10(fabs(value))));
}

void format_cell(const json_t *cell, char text[static 256]) {
    double value = cell_value(cell);
    int digits = isnan(value) ? 0 : digits_after_point(value);
    if (json_is_string(cell) || isnan(value))
        (void)snprintf(text, 256, "%s",
                       json_is_string(cell) ? json_string_value(cell) : "not measured");
    else if (json_integer_value(json_object_get(cell, "repeats")) > 1)
        (void)snprintf(text, 256, "%.*f (%.*f to %.*f)", digits, value, digits,
                       json_number_value(json_object_get(cell, "low")), digits,
                       json_number_value(json_object_get(cell, "high")));
    else
        (void)snprintf(text, 256, digits > 7 ? "%s%.*g" : "%s%.*f",
                       json_is_true(json_object_get(cell, "at_least")) ? "over " : "",
                       digits > 7 ? 2 : digits, value);
}

static int compare_benchmarks(const json_t *a, const json_t *b) {
    static const char *const published[] = {
        "row-reduction", "dimensions",  "degrees",    "threads",      "devices", "snf",
        "paths",         "mixed-cells", "prevariety", "precondition", "peers"};
    const char *first = text_in(a, "name"), *second = text_in(b, "name");
    for (size_t k = 0; k < PD_COUNT(published); k++)
        if (strcmp(first, published[k]) == 0 || strcmp(second, published[k]) == 0)
            return (strcmp(second, published[k]) == 0) - (strcmp(first, published[k]) == 0);
    return strcmp(first, second);
}

const json_t *next_benchmark(const run_list *runs, const json_t *last) {
    const json_t *next = NULL;
    for (size_t k = 0; k < runs->count; k++) {
        const json_t *record = runs->items[k].record;
        if ((!last || compare_benchmarks(record, last) > 0) &&
            (!next || compare_benchmarks(record, next) < 0))
            next = record;
    }
    return next;
}

static bool same_shape(const json_t *a, const json_t *b) {
    return strcmp(text_in(a, "title"), text_in(b, "title")) == 0 &&
           json_equal(json_object_get(a, "columns"), json_object_get(b, "columns"));
}

static const json_t *tables_of(const joined_table *table, size_t run) {
    const json_t *record = table->runs->items[run].record;
    return strcmp(text_in(record, "name"), table->name) == 0 ? json_object_get(record, "tables")
                                                             : NULL;
}

const json_t *table_of(const joined_table *table, size_t run) {
    for (size_t k = 0; k < json_array_size(tables_of(table, run)); k++)
        if (same_shape(json_array_get(tables_of(table, run), k), table->model))
            return json_array_get(tables_of(table, run), k);
    return NULL;
}

bool next_table(joined_table *table) {
    const json_t *last = table->model;
    bool passed = !last;
    for (size_t run = 0; run < table->runs->count; run++)
        for (size_t k = 0; k < json_array_size(tables_of(table, run)); k++) {
            table->model = json_array_get(tables_of(table, run), k);
            size_t first = 0, holders = 0;
            for (size_t other = table->runs->count; other-- > 0;)
                if (table_of(table, other)) {
                    first = other;
                    holders++;
                }
            table->compared = holders > 1;
            if (passed && first == run)
                return true;
            passed |= table->model == last;
        }
    return false;
}
