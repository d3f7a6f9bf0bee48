/* Opens a list, settles how it is cut, and reads its entries. */
#include "core/io/comments.h"
#include "core/io/list/cutters.h"
#include "core/io/read/lines.h"
#include "core/io/read/load.h"

static void clear_list(void *object) {
    pd_list *list = object;
    pd_array_clear(&list->heading);
    pd_array_clear(&list->ring);
    pd_intern_clear(&list->names);
    for (size_t k = 0; k < list->groups.count; k++)
        pd_array_clear(&list->groups.items[k].text);
    pd_array_clear(&list->groups);
}

pd_status pd_open_list(pd_arena *arena, const char *path, const pd_reading *reading,
                       pd_purpose purpose, pd_list **list, pd_error *error) {
    pd_stream *stream;
    PD_TRY(pd_open_stream(arena, path, &stream, NULL, error));
    pd_window *window = pd_window_on(arena, stream);
    *list = PD_OWNED(arena, pd_list, 1, clear_list);
    PD_ARENA_OK(arena, error);
    **list = (pd_list){.window = window, .reading = reading, .purpose = purpose};
    return PD_OK;
}

const char *pd_list_name(const pd_list *list) {
    return pd_stream_name(list->window->stream);
}

bool pd_is_gap(const char *line) {
    line += strspn(line, " \t");
    if (*line == '#')
        return !pd_is_spreadsheet_error(line);
    return line[strspn(line, ",;|:- \t")] == '\n' || strncmp(line, "//", 2) == 0 ||
           strncmp(line, "```", 3) == 0 || (*line == '%' && !pd_banner_length(line)) ||
           (strncmp(line, "--", 2) == 0 && strchr(" -\n", line[2]));
}

size_t pd_past_gaps(pd_window *window, size_t place) {
    for (const char *line; (line = pd_look_at(window, place)) && pd_is_gap(line);)
        place = pd_past_line(window, place);
    return place;
}

bool pd_cut_at(pd_list *list, size_t end, pd_list_entry *entry) {
    if (end) {
        entry->line = list->window->line;
        pd_put(&entry->text, pd_byte_at(list->window, 0), end);
        pd_slide_to(list->window, end);
    }
    return !entry->text.failed;
}

/* Enough to tell the format by. A first block of bare numbers or formulas says it all, so that a
 * slow pipe need not fill the rest. */
static size_t find_head(pd_window *window) {
    enum { HEAD = 1 << 16 };
    size_t end = 0, block = 0;
    bool is_bare = true;
    for (const char *line; end < HEAD && (line = pd_look_at(window, end)); block++) {
        pd_line_survey survey = pd_survey_line(line);
        if (is_bare && block > 1 && pd_is_gap(line))
            break;
        is_bare &= !pd_is_gap(line) && (!survey.others || survey.has_operator);
        end = pd_past_line(window, end);
    }
    return end;
}

static bool choose_cutter(pd_list *list) {
    pd_window *window = list->window;
    for (const char *first; (first = pd_byte_at(window, 0)) && !strchr("[{", *first);) {
        if (!(first = pd_look_at(window, 0)) || !pd_is_gap(first))
            break;
        pd_slide_to(window, pd_past_line(window, 0));
    }
    pd_try_items(list);
    if (!list->cut)
        pd_try_sized_blocks(list);
    if (list->cut)
        return true;

    size_t size = find_head(window);
    char *head = strndup(size ? pd_look_at(window, 0) : "", size);
    bool fits = head && pd_choose_by_lines(list, head);
    free(head);
    return fits;
}

pd_status pd_next_entry(pd_list *list, const atomic_bool *halt, pd_list_entry *entry,
                        pd_error *error) {
    pd_window *window = list->window;
    entry->text.count = entry->name.count = 0;
    *entry = (pd_list_entry){entry->text, entry->name};
    window->halt = halt;
    PD_ALLOCATED((list->cut || choose_cutter(list)) && list->cut(list, entry), error);

    /* What reaches a failure may have been cut short by it. */
    if (window->status != PD_OK && (!entry->line || !pd_look_at(window, pd_past_gaps(window, 0))))
        return PD_FAIL(error, window->status, "%s", window->error.message);
    return PD_OK;
}

bool pd_list_may_wait(const pd_list *list) {
    enum { AHEAD = 1 << 10 };
    const pd_window *window = list->window;
    return !window->has_ended && window->text.count - window->start < AHEAD;
}

void pd_list_entry_clear(void *entry) {
    pd_array_clear(&((pd_list_entry *)entry)->text);
    pd_array_clear(&((pd_list_entry *)entry)->name);
}

pd_status pd_load_entry(const char *list_name, const pd_list_entry *entry, pd_reading reading,
                        pd_problem **problem, pd_error *error) {
    if (entry->fault)
        return PD_FAIL(error, PD_BAD_INPUT, "%s:%lld: %s", list_name, (long long)entry->line,
                       entry->fault);
    char name[400];
    if (entry->name.count || entry->line > INT32_MAX / 4) { /* lines then count within the entry */
        (void)snprintf(name, sizeof name, "%s (the entry from line %lld)", list_name,
                       (long long)entry->line);
        list_name = name;
    } else {
        reading.lines_before = (int)entry->line - 1 - entry->borrowed_lines;
    }
    reading.is_entry = true;
    if (!reading.format)
        reading.format = entry->format;
    if (entry->has_header)
        reading.header = PD_YES;
    if (entry->was_indexed)
        reading.index_column = PD_UNSAID;
    return pd_load(list_name, pd_bytes_text(&entry->text), entry->text.count, &reading, problem,
                   error);
}
