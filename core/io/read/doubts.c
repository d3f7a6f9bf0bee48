/* Each refusal names both readings, and what settles them. */
#include "core/io/read/doubts.h"

bool pd_is_prose(const char *line, bool first) {
    const char *start = line;
    size_t opening = pd_word_length(line);
    int words = 0;
    for (; *line != '\n' && *line != ';' && *line; line += strspn(line, " \t:")) {
        size_t length = pd_word_length(line);
        if (!length)
            length = strspn(line, "0123456789");
        if (!length)
            return false;
        words++;
        line += length;
    }

    if (words >= 2 && *line != ';')
        return true;
    /* What could be a monomial is a title if it comes first, in a long name that never recurs. */
    return first && opening >= 4 && *line && line[1 + strspn(line + 1, " \t\n")] &&
           !memmem(line, strlen(line), start, opening);
}

pd_status pd_refuse_bare_statement(pd_parser *parser) {
    pd_cursor *cursor = parser->cursor;
    const char *at = cursor->at;
    size_t word = pd_word_length(at), digits = strspn(at, "0123456789");
    const char *end = at + word + digits + strspn(at + word + digits, " \t");
    bool is_alone = !pd_equation_count(parser->names->system) && !end[strspn(end, " \t\n;")];
    if (parser->names->closed || is_alone || (*end != ';' && !(parser->line_ends && *end == '\n')))
        return PD_OK;

    if (digits > strspn(at, "0"))
        return PD_REFUSE(cursor, "a bare number could be a heading, or an equation with no "
                                 "solution; start it with `#`, or add `= 0`");
    /* Each such search is paid for, so that many cannot take quadratic time. */
    size_t letters = strspn(at, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    if (letters < 3 || pd_intern_find(&parser->names->keys, at, word) >= 0)
        return PD_OK;
    const char *again = memmem(end, strlen(end), at, word);
    if (!again)
        return PD_REFUSE(cursor, "a bare word could be a keyword, or an unknown that is 0; start "
                                 "it with `#`, or add `= 0`");
    return pd_spend(cursor, (double)strlen(end) / 64);
}

static bool has_letter(const pd_names *names, char letter) {
    return pd_intern_find(&names->keys, &letter, 1) >= 0;
}

/* For `--variables`. `left_out` has a flag for each variable, or is NULL. */
static void print_variables(pd_bytes *text, const pd_system *system, const bool *left_out) {
    const size_t longest = 200;
    for (int v = 0; v < pd_variable_count(system) && text->count < longest; v++)
        if (!left_out || !left_out[v])
            pd_print(text, "%s%s", text->count ? "," : "", system->names.items[v]);
    if (text->count >= longest)
        pd_print(text, ",...");
}

pd_status pd_refuse_doubtful_units(const pd_parser *parser, const pd_system *system) {
    const pd_names *names = parser->names;
    pd_cursor place = *parser->cursor;
    if (names->closed)
        return PD_OK;
    if (parser->is_real && (has_letter(names, 'i') || has_letter(names, 'I')))
        return PD_REFUSE(&place, "with no inequality, `i` could be the imaginary unit; name the "
                                 "unknowns with `--variables`");
    if (names->suffix_j && !names->has_plain_j) {
        place.at = names->suffix_j;
        return PD_REFUSE(
            &place,
            "this `j` could be Python's imaginary unit, or an unknown; write `*i`, or `*j`");
    }
    if (!names->unit || pd_word_length(names->unit) > 1)
        return PD_OK;

    char unit = *names->unit;
    bool is_in_alphabet =
        has_letter(names, (char)(unit - 1)) &&
        (has_letter(names, (char)(unit - 2)) || has_letter(names, (char)(unit + 1)));
    bool is_compartment = unit == 'I' && has_letter(names, 'S');
    bool would_be_square =
        pd_variable_count(system) && pd_equation_count(system) == pd_variable_count(system) + 1;
    if (!is_in_alphabet && !is_compartment &&
        !(would_be_square && (unit == 'I' || names->unit_meets_name)))
        return PD_OK;
    pd_bytes *list = PD_NEW_ARRAY(place.scratch, pd_bytes);
    PD_ALLOCATED(list, place.error);
    print_variables(list, system, NULL);
    place.at = names->unit;
    return PD_REFUSE(&place,
                     "`%c` could be an unknown here, or the imaginary unit; add `--variables "
                     "%s,%c` or `--variables %s`",
                     unit, pd_bytes_text(list), unit, pd_bytes_text(list));
}

/* Whether the name is one of these, with any index. */
static bool has_stem(const char *name, const char *const *stems) {
    size_t length = strcspn(name, "0123456789_[");
    for (; *stems; stems++)
        if (strlen(*stems) == length && strncasecmp(name, *stems, length) == 0)
            return true;
    return false;
}

pd_status pd_judge_left_sides(pd_cursor *cursor, const pd_system *system, pd_left_sides *verdict) {
    static const char *const labels[] = {"f",  "g",   "h",        "p",    "q",    "e",
                                         "eq", "eqn", "equation", "poly", "expr", NULL};
    static const char *const coordinates[] = {"x", "y", "z", "w", "u", "v", "t", NULL};
    int *uses = PD_NEW(cursor->scratch, int, pd_variable_count(system));
    bool *is_left = PD_NEW(cursor->scratch, bool, pd_variable_count(system));
    pd_bytes *lists = PD_OWNED(cursor->scratch, pd_bytes, 2, pd_array_clear);
    PD_ARENA_OK(cursor->scratch, cursor->error);
    *verdict = PD_NAMES_ARE_UNKNOWNS;

    bool has_sum = false, are_labels = true, are_coordinates = true;
    for (int k = 0; k < pd_equation_count(system); k++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, k);
        if (!polynomial->count || polynomial->items->powers.count != 1)
            return PD_OK;
        int left = polynomial->items->powers.items->variable;
        const char *name = system->names.items[left];
        is_left[left] = true;
        has_sum |= polynomial->count > 2;
        are_labels &= has_stem(name, labels) || strcmp(name, "W") == 0;
        are_coordinates &= has_stem(name, coordinates);
        for (const pd_term *term = polynomial->items; term < polynomial->items + polynomial->count;
             term++)
            for (size_t power = 0; power < term->powers.count; power++)
                uses[term->powers.items[power].variable]++;
    }
    for (int v = 0; v < pd_variable_count(system); v++)
        if (is_left[v] && uses[v] > 1)
            return PD_OK;

    /* Monomials on the right are a parametrization. */
    if (has_sum && are_labels)
        *verdict = PD_NAMES_ARE_LABELS;
    if (!has_sum || are_labels || are_coordinates)
        return PD_OK;
    print_variables(lists, system, is_left);
    print_variables(lists + 1, system, NULL);
    return PD_REFUSE(cursor,
                     "the names before `=` could be those of the polynomials, or unknowns; add "
                     "`--variables %s` or `--variables %s`",
                     pd_bytes_text(lists), pd_bytes_text(lists + 1));
}
