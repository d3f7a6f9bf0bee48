/* Tables in which the rows of an entry share a name. They may stand anywhere, so the whole table is
 * read before its first entry. Which column has the names is judged by all of its cells. */
#include "core/base/random.h"
#include "core/io/list/cutters.h"
#include "core/io/read/labels.h"
#include "core/io/read/lines.h"

static void put_without(pd_bytes *text, const char *line, pd_field gone) {
    pd_put(text, line, (size_t)(gone.from - line));
    pd_put(text, gone.to, strcspn(gone.to, "\n") + 1);
}

static bool add_row(pd_list *list, const char *line) {
    pd_field key = pd_field_at(line, list->key_column);
    int number = pd_intern_add(&list->names, key.start, (size_t)pd_field_length(key));
    if (number < 0 || ((size_t)number == list->groups.count &&
                       !PD_PUSH(&list->groups, (pd_row_group){.line = list->window->line})))
        return false;
    pd_bytes *text = &list->groups.items[number].text;
    const size_t start = text->count;
    put_without(text, line, key);
    if (!text->failed && pd_is_gap(text->items + start)) /* or the row would vanish */
        pd_put(text, "NA\n", 3);
    return !text->failed;
}

static bool cut_group(pd_list *list, pd_list_entry *entry) {
    pd_window *window = list->window;
    size_t size = 0;
    for (const char *line; (line = pd_look_at(window, size));) /* so the limit on an entry holds */
        size += strcspn(line, "\n") + 1;
    if ((entry->fault = list->doubt))
        return pd_cut_at(list, size, entry);
    for (const char *line; (line = pd_look_at(window, 0));
         pd_slide_to(window, pd_past_line(window, 0)))
        if (!pd_is_gap(line) && !add_row(list, line))
            return false;
    if (list->groups_taken == list->groups.count)
        return true;

    const char *name = pd_intern_key(&list->names, (int)list->groups_taken, &size);
    pd_row_group *group = list->groups.items + list->groups_taken++;
    pd_put(&entry->name, name, size);
    pd_put(&entry->text, list->heading.items, list->heading.count);
    pd_put(&entry->text, group->text.items, group->text.count);
    pd_array_clear(&group->text);
    entry->line = group->line;
    if (!list->reading->format && pd_names_total((pd_field){name, name + size}))
        entry->fault = PD_ROW_OF_TOTALS;
    entry->has_header = list->heading.count;
    entry->was_indexed = list->key_column == 0;
    return !entry->name.failed && !entry->text.failed;
}

typedef struct {
    int column, rows, texts, numbers, empty, names, runs; /* a run is neighbours of one name */
    int blocks;                                           /* between gaps */
    bool has_blanks, has_marks;                           /* as separators */
    uint64_t cut;                                         /* a hash of which rows share a name */
} column_survey;

/* A table with gaps may be endless, so only its start is looked at. */
static bool survey_column(pd_list *list, column_survey *seen) {
    enum { ENOUGH_ROWS = 1 << 16 };
    const char *line;
    int previous = -1;
    for (size_t place, after = 0;
         (seen->blocks < 2 || seen->rows < ENOUGH_ROWS) &&
         (line = pd_look_at(list->window, place = pd_past_gaps(list->window, after)));
         after = pd_past_line(list->window, place)) {
        if (pd_is_next_heading(list, line)) { /* so the first was a title, and no header */
            *seen = (column_survey){0};
            break;
        }
        pd_field cell = pd_field_at(line, seen->column);
        pd_cell_kind kind = pd_kind_of(cell);
        int number = pd_intern_add(&list->names, cell.start, (size_t)pd_field_length(cell));
        if (number < 0)
            return false;
        seen->blocks += !seen->rows++ || place > after;
        seen->numbers += kind == PD_NUMBER_CELL;
        seen->texts += kind == PD_NAME_CELL || kind == PD_OTHER_CELL;
        seen->has_blanks |= strchr(" \t", cell.separator) && cell.separator;
        seen->has_marks |= !strchr(" \t", cell.separator);
        seen->empty += !pd_field_length(cell);
        seen->runs += number != previous;
        seen->cut = pd_mix(seen->cut + (uint64_t)(previous = number) + 1);
    }
    seen->names = pd_intern_count(&list->names);
    pd_intern_reset(&list->names);
    return true;
}

