/* The body of a table is its last lines that all have one shape. The header is the line before. */
#include "core/io/read/labels.h"

#include "core/base/intern_table.h"
#include "core/io/account.h"
#include "core/io/comments.h"
#include "core/io/read/lines.h"

#include <strings.h>

typedef enum { NO_NAMES, NAME_FIRST, NAME_LAST } naming;

typedef struct {
    const char *header; /* NULL if there is none */
    const char *first;
    int rows, numbers;
    naming names;
    bool is_header_first; /* of all the lines */
} body;

static const char *line_end(const char *line) {
    return line + strcspn(line, "\n");
}

static bool is_one_of(const char *field, size_t length, const char *const *words) {
    for (; length && strchr(" \t\"", field[length - 1]); length--) {
    }
    for (; length && *field == '"'; length--)
        field++;
    for (; *words; words++)
        if (strlen(*words) == length && strncasecmp(field, *words, length) == 0)
            return true;
    return false;
}

/* A name may hold blanks, if it is quoted or the fields have another separator. */
static const char *field_end(const char *field) {
    const char *end = *field == '"'   ? strpbrk(field + 1, "\"\n")
                      : *field == '[' ? strpbrk(field, "]\n")
                                      : NULL;
    if (end && *end != '\n')
        return end + 1;
    end = field + strcspn(field, ",;|\t\n");
    return *end == '\n' || pd_starts_number(field) ? field + strcspn(field, PD_SEPARATORS "\n")
                                                   : end;
}

static const char *first_field(const char *line) {
    line += strspn(line, " ");
    return *line == '|' ? line + 1 + strspn(line + 1, " ") : line;
}

static bool is_name(const char *field, const char *end) {
    static const char *const values[] = {"nan",   "na",      "n/a",  "inf",     "null",
                                         "none",  "missing", "true", "false",   "pi",
                                         "total", "sum",     "mean", "average", NULL};
    size_t length = (size_t)(end - field);
    if (*field == '[') /* R's [1,] */
        return length > 3 && end[-2] == ',' && strspn(field + 1, " 0123456789") + 3 == length;
    const char *first = field + (*field == '"');
    return (pd_letter_length(first) || (unsigned char)*first >= 0xD0) &&
           (*field == '"' || strcspn(field, "(*^=+<>\n") >= length) &&
           !is_one_of(field, length, values);
}

static const char *last_field(const char *line) {
    const char *at = line + strspn(line, PD_SEPARATORS);
    while (pd_starts_number(at))
        at += strcspn(at, PD_SEPARATORS "\n"), at += strspn(at, PD_SEPARATORS);
    return at > line && at[-1] == '"' ? at - 1 : at;
}

/* A comma between digits marks decimals, if it is quoted or something else separates the numbers.
 */
static pd_line_survey survey_numbers(const char *line) {
    pd_line_survey survey = pd_survey_line(line);
    int commas = 0, quoted_commas = 0;
    bool is_quoted = false, has_other_separator = false;
    for (const char *at = line; *at && *at != '\n'; at++) {
        is_quoted ^= *at == '"';
        if (!pd_is_digit(*at))
            continue;
        size_t run = strspn(at + 1, PD_SEPARATORS);
        bool is_inner = at[1] == ',' && pd_is_digit(at[2]);
        commas += is_inner;
        quoted_commas += is_inner && is_quoted;
        has_other_separator |= run && !memchr(at + 1, ',', run) && pd_starts_number(at + 1 + run);
    }
    survey.numbers -= has_other_separator ? commas : quoted_commas;
    return survey;
}

/* Its `numbers` are 0 if the line is no row. */
static body shape_of(const char *line) {
    pd_line_survey survey = survey_numbers(line);
    if (!survey.others)
        return (body){.numbers = survey.numbers};
    const char *field = first_field(line), *end = field_end(field);
    pd_line_survey rest = survey_numbers(end);
    if (is_name(field, end) && !rest.others && rest.numbers > 1)
        return (body){.numbers = rest.numbers, .names = NAME_FIRST};

    field = last_field(line);
    end = *field == '"'
              ? field_end(field)
              : field + strcspn(field, field > line && field[-1] == ' ' ? " \n" : ",;|\t\n");
    rest = pd_survey_line(end);
    if (survey.numbers > 1 && end > field && is_name(field, end) && !rest.others && !rest.numbers)
        return (body){.numbers = survey.numbers, .names = NAME_LAST};
    return (body){0};
}

bool pd_is_table_row(const char *line) {
    pd_line_survey survey = pd_survey_line(line);
    return shape_of(line).numbers || (survey.numbers > survey.others && !survey.has_operator);
}

/* Blank lines and Markdown's rules count for nothing. */
static bool is_void(const char *line) {
    return line[strspn(line, PD_SEPARATORS "-:")] == '\n';
}

