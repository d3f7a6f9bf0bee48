/* Lists whose entries are told apart by single lines: gaps, headings, or a format's own words. */
#include "core/io/read/lines.h"
#include "core/io/comments.h"
#include "core/io/formats.h"
#include "core/io/list/cutters.h"
#include "core/io/read/declarations.h"
#include "core/io/read/labels.h"
#include "core/io/read/systems.h"

bool pd_starts_with(const char *line, const char *word) {
    pd_cursor cursor = {.at = line + strspn(line, " \t")};
    return *cursor.at == *word && pd_accept_word(&cursor, word);
}

bool pd_opens_entry(const char *line) {
    return pd_starts_with(line, "amb_space") || pd_starts_with(line, "OFF") ||
           pd_starts_with(line, "nOFF") || pd_starts_with(line, "CONFIG") ||
           pd_starts_with(line, "_application") || strncmp(line, "Q[", 2) == 0 ||
           pd_banner_length(line);
}

/* These formats have gaps of their own. One with no opening word is a single entry. */
static bool cut_at_opener(pd_list *list, pd_list_entry *entry) {
    size_t end = 0;
    int openers = 0;
    for (const char *line; (line = pd_look_at(list->window, end));
         end = pd_past_line(list->window, end))
        if ((openers += pd_opens_entry(line)) > 1)
            break;
    return pd_cut_at(list, end, entry);
}

/* After `end`, `linearity` is the old entry's only if the new one has a line that names its
 * representation. */
static bool cut_cdd(pd_list *list, pd_list_entry *entry) {
    size_t place = 0, options = 0;
    bool has_ended = false;
    for (const char *line; (line = pd_look_at(list->window, place));
         place = pd_past_line(list->window, place)) {
        if (!has_ended) {
            has_ended = pd_starts_with(line, "end");
        } else if (pd_starts_with(line, "V-representation") ||
                   pd_starts_with(line, "H-representation")) {
            break;
        } else if (pd_starts_with(line, "begin")) {
            place = options ? options : place;
            break;
        } else if (!options &&
                   (pd_starts_with(line, "linearity") || pd_starts_with(line, "nonnegative"))) {
            options = place;
        }
    }
    return pd_cut_at(list, place, entry);
}

static bool is_heading(const char *line) {
    pd_line_survey survey = pd_survey_line(line);
    return survey.others && !survey.starts_with_number && !survey.has_operator &&
           !pd_is_table_row(line);
}

bool pd_is_next_heading(const pd_list *list, const char *line) {
    size_t word = pd_word_length(pd_bytes_text(&list->heading));
    return word && strncmp(line, list->heading.items, word) == 0 && is_heading(line);
}

static size_t end_of_block(pd_list *list) {
    size_t end = pd_past_line(list->window, 0);
    for (const char *line; (line = pd_look_at(list->window, end)) && !pd_is_gap(line) &&
                           !pd_is_next_heading(list, line);)
        end = pd_past_line(list->window, end);
    return end;
}

/* A table's header holds for each group of its rows that has none of its own. */
static bool cut_at_gap(pd_list *list, pd_list_entry *entry) {
    pd_window *window = list->window;
    pd_slide_to(window, pd_past_gaps(window, 0));
    const char *line = pd_look_at(window, 0);
    if (line && list->heading.count && pd_is_table_row(line)) {
        pd_put(&entry->text, list->heading.items, list->heading.count);
        entry->borrowed_lines = 1;
    }

    return pd_cut_at(list, end_of_block(list), entry);
}

/* The bytes of the rings, symbols and imports that the text starts with. Faults in them are left
 * for the entry to report. */
static size_t declarations_length(const pd_list *list, const char *text, size_t size,
                                  bool *has_more, bool *fits) {
    pd_arena arena = {0};
    pd_cursor cursor;
    pd_error error;
    pd_problem *problem = pd_problem_new("");
    pd_parser parser = {.cursor = &cursor, .names = problem ? pd_begin_system(problem) : NULL};
    pd_status status = parser.names
                           ? pd_decode(&arena, pd_list_name(list), text, size, &cursor, &error)
                           : PD_FAILED;
    if (status == PD_OK)
        status = pd_read_declarations(&parser, &(pd_reading){0}, problem);
    *has_more = status != PD_OK || *cursor.at;
    size_t length = 0;
    for (int line = status == PD_OK && parser.names->closed ? pd_line(&cursor) : 0;
         line > 1 && length < size; line--)
        length += strcspn(text + length, "\n") + 1;
    *fits = status != PD_FAILED;
    pd_problem_free(problem);
    pd_arena_clear(&arena);
    return length;
}

