/* PALP's matrices, as in the lists of Kreuzer and Skarke: two sizes and any text, and then the
 * points, as rows or as columns. The smaller size is the dimension. */
#include "core/io/account.h"
#include "core/io/read/constraints.h"
#include "core/io/read/lines.h"

/* `poly.x -e` writes rows a1 ... ad c for a x + c >= 0, and its sizes leave out the c. */
static pd_status read_equations(pd_cursor *cursor, int rows, int columns, pd_problem *problem) {
    PD_TRY(pd_table_read(cursor, rows, columns + 1, &problem->table));
    for (int row = 0; row < rows; row++)
        for (int column = columns; column > 0; column--)
            fmpq_swap(pd_table_row(&problem->table, row) + column,
                      pd_table_row(&problem->table, row) + column - 1);
    return pd_relate_new_rows(cursor, problem, PD_AT_LEAST_0);
}

static pd_status read_points(pd_cursor *cursor, int rows, int columns, pd_problem *problem) {
    PD_TRY(pd_table_read(cursor, rows, columns, &problem->table));
    PD_ALLOCATED(rows > columns || pd_table_transpose(&problem->table), cursor->error);
    problem->content = PD_POINT_ROWS;
    return PD_OK;
}

static pd_status read_palp(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    int rows, columns;
    PD_TRY(pd_read_shape(cursor, &rows, &columns));
    pd_skip_blanks(cursor);
    pd_cursor title = *cursor;
    bool has_equations = pd_accept(&title, "Equations of P");
    if (pd_accept(&title, "Pairing matrix"))
        return PD_REFUSE(cursor,
                         "PALP's pairing matrix holds no points; `poly.x -v` gives the vertices");
    if (rows == columns)
        return PD_REFUSE(cursor,
                         "a PALP matrix has more points than dimensions, so it is never square");
    if (pd_accept(&title, "Vertices of P-dual") || pd_accept(&title, "Points of P-dual"))
        pd_remark(cursor, "these are the points of the dual polytope, and not of P");
    if (*cursor->at != '\n' && !has_equations)
        pd_note_skipped(cursor, problem, "the text after the sizes");
    pd_skip_line(cursor);

    PD_TRY((has_equations ? read_equations : read_points)(cursor, rows, columns, problem));
    if (!pd_at_end(cursor))
        return PD_REFUSE(cursor,
                         "more follows the first polytope of this PALP file; " PD_OFFER_EACH);
    return PD_OK;
}

/* Bare sizes could be those of other formats too, so they must have text, or be those of a list.
 * Text that is not PALP's own must be borne out by the rows. */
static pd_status recognise(pd_cursor *cursor, bool *found) {
    pd_sizes sizes;
    if (!pd_read_sizes(cursor->at, &sizes))
        return PD_OK;
    pd_cursor title = {.at = sizes.text};
    size_t word = pd_word_length(title.at);
    bool is_own = (word && title.at[word] == ':') ||
                  pd_accept_any(&title, (const char *[]){"Vertices", "Points", "points",
                                                         "Equations", "Normal", "Pairing", NULL});

    pd_cursor rest = *cursor;
    pd_skip_line(&rest);
    pd_line_survey line = pd_survey_line(rest.at);
    *found = is_own && !line.others && line.numbers == sizes.row_length;
    if (*found || !pd_skip_rows(&rest, sizes))
        return PD_OK;
    pd_sizes next;
    bool is_list = !pd_at_end(&rest) && pd_read_sizes(rest.at, &next) &&
                   pd_skip_rows((pd_skip_line(&rest), &rest), next);
    if (*sizes.text != '\n')
        *found = sizes.rows != sizes.columns && (is_list || !*rest.at);
    else
        *found = is_list && sizes.columns != 2;
    return PD_OK;
}

const pd_format pd_palp_format = {"palp", recognise, read_palp};
