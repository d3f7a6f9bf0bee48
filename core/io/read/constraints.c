/* Builds the table of constraints, and the points of homogeneous rows. */
#include "core/io/read/constraints.h"

pd_status pd_relate_new_rows(pd_cursor *cursor, pd_problem *problem, pd_relation relation) {
    problem->content = PD_CONSTRAINT_ROWS;
    while (problem->relations.count < (size_t)problem->table.rows)
        PD_ALLOCATED(PD_PUSH(&problem->relations, (int32_t)relation), cursor->error);
    return PD_OK;
}

pd_status pd_add_constraint(pd_cursor *cursor, pd_problem *problem, int variables,
                            pd_relation relation, fmpq **row) {
    PD_TRY(pd_table_add_zeros(cursor, variables + 1, &problem->table));
    *row = pd_table_row(&problem->table, problem->table.rows - 1);
    return pd_relate_new_rows(cursor, problem, relation);
}

pd_status pd_read_positions(pd_cursor *cursor, const char *what, int most, pd_words *positions) {
    int count, position;
    PD_TRY(pd_read_count(cursor, "the length of the list", &count));
    for (positions->count = 0; count > 0; count--) {
        PD_TRY(pd_read_count(cursor, what, &position));
        if (position < 1 || position > most)
            return PD_REFUSE(cursor, "%s must be from 1 to %d, and this is %d", what, most,
                             position);
        PD_ALLOCATED(PD_PUSH(positions, position - 1), cursor->error);
    }
    pd_skip_blanks(cursor);
    return pd_is_digit(*cursor->at)
               ? PD_REFUSE(cursor, "this list is longer than its first number says")
               : PD_OK;
}

pd_status pd_read_linearity(pd_cursor *cursor, pd_problem *problem) {
    pd_words *rows = PD_NEW_ARRAY(&problem->arena, pd_words);
    PD_ALLOCATED(rows, cursor->error);
    PD_TRY(pd_read_positions(cursor, "the number of a row", problem->table.rows, rows));
    for (size_t k = 0; k < rows->count; k++)
        problem->relations.items[rows->items[k]] = PD_EQUALS_0;
    return PD_OK;
}

pd_status pd_add_linear_system(pd_cursor *cursor, const pd_system *system,
                               const pd_words *relations, pd_problem *problem) {
    for (int k = 0; k < pd_equation_count(system); k++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, k);
        int line = system->equations.items[k].line;
        if (relations->items[k] == PD_NO_RELATION)
            return PD_FAIL(cursor->error, PD_BAD_INPUT,
                           "%s:%d: among inequalities, each item needs its own `<=`, `>=` or `=`",
                           cursor->name, line);

        fmpq *row;
        PD_TRY(pd_add_constraint(cursor, problem, pd_variable_count(system),
                                 (pd_relation)relations->items[k], &row));
        problem->table.lines.items[problem->table.rows - 1] = line;
        for (const pd_term *term = polynomial->items; term < polynomial->items + polynomial->count;
             term++) {
            const pd_power *power = term->powers.count ? term->powers.items : NULL;
            if (term->powers.count > 1 || (power && !fmpz_is_one(&power->exponent)))
                return PD_FAIL(cursor->error, PD_BAD_INPUT, "%s:%d: this constraint is not linear",
                               cursor->name, line);
            if (!fmpq_is_zero(&term->coefficient.im))
                return PD_FAIL(cursor->error, PD_BAD_INPUT,
                               "%s:%d: this constraint is not real; `i` and `I` are the imaginary "
                               "unit, unless `--variables` lists them",
                               cursor->name, line);
            fmpq_set(row + (power ? 1 + power->variable : 0), &term->coefficient.re);
        }
    }
    return PD_OK;
}

pd_status pd_take_as_inequalities(pd_cursor *cursor, pd_layout layout, pd_problem *problem) {
    problem->layout = layout;
    return pd_relate_new_rows(cursor, problem, PD_AT_LEAST_0);
}

pd_status pd_dehomogenize(pd_cursor *cursor, pd_problem *problem) {
    pd_table *table = &problem->table;
    for (int row = 0; row < table->rows; row++) {
        fmpq *entries = pd_table_row(table, row);
        if (!table->columns || fmpq_sgn(entries) <= 0)
            return PD_FAIL(cursor->error, PD_BAD_INPUT, "%s:%d: %s", cursor->name,
                           table->lines.items[row],
                           table->columns && fmpq_is_zero(entries)
                               ? "a row that starts with 0 is a ray, so the polyhedron is unbounded"
                               : "a point's row must start with 1");
        for (int column = 1; column < table->columns && !fmpq_is_one(entries); column++)
            fmpq_div(entries + column, entries + column, entries);
    }
    pd_table_drop_column(table, 0);
    problem->content = PD_POINT_ROWS;
    return PD_OK;
}
