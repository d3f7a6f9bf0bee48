/* 4ti2's matrices: the numbers of rows and of columns, and then the entries. */
#include "core/io/account.h"
#include "core/io/format.h"
#include "core/io/read/lines.h"

static bool has_its_shape_first(pd_cursor cursor, int *columns) {
    cursor.error = NULL;
    pd_skip_space(&cursor);
    int rows;
    if (pd_survey_line(cursor.at).numbers != 2 || pd_read_shape(&cursor, &rows, columns) != PD_OK ||
        !rows)
        return false;

    double numbers = 0;
    for (; *cursor.at; pd_skip_line(&cursor)) {
        size_t length = strcspn(cursor.at, "\n");
        if (strspn(cursor.at, "0123456789+-./eE \t") < length)
            return false;
        numbers += pd_survey_line(cursor.at).numbers;
    }
    return numbers > 0 && numbers == (double)rows * *columns;
}

/* A lattice's basis, and the Markov, Groebner and Graver bases and the circuits that 4ti2 writes.
 */
static bool is_named_for_binomials(const pd_cursor *cursor) {
    static const char *const extensions[] = {".lat", ".mar", ".gro", ".gra", ".cir"};
    for (size_t k = 0; k < PD_COUNT(extensions); k++)
        if (pd_has_extension(cursor, extensions[k]))
            return true;
    return false;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    int columns = 0;
    bool counted = has_its_shape_first(*cursor, &columns);
    bool named = pd_has_extension(cursor, ".lat") || pd_has_extension(cursor, ".mat") ||
                 (counted && is_named_for_binomials(cursor));
    if ((!counted && !named) || !pd_looks_like_matrix(*cursor))
        return PD_OK;

    *found = named || columns != 2;
    if (*found || pd_has_extension(cursor, ".csv") || pd_has_extension(cursor, ".tsv"))
        return PD_OK;
    return PD_REFUSE(
        cursor,
        "this line could be a row, or the size of the matrix; add `--format matrix` for the first, "
        "or else `--format 4ti2`, `--format palp`, `--format latte-h` or `--format latte-v`");
}

static pd_status read_as(pd_cursor *cursor, pd_content content, pd_problem *problem) {
    int rows, columns;
    PD_TRY(pd_read_shape(cursor, &rows, &columns));
    PD_TRY(pd_table_read(cursor, rows, columns, &problem->table));
    if (!pd_at_end(cursor))
        return PD_REFUSE(cursor,
                         "more follows the %d rows of %d numbers that the first line states", rows,
                         columns);
    problem->content = content;
    return PD_OK;
}

static pd_status read_lat(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    return read_as(cursor, PD_BINOMIAL_ROWS, problem);
}

static pd_status read_mat(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    return read_as(cursor, PD_POINT_COLUMNS, problem);
}

static pd_status read_by_extension(pd_cursor *cursor, const pd_reading *reading,
                                   pd_problem *problem) {
    if (is_named_for_binomials(cursor))
        return read_lat(cursor, reading, problem);
    if (pd_has_extension(cursor, ".mat"))
        return read_mat(cursor, reading, problem);
    pd_cursor start = *cursor, first_row = *cursor;
    pd_skip_line(&first_row);
    pd_skip_space(&first_row);
    PD_TRY(read_as(cursor, PD_UNDECIDED_4TI2, problem));

    const pd_table *table = &problem->table;
    if (reading->format || reading->transpose)
        return PD_OK;
    if (table->rows != table->columns && pd_survey_line(first_row.at).numbers == table->rows &&
        table->rows > 1)
        return PD_REFUSE(
            &first_row,
            "the line before could give the dimension and the count of points, or the size of a "
            "matrix; add `--format qhull` or `--format 4ti2`");
    if (table->rows < table->columns || reading->toric)
        return PD_OK;
    return pd_doubt_points(
        &start, problem,
        "under this size, the rows could be points (`--format palp`), "
        "homogeneous points (`--format latte-v`) or inequalities (`--format "
        "latte-h`), or the columns could be points (`--format 4ti2-mat`); add one of these");
}

const pd_format pd_4ti2_format = {"4ti2", recognise, read_by_extension};
const pd_format pd_4ti2_lat_format = {"4ti2-lat", NULL, read_lat};
const pd_format pd_4ti2_mat_format = {"4ti2-mat", NULL, read_mat};
