/* Lists of matrices under their sizes, as those of PALP and of Kreuzer and Skarke. */
#include "core/io/list/cutters.h"
#include "core/io/read/lines.h"

static bool has_no_number_first(const char *line) {
    return !pd_starts_number(line + strspn(line, " \t"));
}

/* Returns the end of the rows. A block that lacks some ends at the next sizes. */
static size_t past_block(pd_window *window, size_t place, pd_sizes sizes, bool *is_sound) {
    *is_sound = true;
    place = pd_past_line(window, place);
    for (int row = 0; row < sizes.rows; row++) {
        size_t next = pd_past_gaps(window, place);
        const char *line = pd_look_at(window, next);
        pd_sizes other;
        if (!line || pd_count_plain_numbers(line) != sizes.row_length) {
            *is_sound = false;
            if (!line || pd_read_sizes(line, &other))
                break;
        }
        place = pd_past_line(window, next);
    }
    return place;
}

/* Under bare sizes, more rows than columns could be LattE's too, and the reader will ask. */
static bool is_palp(const pd_list *list, pd_sizes sizes) {
    const pd_reading *reading = list->reading;
    if (reading->format)
        return strcmp(reading->format, "palp") == 0;
    bool wants_points = (list->purpose == PD_FOR_VOLUME || list->purpose == PD_FOR_HULL) &&
                        !reading->transpose && !reading->inequalities && !reading->layout;
    return wants_points &&
           (*sizes.text == '\n' ? sizes.rows < sizes.columns : sizes.rows != sizes.columns);
}

/* Such as the totals that PALP and the Kreuzer-Skarke server write around a list. */
static void pass_over_words(pd_list *list) {
    pd_window *window = list->window;
    for (const char *line; (line = pd_look_at(window, 0)) && has_no_number_first(line);) {
        if (!list->has_passed && !pd_is_gap(line)) {
            list->has_passed = true;
            pd_tell(&list->reading->notes,
                    "%s:%lld: lines of text between the matrices are passed over, such as `%.*s`",
                    pd_list_name(list), (long long)window->line,
                    (int)FLINT_MIN(60, strcspn(line, "\n")), line);
        }
        pd_slide_to(window, pd_past_line(window, 0));
    }
}

/* Whatever could count stays with the entry before it, whose reader then judges it. */
static bool cut_block(pd_list *list, pd_list_entry *entry) {
    pd_window *window = list->window;
    pass_over_words(list);
    const char *line = pd_look_at(window, 0);
    pd_sizes sizes;
    size_t end = pd_past_line(window, 0);
    bool is_sound;
    if (line && pd_read_sizes(line, &sizes)) {
        entry->format = is_palp(list, sizes) ? "palp" : NULL;
        end = past_block(window, 0, sizes, &is_sound);
    }
    for (size_t next; (line = pd_look_at(window, next = pd_past_gaps(window, end)));) {
        if (pd_read_sizes(line, &sizes) || (entry->format && has_no_number_first(line)))
            break;
        end = pd_past_line(window, next);
    }
    return pd_cut_at(list, end, entry);
}

/* Points of the plane look like sizes, so a second block must bear the first one out. */
void pd_try_sized_blocks(pd_list *list) {
    enum { MOST_PREAMBLE = 1 << 12 };
    static const char *const sized[] = {"palp",     "4ti2",    "4ti2-mat",
                                        "4ti2-lat", "latte-v", "latte-h"};
    const char *format = list->reading->format, *line;
    for (size_t k = 0; format && k < PD_COUNT(sized); k++)
        if (strcmp(format, sized[k]) == 0)
            list->cut = cut_block;
    if (format)
        return;

    pd_window *window = list->window;
    size_t place = 0;
    for (int block = 0; block < 2; block++) {
        for (size_t start = place; (line = pd_look_at(window, place)) && has_no_number_first(line);
             place = pd_past_line(window, place))
            if (place - start > MOST_PREAMBLE || pd_opens_entry(line) ||
                pd_starts_with(line, "begin"))
                return;
        pd_sizes sizes;
        if (!line || !pd_read_sizes(line, &sizes) || (sizes.columns == 2 && sizes.rows < 2))
            return;
        size_t word = pd_word_length(sizes.text);
        if (word && sizes.text[word] == ':') /* as in M:126, which no other format has */
            break;
        bool is_sound, is_unlike_rows = sizes.row_length != 2;
        place = past_block(window, place, sizes, &is_sound);
        if (!is_sound && !(block && is_unlike_rows))
            return;
    }
    list->cut = cut_block;
}
