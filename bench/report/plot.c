/* A colour stands for a machine, and a kind of line for a column. With one machine, the columns
 * take the colours. Published figures are black. */
#include "bench/report/plot.h"

#include <math.h>

typedef struct {
    const joined_table *table;
    bool bars;
    shown_column series[64];
    size_t count;
} plot;

/* gnuplot substitutes nothing between single quotes. */
static void print_quoted(pd_bytes *text, const char *before, const char *raw) {
    pd_print(text, "%s'", before);
    for (const unsigned char *at = (const unsigned char *)raw; *at; at++)
        pd_print(text, *at == '\'' ? "%c'" : "%c",
                 *at < ' ' || *at == '`' || *at == '\\' ? ' ' : *at);
    pd_print(text, "'");
}

static const json_t *settings_of(const joined_table *table) {
    return json_object_get(table->machines->table, "plot");
}

bool has_plot(const joined_table *table) {
    return settings_of(table) && table->column_count;
}

static bool is_plotted(const joined_table *table, size_t column) {
    const json_t *places = json_object_get(settings_of(table), "columns"),
                 *names = json_object_get(table->machines->table, "columns");
    for (size_t k = 0; k < json_array_size(places); k++) {
        const char *name = json_string_value(
            json_array_get(names, (size_t)json_integer_value(json_array_get(places, k))));
        if (name && strcmp(name, table->columns[column]) == 0)
            return true;
    }
    return false;
}

enum { LABEL_BYTES = 600 };

/* By its row's first cell, and by its peer, without the method, where the table has one. */
static void label_bar(const joined_table *table, size_t row, char label[static LABEL_BYTES]) {
    format_cell(joined_cell(table, row, 0, EVERY_MACHINE), false, label);
    for (size_t column = 1; column < table->column_count; column++) {
        const char *peer = json_string_value(joined_cell(table, row, column, EVERY_MACHINE));
        size_t used = strlen(label);
        if (peer && strcmp(table->columns[column], "peer") == 0)
            (void)snprintf(label + used, LABEL_BYTES - used, " vs %.*s", (int)strcspn(peer, ","),
                           peer);
    }
}

/* The key stands beside lines, and below bars, where the picture grows for it. */
static void print_frame(pd_bytes *text, const plot *self, size_t key_lines, const char *image) {
    const joined_table *table = self->table;
    size_t height = self->bars ? 80 + (12 + 8 * self->count) * table->row_count : 340;
    pd_print(text,
             "set terminal svg size 760,%zu dynamic noenhanced font 'sans,13' background 'white'\n"
             "set output '%s'\nset grid\nset format '%%g'\nset logscale %s\n",
             height + (self->bars ? 20 * key_lines : 0), image, self->bars ? "x" : "xy");
    pd_print(text, key_lines < 2 ? "unset key\n"
                   : self->bars  ? "set key below vertical Left reverse\n"
                                 : "set key outside right top Left reverse\n");
    print_quoted(text, self->bars ? "set xlabel " : "set ylabel ",
                 text_in(settings_of(table), "unit"));
    if (!self->bars) {
        print_quoted(text, "\nset xlabel ", table->columns[0]);
        pd_print(text, "\n");
        return;
    }

    pd_print(text, "\nset xrange [*<1:*]\nset yrange [%zu-0.4:-0.6]\nset ytics (",
             table->row_count);
    for (size_t row = 0; row < table->row_count; row++) {
        char label[LABEL_BYTES];
        label_bar(table, row, label);
        print_quoted(text, row ? ", " : "", label);
        pd_print(text, " %zu", row);
    }
    pd_print(text, ") scale 0\n");
}

static void print_data(pd_bytes *text, const plot *self, size_t index) {
    shown_column series = self->series[index];
    pd_print(text, "$series%zu << END\n", index);
    for (size_t row = 0; row < self->table->row_count; row++) {
        double x =
            self->bars ? (double)row : cell_value(joined_cell(self->table, row, 0, EVERY_MACHINE));
        double y = cell_value(joined_cell(self->table, row, series.column, series.machine));
        if (y > 0 && isfinite(x + y))
            pd_print(text, "%.9g %.6g\n", x, y);
    }
    pd_print(text, "END\n");
}

static const char *colour_of(const plot *self, shown_column series, size_t kind) {
    static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                          "#e69f00", "#56b4e9", "#882255", "#999933"};
    size_t index = self->table->machine_count > 1 ? series.machine : kind;
    return series.machine == EVERY_MACHINE ? "black" : colours[index % PD_COUNT(colours)];
}

static void print_style(pd_bytes *text, const plot *self, size_t kind, const char *colour) {
    if (self->bars)
        pd_print(text, " with boxxyerror fill solid 0.8 lc rgb '%s'", colour);
    else
        pd_print(text, " with linespoints lw 1.5 ps 0.6 pt %zu dt %zu lc rgb '%s'",
                 5 + 2 * (kind % 5), 1 + kind % 5, colour);
}

static size_t print_key_line(pd_bytes *text, const plot *self, size_t kind, const char *colour,
                             const char *title) {
    pd_print(text, ", \\\n     keyentry");
    print_style(text, self, kind, colour);
    print_quoted(text, " title ", title);
    return 1;
}

/* Returns the lines of the key. */
static size_t print_command(pd_bytes *text, const plot *self) {
    const joined_table *table = self->table;
    const bool compares = table->machine_count > 1;
    size_t key_lines = 0;
    for (size_t k = 0, kind = 0; k < self->count; k++) {
        shown_column series = self->series[k];
        bool is_new = k == 0 || series.column != self->series[k - 1].column;
        double height = 0.7 / (double)self->count, offset = (double)k * height - 0.35;
        kind += k > 0 && is_new;
        pd_print(text, "%s$series%zu", k ? ", \\\n     " : "plot ", k);
        if (self->bars)
            pd_print(text, " using 2:1:(1):2:($1+%.3f):($1+%.3f)", offset, offset + height);
        print_style(text, self, kind, colour_of(self, series, kind));
        pd_print(text, " notitle");
        bool is_grey = compares && series.machine != EVERY_MACHINE;
        if (is_new && !(compares && self->bars))
            key_lines += print_key_line(text, self, kind,
                                        is_grey ? "#888888" : colour_of(self, series, kind),
                                        table->columns[series.column]);
    }
    for (size_t k = 0; compares && k < table->machine_count; k++)
        key_lines += print_key_line(text, self, 0, colour_of(self, (shown_column){0, k}, 0),
                                    table->machines[k].label);
    return key_lines;
}

void render_plot_script(pd_bytes *text, const joined_table *table, const char *image) {
    plot self = {table, json_is_true(json_object_get(settings_of(table), "bars"))};
    for (size_t k = 0; k < table->shown_count && self.count < PD_COUNT(self.series); k++)
        if (is_plotted(table, table->shown[k].column))
            self.series[self.count++] = table->shown[k];

    pd_bytes command = {0};
    print_frame(text, &self, print_command(&command, &self), image);
    for (size_t k = 0; k < self.count; k++)
        print_data(text, &self, k);
    pd_print(text, "%s\n", pd_bytes_text(&command));
    text->failed |= command.failed;
    pd_array_clear(&command);
}
