/* Says the format, the sizes, the unknowns and what was skipped. */
#include "core/io/account.h"

#include "core/poly/writer.h"

enum { MOST_SKIPPED = 6 };

void pd_note_skipped(pd_cursor *cursor, pd_problem *problem, const char *what) {
    if (problem->skipped_count < MOST_SKIPPED)
        pd_print(&problem->skipped, "%s%s at line %d", problem->skipped_count ? ", " : "", what,
                 pd_line(cursor));
    else if (problem->skipped_count == MOST_SKIPPED)
        pd_print(&problem->skipped, " and more");
    problem->skipped_count++;
}

void pd_pass_over(pd_cursor *cursor, pd_problem *problem, const char *what) {
    enum { QUOTED = 40 };
    size_t length = strcspn(cursor->at, "\n"), shown = FLINT_MIN(length, QUOTED);
    while ((cursor->at[shown] & 0xC0) == 0x80) /* within a character */
        shown++;
    pd_note_skipped(cursor, problem, what);
    pd_remark(cursor, "skipped %s: `%.*s%s`", what, (int)shown, cursor->at,
              shown < length ? " ..." : "");
}

pd_status pd_doubt_points(pd_cursor *cursor, pd_problem *problem, const char *reason) {
    problem->doubt_of_points =
        pd_arena_format(&problem->arena, "%s:%d: %s", cursor->name, pd_line(cursor), reason);
    PD_ALLOCATED(problem->doubt_of_points, cursor->error);
    return PD_OK;
}

static void print_count(pd_bytes *text, const char *before, int count, const char *noun) {
    pd_print(text, "%s%d %s%s", before, count, noun, count == 1 ? "" : "s");
}

static void print_named_unknowns(pd_bytes *text, const pd_system *system, int count) {
    print_count(text, " in ", count, "unknown");
    if (!pd_variable_count(system) || count > PD_MOST_LISTED_NAMES)
        return;
    pd_print(text, " (");
    pd_print_unknowns(text, system);
    pd_print(text, ")");
}

static void print_rows(pd_bytes *text, const pd_problem *problem, pd_purpose purpose) {
    int rows = problem->sparse.rows ? problem->sparse.row_count : problem->table.rows;
    int columns = problem->sparse.rows ? problem->sparse.column_count : problem->table.columns;
    bool by_columns = problem->content == PD_POINT_COLUMNS || problem->content == PD_UNDECIDED_4TI2;
    if (purpose == PD_FOR_MATRIX) {
        print_count(text, "", rows, "row");
        print_count(text, " and ", columns, "column");
    } else if (purpose == PD_FOR_VOLUME || (purpose == PD_FOR_HULL && !pd_holds_system(problem))) {
        print_count(text, "", by_columns ? columns : rows, "point");
        print_count(text, " of ", by_columns ? rows : columns, "coordinate");
        pd_print(text, "%s", by_columns ? ", as columns" : "");
    } else if (by_columns) {
        print_count(text, "", columns, "monomial");
        print_count(text, " in ", rows, "parameter");
    } else if (problem->content == PD_SUPPORT_LISTS || problem->list_sizes.count > 1) {
        print_count(text, "", (int)FLINT_MAX(1, problem->list_sizes.count), "support");
        print_count(text, " in ", columns, "unknown");
    } else {
        print_count(text, "", rows, "exponent vector");
        print_count(text, " in ", columns, "unknown");
    }
}

void pd_print_account(pd_bytes *text, const pd_problem *problem, pd_purpose purpose) {
    pd_print(text, "%s: ", problem->format);
    if (problem->content == PD_POLYNOMIALS) {
        print_count(text, "", pd_equation_count(&problem->system),
                    problem->is_gradient ? "partial derivative" : "polynomial");
        print_named_unknowns(text, &problem->system, pd_variable_count(&problem->system));
    } else if (problem->content == PD_CONSTRAINT_ROWS) {
        print_count(text, "", problem->table.rows, "linear constraint");
        print_named_unknowns(text, &problem->system, problem->table.columns - 1);
        if (problem->layout)
            pd_print(text, ", as rows %s", pd_explain_layout(problem->layout));
    } else {
        print_rows(text, problem, purpose);
    }
    if (problem->imaginary_unit[0])
        pd_print(text, "; `%s` is the imaginary unit", problem->imaginary_unit);
    if (problem->skipped.count)
        pd_print(text, "; skipped %s", problem->skipped.items);
    text->failed |= problem->skipped.failed;
}
