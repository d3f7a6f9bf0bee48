/* Reports on the points or the constraints of a problem. */
#include "api/polytope.h"

static pd_status refuse_unbounded(pd_call *call, const fmpz *ray, int length) {
    const pd_problem *problem = call->problem;
    bool has_names = pd_variable_count(&problem->system) == length;
    pd_bytes text = {0};
    for (int k = 0; k < length; k++) {
        pd_print(&text, "%s%s%s", k ? ", " : "", has_names ? problem->system.names.items[k] : "",
                 has_names ? " = " : "");
        pd_print_integer(&text, "", ray + k);
    }
    pd_describe(call->error, "%s:%d: the polyhedron is unbounded%s, in the direction (%s)",
                problem->name, problem->table.rows ? problem->table.lines.items[0] : 1,
                problem->needs_height_one ? " without a `grading`" : "", pd_bytes_text(&text));
    pd_array_clear(&text);
    return PD_BAD_INPUT;
}

static void report_constraints(pd_call *call, const pd_polytope *polytope) {
    slong count = pd_row_count(polytope->constraints), equations = 0;
    for (slong row = 0; row < count; row++)
        equations += polytope->relations[row] == PD_EQUALS_0;
    pd_set(call, "inequalities", json_integer(count - equations));
    pd_set(call, "equations", json_integer(equations));
}

pd_status pd_take_polytope(pd_call *call, pd_polytope **polytope) {
    PD_TRY(pd_as_polytope(call->arena, call->runner, call->problem, polytope, call->error));
    pd_polytope *self = *polytope;
    if (self->constraints)
        report_constraints(call, self);
    else
        pd_set(call, "points", json_integer(pd_point_count(self)));
    pd_set(call, "ambient_dimension", json_integer(self->ambient));

    if (self->constraints)
        PD_TRY(pd_solve_constraints(self, call->error));
    if (self->ray)
        return refuse_unbounded(call, self->ray, self->ambient);
    pd_set(call, "dimension", json_integer(self->dimension));
    return PD_OK;
}