/* A ring holds until the next one. Alone in its block, it is no entry. */
static bool cut_script(pd_list *list, pd_list_entry *entry) {
    pd_window *window = list->window;
    for (bool has_more, fits;;) {
        pd_slide_to(window, pd_past_gaps(window, 0));
        const size_t end = end_of_block(list);
        if (!end)
            return true;
        const size_t own = declarations_length(list, pd_look_at(window, 0), end, &has_more, &fits);
        if (own) {
            list->ring.count = 0;
            pd_put(&list->ring, pd_look_at(window, 0), own);
        } else if (has_more && list->ring.count) {
            pd_put(&entry->text, list->ring.items, list->ring.count);
            for (size_t k = 0; k < list->ring.count; k++)
                entry->borrowed_lines += list->ring.items[k] == '\n';
        }
        if (has_more || !fits)
            return fits && !list->ring.failed && pd_cut_at(list, end, entry);
        pd_slide_to(window, end);
    }
}

/* Over a table with names, only the last line that is no row can be its header. */
static void pass_over_titles(pd_list *list) {
    enum { MOST_LINES = 8 };
    pd_window *window = list->window;
    size_t last = 0, place = 0;
    const char *line = pd_look_at(window, 0);
    for (int k = 0; k < MOST_LINES && line && (is_heading(line) || strncmp(line, "sep=", 4) == 0);
         k++) {
        last = place;
        const bool is_full = !pd_has_gaps(line) && pd_count_fields(line) > 2;
        line = pd_look_at(window, place = pd_past_gaps(window, pd_past_line(window, place)));
        if (line && is_full && pd_could_be_row(line))
            break;
    }
    if (!last || !line || !pd_is_table_row(line) ||
        (!pd_survey_line(line).others &&
         !pd_titles_identifiers(pd_field_at(pd_look_at(window, last), 0))))
        return;
    pd_tell(&list->reading->notes, "%s:%lld: what stands over the table's header is passed over",
            pd_list_name(list), (long long)window->line);
    pd_slide_to(window, last);
}

static bool take_header(pd_list *list) {
    pd_window *window = list->window;
    pass_over_titles(list);
    size_t end = pd_past_line(window, 0);
    const char *second = pd_look_at(window, pd_past_gaps(window, end));
    bool has_rows = second && (pd_is_table_row(second) || pd_could_be_row(second));
    if (has_rows && (list->reading->header == PD_YES || is_heading(pd_look_at(window, 0)))) {
        pd_put(&list->heading, pd_look_at(window, 0), end);
        pd_slide_to(window, end);
    }
    return !list->heading.failed;
}

/* NULL if it could be one of several. */
static const char *format_of(const pd_list *list, const char *head, bool *fits) {
    pd_arena arena = {0};
    pd_cursor cursor;
    const pd_format *format = NULL;
    pd_error error;
    pd_status status = pd_decode(&arena, pd_list_name(list), head, strlen(head), &cursor, &error);
    if (status == PD_OK && !pd_at_end(&cursor))
        status = pd_recognise_format(&cursor, &format);
    pd_arena_clear(&arena);
    *fits = status != PD_FAILED;
    return status == PD_OK && format ? format->name : NULL;
}

bool pd_choose_by_lines(pd_list *list, const char *head) {
    static const char *const gapless[] = {"matrix", "poly", "qhull", "4ti2", "palp", "topcom"};
    bool fits = true;
    const char *format =
        list->reading->format ? list->reading->format : format_of(list, head, &fits);
    bool has_gaps = format != NULL;
    for (size_t k = 0; format && k < PD_COUNT(gapless); k++)
        has_gaps &= strcmp(format, gapless[k]) != 0;
    if (has_gaps) {
        list->cut = strcmp(format, "ext") == 0 ? cut_cdd : cut_at_opener;
        return fits;
    }
    if (!fits || !take_header(list))
        return false;
    const bool is_script = format && strcmp(format, "poly") == 0 && !list->heading.count;
    list->cut = is_script ? cut_script : cut_at_gap;
    return pd_try_groups(list);
}
