/* The steps that the formats of inequalities share. Their rows are (b, a), for b + a x. */
#pragma once

#include "core/io/expression.h"
#include "core/io/format.h"

/* Makes the problem one of constraints, and gives each new row of its table the relation. */
pd_status pd_relate_new_rows(pd_cursor *cursor, pd_problem *problem, pd_relation relation);
/* Adds a row of zeros to a problem of constraints. */
pd_status pd_add_constraint(pd_cursor *cursor, pd_problem *problem, int variables,
                            pd_relation relation, fmpq **row);
/* Reads "k i1 ... ik", where each is from 1 to `most`, and lists them from 0. */
pd_status pd_read_positions(pd_cursor *cursor, const char *what, int most, pd_words *positions);
/* Reads the rows that `linearity` names, and makes them equations. */
pd_status pd_read_linearity(pd_cursor *cursor, pd_problem *problem);
/* Adds a row for each polynomial, which must be linear, and moves none. */
pd_status pd_add_linear_system(pd_cursor *cursor, const pd_system *system,
                               const pd_words *relations, pd_problem *problem);
/* The rows of the table, which stay as they are. */
pd_status pd_take_as_inequalities(pd_cursor *cursor, pd_layout layout, pd_problem *problem);
/* Replaces each row (t, v) by the point v / t. */
pd_status pd_dehomogenize(pd_cursor *cursor, pd_problem *problem);
