/* Rows of numbers, one a line, as people type them and spreadsheets save them. */
#include "core/io/account.h"
#include "core/io/read/labels.h"
#include "core/io/read/lines.h"
#include "core/io/read/lists.h"

static pd_status skip_headings(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    for (bool skipped = false; *cursor->at; pd_skip_line(cursor)) {
        pd_line_survey line = pd_survey_line(cursor->at);
        if (!line.others && line.numbers)
            return PD_OK;
        pd_cursor next = *cursor;
        pd_skip_line(&next);
        pd_skip_space(&next);
        int missing = pd_survey_line(next.at).numbers - line.numbers;
        bool has_fields = strchr(",;\t", cursor->at[strcspn(cursor->at, ",;\t\n")]);
        bool damaged_row = line.others == 1 && line.numbers >= 1 &&
                           (missing == 0 || missing == 1) &&
                           (line.numbers >= 2 || skipped || has_fields); /* unlike "Table 1" */
        skipped |= line.others > 0;
        if (damaged_row)
            return PD_REFUSE(
                cursor, "expected a number in each field; if this is a heading, start it with `#`");
        if (line.starts_with_number && line.numbers >= line.others)
            return PD_OK;
        if (!line.others)
            continue;
        PD_TRY(pd_refuse_telling_title(cursor, reading, strcspn(cursor->at, "\n")));
        pd_note_skipped(cursor, problem, "a heading");
        pd_remark(cursor, "skipped as a heading");
    }
    return PD_REFUSE(cursor, "there is no row of numbers");
}

static bool between_digits(const char *text, const char *at) {
    return at > text && pd_is_digit(at[-1]) && pd_is_digit(at[1]);
}

/* 1,234 or 1.234 */
static bool could_group_thousands(const char *text, const char *mark) {
    const char *first = mark;
    while (first > text && pd_is_digit(first[-1]))
        first--;
    return mark - first <= 3 && *first != '0' && strspn(mark + 1, "0123456789") == 3;
}

typedef struct {
    char point;
    char separator; /* the one that no field may be empty around, or 0 for blanks alone */
} marks;

typedef struct {
    bool semicolon, tab, blank, quoted_comma, loose_comma, point;
    const char *inner_comma, *grouping_comma, *grouping_point;
    bool plain_inner_comma, plain_point;
    int lines;
} punctuation;

static punctuation survey_punctuation(const char *text) {
    punctuation seen = {0};
    bool quoted = false, row_begun = false;
    for (const char *at = text; *at; at++) {
        if (pd_is_digit(*at) || !strchr(PD_SEPARATORS "\n", *at)) {
            seen.lines += !row_begun;
            if (*at == '.' && !seen.plain_point && between_digits(text, at) &&
                could_group_thousands(text, at))
                seen.grouping_point = at;
            else if (*at == '.')
                seen.plain_point = true;
            seen.point |= *at == '.';
            row_begun = true;
            while (pd_is_digit(at[1]))
                at++;
        } else if (*at == '\n') {
            row_begun = quoted = false;
        } else if (*at == ',' && between_digits(text, at)) {
            seen.inner_comma = at;
            seen.quoted_comma |= quoted;
            if (could_group_thousands(text, at))
                seen.grouping_comma = at;
            seen.plain_inner_comma |= !could_group_thousands(text, at);
        } else if (row_begun) {
            size_t run = strspn(at, PD_SEPARATORS);
            bool inner = at[run] && at[run] != '\n';
            for (size_t i = 0; i < run; i++)
                quoted ^= at[i] == '"';
            bool comma = memchr(at, ',', run), semicolon = memchr(at, ';', run);
            seen.semicolon |= inner && semicolon;
            seen.loose_comma |= inner && comma;
            seen.tab |= inner && !comma && !semicolon && memchr(at, '\t', run);
            seen.blank |= inner && !comma && !semicolon;
            at += run - 1;
        } else {
            quoted ^= *at == '"';
        }
    }
    return seen;
}

static pd_status choose_marks(pd_cursor *cursor, const pd_reading *reading, marks *chosen) {
    punctuation seen = survey_punctuation(cursor->at);
    bool other_separator = seen.semicolon || seen.blank || seen.quoted_comma;
    bool comma = reading->decimal == PD_DECIMAL_COMMA;
    if (reading->decimal == PD_DECIMAL_AUTO && seen.inner_comma && other_separator) {
        comma = true;
        bool clear = seen.plain_inner_comma && !seen.point &&
                     (seen.quoted_comma ||
                      (!seen.loose_comma && (seen.tab || (seen.semicolon && seen.lines > 1))));
        if (!clear) {
            cursor->at = seen.inner_comma;
            return PD_REFUSE(cursor,
                             "this comma could mark decimals, group thousands or separate numbers; "
                             "if it marks decimals, add `--decimal comma`, and if it separates, "
                             "`--decimal point`");
        }
    }

    if (reading->decimal == PD_DECIMAL_AUTO && seen.semicolon && seen.grouping_point &&
        !seen.plain_point) {
        cursor->at = seen.grouping_point;
        return PD_REFUSE(cursor, "between semicolons, this point could group thousands; if it "
                                 "marks decimals, add `--decimal point`");
    }

    chosen->point = comma ? ',' : '.';
    chosen->separator = 0;
    if (seen.semicolon)
        chosen->separator = ';';
    else if (seen.loose_comma || (seen.inner_comma && !comma))
        chosen->separator = ',';

    if (seen.semicolon && seen.lines == 1 &&
        (seen.blank || (!comma && (seen.loose_comma || seen.inner_comma))))
        return PD_REFUSE(
            cursor,
            "semicolons could end rows here; put each row on a line, or the matrix in brackets");
    return PD_OK;
}

