/* Tables in which the rows of an entry share a name. They may stand anywhere, so the whole table is
 * read before its first entry. */
#include "core/io/list/cutters.h"
#include "core/io/read/labels.h"
#include "core/io/read/lines.h"

typedef struct {
    const char *start, *end; /* without blanks and quotes */
    const char *from, *to;   /* what goes when it is left out, with one separator */
} field;

/* False if the line has too few. A blank as the separator stands for any run of them. */
static bool find_field(const char *line, char separator, int column, field *found) {
    const char *at = line + strspn(line, " ");
    at += separator == '|' && *at == '|';
    for (const char *before = NULL;; column--) {
        const char *from = at;
        at += strspn(at, " ");
        const char *start = at;
        if (*at == '\n' && (!before || separator == ' ' || separator == '|'))
            return false;
        for (bool is_quoted = false; *at != '\n' && (is_quoted || *at != separator); at++)
            is_quoted ^= *at == '"';
        if (column <= 0) {
            *found = (field){start, at, before ? before : from, at + (!before && *at != '\n')};
            while (found->end > found->start && strchr(" \"", found->end[-1]))
                found->end--;
            found->start += found->start < found->end && *found->start == '"';
            return column == 0;
        }
        if (*at == '\n')
            return false;
        before = at++;
    }
}

static int count_fields(const char *line, char separator) {
    enum { MOST = 1000 }; /* among which a name is looked for */
    int count = 0;
    for (field any; count < MOST && find_field(line, separator, count, &any);)
        count++;
    return count;
}

static void put_without(pd_bytes *text, const char *line, const field *gone) {
    pd_put(text, line, (size_t)(gone->from - line));
    pd_put(text, gone->to, strcspn(gone->to, "\n") + 1);
}

static bool add_row(pd_list *list, const char *line) {
    field key = {line, line, line, line};
    (void)find_field(line, list->separator, list->key_column, &key);
    int number = pd_intern_add(&list->names, key.start, (size_t)(key.end - key.start));
    if (number < 0 || ((size_t)number == list->groups.count &&
                       !PD_PUSH(&list->groups, (pd_row_group){.line = list->window->line})))
        return false;
    pd_bytes *text = &list->groups.items[number].text;
    put_without(text, line, &key);
    return !text->failed;
}

static bool cut_group(pd_list *list, pd_list_entry *entry) {
    pd_window *window = list->window;
    size_t size = 0;
    for (const char *line; (line = pd_look_at(window, size));) /* so the limit on an entry holds */
        size += strcspn(line, "\n") + 1;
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
    entry->has_header = list->heading.count;
    entry->was_indexed = list->key_column == 0;
    return !entry->name.failed && !entry->text.failed;
}

/* Whether two rows near the start share the field. */
static bool find_repeat(pd_list *list, int column, bool *repeats) {
    enum { MOST_ROWS = 1 << 16 };
    pd_intern_reset(&list->names);
    size_t place = 0;
    const char *line;
    field key;
    for (int row = 0; row < MOST_ROWS &&
                      (line = pd_look_at(list->window, place = pd_past_gaps(list->window, place)));
         row++, place = pd_past_line(list->window, place)) {
        if (pd_is_next_heading(list, line)) { /* so the first was a title, and no header */
            *repeats = false;
            break;
        }
        if (!find_field(line, list->separator, column, &key))
            continue;
        int known = pd_intern_count(&list->names);
        int number = pd_intern_add(&list->names, key.start, (size_t)(key.end - key.start));
        if (number < 0)
            return false;
        *repeats |= number < known;
    }
    pd_intern_reset(&list->names);
    return true;
}

/* `title` is the header's field over this column, or NULL. */
static bool could_be_key(const pd_reading *reading, int column, field value, const field *title) {
    if (!pd_starts_number(value.start))
        return value.end > value.start;
    return reading->index_column != PD_NO &&
           ((!column && reading->index_column == PD_YES) ||
            (title && pd_titles_identifiers(title->start, (size_t)(title->end - title->start))));
}

bool pd_try_groups(pd_list *list) {
    pd_window *window = list->window;
    size_t first = pd_past_gaps(window, 0);
    const char *line = pd_look_at(window, first);
    if (!line || !pd_is_table_row(line))
        return true;
    list->separator = ' ';
    for (const char *mark = ",;\t|"; *mark; mark++)
        if (memchr(line, *mark, strcspn(line, "\n")))
            list->separator = *mark;
    int columns = count_fields(line, list->separator);
    int untitled = list->heading.count
                       ? columns - count_fields(list->heading.items, list->separator)
                       : columns;

    bool is_title = list->separator == ' ' && pd_survey_line(pd_bytes_text(&list->heading)).numbers;

    bool repeats = false;
    for (int column = 0; column < columns; column++) {
        field value, title;
        bool has_title =
            column >= untitled && !is_title &&
            find_field(list->heading.items, list->separator, column - untitled, &title);
        if (!find_field(pd_look_at(window, first), list->separator, column, &value) ||
            !could_be_key(list->reading, column, value, has_title ? &title : NULL))
            continue;
        if (!find_repeat(list, column, &repeats))
            return false;
        if (!repeats)
            continue;
        list->key_column = column;
        list->cut = cut_group;
        if (has_title) {
            pd_bytes rest = {0};
            put_without(&rest, list->heading.items, &title);
            pd_array_clear(&list->heading);
            list->heading = rest;
        }
        break;
    }
    return !list->heading.failed;
}
