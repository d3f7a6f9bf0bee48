/* The command `volume`. */
#include "api/volume_run.h"
#include "core/polytope/euclidean.h"
#include "core/polytope/evidence.h"
#include "core/polytope/vertices.h"
#include "core/store/certificate.h"

#include <math.h>

/* What the Euclidean volume needs. */
typedef struct {
    int dimension, ambient_dimension;
    const fmpz_mat_struct
        *basis; /* from `first_row` on, of the span's lattice or the orthogonal one */
    slong first_row;
} affine_span;

static void take_points(const pd_options *options, const pd_polytope *polytope,
                        pd_volume_run *run) {
    if (pd_wants_proof(options) && polytope->dimension >= 0)
        pd_prove_span(run->proof, &polytope->span, polytope->denominator);
    run->task.points = polytope->span.coordinates;
    run->task.given = polytope->points;
    run->scale = polytope->scale;
}

static pd_status start_from_points(pd_call *call, pd_volume_run *run, affine_span *span) {
    pd_polytope polytope;
    PD_TRY(pd_as_polytope(call->arena, call->problem, &polytope, call->error));
    *span = (affine_span){polytope.dimension, (int)pd_column_count(polytope.points),
                          polytope.span.basis_change, polytope.dimension};
    pd_set(call, "points", json_integer(pd_row_count(polytope.points)));
    pd_set(call, "ambient_dimension", json_integer(span->ambient_dimension));
    pd_set(call, "dimension", json_integer(polytope.dimension));
    if (polytope.lattice_index)
        pd_set(call, "lattice_index", pd_json_exact(polytope.lattice_index));
    if (pd_wants_statement(call->options))
        pd_state_polytope(run->proof, &polytope);
    run->problem = pd_hash(0, run->proof->items, run->proof->count);
    take_points(call->options, &polytope, run);
    return PD_OK;
}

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

static pd_status never_stop(const pd_runner *runner, const char *unit, double done, double expected,
                            pd_error *error) {
    (void)runner, (void)unit, (void)done, (void)expected, (void)error;
    return PD_OK;
}

/* A certificate or a checkpoint is of the constraints, and so its vertices are in their
 * coordinates. */
static pd_status take_stated_vertices(pd_call *call, const pd_runner *runner,
                                      const pd_constraints *constraints, const pd_region *region,
                                      const pd_polytope *vertices, pd_volume_run *run) {
    pd_polytope placed;
    PD_TRY(pd_place_vertices(call->arena, region, pd_column_count(constraints->rows) - 1, vertices,
                             &placed, call->error));
    pd_state_region(run->proof, constraints);
    run->problem = pd_hash(0, run->proof->items, run->proof->count);
    if (pd_wants_proof(call->options)) {
        fmpz *multipliers;
        PD_TRY(pd_find_multipliers(call->arena, runner, constraints, &placed, &multipliers,
                                   call->error));
        pd_prove_region(run->proof, constraints, multipliers, &placed);
    }
    take_points(call->options, &placed, run);
    return PD_OK;
}

static pd_status take_vertices(pd_call *call, const pd_constraints *constraints,
                               const pd_region *region, pd_volume_run *run) {
    /* The other ranks wait for rank 0 in the walk, so it cannot stop before that. */
    static const pd_runner unstoppable = {.check = never_stop, .threads = 1};
    bool meets_ranks = call->runner->in_cluster && (run->method->abilities & PD_ON_RANKS);
    const pd_runner *runner = meets_ranks ? &unstoppable : call->runner;
    pd_vertices vertices = {0};
    if (region->dimension > 0) {
        PD_TRY(
            pd_begin_vertices(call->arena, runner, region->inequalities, &vertices, call->error));
        while (!vertices.hull)
            PD_TRY(pd_advance_vertices(&vertices, INFINITY, call->error));
    } else {
        vertices.polytope.points = pd_arena_matrix(call->arena, region->dimension + 1, 0);
        vertices.polytope.denominator = pd_arena_integers(call->arena, 1);
        PD_ARENA_OK(call->arena, call->error);
        fmpz_one(vertices.polytope.denominator);
        PD_TRY(pd_span_polytope(call->arena, &vertices.polytope, call->error));
    }

    if (pd_wants_statement(call->options))
        return take_stated_vertices(call, runner, constraints, region, &vertices.polytope, run);
    take_points(call->options, &vertices.polytope, run);
    run->task.hull = vertices.hull;
    return PD_OK;
}

static pd_status start_from_constraints(pd_call *call, pd_volume_run *run, affine_span *span) {
    pd_constraints constraints;
    pd_region region;
    PD_TRY(pd_as_constraints(call->arena, call->problem, &constraints, call->error));
    slong count = pd_row_count(constraints.rows), equations = 0;
    for (slong row = 0; row < count; row++)
        equations += constraints.relations[row] == PD_EQUALS_0;
    int ambient = (int)pd_column_count(constraints.rows) - 1;
    pd_set(call, "inequalities", json_integer(count - equations));
    pd_set(call, "equations", json_integer(equations));
    pd_set(call, "ambient_dimension", json_integer(ambient));

    PD_TRY(pd_find_region(call->arena, call->runner, &constraints, &region, call->error));
    if (region.ray)
        return refuse_unbounded(call, region.ray, ambient);
    *span = (affine_span){region.dimension, ambient, region.axes,
                          region.dimension == ambient ? ambient : 0};
    pd_set(call, "dimension", json_integer(region.dimension));
    if (region.dimension <= 0 || !(run->method->abilities & PD_TAKES_INEQUALITIES))
        return take_vertices(call, &constraints, &region, run);
    run->task.inequalities = region.inequalities;
    return PD_OK;
}

static pd_status report_euclidean(pd_call *call, const pd_volume_run *run,
                                  const affine_span *span) {
    pd_bytes text = {0};
    if (span->dimension < 0) {
        pd_set(call, "euclidean_decimal", json_string("0"));
        return PD_OK;
    }
    fmpz *scale = pd_arena_integers(call->arena, 1);
    PD_ARENA_OK(call->arena, call->error);
    fmpz_fac_ui(scale, (ulong)span->dimension);
    fmpz_mul(scale, scale, run->scale);
    if (span->dimension == span->ambient_dimension)
        pd_set(call, "euclidean_volume", pd_json_fraction(&run->result->volume, scale));

    pd_status status = pd_print_euclidean(&text, &run->result->volume, run->scale, span->dimension,
                                          span->basis, span->first_row, call->error);
    pd_set(call, "euclidean_decimal", pd_json_bytes(&text));
    return status;
}

static pd_status find_volume(pd_call *call) {
    pd_volume_run run;
    affine_span span;
    PD_TRY(pd_begin_volume_run(call, "volume", &run));
    pd_status status = call->problem->content == PD_CONSTRAINT_ROWS
                           ? start_from_constraints(call, &run, &span)
                           : start_from_points(call, &run, &span);
    if (status == PD_INCOMPLETE)
        pd_set(call, "lower_bound", json_string("0"));
    PD_TRY(status);
    PD_TRY(pd_finish_volume_run(call, &run));
    return call->options->estimate ? PD_OK : report_euclidean(call, &run, &span);
}

pd_status pd_volume(const pd_problem *problem, const pd_options *options, pd_value **result,
                    pd_error *error) {
    return pd_compute("volume", find_volume, problem, options, result, error);
}