/* Best are names that stand together, then those that are mixed, then one name for all rows. A
 * column with empty cells is passed over where it can be, unless it is the first. */
static int merit_of(const column_survey *seen) {
    if (seen->empty)
        return seen->column == 0 ? 5 : seen->names - 1 < seen->rows - seen->empty ? 2 : 0;
    if (seen->names == seen->rows)
        return 0;
    return seen->names == 1 ? 1 : seen->runs > seen->names ? 3 : 4;
}

static const char *doubt_about(const column_survey *key, bool has_rival) {
    if (key->empty)
        return "some rows have no name, so their entry is unclear; repeat the name on each row";
    if (key->has_blanks && key->has_marks)
        return "the rows differ in their separators; no number may group its thousands, and no "
               "cell hold a line break";
    if (has_rival)
        return "two columns could name the entries; keep one of them";
    if (key->runs > key->names && key->blocks > 1 && key->blocks < key->rows)
        return "the names or the blank lines could part the entries; remove one of the two";
    return NULL;
}

/* Marks those that hold text in the first rows. Names are looked for in no more than 64. */
static uint64_t find_columns_with_text(pd_window *window, size_t place) {
    enum { FIRST_ROWS = 1000 };
    uint64_t columns = 0;
    const char *line;
    for (int row = 0; row < FIRST_ROWS && (line = pd_look_at(window, place)) && !pd_is_gap(line);
         row++, place = pd_past_line(window, place))
        for (pd_field cell = pd_fields_of(line); pd_next_field(&cell) && cell.column < 64;)
            columns |= (uint64_t)(pd_field_length(cell) && pd_kind_of(cell) != PD_NUMBER_CELL)
                       << cell.column;
    return columns;
}

bool pd_try_groups(pd_list *list) {
    const size_t first = pd_past_gaps(list->window, 0);
    const char *line = pd_look_at(list->window, first), *header = list->heading.items;
    if (!line || !(pd_is_table_row(line) || (list->heading.count && pd_could_be_row(line))))
        return true;
    if (header && pd_fields_of(line).separator == ' ' && pd_survey_line(header).numbers)
        header = NULL; /* a title */
    const int untitled = header ? pd_untitled_columns(header, line) : 0,
              asked = list->reading->index_column;
    const uint64_t with_text = find_columns_with_text(list->window, first);

    column_survey key = {0};
    bool has_rival = false;
    for (int column = 0; column < 64; column++) {
        column_survey seen = {column};
        bool is_index = (column == 0 && asked == PD_YES) ||
                        (asked != PD_NO && header &&
                         pd_titles_identifiers(pd_field_at(header, column - untitled)));
        if ((is_index || with_text >> column & 1) && !survey_column(list, &seen))
            return false;
        const bool holds_names =
            is_index ? seen.texts + seen.numbers > 0 : seen.texts > seen.numbers;
        const int lead = merit_of(&seen) - merit_of(&key);
        if (holds_names && lead > 0) {
            key = seen;
            has_rival = false;
        } else if (holds_names && lead == 0) {
            has_rival |= seen.cut != key.cut;
        }
    }
    if (!merit_of(&key))
        return true;

    list->cut = cut_group;
    list->key_column = key.column;
    list->doubt = doubt_about(&key, has_rival);
    if (header) {
        pd_bytes rest = {0};
        put_without(&rest, header, pd_field_at(header, key.column - untitled));
        pd_array_clear(&list->heading);
        list->heading = rest;
    }
    return !list->heading.failed;
}
