/* Matches tables, columns and rows across records. */
#include "bench/report/join.h"

/* Tables, columns and rows are all matched alike. Items with equal keys in one list are told apart
 * by their order, so that none is lost. */
typedef struct {
    const json_t *first;
    size_t equals_before;
} key;

typedef struct {
    PD_ARRAY(key) keys;
    size_t width; /* of a row's key */
} key_list;

static bool is_match(const key_list *list, const json_t *a, const json_t *b) {
    if (json_is_object(a))
        return strcmp(text_in(a, "title"), text_in(b, "title")) == 0;
    if (!json_is_array(a))
        return json_equal(a, b);
    for (size_t k = 0; k < list->width; k++)
        if (!json_equal(json_array_get(a, k), json_array_get(b, k)))
            return false;
    return true;
}

/* Past the end if it is not there. */
static size_t find(const key_list *list, key wanted, const json_t *items) {
    size_t place = 0;
    while (place < json_array_size(items) &&
           !(is_match(list, wanted.first, json_array_get(items, place)) &&
             wanted.equals_before-- == 0))
        place++;
    return place;
}

static key key_at(const key_list *list, const json_t *items, size_t place) {
    key own = {json_array_get(items, place)};
    for (size_t k = 0; k < place; k++)
        own.equals_before += is_match(list, own.first, json_array_get(items, k));
    return own;
}

/* A new item goes right after the one that it follows in its own list. */
static bool merge(key_list *list, const json_t *items) {
    for (size_t k = 0, next = 0; k < json_array_size(items); k++, next++) {
        size_t known = 0;
        while (known < list->keys.count && find(list, list->keys.items[known], items) != k)
            known++;
        if (known < list->keys.count) {
            next = known;
            continue;
        }
        if (!PD_RESERVE(&list->keys, 1))
            return false;
        key *place = list->keys.items + next;
        memmove(place + 1, place, (list->keys.count++ - next) * sizeof *place);
        *place = key_at(list, items, k);
    }
    return true;
}

static const json_t *part_of(const joined_table *table, size_t machine, const char *name) {
    return json_object_get(table->machines[machine].table, name);
}

/* The fewest leading cells of text that tell the rows apart. */
static void widen_key(key_list *list, const json_t *rows) {
    for (size_t k = 0; k < json_array_size(rows); k++)
        for (size_t earlier = 0; earlier < k; earlier++) {
            const json_t *a = json_array_get(rows, k), *b = json_array_get(rows, earlier);
            size_t place = 0;
            while (json_is_string(json_array_get(a, place)) &&
                   json_equal(json_array_get(a, place), json_array_get(b, place)))
                place++;
            if (json_is_string(json_array_get(a, place)))
                list->width = FLINT_MAX(list->width, place + 1);
        }
}

const json_t *joined_cell(const joined_table *table, size_t row, size_t column, size_t machine) {
    const json_t *cell = NULL;
    for (size_t k = 0; !cell && k < table->machine_count; k++)
        if (machine == k || machine == EVERY_MACHINE)
            cell = table->cells[(row * table->machine_count + k) * table->column_count + column];
    return cell;
}

static bool is_common(const joined_table *table, size_t column) {
    for (size_t row = 0; row < table->row_count; row++)
        for (size_t machine = 0; machine < table->machine_count; machine++) {
            const json_t *cell = joined_cell(table, row, column, machine);
            if (cell && !(json_is_string(cell) &&
                          json_equal(cell, joined_cell(table, row, column, EVERY_MACHINE))))
                return false;
        }
    return true;
}

static void choose_shown(joined_table *table) {
    for (size_t column = 0; column < table->column_count; column++)
        if (is_common(table, column))
            table->shown[table->shown_count++] = (shown_column){column, EVERY_MACHINE};
        else
            for (size_t machine = 0; machine < table->machine_count; machine++)
                table->shown[table->shown_count++] = (shown_column){column, machine};
}

