/* The body of a table is its last lines that all have their numbers in the same columns. The header
 * is the line before. A column is one of text if any row has a name in it. */
#include "core/io/read/labels.h"

#include "core/base/intern_table.h"
#include "core/base/random.h"
#include "core/io/account.h"
#include "core/io/comments.h"
#include "core/io/read/lines.h"

typedef struct {
    int cells[PD_OTHER_CELL + 1], empty; /* of each kind; and the missing ones that are empty */
    int numbers;                         /* 0 if the line is no row */
    uint64_t layout, texts; /* a hash of the columns with numbers; the set of those with names */
} shape;

typedef struct {
    const char *header; /* NULL if there is none */
    const char *first;
    int rows, numbers;
    uint64_t layout, texts;
    bool is_header_first; /* of all the lines */
    bool has_stray_rows;
    const char *break_in_names; /* the line that ends some earlier rows with names; or NULL */
} body;

static const char *next_line(const char *line) {
    return line + strcspn(line, "\n") + 1;
}

static uint64_t column_bit(int column) {
    return UINT64_C(1) << FLINT_MIN(63, column);
}

/* Tabs may be doubled to align the columns. Between blanks, a word among numbers is no name. */
static shape shape_of(const char *line) {
    shape seen = {0};
    int column = 0, after_number = 0;
    bool is_prose = false;
    for (pd_field cell = pd_fields_of(line); pd_next_field(&cell);) {
        const pd_cell_kind kind = pd_kind_of(cell);
        seen.cells[kind]++;
        seen.empty += !pd_field_length(cell);
        column += pd_field_length(cell) || cell.separator != '\t';
        seen.texts |= kind == PD_NAME_CELL ? column_bit(cell.column) : 0;
        is_prose |= cell.separator == ' ' && kind == PD_OTHER_CELL;
        if (kind != PD_NUMBER_CELL)
            continue;
        is_prose |= cell.separator == ' ' && after_number && column > after_number;
        after_number = column + 1;
        seen.layout = pd_mix(seen.layout + (uint64_t)column);
    }
    const int numbers = seen.cells[PD_NUMBER_CELL];
    const bool has_text = seen.texts || seen.cells[PD_OTHER_CELL];
    seen.numbers = is_prose || (has_text && numbers < 2) ? 0 : numbers;
    return seen;
}

static bool has_gaps(shape seen) {
    return seen.cells[PD_MISSING_CELL] && seen.cells[PD_NAME_CELL] < 2 &&
           !seen.cells[PD_OTHER_CELL];
}

bool pd_has_gaps(const char *line) {
    return has_gaps(shape_of(line));
}

bool pd_could_be_row(const char *line) {
    bool is_open = false; /* a quoted cell may hold a line break */
    for (const char *at = line; *at && *at != '\n'; at++)
        is_open ^= *at == '"';
    const shape seen = shape_of(line);
    return is_open || has_gaps(seen) ||
           (seen.cells[PD_NUMBER_CELL] && pd_fields_of(line).separator != ' ');
}

bool pd_is_table_row(const char *line) {
    const pd_line_survey survey = pd_survey_line(line);
    const shape seen = shape_of(line);
    return (seen.numbers && seen.cells[PD_OTHER_CELL] < 2) ||
           (survey.numbers > survey.others && !survey.has_operator) ||
           (survey.numbers && has_gaps(seen));
}

/* Blank lines and Markdown's rules count for nothing. */
static const char *past_void(const char *line) {
    while (line[strspn(line, PD_SEPARATORS "-:")] == '\n')
        line = next_line(line);
    return line;
}

static body find_body(const char *text) {
    body found = {0};
    const char *previous = NULL;
    int lines = 0;
    for (const char *line = past_void(text); *line; line = past_void(next_line(line))) {
        const shape seen = shape_of(line);
        if (!seen.numbers || !found.numbers || seen.layout != found.layout) {
            /* One row alone may be a header of numbers. */
            const bool were_rows = found.numbers && (found.rows > 1 || !seen.numbers);
            const bool were_named = found.texts && found.rows > 1;
            found = (body){.header = previous,
                           .first = line,
                           .numbers = seen.numbers,
                           .layout = seen.layout,
                           .is_header_first = lines == 1,
                           .has_stray_rows = found.has_stray_rows || were_rows,
                           .break_in_names = were_named ? line : found.break_in_names};
        }
        found.texts |= seen.numbers ? seen.texts : 0;
        found.rows++;
        lines++;
        previous = line;
    }
    return found;
}

static int count_columns(const body *table) {
    return table->numbers + __builtin_popcountll(table->texts);
}

bool pd_has_named_rows(pd_cursor cursor) {
    const body table = find_body(cursor.at);
    return table.texts && table.rows > 1;
}

