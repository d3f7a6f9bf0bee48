/* Each line shows its own separator, since a header may have another than the rows. */
#include "core/io/fields.h"

#define IN_NUMBERS "0123456789+-./eE,"

bool pd_next_field(pd_field *field) {
    const char *at = field->next, separator = field->separator;
    if (at)
        at += strspn(at, separator == ' ' ? " \t|" : " ");
    if (!at || ((!*at || *at == '\n') && (separator == ' ' || separator == '|')))
        return false;
    field->from = field->next;
    field->start = at;
    for (char closer = 0; *at && *at != '\n'; at++) {
        if (!closer && (*at == separator || (*at == '\t' && separator == ' ')))
            break;
        if (closer ? *at == closer : *at == '"' || *at == '[')
            closer = (char)(closer ? 0 : *at == '[' ? ']' : '"');
    }
    field->next = !*at || *at == '\n' ? NULL : at + 1;
    field->from -= !field->next && field->column >= 0;
    field->to = field->next ? field->next : at;
    while (at > field->start && strchr(" \t\",;", at[-1]))
        at--;
    field->start += field->start < at && *field->start == '"';
    field->end = at;
    field->column++;
    return true;
}

static pd_field split_at(const char *line, char separator) {
    line += strspn(line, " ");
    return (pd_field){.column = -1, .separator = separator, .next = line + (*line == '|')};
}

/* Commas may mark decimals, and a name may hold any mark. So of the separators between fields, the
 * one that gives the most numbers counts; but blanks do, if that leaves two numbers in a field. */
pd_field pd_fields_of(const char *line) {
    const char *end = line + strcspn(line, "\n"), *last = end;
    while (last > line && strchr(" \t,;|", last[-1]))
        last--;
    pd_field best = split_at(line, ' ');
    int most = -1;
    for (const char *mark = "|;\t,"; *mark; mark++) {
        const bool ends_empty =
            end > last && end[-1] == *mark && *mark != '\t' &&
            (!memchr(line, ' ', (size_t)(end - line)) || (end - last > 1 && end[-2] == *mark));
        if (!ends_empty && !memchr(line, *mark, (size_t)(last - line)))
            continue;
        int numbers = 0;
        pd_field field = split_at(line, *mark);
        while (pd_next_field(&field)) {
            size_t length = strspn(field.start, IN_NUMBERS), rest = (size_t)pd_field_length(field);
            numbers += length >= rest && rest > 0;
            if (length < rest && pd_starts_number(field.start) && field.start[length] == ' ' &&
                strspn(field.start, IN_NUMBERS " ") >= rest)
                return split_at(line, ' ');
        }
        if (field.column > 0 &&
            numbers > most) { /* the mark may stand only in quotes or brackets */
            best = split_at(line, *mark);
            most = numbers;
        }
    }
    return best;
}

pd_field pd_field_at(const char *line, int column) {
    for (pd_field field = pd_fields_of(line); pd_next_field(&field);)
        if (field.column == column)
            return field;
    const char *end = line + strcspn(line, "\n");
    return (pd_field){end, end, end, end, column};
}

bool pd_is_one_of(pd_field field, const char *const *words) {
    for (size_t length = (size_t)pd_field_length(field); *words; words++)
        if (strlen(*words) == length && strncasecmp(field.start, *words, length) == 0)
            return true;
    return false;
}

pd_cell_kind pd_kind_of(pd_field field) {
    static const char *const missing[] = {"",     "nan",     "na",   "n/a",   "inf", "null",
                                          "none", "missing", "true", "false", "pi",  NULL};
    const char *text = field.start;
    const size_t length = (size_t)pd_field_length(field);
    if (length && (*text == '#' || (pd_starts_number(text) && strspn(text, IN_NUMBERS) >= length)))
        return PD_NUMBER_CELL;
    if (pd_is_one_of(field, missing))
        return PD_MISSING_CELL;
    bool is_name = (pd_letter_length(text) || (unsigned char)*text >= 0xD0) &&
                   (*field.end == '"' || strcspn(text, "(*^=+<>\n") >= length);
    bool is_row_of_r = *text == '[' && length > 3 && strspn(text + 1, " 0123456789") + 3 == length;
    return is_name || (is_row_of_r && field.end[-2] == ',') ? PD_NAME_CELL : PD_OTHER_CELL;
}

int pd_count_fields(const char *line) {
    int count = 0;
    for (pd_field field = pd_fields_of(line); pd_next_field(&field);)
        count = pd_field_length(field) ? field.column + 1 : count;
    return count;
}

int pd_untitled_columns(const char *header, const char *row) {
    int more = pd_count_fields(row) - pd_count_fields(header);
    return pd_fields_of(header).separator == ' ' ? more : FLINT_MAX(0, more);
}
