/* The tables of a record; docs/benchmarks.md specifies it. */
#include "bench/harness/harness.h"

static void append(bench *self, json_t *list, json_t *value) {
    if (json_array_append_new(list, value) != 0)
        bench_fail(self, PD_FAILED, "out of memory");
}

void begin_table(bench *self, const char *title, const char *columns) {
    self->table = json_pack("{ss s[] s[] s[]}", "title", title, "columns", "rows", "notes");
    for (; *columns; columns += *columns == '|') {
        append(self, json_object_get(self->table, "columns"),
               json_stringn(columns, strcspn(columns, "|")));
        columns += strcspn(columns, "|");
    }
    append(self, json_object_get(self->record, "tables"), self->table);
}

void plot_table(bench *self, const char *columns, const char *unit, bool bars) {
    json_t *positions = json_array();
    for (char *end; *columns; columns = end)
        append(self, positions, json_integer(strtol(columns, &end, 10)));
    if (json_object_set_new(
            self->table, "plot",
            json_pack("{so ss sb}", "columns", positions, "unit", unit, "bars", bars)) != 0)
        bench_fail(self, PD_FAILED, "out of memory");
}

void add_note(bench *self, const char *format, ...) {
    char text[1024];
    FORMAT_INTO(text, format);
    append(self, json_object_get(self->table, "notes"), json_string(text));
}

void begin_row(bench *self, const char *format, ...) {
    char text[256];
    FORMAT_INTO(text, format);
    self->row = json_array();
    append(self, json_object_get(self->table, "rows"), self->row);
    put_text(self, "%s", text);
}

void put_text(bench *self, const char *format, ...) {
    char text[1024];
    FORMAT_INTO(text, format);
    append(self, self->row, json_string(text));
}

void put_number(bench *self, double value) {
    append(self, self->row, isfinite(value) ? json_real(value) : json_null());
}

void put_time(bench *self, timing time) {
    append(self, self->row,
           !time.repeats
               ? json_null()
               : json_pack("{sf sf sf si sb}", "value", time.median, "low", time.low, "high",
                           time.high, "repeats", time.repeats, "at_least", time.cut_off));
}

void put_ratio(bench *self, timing slow, timing fast) {
    if (slow.cut_off && fast.repeats)
        append(self, self->row,
               json_pack("{sf sb}", "value", slow.median / fast.median, "at_least", true));
    else
        put_number(self, slow.median / fast.median);
}

void put_published(bench *self, const char *figure) {
    put_text(self, "%s", figure ? figure : "");
}