/* Whether the field is the next of 0, 1, ... or 1, 2, ...; `last` starts at -1. */
static bool counts_on(pd_field field, long *last) {
    char *end;
    const long value = strtol(field.start, &end, 10), before = *last;
    *last = value;
    return end == field.end && (before < 0 ? value == 0 || value == 1 : value == before + 1);
}

static bool counts_along(const char *line) {
    long last = -1;
    for (pd_field field = pd_fields_of(line); pd_next_field(&field);)
        if (pd_field_length(field) && !counts_on(field, &last))
            return false;
    return true;
}

static bool counts_down(const body *table) {
    long last = -1;
    for (const char *line = past_void(table->first); *line; line = past_void(next_line(line)))
        if (!counts_on(pd_field_at(line, 0), &last))
            return false;
    return table->rows > 1;
}

static bool starts_empty(const char *header) {
    return !pd_field_length(pd_field_at(header, 0));
}

static bool is_header_of_numbers(const body *table) {
    const shape seen = table->header ? shape_of(table->header) : (shape){0};
    return table->is_header_first && seen.numbers && !seen.texts &&
           (starts_empty(table->header) || counts_along(table->header)) &&
           seen.numbers == table->numbers - !table->texts;
}

/* A line with gaps, and no more names than the rows have, is one of them. So is any that could be,
 * if it stands under another line. */
static bool has_damaged_first_row(const body *table) {
    if (!table->header || is_header_of_numbers(table))
        return false;
    const shape seen = shape_of(table->header);
    return (!table->is_header_first && pd_could_be_row(table->header) &&
            (table->texts || !seen.texts || seen.cells[PD_NUMBER_CELL])) ||
           (seen.cells[PD_MISSING_CELL] > (seen.cells[PD_NUMBER_CELL] ? 0 : seen.empty) &&
            !(seen.texts & ~table->texts));
}

/* Nor may a line with many numbers pass for a header. */
static bool has_sound_header(const body *table) {
    return table->header && (is_header_of_numbers(table) ||
                             (!shape_of(table->header).numbers &&
                              2 * pd_survey_line(table->header).numbers < table->numbers));
}

static const char *const index_titles[] = {"id",  "index", "idx",   "row",  "Unnamed: 0", "no",
                                           "no.", "nr",    "label", "name", NULL};

bool pd_titles_identifiers(pd_field title) {
    static const char *const words[] = {"id", "idx", "index", "no", "nr", "number", "label", NULL};
    for (const char *at = title.start + 1; at < title.end; at++) {
        bool is_joint = strchr("_-. ", at[-1]), is_hump = *at >= 'A' && *at <= 'Z' && at[-1] >= 'a';
        if (((is_joint || is_hump) && pd_is_one_of((pd_field){at, title.end}, words)) ||
            (is_joint && PD_IS(((pd_field){title.start, at - 1}), "id")))
            return true;
    }
    return pd_is_one_of(title, index_titles) ||
           PD_IS(title, "group", "cluster", "polytope", "polygon", "hull", "class");
}

/* An empty column would cost the rows a coordinate, and one of numbers under a title such as
 * `hull_id` would add one. Only a first one with a plain title such as `id` is left out unasked.
 * Sets *index to any other which is to go. */
static pd_status check_titles(pd_cursor cursor, const pd_reading *reading, const body *table,
                              int *index) {
    const int untitled = pd_untitled_columns(table->header, table->first);
    const bool has_empty_cells = shape_of(table->first).empty;
    cursor.at = table->header;
    for (pd_field title = pd_fields_of(table->header); pd_next_field(&title);) {
        const int column = title.column + untitled, length = FLINT_MIN(60, pd_field_length(title));
        if (column < 0 || !length || table->texts & column_bit(column))
            continue;
        if (has_empty_cells && !pd_field_length(pd_field_at(table->first, column)) &&
            pd_count_fields(table->header) > count_columns(table))
            return PD_REFUSE(&cursor, "the column `%.*s` is empty; fill it, or remove it", length,
                             title.start);
        if (reading->index_column == PD_NO || !pd_titles_identifiers(title) ||
            (!column && (reading->index_column == PD_YES || pd_is_one_of(title, index_titles))))
            continue;
        if (reading->index_column == PD_UNSAID)
            return PD_REFUSE(
                &cursor,
                "the column `%.*s` could number the rows or their polytopes; add `--index-column "
                "yes` to leave it out, `--each` for a polytope each, or `--index-column no` if it "
                "is a coordinate",
                length, title.start);
        if (*index >= 0)
            return PD_REFUSE(&cursor,
                             "`--index-column` leaves out one such column, and `%.*s` is a second",
                             length, title.start);
        *index = column;
    }
    return PD_OK;
}

