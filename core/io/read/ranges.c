/* Writes a range as its first and last name, and counts each of their numbers up. */
#include "core/io/read/ranges.h"

#include <stdio.h>

enum { ROOM = 256, MOST_DIGITS = 9 };

static pd_status declare(pd_cursor *cursor, pd_names *names, const char *name) {
    pd_cursor inner = pd_cursor_within(cursor, name);
    int variable, known = pd_variable_count(names->system);
    names->closed = false;
    PD_TRY(pd_read_variable(&inner, names, &variable));
    if (*inner.at)
        return PD_REFUSE(cursor, "`%s` is not a variable", name);
    if (variable < known)
        return PD_REFUSE(cursor, "`%s` is declared twice", name);
    return PD_OK;
}

/* `name` has `length` bytes so far, and the rests of the two ends follow. */
static pd_status count_up(pd_cursor *cursor, pd_names *names, char *name, size_t length,
                          const char *first, const char *last) {
    for (; *first && *first == *last && !pd_is_digit(*first) && length + 1 < ROOM; last++)
        name[length++] = *first++;
    name[length] = '\0';
    if (!*first && !*last)
        return declare(cursor, names, name);

    char *first_rest, *last_rest;
    long low = strtol(first, &first_rest, 10), high = strtol(last, &last_rest, 10);
    if (!pd_is_digit(*first) || !pd_is_digit(*last) || last_rest - last > MOST_DIGITS ||
        low > high || length + MOST_DIGITS >= ROOM)
        return PD_REFUSE(cursor, "the ends of this range of variables do not fit each other");
    PD_TRY(pd_spend(cursor, 100 * (double)(high - low + 1)));
    for (long index = low; index <= high; index++) {
        int digits = snprintf(name + length, ROOM - length, "%ld", index);
        PD_TRY(count_up(cursor, names, name, length + (size_t)digits, first_rest, last_rest));
    }
    return PD_OK;
}

/* For ranges within brackets: one end keeps the number before each mark, and the other that after.
 */
static bool take_ends(const char *text, char *first, char *last) {
    char *start = last;
    bool has_range = false;
    for (const char *at = text; *at;) {
        size_t mark = *at == ':' ? 1 : strncmp(at, "..", 2) == 0 ? 2 : 0;
        if (!mark) {
            *first++ = *last++ = *at++;
            continue;
        }
        has_range = true;
        while (last > start && pd_is_digit(last[-1]))
            last--;
        for (at += mark; pd_is_digit(*at);)
            *last++ = *at++;
    }
    *first = *last = '\0';
    return has_range;
}

pd_status pd_declare_range(pd_cursor *cursor, pd_names *names, const char *text, size_t length) {
    char whole[ROOM] = "", first[ROOM] = "", last[ROOM] = "", name[ROOM] = "";
    if (length >= ROOM)
        return PD_REFUSE(cursor, "this name is past the limit of %d bytes", PD_LONGEST_NAME);
    size_t kept = 0;
    for (size_t k = 0; k < length; k++)
        if (text[k] != ' ')
            whole[kept++] = text[k];
    whole[kept] = '\0';

    char *dots = strstr(whole, "..");
    if (dots && pd_letter_length(dots + 2)) {
        *dots = '\0';
        if (kept != 4)
            return count_up(cursor, names, name, 0, whole, dots + 2);
        for (name[0] = whole[0]; name[0] < whole[3]; name[0]++)
            PD_TRY(declare(cursor, names, name));
        return declare(cursor, names, whole + 3);
    }
    /* SymPy's x1:4 leaves out its end, so a range needs brackets. */
    if (!strpbrk(whole, "[(") || !take_ends(whole, first, last))
        return declare(cursor, names, whole);
    return count_up(cursor, names, name, 0, first, last);
}