static body find_body(const char *text, bool *has_stray_rows) {
    body found = {0};
    const char *previous = NULL;
    int lines = 0;
    *has_stray_rows = false;
    for (const char *line = text; *line;
         previous = is_void(line) ? previous : line, line = line_end(line) + 1) {
        if (is_void(line))
            continue;
        body shape = shape_of(line);
        if (!shape.numbers || shape.numbers != found.numbers || shape.names != found.names) {
            /* One row alone may be a header of numbers. */
            *has_stray_rows |= found.numbers && (found.rows > 1 || !shape.numbers);
            found = (body){previous, line, 0, shape.numbers, shape.names, lines == 1};
        }
        lines++;
        found.rows++;
    }
    return found;
}

static bool starts_empty(const char *header) {
    const char *field = first_field(header);
    return (*field && strchr(",;\t|", *field)) || strncmp(field, "\"\"", 2) == 0;
}

/* Whether these fields, a line's or the first of each line, are 0, 1, ... or 1, 2, ... */
static bool counts_up(const char *at, bool along_line) {
    for (long expected = -1; *at && !(along_line && *at == '\n'); expected++) {
        char *end;
        long value = strtol(at + strspn(at, PD_SEPARATORS), &end, 10);
        if (!strchr(PD_SEPARATORS "\n", *end) ||
            (expected < 0 ? value != 0 && value != 1 : value != expected))
            return false;
        expected = value;
        at = along_line ? end + strspn(end, PD_SEPARATORS) : line_end(end);
        while (!along_line && *at && is_void(at))
            at = line_end(at) + 1;
    }
    return true;
}

static bool is_header_of_numbers(const body *table) {
    body shape = table->header ? shape_of(table->header) : (body){0};
    return table->is_header_first && shape.numbers && !shape.names &&
           (starts_empty(table->header) || counts_up(table->header, true)) &&
           shape.numbers == table->numbers - !table->names;
}

/* A line with many numbers before the body is a damaged row, and must not pass for a header. */
static bool has_sound_header(const body *table) {
    return table->header && (is_header_of_numbers(table) ||
                             (!shape_of(table->header).numbers &&
                              2 * pd_survey_line(table->header).numbers < table->numbers));
}

static bool is_named(const body *table, bool has_stray_rows) {
    return table->names && table->rows > 1 && !has_stray_rows &&
           (!table->header || has_sound_header(table));
}

bool pd_has_named_rows(pd_cursor cursor) {
    bool has_stray_rows;
    body table = find_body(cursor.at, &has_stray_rows);
    return table.names && table.rows > 1;
}

static const char *const index_titles[] = {"id",  "index", "idx",   "row",  "Unnamed: 0", "no",
                                           "no.", "nr",    "label", "name", NULL};

bool pd_titles_identifiers(const char *title, size_t length) {
    static const char *const groups[] = {"group", "cluster", "polytope", "polygon",
                                         "hull",  "class",   NULL};
    static const char *const words[] = {"id", "idx", "index", "no", "nr", "number", "label", NULL};
    if (is_one_of(title, length, index_titles) || is_one_of(title, length, groups))
        return true;
    for (size_t k = 1; k < length; k++) {
        bool is_joint = strchr("_-. ", title[k - 1]);
        bool is_hump = title[k] >= 'A' && title[k] <= 'Z' && title[k - 1] >= 'a';
        if (((is_joint || is_hump) && is_one_of(title + k, length - k, words)) ||
            (is_joint && is_one_of(title, k - 1, (const char *[]){"id", NULL})))
            return true;
    }
    return false;
}

/* A column of numbers under such a title would pass for a coordinate. Only a first one with a plain
 * title such as `id` is left out unasked. Sets *place to that of any other which is to go. */
static pd_status find_titled_index(pd_cursor *cursor, const pd_reading *reading, const body *table,
                                   int *place) {
    const char *field = first_field(table->header), *end = line_end(field);
    const char *between = strcspn(field, ",;|\t\n") < (size_t)(end - field) ? ",;|\t\n" : " \n";
    int fields = 0;
    for (size_t length; field < end; field += length + 1, field += strspn(field, " "), fields++) {
        length = strcspn(field, between);
        bool titles_names = table->names == (fields ? NAME_LAST : NAME_FIRST) &&
                            (!fields || is_void(field + length));
        bool is_left_out =
            !fields && (reading->index_column == PD_YES || is_one_of(field, length, index_titles));
        if (titles_names || is_left_out || !pd_titles_identifiers(field, length))
            continue;
        cursor->at = table->header;
        if (reading->index_column == PD_UNSAID)
            return PD_REFUSE(
                cursor,
                "the column `%.*s` could number the rows or their polytopes; add `--index-column "
                "yes` to leave it out, `--each` for a polytope each, or `--index-column no` if it "
                "is a coordinate",
                (int)length, field);
        if (*place >= 0)
            return PD_REFUSE(cursor,
                             "`--index-column` leaves out one such column, and `%.*s` is a second",
                             (int)length, field);
        *place = fields;
    }
    if (*place >= 0) /* a header may lack the title of the first column */
        *place += table->numbers + (table->names != NO_NAMES) - fields;
    return PD_OK;
}