static pd_status decide_index(pd_cursor cursor, const body *table, bool *has_index) {
    const pd_field title = pd_field_at(table->header, 0);
    const shape header = shape_of(table->header);
    const int titles = header.cells[PD_NUMBER_CELL] + header.cells[PD_NAME_CELL] +
                       header.cells[PD_OTHER_CELL] + header.cells[PD_MISSING_CELL] - header.empty,
              columns = count_columns(table);
    const bool is_short = titles == columns - 1;
    *has_index = (starts_empty(table->header) && (is_short || title.separator != '\t')) ||
                 (titles >= columns && pd_is_one_of(title, index_titles)) ||
                 (is_short && *pd_field_at(table->first, 0).end == '"' && *title.end == '"');
    if (*has_index || !counts_down(table))
        return PD_OK;

    *has_index = is_short && (*table->header == ' ' || is_header_of_numbers(table));
    if (*has_index || !(is_short || (titles == columns && PD_IS(title, "i", "n", "k", "point",
                                                                "vertex", "pt", "number", "num"))))
        return PD_OK;
    cursor.at = table->first;
    return PD_REFUSE(&cursor, "the first column could number the rows, or be a coordinate; add "
                              "`--index-column yes` or `--index-column no`");
}

/* A title over the names, and then numbers such as years: `site,2019,2020`. */
static bool could_title_named_rows(const body *table) {
    pd_field field = pd_fields_of(table->first);
    if (table->header || table->texts != 1 || table->rows < 2 || !pd_next_field(&field))
        return false;
    if (pd_is_one_of(field, index_titles))
        return true;
    long first = 0, step = 0;
    for (int column = 0; column < table->numbers && pd_next_field(&field); column++) {
        char *end;
        long value = strtol(field.start, &end, 10);
        if (end != field.end || value < 0 || value > 9999)
            return false;
        first = column == 0 ? value : first;
        step = column == 1 ? value - first : step;
        if (value != first + column * step)
            return false;
    }
    return step > 0 && (first >= 1000 ||
                        (table->numbers > 2 && field.end - table->first > 3L * table->numbers));
}

/* With its index left out, pandas still names the columns 0, 1, 2. */
static pd_status decide_header(pd_cursor *cursor, const pd_reading *reading, body *table) {
    const char *second = next_line(table->first);
    bool could_be = !table->header && table->rows > 1 && table->numbers > 2 &&
                    strncmp(table->first, "0,1,2", 5) == 0 && counts_along(table->first);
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
    if (reading->header == PD_YES && !table->header) {
        table->header = table->first;
        table->first = past_void(second);
        table->rows--;
    }
    return PD_OK;
}

/* Whether a word starts with `word`, or is it. */
static bool holds(pd_field text, const char *word, bool is_whole) {
    const size_t length = strlen(word);
    for (const char *at = text.start; at + length <= text.end; at++)
        if ((*at | ' ') == *word && strncasecmp(at, word, length) == 0 &&
            (at == text.start || !pd_letter_length(at - 1)) &&
            !(is_whole && pd_word_length(at) > length))
            return true;
    return false;
}

bool pd_names_total(pd_field name) {
    return holds(name, "total", true) || holds(name, "sum", true) || holds(name, "mean", true) ||
           holds(name, "average", true);
}

/* Blanks the index and the cells of text in the copy. A row's label is the first of them. */
static pd_status blank_columns(pd_cursor cursor, const pd_reading *reading, const body *table,
                               int index, bool has_index, char *copy, bool *last_stands_out) {
    pd_intern_table *labels = PD_OWNED(cursor.scratch, pd_intern_table, 1, pd_intern_clear);
    PD_ALLOCATED(labels, cursor.error);
    pd_field label = {0};
    for (const char *line = past_void(table->first); *line; line = past_void(next_line(line))) {
        const pd_field before = label;
        label = (pd_field){line, line};
        for (pd_field cell = pd_fields_of(line); pd_next_field(&cell);) {
            const bool is_text =
                table->texts & column_bit(cell.column) && pd_kind_of(cell) != PD_NUMBER_CELL;
            if (!is_text && cell.column != index && (cell.column || !has_index))
                continue;
            pd_blank_until(copy + (cell.from - cursor.start), copy + (cell.to - cursor.start));
            label = label.to || (!is_text && table->texts) ? label : cell;
        }
        cursor.at = line;
        if (!reading->format && pd_names_total(label))
            return PD_REFUSE(&cursor, PD_ROW_OF_TOTALS);
        *last_stands_out = table->texts && before.start && *label.start != *before.start &&
                           (!pd_field_length(label) || pd_field_length(label) > 2);
        PD_ALLOCATED(pd_intern_add(labels, label.start, (size_t)pd_field_length(label)) >= 0,
                     cursor.error);
    }
    cursor.at = table->first;
    if (!reading->is_entry && pd_intern_count(labels) > 1 && pd_intern_count(labels) < table->rows)
        pd_remark(&cursor,
                  "%d groups of rows that share a label are taken together; " PD_OFFER_EACH,
                  pd_intern_count(labels));
    return PD_OK;
}

