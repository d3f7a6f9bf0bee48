/* Reports on the points or the constraints of a problem. */
#include "api/polytope.h"

#include "core/lattice/span.h"
#include "core/polytope/near_dependence.h"

#include <float.h>
#include <math.h>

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

/* Without `--tolerance` it only says so, for equations that agree to three digits. */
static pd_status drop_near_equations(pd_call *call, pd_polytope *polytope) {
    const double suspicious = 1e-3, tolerance = call->options->tolerance;
    pd_near_equations *near = PD_NEW_ARRAY(call->arena, pd_near_equations);
    PD_ARENA_OK(call->arena, call->error);
    PD_TRY(pd_find_near_equations(polytope, tolerance < 0 ? suspicious : tolerance, near,
                                  call->error));

    const pd_near_equation *farthest = NULL;
    int count = 0;
    for (const pd_near_equation *each = near->items;
         near->count && each < near->items + near->count; each++) {
        count += each->is_new;
        if (each->is_new && (!farthest || each->distance > farthest->distance))
            farthest = each;
    }
    if (tolerance >= 0)
        pd_set(call, "dropped_equations", json_integer(count));
    if (!farthest)
        return PD_OK;
    pd_tell(&call->scheduler.notes,
            "%s:%d: this equation%s within a relative %.0e of following from earlier ones, %s",
            call->problem->name, call->problem->table.lines.items[farthest->row],
            count > 1 ? " and others are" : " is", fmax(farthest->distance, DBL_EPSILON),
            tolerance < 0
                ? "which cuts the set down; if that is only rounding, give a larger `--tolerance`"
                : "so that counts for nothing");
    return tolerance < 0 ? PD_OK : pd_drop_equations(polytope, near, call->error);
}

/* For rows that give no polytope in the layout that they were read in. A program that built an
 * array knows its layout. */
static pd_status offer_other_layouts(pd_call *call) {
    if (pd_is_set_to(call->problem->format, "array"))
        return PD_OK;
    for (pd_layout layout = PD_LINPROG_LAYOUT; call->problem->layout && layout < PD_LAYOUTS;
         layout++) {
        pd_polytope *other;
        if (layout == call->problem->layout)
            continue;
        PD_TRY(pd_as_region(call->arena, call->runner, call->problem, layout, &other, call->error));
        PD_TRY(pd_solve_constraints(other, call->error));
        if (other->dimension >= 0 && !other->ray)
            pd_tell(&call->scheduler.notes,
                    "%s: with `--layout %s`, as rows %s, this would be a polytope of dimension %d",
                    call->problem->name, pd_choice_at(PD_LAYOUT_NAMES, (int)layout).text,
                    pd_explain_layout(layout), other->dimension);
    }
    return PD_OK;
}

/* That is the least degree of a whole point in the span of the cone: of the whole vectors (t, t x)
 * that meet the polytope's equations, the greatest common divisor of the t. */
static pd_status note_grading_denominator(pd_call *call, const pd_polytope *polytope) {
    const int n = polytope->ambient;
    fmpz_mat_struct *normals, *kernel;
    PD_TRY(pd_find_normals(polytope, &normals, call->error));
    fmpz_mat_struct *equations = pd_arena_matrix(call->arena, pd_row_count(normals), n + 1);
    fmpz *point = pd_arena_integers(call->arena, (size_t)n + 2), *denominator = point + n + 1;
    PD_ARENA_OK(call->arena, call->error);
    if (polytope->constraints)
        _fmpz_vec_set(point, polytope->origin, n + 1);
    else
        pd_locate_point(polytope, 0, point);
    for (slong row = 0; row < pd_row_count(normals); row++) {
        _fmpz_vec_dot(pd_row_at(equations, row), pd_row_at(normals, row), point + 1, n);
        _fmpz_vec_scalar_submul_fmpz(pd_row_at(equations, row) + 1, pd_row_at(normals, row), n,
                                     point);
    }
    PD_TRY(pd_integer_kernel(call->arena, equations, &kernel, call->error));
    for (slong row = 0; row < pd_row_count(kernel); row++)
        fmpz_gcd(denominator, denominator, pd_row_at(kernel, row));
    pd_note_grading_denominator(call, denominator);
    return PD_OK;
}

void pd_note_grading_denominator(pd_call *call, const fmpz_t denominator) {
    if (fmpz_cmp_ui(denominator, 1) > 0)
        pd_tell(&call->scheduler.notes,
                "%s: the grading is taken as it stands; for `Multiplicity` and `HilbertSeries`, "
                "Normaliz would first divide it by its denominator, %.15g",
                call->problem->name, fmpz_get_d(denominator));
}

pd_status pd_take_polytope(pd_call *call, pd_polytope **polytope) {
    PD_TRY(pd_as_polytope(call->arena, call->runner, call->problem, polytope, call->error));
    pd_polytope *self = *polytope;
    if (self->constraints)
        report_constraints(call, self);
    else
        pd_set(call, "points", json_integer(pd_point_count(self)));
    pd_set(call, "ambient_dimension", json_integer(self->ambient));

    if (self->constraints) {
        PD_TRY(drop_near_equations(call, self));
        PD_TRY(pd_solve_constraints(self, call->error));
    }
    if (self->ray || self->dimension < 0)
        PD_TRY(offer_other_layouts(call));
    if (self->ray)
        return refuse_unbounded(call, self->ray, self->ambient);
    pd_set(call, "dimension", json_integer(self->dimension));
    return call->problem->has_normaliz_grading && self->dimension >= 0
               ? note_grading_denominator(call, self)
               : PD_OK;
}