static pd_status decide_index(pd_cursor *cursor, const body *table, bool *has_index) {
    static const char *const likely[] = {"i",  "n",      "k",   "point", "vertex",
                                         "pt", "number", "num", NULL};
    const char *field = first_field(table->header);
    size_t length = (size_t)(field_end(field) - field);
    pd_line_survey header = pd_survey_line(table->header);
    int names = header.numbers + header.others,
        columns = table->numbers + (table->names == NAME_LAST);
    bool is_short = names == columns - 1;
    *has_index = (starts_empty(table->header) && (is_short || *field != '\t')) ||
                 (names >= columns && is_one_of(field, length, index_titles)) ||
                 (is_short && table->first[strspn(table->first, " ")] == '"' && *field == '"');
    if (*has_index || table->rows < 2 || !counts_up(table->first, false))
        return PD_OK;

    *has_index = is_short && (*table->header == ' ' || is_header_of_numbers(table));
    if (*has_index || !(is_short || (names == columns && is_one_of(field, length, likely))))
        return PD_OK;
    cursor->at = table->first;
    return PD_REFUSE(cursor, "the first column could number the rows, or be a coordinate; add "
                             "`--index-column yes` or `--index-column no`");
}

/* A title over the names, and then numbers such as years: `site,2019,2020`. */
static bool could_title_named_rows(const body *table) {
    if (table->header || table->names != NAME_FIRST || table->rows < 2)
        return false;
    const char *field = first_field(table->first), *at = field_end(field);
    if (is_one_of(field, (size_t)(at - field), index_titles))
        return true;

    long first = 0, step = 0;
    for (int column = 0; column < table->numbers; column++) {
        char *end;
        long value = strtol(at + strspn(at, PD_SEPARATORS), &end, 10);
        if (!strchr(PD_SEPARATORS "\n", *end) || value < 0 || value > 9999)
            return false;
        first = column == 0 ? value : first;
        step = column == 1 ? value - first : step;
        if (value != first + column * step)
            return false;
        at = end;
    }
    return step > 0 && (first >= 1000 || (table->numbers > 2 && at - field > 3L * table->numbers));
}

/* With its index left out, pandas still names the columns 0, 1, 2. */
static pd_status decide_header(pd_cursor *cursor, const pd_reading *reading, body *table) {
    const char *second = line_end(table->first) + 1;
    bool could_be = !table->header && table->rows > 1 && table->numbers > 2 &&
                    strncmp(table->first, "0,1,2", 5) == 0 && counts_up(table->first, true);
    bool is_doubtful =
        (could_be && strcspn(second, ".") < strcspn(second, "\n")) || could_title_named_rows(table);
    if (is_doubtful && reading->header == PD_UNSAID) {
        cursor->at = table->first;
        return PD_REFUSE(
            cursor,
            "this line could name the columns, or be a row; add `--header yes` or `--header no`");
    }
    if (could_be && reading->header == PD_UNSAID && pd_has_extension(cursor, ".csv"))
        pd_tell(&reading->notes,
                "%s: the first line is read as a row; if it names the columns, add `--header yes`",
                cursor->name);
    if (reading->header == PD_YES && !table->header)
        *table = (body){table->first, second, table->rows - 1, table->numbers, table->names};
    return PD_OK;
}

static void blank_first_field(char *line) {
    const char *end = field_end(first_field(line));
    end += strspn(end, " ");
    pd_blank_until(line, end + (*end == ',' || *end == ';' || *end == '\t'));
}

static void blank_fields(char *line, bool first, bool last) {
    for (; *line; line += strcspn(line, "\n") + 1) {
        if (is_void(line))
            continue;
        if (last)
            pd_blank_until(line + (last_field(line) - line), line_end(line));
        if (first)
            blank_first_field(line);
    }
}

