/* The files of cdd and lrs: points after `V-representation` or with `hull`, and otherwise
 * inequalities. */
#include "core/io/account.h"
#include "core/io/read/constraints.h"
#include "core/io/write/writers.h"

static bool find_line(pd_cursor *cursor, const char *word) {
    for (pd_skip_space(cursor); *cursor->at; pd_skip_line(cursor), pd_skip_space(cursor))
        if (pd_accept_word(cursor, word))
            return true;
    return false;
}

static bool has_line(pd_cursor cursor, const char *word) {
    return find_line(&cursor, word);
}

/* A title may start with any word. */
static bool has_option(pd_cursor cursor, const char *word) {
    while (find_line(&cursor, word))
        if (cursor.at[strspn(cursor.at, " \t")] == '\n')
            return true;
    return false;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    if (find_line(cursor, "begin")) {
        pd_skip_blanks(cursor);
        *found = *cursor->at == '\n' || pd_is_digit(*cursor->at);
    }
    return PD_OK;
}

static void skip_comment_lines(pd_cursor *cursor) {
    while (pd_accept(cursor, "*"))
        pd_skip_line(cursor);
}

static pd_status read_rows(pd_cursor *cursor, pd_table *table) {
    int rows = -1;
    int columns; /* lrs writes ***** for a number of rows that it does not know yet */
    if (pd_accept(cursor, "*****"))
        cursor->at += strspn(cursor->at, "*");
    else
        PD_TRY(pd_read_count(cursor, "the number of rows", &rows));

    PD_TRY(pd_read_count(cursor, "the number of columns", &columns));
    if (!columns)
        return PD_REFUSE(cursor, "a row needs at least its leading 1");
    if (!pd_accept_word(cursor, "integer") && !pd_accept_word(cursor, "rational") &&
        !pd_accept_word(cursor, "real"))
        return PD_EXPECTED(cursor, "`integer`, `rational` or `real`");

    table->columns = columns;
    for (skip_comment_lines(cursor); !pd_accept_word(cursor, "end"); skip_comment_lines(cursor)) {
        if (table->rows == rows || pd_at_end(cursor))
            return pd_skip_space(cursor), PD_EXPECTED(cursor, "`end`");
        PD_TRY(pd_table_read(cursor, 1, columns, table));
    }
    if (rows >= 0 && table->rows != rows)
        return PD_REFUSE(cursor, "%d rows were promised, but there are %d", rows, table->rows);
    return PD_OK;
}

static pd_status take_points(pd_cursor start, pd_problem *problem) {
    int count;
    if (find_line(&start, "linearity") &&
        (pd_read_count(&start, "the number of lines", &count) != PD_OK || count))
        return PD_REFUSE(&start, "`linearity` adds lines, so the polyhedron is unbounded");
    return pd_dehomogenize(&start, problem);
}

/* The second and third are cdd's older names for `linearity`. lrs's `nonnegative` adds x >= 0. */
static pd_status take_inequalities(pd_cursor start, pd_problem *problem) {
    static const char *const linearity[] = {"linearity", "equality", "partial_enum"};
    PD_TRY(pd_relate_new_rows(&start, problem, PD_AT_LEAST_0));
    for (size_t k = 0; k < PD_COUNT(linearity); k++)
        for (pd_cursor cursor = start; find_line(&cursor, linearity[k]);)
            PD_TRY(pd_read_linearity(&cursor, problem));

    int variables = has_option(start, "nonnegative") ? problem->table.columns - 1 : 0;
    for (int k = 0; k < variables; k++) {
        fmpq *row;
        PD_TRY(pd_add_constraint(&start, problem, variables, PD_AT_LEAST_0, &row));
        fmpq_one(row + 1 + k);
    }
    return PD_OK;
}

/* Options that ask for other work, and what lrs prints after its answer. */
static void pass_over_options(pd_cursor cursor, pd_problem *problem) {
    static const char *const heeded[] = {"hull",        "linearity", "equality", "partial_enum",
                                         "nonnegative", "volume",    NULL};
    for (skip_comment_lines(&cursor); !pd_at_end(&cursor); skip_comment_lines(&cursor)) {
        if (!pd_accept_any(&cursor, heeded)) {
            pd_pass_over(&cursor, problem, "what follows `end`");
            return;
        }
        cursor.at += strspn(cursor.at, " \t\n0123456789");
    }
}

static pd_status read_ext(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    const pd_cursor start = *cursor;
    if (!find_line(cursor, "begin"))
        return PD_REFUSE(cursor, "there is no line `begin`");
    PD_TRY(read_rows(cursor, &problem->table));

    pd_cursor next = *cursor;
    if (find_line(&next, "begin"))
        return PD_REFUSE(&next, "a second polytope begins here; " PD_OFFER_EACH);
    bool has_points = has_line(start, "V-representation") || has_option(start, "hull");
    if (has_points && has_line(start, "H-representation"))
        return PD_REFUSE(
            cursor, "this file says that it has both points and inequalities; keep one of them");
    pass_over_options(*cursor, problem);
    return has_points ? take_points(start, problem) : take_inequalities(start, problem);
}

const pd_format pd_ext_format = {"ext", recognise, read_ext, pd_write_ext};
