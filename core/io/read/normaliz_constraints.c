/* Turns each of Normaliz's ways to write a constraint into a row (b, a). */
#include "core/io/read/normaliz_constraints.h"

#include "core/io/read/systems.h"

pd_status pd_keep_constraints(pd_cursor *cursor, pd_normaliz_constraints *self, pd_table *block,
                              pd_relation relation, bool is_inhomogeneous) {
    int variables = block->columns - is_inhomogeneous;
    self->is_inhomogeneous |= is_inhomogeneous;
    self->has_inequalities |= relation != PD_EQUALS_0;
    if (block->rows && variables < 0)
        return PD_REFUSE(cursor, "an inhomogeneous constraint needs its constant");
    for (int k = 0; k < block->rows; k++) {
        fmpq *row;
        PD_TRY(pd_add_constraint(cursor, self->problem, variables, relation, &row));
        for (int column = 0; column < block->columns; column++)
            fmpq_swap(row + (column < variables ? 1 + column : 0), pd_table_row(block, k) + column);
    }
    pd_table_clear(block);
    return pd_relate_new_rows(cursor, self->problem, relation);
}

static pd_status add_sign(pd_cursor *cursor, pd_normaliz_constraints *self, int variables,
                          int variable, int sign) {
    fmpq *row;
    PD_TRY(pd_add_constraint(cursor, self->problem, variables, PD_AT_LEAST_0, &row));
    fmpq_set_si(row + 1 + variable, sign, 1);
    return PD_OK;
}

pd_status pd_keep_signs(pd_cursor *cursor, pd_normaliz_constraints *self, pd_table *block) {
    if (block->rows > 1)
        return PD_REFUSE(cursor, "`signs` must be one vector");
    self->has_inequalities = true; /* even if all are 0, so that x >= 0 is not added */
    for (int k = 0; block->rows && k < block->columns; k++) {
        const fmpq *sign = pd_table_row(block, 0) + k;
        if (!fmpq_is_zero(sign) && !fmpq_is_pm1(sign))
            return PD_REFUSE(cursor, "a sign must be -1, 0 or 1");
        if (!fmpq_is_zero(sign))
            PD_TRY(add_sign(cursor, self, block->columns, k, fmpq_sgn(sign)));
    }
    pd_table_clear(block);
    return pd_relate_new_rows(cursor, self->problem, PD_AT_LEAST_0);
}

static pd_status read_tabular(pd_cursor *cursor, pd_problem *problem, int ambient, int variables) {
    fmpq *row;
    PD_TRY(pd_add_constraint(cursor, problem, ambient, PD_AT_LEAST_0, &row));
    for (int k = 0; k < variables; k++) {
        pd_skip_space(cursor);
        PD_TRY(pd_read_rational(cursor, '.', row + 1 + k));
    }

    pd_comparison sign = pd_accept_comparison(cursor);
    if (sign.relation == PD_NO_RELATION)
        return PD_EXPECTED(cursor, "`<=`, `>=` or `=`");
    problem->relations.items[problem->relations.count - 1] = (int32_t)sign.relation;
    pd_skip_space(cursor);
    PD_TRY(pd_read_rational(cursor, '.', row));
    fmpq_neg(row, row);
    for (int k = 0; sign.is_less && k <= variables; k++)
        fmpq_neg(row + k, row + k);
    return PD_OK;
}

static pd_status declare_coordinates(pd_cursor *cursor, pd_names *names, int count) {
    PD_TRY(pd_spend(cursor, 100.0 * count));
    for (int k = 1; k <= count; k++) {
        char name[24];
        int variable;
        (void)snprintf(name, sizeof name, "x[%d]\n", k);
        pd_cursor inner = pd_cursor_within(cursor, name);
        PD_TRY(pd_read_variable(&inner, names, &variable));
    }
    names->closed = true;
    return PD_OK;
}

static pd_status read_symbolic(pd_arena *arena, pd_cursor *cursor, pd_problem *problem, int count,
                               int ambient) {
    pd_system *system = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    pd_names *names = PD_OWNED(arena, pd_names, 1, pd_names_clear);
    pd_parser parser = {
        .cursor = cursor, .names = names, .point = '.', .relations = PD_NEW_ARRAY(arena, pd_words)};
    PD_ARENA_OK(arena, cursor->error);
    names->system = system;
    PD_TRY(declare_coordinates(cursor, names, ambient));
    for (; count > 0; count--) {
        PD_TRY(pd_read_polynomial(&parser, system));
        if (!pd_accept(cursor, ";"))
            return PD_EXPECTED(cursor, "an operator or `;`");
    }
    return pd_add_linear_system(cursor, system, parser.relations, problem);
}

static pd_status read_list(pd_cursor *cursor, pd_problem *problem, int ambient,
                           bool is_homogeneous) {
    int count;
    PD_TRY(pd_read_count(cursor, "the number of constraints", &count));
    if (pd_accept_word(cursor, "symbolic"))
        PD_RETURN_WITH_ARENA(arena, read_symbolic(&arena, cursor, problem, count, ambient));
    for (; count > 0; count--)
        PD_TRY(read_tabular(cursor, problem, ambient, ambient - is_homogeneous));
    return PD_OK;
}

pd_status pd_read_constraint_list(pd_cursor *cursor, pd_normaliz_constraints *self, int ambient,
                                  bool is_homogeneous) {
    pd_problem *problem = self->problem;
    if (ambient < is_homogeneous)
        return PD_REFUSE(cursor, "constraints need amb_space to state the dimension");
    int first = problem->table.rows;
    PD_TRY(read_list(cursor, problem, ambient, is_homogeneous));

    for (int k = first; k < problem->table.rows; k++) {
        fmpq *row = pd_table_row(&problem->table, k);
        if (problem->relations.items[k] == PD_ABOVE_0)
            return PD_REFUSE(cursor, "Normaliz moves a strict inequality by 1, to the next whole "
                                     "number; write it with `<=` or `>=`");
        if (is_homogeneous) { /* the constant is a multiple of the last coordinate */
            fmpq_add(row + ambient, row + ambient, row);
            fmpq_zero(row);
        }
        self->is_inhomogeneous |= !fmpq_is_zero(row);
        self->has_inequalities |= problem->relations.items[k] != PD_EQUALS_0;
    }
    return pd_relate_new_rows(cursor, problem, PD_AT_LEAST_0);
}

pd_status pd_finish_constraints(pd_cursor *cursor, pd_normaliz_constraints *self, int ambient,
                                const pd_table *grading) {
    pd_problem *problem = self->problem;
    if (problem->table.rows)
        ambient = problem->table.columns - 1;
    if (ambient < 0)
        return PD_REFUSE(cursor, "the file does not tell its dimension");
    problem->table.columns = ambient + 1;
    for (int k = self->has_inequalities ? ambient : 0; k < ambient; k++)
        PD_TRY(add_sign(cursor, self, ambient, k, 1));

    problem->needs_height_one = !self->is_inhomogeneous && !grading->rows;
    if (self->is_inhomogeneous || !grading->rows)
        return PD_OK;
    if (grading->rows != 1 || grading->columns != ambient)
        return PD_REFUSE(cursor, "the grading must be one vector of length %d", ambient);
    fmpq *row;
    PD_TRY(pd_add_constraint(cursor, problem, ambient, PD_EQUALS_0, &row));
    fmpq_set_si(row, -1, 1);
    for (int k = 0; k < ambient; k++)
        fmpq_set(row + 1 + k, pd_table_row(grading, 0) + k);
    return PD_OK;
}