static pd_status note_repeats(pd_cursor cursor, const body *table) {
    pd_intern_table *labels = PD_OWNED(cursor.scratch, pd_intern_table, 1, pd_intern_clear);
    PD_ALLOCATED(labels, cursor.error);
    for (const char *line = cursor.at = table->first; *line; line = line_end(line) + 1) {
        const char *label = table->names == NAME_LAST ? last_field(line) : first_field(line);
        const char *end = table->names == NAME_LAST ? line_end(line) : field_end(label);
        PD_ALLOCATED(is_void(line) || pd_intern_add(labels, label, (size_t)(end - label)) >= 0,
                     cursor.error);
    }
    if (pd_intern_count(labels) > 1 && pd_intern_count(labels) < table->rows)
        pd_remark(&cursor,
                  "%d groups of rows that share a label are taken together; " PD_OFFER_EACH,
                  pd_intern_count(labels));
    return PD_OK;
}

/* Most tables start with two plain rows, and need no closer look. */
static bool starts_plainly(const char *line) {
    body first = shape_of(line), second = shape_of(line_end(line) + 1);
    return first.numbers && first.numbers == second.numbers && !first.names && !second.names &&
           strncmp(line, "0,1,2", 5) != 0;
}

pd_status pd_blank_labels(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem,
                          int *index_column) {
    *index_column = -1;
    if (reading->index_column != PD_YES && reading->header != PD_YES && starts_plainly(cursor->at))
        return PD_OK;
    bool has_stray_rows, has_index = reading->index_column == PD_YES;
    body table = find_body(cursor->at, &has_stray_rows);
    bool has_names = is_named(&table, has_stray_rows);
    bool is_irregular = !table.numbers || has_stray_rows || (table.names && !has_names);
    if (is_irregular && (has_index || reading->header == PD_YES))
        return PD_REFUSE(cursor,
                         "`--header` and `--index-column` need rows that all have one length");
    if (is_irregular && table.names && table.rows > 1) {
        cursor->at = table.header;
        return PD_REFUSE(cursor,
                         "expected a name and %d numbers, as in the rows below; if this is a "
                         "heading, start it with `#`",
                         table.numbers);
    }
    if (is_irregular)
        return PD_OK;
    PD_TRY(decide_header(cursor, reading, &table));
    bool has_header = table.header && (reading->header == PD_YES || has_sound_header(&table));
    pd_cursor place = *cursor;
    if (has_header && reading->index_column != PD_NO)
        PD_TRY(find_titled_index(&place, reading, &table, index_column));
    if (has_header && table.names != NAME_FIRST &&
        (reading->index_column == PD_UNSAID || *index_column >= 0))
        PD_TRY(decide_index(cursor, &table, &has_index));
    if (*index_column >= 0) {
        *index_column -= has_index || table.names == NAME_FIRST;
        pd_note_skipped(&place, problem, "a column of indices");
    }
    if (!has_index && !has_names && reading->header != PD_YES)
        return PD_OK;

    if (has_index || has_names)
        PD_TRY(note_repeats(place, &table));
    pd_cursor edited = *cursor;
    char *copy;
    PD_TRY(pd_edit_text(&edited, &copy));
    if (has_header) {
        place.at = table.header;
        PD_TRY(pd_refuse_telling_title(&place, reading, strcspn(place.at, "\n")));
        pd_note_skipped(&place, problem, "the header");
        pd_blank_until(copy + (table.header - cursor->start), copy + (table.first - cursor->start));
    }
    place.at = table.first;
    if (has_index || has_names)
        pd_note_skipped(&place, problem, has_names ? "a column of names" : "a column of indices");
    blank_fields(copy + (table.first - cursor->start), has_index || table.names == NAME_FIRST,
                 table.names == NAME_LAST);

    *cursor = edited;
    return PD_OK;
}

static bool holds(const char *text, size_t length, const char *word) {
    for (size_t k = 0; k + strlen(word) <= length; k++)
        if (strncasecmp(text + k, word, strlen(word)) == 0 &&
            (!k || !pd_letter_length(text + k - 1)))
            return true;
    return false;
}

pd_status pd_refuse_telling_title(pd_cursor *cursor, const pd_reading *reading, size_t length) {
    static const char *const words[] = {"inequalit", "ineq",      "ieqs",       "constraint",
                                        "facet",     "halfspace", "half-space", "hyperplane",
                                        "h-rep",     "rays"};
    static const char *const sides[] = {"b", "rhs", "bound", NULL};
    const char *text = cursor->at;
    size_t last = length;
    while (last && !strchr(",;\t ", text[last - 1]))
        last--;
    bool tells = last && is_one_of(text + last, length - last, sides) &&
                 (holds(text, last, "a1") || holds(text, last, "a_1") || length - last > 2);
    for (size_t k = 0; k < PD_COUNT(words); k++)
        tells |= holds(text, length, words[k]);
    if (!tells || reading->inequalities || reading->layout || reading->format)
        return PD_OK;
    return PD_REFUSE(cursor,
                     "this says that the rows may be no points; add `--inequalities` if "
                     "they are a1 ... ad b for a x <= b, `--layout` for another convention, "
                     "or `--format matrix` to take them as they are");
}