/* Most tables start with two plain rows, and need no closer look. */
static bool starts_plainly(const char *line) {
    const pd_line_survey first = pd_survey_line(line), second = pd_survey_line(next_line(line));
    return first.numbers && first.numbers == second.numbers && !first.others && !second.others &&
           strncmp(line, "0,1,2", 5) != 0 && !shape_of(line).empty;
}

/* Where the table is irregular and has no labels, reading its numbers tells what is wrong. */
static pd_status check_rows(pd_cursor cursor, const pd_reading *reading, const body *table,
                            bool *is_regular) {
    const bool is_told = reading->header == PD_YES && table->is_header_first;
    const bool is_asked = reading->header == PD_YES || reading->index_column == PD_YES;
    const bool is_damaged = table->numbers && !is_told && has_damaged_first_row(table);
    *is_regular =
        table->numbers && !table->has_stray_rows && !is_damaged &&
        (!table->texts || table->rows > 1) &&
        (!table->header || is_told || has_sound_header(table) || !(table->texts || is_asked));
    if (*is_regular ||
        !(is_damaged || is_asked || table->break_in_names || (table->texts && table->rows > 1)))
        return PD_OK;
    cursor.at = table->header && table->rows > 1 ? table->header
                : table->first                   ? table->first
                                                 : cursor.at;
    cursor.at = table->break_in_names ? table->break_in_names : cursor.at;
    return PD_REFUSE(&cursor,
                     "this line is unlike the other rows: a field is empty, left over, or no "
                     "number; if it is a heading, start it with `#`");
}

pd_status pd_blank_labels(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem,
                          bool *last_stands_out) {
    bool is_regular, has_index = reading->index_column == PD_YES;
    *last_stands_out = false;
    if (!*cursor->at || (!has_index && reading->header != PD_YES && starts_plainly(cursor->at)))
        return PD_OK;
    body table = find_body(cursor->at);
    PD_TRY(check_rows(*cursor, reading, &table, &is_regular));
    if (!is_regular)
        return PD_OK;
    PD_TRY(decide_header(cursor, reading, &table));
    const bool has_header = table.header && (reading->header == PD_YES || has_sound_header(&table));
    int index = -1;
    if (has_header)
        PD_TRY(check_titles(*cursor, reading, &table, &index));
    if (has_header && !(table.texts & 1) && (reading->index_column == PD_UNSAID || index >= 0))
        PD_TRY(decide_index(*cursor, &table, &has_index));
    const bool has_labels = has_index || index >= 0 || table.texts;
    if (!has_labels && reading->header != PD_YES)
        return PD_OK;

    pd_cursor place = *cursor;
    char *copy;
    PD_TRY(pd_edit_text(cursor, &copy));
    if (has_header) {
        place.at = table.header;
        PD_TRY(pd_refuse_telling_title(&place, reading, strcspn(place.at, "\n")));
        pd_note_skipped(&place, problem, "the header");
        pd_blank_until(copy + (table.header - place.start), copy + (table.first - place.start));
    }
    place.at = table.first;
    if (index >= 0 || (has_index && !(table.texts & 1)))
        pd_note_skipped(&place, problem, "a column of indices");
    if (table.texts)
        pd_note_skipped(&place, problem, "a column of names");
    if (!has_labels)
        return PD_OK;
    return blank_columns(place, reading, &table, index, has_index, copy, last_stands_out);
}

pd_status pd_refuse_telling_title(pd_cursor *cursor, const pd_reading *reading, size_t length) {
    static const char *const words[] = {"inequalit", "ineq",      "ieqs",       "constraint",
                                        "facet",     "halfspace", "half-space", "hyperplane",
                                        "h-rep",     "rays"};
    const pd_field text = {cursor->at, cursor->at + length};
    pd_field last = {text.end, text.end};
    while (last.start > text.start && !strchr(",;\t ", last.start[-1]))
        last.start--;
    bool tells =
        last.start > text.start && PD_IS(last, "b", "rhs", "bound") &&
        (holds(text, "a1", false) || holds(text, "a_1", false) || pd_field_length(last) > 2);
    for (size_t k = 0; k < PD_COUNT(words); k++)
        tells |= holds(text, words[k], false);
    if (!tells || reading->inequalities || reading->layout || reading->format)
        return PD_OK;
    return PD_REFUSE(cursor,
                     "this says that the rows may be no points; add `--inequalities` if "
                     "they are a1 ... ad b for a x <= b, `--layout` for another convention, "
                     "or `--format matrix` to take them as they are");
}
