/* Input as qhull has it: the dimension and the count, and then the points. Anything that is no
 * number starts a comment. qhalf's halfspaces follow one inner point. */
#include "core/io/account.h"
#include "core/io/read/constraints.h"
#include "core/io/read/lines.h"

/* Returns whether there was any. */
static bool skip_comments(pd_cursor *cursor) {
    bool found = false;
    for (; !pd_at_end(cursor) && !pd_starts_number(cursor->at); pd_skip_line(cursor))
        found = true;
    return found;
}

typedef struct {
    int dimension, count;
    bool has_text, is_one_line, ends_with_count;
} head;

/* qhull takes the smaller number for the dimension. Here the length of a row may say otherwise. */
static pd_status read_head(pd_cursor *cursor, head *found) {
    found->has_text = skip_comments(cursor);
    PD_TRY(pd_read_count(cursor, "the dimension", &found->dimension));
    int line = pd_line(cursor);
    found->has_text |= skip_comments(cursor);
    PD_TRY(pd_read_count(cursor, "the number of points", &found->count));
    found->is_one_line = pd_line(cursor) == line;
    found->ends_with_count = cursor->at[strspn(cursor->at, " \t")] == '\n';
    found->has_text |= skip_comments(cursor);
    int first = found->dimension;
    if (first > found->count && found->count > 0 && pd_survey_line(cursor->at).numbers != first) {
        found->dimension = found->count;
        found->count = first;
    }
    return PD_OK;
}

static pd_status read_rows(pd_cursor *cursor, pd_problem *problem) {
    head sizes;
    pd_cursor start = *cursor;
    PD_TRY(read_head(cursor, &sizes));
    pd_table_clear(&problem->table);
    PD_TRY(
        pd_table_read(cursor, sizes.dimension ? 0 : sizes.count, sizes.dimension, &problem->table));
    while (problem->table.rows < sizes.count) {
        PD_TRY(pd_table_read(cursor, 1, sizes.dimension, &problem->table));
        sizes.has_text |= skip_comments(cursor);
    }
    if (sizes.has_text)
        pd_note_skipped(&start, problem, "comments, the first");
    return PD_OK;
}

/* Whether one point is followed by a head of one more dimension. */
static bool has_halfspaces(pd_cursor cursor) {
    head point, halfspaces;
    cursor.error = NULL;
    if (read_head(&cursor, &point) != PD_OK || point.count != 1 || !point.dimension ||
        !point.ends_with_count || pd_survey_line(cursor.at).numbers != point.dimension)
        return false;
    pd_skip_line(&cursor);
    return read_head(&cursor, &halfspaces) == PD_OK && halfspaces.ends_with_count &&
           halfspaces.dimension == point.dimension + 1 &&
           pd_survey_line(cursor.at).numbers == halfspaces.dimension;
}

static pd_status read_qhull(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    bool is_for_qhalf = has_halfspaces(*cursor);
    if (is_for_qhalf) {
        pd_note_skipped(cursor, problem, "qhalf's inner point");
        PD_TRY(read_rows(cursor, problem));
    }
    PD_TRY(read_rows(cursor, problem));
    if (!pd_at_end(cursor))
        return PD_REFUSE(cursor, "more follows the %d rows that this qhull file promises",
                         problem->table.rows);
    problem->content = PD_POINT_ROWS;
    return is_for_qhalf ? pd_take_as_inequalities(cursor, PD_QHULL_LAYOUT, problem) : PD_OK;
}

/* Two bare sizes on one line could be those of other formats. With text, the rows must bear them
 * out, since the line could also be the first of a table. */
static pd_status recognise(pd_cursor *cursor, bool *found) {
    head sizes;
    pd_sizes first;
    bool is_pair = pd_read_sizes(cursor->at, &first);
    cursor->error = NULL;
    *found = pd_is_digit(*cursor->at) && has_halfspaces(*cursor);
    if (*found || !pd_is_digit(*cursor->at) || read_head(cursor, &sizes) != PD_OK)
        return PD_OK;
    pd_line_survey line = pd_survey_line(cursor->at);
    if (sizes.is_one_line)
        *found =
            is_pair && !sizes.ends_with_count && sizes.dimension < sizes.count &&
            pd_skip_rows(cursor, (pd_sizes){.rows = sizes.count, .row_length = sizes.dimension}) &&
            pd_at_end(cursor);
    else
        *found = sizes.ends_with_count && !line.others && line.numbers == sizes.dimension &&
                 sizes.dimension > !sizes.has_text && !strchr(cursor->at, ';');
    return PD_OK;
}

const pd_format pd_qhull_format = {"qhull", recognise, read_qhull};
