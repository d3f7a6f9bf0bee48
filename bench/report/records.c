/* Reads the cells of records, and orders the benchmarks. */
#include "bench/report/records.h"

#include <math.h>
#include <stdio.h>

size_t end_of_machine(const run_list *runs, size_t first) {
    size_t end = first;
    while (end < runs->count && runs->items[end].machine == runs->items[first].machine)
        end++;
    return end;
}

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

void format_cell(const json_t *cell, bool with_spread, char text[static 256]) {
    double value = cell_value(cell);
    int digits = isnan(value) ? 0 : digits_after_point(value);
    if (json_is_string(cell) || isnan(value))
        (void)snprintf(text, 256, "%s",
                       json_is_string(cell) ? json_string_value(cell) : NOT_MEASURED_TEXT);
    else if (with_spread && json_integer_value(json_object_get(cell, "repeats")) > 1)
        (void)snprintf(text, 256, "%.*f (%.*f to %.*f)", digits, value, digits,
                       json_number_value(json_object_get(cell, "low")), digits,
                       json_number_value(json_object_get(cell, "high")));
    else
        (void)snprintf(text, 256, digits > 7 ? "%s%.*g" : "%s%.*f",
                       json_is_true(json_object_get(cell, "at_least")) ? "over " : "",
                       digits > 7 ? 2 : digits, value);
}

static const char *const leading[] = {"score", "row-reduction", "threads",    "devices",
                                      "peers", "dimensions",    "degrees",    "snf",
                                      "paths", "mixed-cells",   "prevariety", "precondition"};
enum { ABOUT_DEVICES = 4 };

static int place_of(const json_t *record) {
    int place = 0;
    while (place < (int)PD_COUNT(leading) && strcmp(text_in(record, "name"), leading[place]) != 0)
        place++;
    return place;
}

bool is_about_devices(const json_t *record) {
    return place_of(record) < ABOUT_DEVICES;
}

static int compare_benchmarks(const json_t *a, const json_t *b) {
    int order = place_of(a) - place_of(b);
    return order ? order : strcmp(text_in(a, "name"), text_in(b, "name"));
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