static pd_status read_line(pd_cursor *cursor, marks format, pd_table *table) {
    for (bool first = true;; first = false) {
        int separators = 0;
        for (; *cursor->at && !pd_is_digit(*cursor->at) && strchr(PD_SEPARATORS, *cursor->at);
             cursor->at++)
            separators += *cursor->at == format.separator;
        if (!*cursor->at || *cursor->at == '\n')
            return first ? PD_OK : pd_table_end_row(cursor, table);
        if (separators > !first)
            return PD_REFUSE(cursor, "a field of this row is empty");
        if (format.separator && !first && !separators)
            return PD_REFUSE(
                cursor,
                "this row mixes `%c` with another separator; numbers may not group their thousands",
                format.separator);
        PD_TRY(pd_table_read_entry(cursor, format.point, table));
    }
}

/* A heading such as "dimension 3, 5 vertices" over 3 rows of 5 says that the columns are points. */
static pd_status doubt_sizes_in_heading(pd_cursor heading, const char *end, pd_problem *problem) {
    const pd_table *table = &problem->table;
    for (; table->rows < table->columns && heading.at < end; pd_skip_line(&heading)) {
        bool has_rows = false, has_columns = false;
        for (const char *at = heading.at; *at != '\n'; at++) {
            if (!pd_is_digit(*at) ||
                (at > heading.at && (pd_is_digit(at[-1]) || pd_word_length(at - 1) > 0)))
                continue;
            has_rows |= strtol(at, NULL, 10) == table->rows;
            has_columns |= strtol(at, NULL, 10) == table->columns;
        }
        if (has_rows && has_columns)
            return pd_doubt_points(
                &heading, problem,
                "by the sizes in this line, the columns could be the points; add "
                "`--transpose` if they are, or else `--format matrix`");
    }
    return PD_OK;
}

/* A table with a blank line after every row has no groups. */
static void note_groups(pd_cursor *cursor, pd_problem *problem) {
    const pd_words *lines = &problem->table.lines;
    for (size_t row = 1; row < lines->count; row++)
        problem->groups += lines->items[row] == lines->items[row - 1] + 1 &&
                           (row == 1 || lines->items[row - 1] > lines->items[row - 2] + 1);
    if (problem->groups > 1 && cursor->notes)
        pd_tell(cursor->notes,
                "%s: %d groups of rows, between blank lines or comments, are taken "
                "together; " PD_OFFER_EACH,
                cursor->name, problem->groups);
}

static bool ends_in_sums(const pd_table *table) {
    fmpq_t sum;
    fmpq_init(sum);
    bool is_sum = table->rows > 2, is_zero = true;
    for (int column = 0; is_sum && column < table->columns; column++, fmpq_zero(sum)) {
        for (int row = 0; row < table->rows - 1; row++)
            fmpq_add(sum, sum, pd_table_row(table, row) + column);
        is_sum = fmpq_equal(sum, pd_table_row(table, table->rows - 1) + column);
        is_zero &= fmpq_is_zero(sum);
    }
    fmpq_clear(sum);
    return is_sum && !is_zero;
}

static pd_status read_matrix(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    if (pd_looks_like_lists(*cursor))
        return pd_read_bracketed_matrix(cursor, reading, problem);
    marks format;
    while (cursor->at > cursor->start && cursor->at[-1] != '\n') /* a header may be indented */
        cursor->at--;
    bool last_stands_out;
    pd_cursor labelled = *cursor;
    PD_TRY(pd_blank_labels(cursor, reading, problem, &last_stands_out));
    pd_cursor heading = *cursor;
    PD_TRY(skip_headings(cursor, reading, problem));
    const char *first_row = cursor->at;
    PD_TRY(choose_marks(cursor, reading, &format));
    const char *last_row = first_row;
    for (; *cursor->at; pd_skip_line(cursor)) {
        last_row = cursor->at[strspn(cursor->at, " ")] == '\n' ? last_row : cursor->at;
        PD_TRY(read_line(cursor, format, &problem->table));
    }

    if (last_stands_out && !reading->format && ends_in_sums(&problem->table)) {
        labelled.at = labelled.start + (last_row - cursor->start);
        return PD_REFUSE(&labelled, PD_ROW_OF_TOTALS);
    }
    if (!reading->format && !reading->transpose && !reading->toric)
        PD_TRY(doubt_sizes_in_heading(heading, first_row, problem));
    note_groups(cursor, problem);
    problem->content = PD_PLAIN_ROWS;
    return PD_OK;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    *found = pd_looks_like_matrix(*cursor) || pd_has_named_rows(*cursor);
    return PD_OK;
}

const pd_format pd_matrix_format = {"matrix", recognise, read_matrix};
