/* Counts the numbers and words of lines. */
#include "core/io/read/lines.h"

#include <strings.h>

/* What stands for a missing number: n/a, or a spreadsheet's error, since comments are gone. */
static bool is_gap(const char *field, size_t length) {
    return *field == '#' || (length == 3 && strncasecmp(field, "n/a", length) == 0);
}

pd_status pd_read_shape(pd_cursor *cursor, int *rows, int *columns) {
    PD_TRY(pd_read_count(cursor, "the number of rows", rows));
    return pd_read_count(cursor, "the number of columns", columns);
}

pd_line_survey pd_survey_line(const char *at) {
    pd_line_survey survey = {0};
    for (at += strspn(at, PD_SEPARATORS); *at && *at != '\n'; at += strspn(at, PD_SEPARATORS)) {
        size_t length = strcspn(at, PD_SEPARATORS "\n");
        bool number = is_gap(at, length) ||
                      (pd_starts_number(at) && strspn(at, "0123456789+-./eE") >= length);
        survey.starts_with_number |= pd_starts_number(at) && !survey.numbers && !survey.others;
        survey.numbers += number;
        survey.others += !number;
        survey.has_operator |= !number && strcspn(at, "+-*^=/" PD_SEPARATORS "\n") < length;
        at += length;
    }
    return survey;
}

/* A matrix has a row of numbers, and after it no line that could be a polynomial. */
bool pd_looks_like_matrix(pd_cursor cursor) {
    enum { ENOUGH_ROWS = 1000 };
    int rows = 0, others = 0;
    bool formulas = false;
    for (; *cursor.at; pd_skip_line(&cursor)) {
        pd_line_survey line = pd_survey_line(cursor.at);
        if (rows == 1 && line.others && (line.has_operator || !line.numbers))
            return false;
        rows += line.numbers && !line.others;
        others += line.others > 0;
        formulas |= line.has_operator;
        if (rows > others + ENOUGH_ROWS)
            break;
    }
    return rows > 0 && (!formulas || rows > others);
}

bool pd_read_sizes(const char *line, pd_sizes *sizes) {
    enum { MOST_DIGITS = 9 };
    int found[2];
    for (int k = 0; k < 2; k++) {
        line += strspn(line, " \t");
        size_t digits = strspn(line, "0123456789");
        if (!digits || digits > MOST_DIGITS || !strchr(" \t\n", line[digits]))
            return false;
        found[k] = (int)strtol(line, NULL, 10);
        line += digits;
    }
    line += strspn(line, " \t");
    *sizes =
        (pd_sizes){found[0], found[1], found[1] + (strncmp(line, "Equations of P", 14) == 0), line};
    return found[0] && found[1] && !pd_starts_number(line);
}

int pd_count_plain_numbers(const char *line) {
    int count = 0;
    for (bool is_inside = false; *line && *line != '\n'; line++) {
        bool is_blank = *line == ' ' || *line == '\t';
        if (!is_blank && !pd_is_digit(*line) && *line != '-' &&
            !(is_inside && strchr("./eE+", *line)))
            return -1;
        count += !is_blank && !is_inside;
        is_inside = !is_blank;
    }
    return count;
}

bool pd_skip_rows(pd_cursor *cursor, pd_sizes sizes) {
    for (int row = 0; row < sizes.rows; row++, pd_skip_line(cursor))
        if (pd_at_end(cursor) || pd_count_plain_numbers(cursor->at) != sizes.row_length)
            return false;
    return true;
}
