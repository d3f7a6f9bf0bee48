/* Lists in brackets: JSON, JSON Lines, and their like from Python and Mathematica. */
#include "core/io/list/cutters.h"

#define OPENERS "[{("
#define CLOSERS "]})"

static char byte_at(pd_window *window, size_t place) {
    const char *at = pd_byte_at(window, place);
    return *(at ? at : "");
}

static bool is_among(char byte, const char *bytes) {
    return byte && strchr(bytes, byte);
}

static size_t past_string(pd_window *window, size_t place) {
    for (char byte; (byte = byte_at(window, ++place)) && byte != '"';)
        place += byte == '\\' && byte_at(window, place + 1);
    return place + (byte_at(window, place) != '\0');
}

static size_t past_item(pd_window *window) {
    size_t place = 0;
    int64_t depth = 0;
    for (char byte; (byte = byte_at(window, place));) {
        if (place && !depth && is_among(byte, ",\n" CLOSERS))
            break;
        depth += is_among(byte, OPENERS) - (depth && is_among(byte, CLOSERS));
        place = byte == '"' ? past_string(window, place) : place + 1;
        if (!depth && is_among(byte, "]}\""))
            break;
    }
    return place;
}

/* A string is the text of a problem. */
static void unquote(pd_bytes *text) {
    size_t kept = 0;
    for (size_t k = 1; k + 1 < text->count; k++) {
        char byte = text->items[k];
        if (byte == '\\' && strchr("\"\\/nrt", text->items[k + 1])) {
            byte = text->items[++k];
            byte = (char)(byte == 'n' ? '\n' : byte == 'r' || byte == 't' ? ' ' : byte);
        }
        text->items[kept++] = byte;
    }
    text->items[text->count = kept] = '\0';
}

static bool cut_item(pd_list *list, pd_list_entry *entry) {
    pd_window *window = list->window;
    char byte;
    while ((byte = byte_at(window, 0))) {
        bool opens = list->level < list->items && is_among(byte, OPENERS);
        bool closes = list->level > 0 && is_among(byte, CLOSERS);
        if (!opens && !closes && !is_among(byte, ",; \t\n#"))
            break;
        list->level += opens - closes;
        pd_slide_to(window, byte == '#' ? FLINT_MAX(1, pd_past_line(window, 0)) : 1);
    }
    if (!byte && list->level && window->status == PD_OK)
        window->status =
            PD_FAIL(&window->error, PD_BAD_INPUT, "%s: the list ends before its closing bracket",
                    pd_list_name(list));
    if (!pd_cut_at(list, past_item(window), entry))
        return false;
    if (byte == '"' && entry->text.count > 1 && entry->text.items[entry->text.count - 1] == '"')
        unquote(&entry->text);
    else if (!is_among(byte, OPENERS))
        entry->fault = "expected a list in brackets, or a string";
    for (size_t k = 0; byte == '[' && k < entry->text.count; k++) /* as around a fraction */
        if (entry->text.items[k] == '"')
            entry->text.items[k] = ' ';
    return true;
}

/* The brackets before the first content, less those that one entry takes, are the list's own. */
void pd_try_items(pd_list *list) {
    enum { MOST_LEVELS = 8, MOST_TERM = 200 };
    pd_window *window = list->window;
    size_t place = 0;
    int levels = 0;
    char last = '\0', byte;
    for (; levels < MOST_LEVELS &&
           is_among(byte = byte_at(window, place), levels ? OPENERS " \t\n" : "[{ \t");
         place++)
        if (is_among(byte, OPENERS))
            levels++, last = byte;
    if (!levels)
        return;

    size_t end = place;
    while (end - place < MOST_TERM && is_among(byte_at(window, end), "0123456789+-./eE\" \t"))
        end++;
    bool is_numeric = is_among(byte_at(window, end), ",\n" CLOSERS);
    int own = !is_numeric ? 1 : list->purpose == PD_FOR_SUPPORTS ? 3 : 2;
    if (!is_numeric && byte == '"' && last == '[' && levels == 1)
        own = 0;
    for (size_t k = 0; !is_numeric && k < place; k++) /* these belong to a formula */
        levels -= byte_at(window, k) == '(';
    if (levels >= own) {
        list->items = levels - own;
        list->cut = cut_item;
    }
}
