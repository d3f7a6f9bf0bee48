/* Reads names with their indices, and tells which are the same variable. */
#include "core/io/names.h"

void pd_names_clear(void *names) {
    pd_names *self = names;
    pd_intern_clear(&self->keys);
    pd_intern_clear(&self->defined);
    pd_system_clear(&self->values);
    pd_array_clear(&self->uses);
    pd_array_clear(&self->key);
    pd_array_clear(&self->spelling);
}

/* The length of [1], {1,2} or (1,2) at `text`, or 0. Round brackets hold only numbers. */
static size_t index_length(const char *text, const char *openers) {
    if (!*text || !strchr(openers, *text))
        return 0;
    int closer = *text == '(' ? ')' : *text + 2;
    size_t length = 1;
    while (length < PD_LONGEST_NAME && text[length] &&
           (pd_is_digit(text[length]) || strchr(", ", text[length]) ||
            (text[length] == '-' && strchr("[{(, ", text[length - 1])) ||
            (*text != '(' && pd_letter_length(text + length) == 1)))
        length++;
    return length > 1 && text[length] == closer ? length + 1 : 0;
}

static size_t name_length(const char *text, bool has_round_indices) {
    size_t underscores = strspn(text, "_"), length = pd_word_length(text + underscores);
    size_t index;
    length += length ? underscores : 0;
    while (length &&
           (index = index_length(text + length,
                                 has_round_indices || text[length - 1] == '_' ? "[{(" : "[")))
        length += index;
    while (length && text[length] == '\'')
        length++;
    return length;
}

size_t pd_name_length(const char *text) {
    return name_length(text, false);
}

static void spell(pd_names *names, const char *text, size_t length) {
    names->key.count = names->spelling.count = 0;
    for (size_t i = 0; i < length; i++) {
        if (text[i] != ' ')
            pd_put(&names->spelling, text + i, 1);
        if (strchr("[{(", text[i]) ? text[i - 1] != '_' : text[i] == ',')
            pd_put(&names->key, "_", 1);
        else if (!strchr(" []{}()", text[i]))
            pd_put(&names->key, text + i, 1);
    }
}

int pd_find_name(pd_names *names, const char *name, size_t length) {
    if (!names)
        return -1;
    spell(names, name, length);
    return pd_intern_find(&names->keys, names->key.items, names->key.count);
}

const pd_polynomial *pd_value_of(const pd_names *list, int number) {
    const int place = number < 0 ? -1 : list->uses.items[number];
    return place < 0 ? NULL : pd_polynomial_at(&list->values, place);
}

static pd_status take(pd_cursor *cursor, pd_names *names, size_t length, int *variable) {
    spell(names, cursor->at, length);
    PD_ALLOCATED(!names->key.failed && !names->spelling.failed, cursor->error);
    *variable = pd_intern_add(&names->keys, names->key.items, names->key.count);
    PD_ALLOCATED(*variable >= 0, cursor->error);
    if (*variable == pd_variable_count(names->system)) {
        if (names->closed && pd_find_name(names->parameters, cursor->at, length) < 0) {
            const char *after = cursor->at + length + strspn(cursor->at + length, " ");
            const bool is_call = length > 2 && (strchr("({", *after) || pd_letter_length(after));
            return PD_REFUSE(cursor, "`%.60s` is not among the declared variables%s",
                             names->spelling.items, is_call ? ", and " PD_NO_SCRIPTS : "");
        }
        PD_ALLOCATED(pd_system_add_variable(names->system, names->spelling.items), cursor->error);
        names->longest = FLINT_MAX(names->longest, length);
    }
    cursor->at += length;
    return PD_OK;
}

pd_status pd_read_variable(pd_cursor *cursor, pd_names *names, int *variable) {
    size_t length = name_length(cursor->at, names->has_round_indices);
    if (!length)
        return PD_EXPECTED(cursor, "a variable");
    if (length > PD_LONGEST_NAME)
        return PD_REFUSE(cursor, "this name is past the limit of %d bytes", PD_LONGEST_NAME);
    return take(cursor, names, length, variable);
}

bool pd_is_declared(pd_names *names, const char *name) {
    return names->closed && pd_find_name(names, name, pd_name_length(name)) >= 0;
}

pd_status pd_read_gfan_variable(pd_cursor *cursor, pd_names *names, int *variable) {
    if (!names->closed)
        return take(cursor, names, (size_t)pd_letter_length(cursor->at), variable);
    size_t length = 0;
    while (length < names->longest && cursor->at[length] &&
           !strchr(" \t\n*^+/", cursor->at[length]))
        length++;

    for (; length > 0; length--) {
        if (strchr(",[{(", cursor->at[length - 1]))
            continue;
        *variable = pd_find_name(names, cursor->at, length);
        if (*variable >= 0 &&
            !strcmp(names->system->names.items[*variable], pd_bytes_text(&names->spelling))) {
            cursor->at += length;
            return PD_OK;
        }
    }
    return pd_read_variable(cursor, names, variable);
}