static void fill_cells(joined_table *table, const key_list *rows, const key_list *columns) {
    const json_t **cell = table->cells;
    for (size_t row = 0; row < table->row_count; row++)
        for (size_t machine = 0; machine < table->machine_count; machine++) {
            const json_t *own_rows = part_of(table, machine, "rows"),
                         *names = part_of(table, machine, "columns"),
                         *own =
                             json_array_get(own_rows, find(rows, rows->keys.items[row], own_rows));
            for (size_t column = 0; column < table->column_count; column++) {
                size_t place = find(columns, columns->keys.items[column], names);
                *cell++ = place < json_array_size(names) ? json_array_get(own, place) : NULL;
            }
        }
}

static pd_status join_rows(pd_arena *arena, joined_table *table, pd_error *error) {
    key_list *rows = PD_NEW_ARRAY(arena, key_list), *columns = PD_NEW_ARRAY(arena, key_list);
    PD_ARENA_OK(arena, error);
    rows->width = 1;
    for (size_t k = 0; k < table->machine_count; k++)
        widen_key(rows, part_of(table, k, "rows"));
    for (size_t k = 0; k < table->machine_count; k++)
        PD_ALLOCATED(merge(rows, part_of(table, k, "rows")) &&
                         merge(columns, part_of(table, k, "columns")),
                     error);

    table->row_count = rows->keys.count;
    table->column_count = columns->keys.count;
    table->key_width = FLINT_MIN(rows->width, table->column_count);
    size_t in_row = table->machine_count * table->column_count;
    table->columns = PD_NEW(arena, const char *, table->column_count);
    table->shown = PD_NEW(arena, shown_column, in_row);
    table->cells = PD_NEW(arena, const json_t *, table->row_count *in_row);
    PD_ARENA_OK(arena, error);
    for (size_t k = 0; k < table->column_count; k++) {
        const char *name = json_string_value(columns->keys.items[k].first);
        table->columns[k] = name ? name : "";
    }
    fill_cells(table, rows, columns);
    choose_shown(table);
    return PD_OK;
}

static const json_t *tables_of(const recorded_run *run, const char *benchmark) {
    return strcmp(text_in(run->record, "name"), benchmark) == 0
               ? json_object_get(run->record, "tables")
               : NULL;
}

static void add_machine(pd_arena *arena, joined_table *table, const recorded_run *run,
                        const json_t *own) {
    const char *mark = text_in(own, "problem");
    if (!*mark && json_is_true(json_object_get(run->record, "quick")))
        mark = "quick";
    table->machines[table->machine_count++] = (joined_machine){
        run->machine, *mark ? pd_arena_format(arena, "%s (%s)", run->machine, mark) : run->machine,
        own};
}

/* A mark that every machine has tells nothing. */
static void drop_common_mark(joined_table *table) {
    joined_machine *first = table->machines, *end = first + table->machine_count;
    const char *mark = first->label + strlen(first->name);
    for (const joined_machine *each = first; each < end; each++)
        if (strcmp(each->label + strlen(each->name), mark) != 0)
            return;
    for (joined_machine *each = first; each < end; each++)
        each->label = each->name;
}

pd_status join_tables(pd_arena *arena, const run_list *runs, const char *benchmark,
                      joined_tables *tables, pd_error *error) {
    key_list *titles = PD_NEW_ARRAY(arena, key_list);
    PD_ARENA_OK(arena, error);
    for (size_t k = 0; k < runs->count; k++)
        PD_ALLOCATED(merge(titles, tables_of(runs->items + k, benchmark)), error);
    *tables = (joined_tables){PD_NEW(arena, joined_table, titles->keys.count), titles->keys.count};
    PD_ARENA_OK(arena, error);

    for (size_t index = 0; index < tables->count; index++) {
        joined_table *table = tables->items + index;
        table->title = text_in(titles->keys.items[index].first, "title");
        table->machines = PD_NEW(arena, joined_machine, runs->count);
        PD_ARENA_OK(arena, error);
        for (size_t k = 0; k < runs->count; k++) {
            const json_t *all = tables_of(runs->items + k, benchmark),
                         *own = json_array_get(all, find(titles, titles->keys.items[index], all));
            if (own)
                add_machine(arena, table, runs->items + k, own);
        }
        PD_ARENA_OK(arena, error);
        drop_common_mark(table);
        PD_TRY(join_rows(arena, table, error));
    }
    return PD_OK;
}
