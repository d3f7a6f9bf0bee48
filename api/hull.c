/* The command `hull`. */
#include "core/io/write/hull.h"
#include "api/polytope.h"
#include "api/structure.h"
#include "core/io/write/cells.h"

static json_t *json_of_vertices(pd_call *call, const pd_convex_hull *hull) {
    json_t *list = json_array();
    fmpq_t entry = {{0, 1}};
    for (slong vertex = 0; vertex < pd_row_count(hull->vertices); vertex++) {
        const fmpz *vector = pd_row_at(hull->vertices, vertex);
        json_t *row = pd_append(call, list, json_array());
        for (int k = 1; k <= hull->ambient; k++) {
            fmpq_set_fmpz_frac(entry, vector + k, vector);
            pd_append(call, row, pd_json_rational(entry));
        }
    }
    fmpq_clear(entry);
    return list;
}

static void report_lists(pd_call *call, const pd_polytope *polytope, const pd_convex_hull *hull,
                         bool is_system) {
    pd_set(call, "vertices", json_of_vertices(call, hull));
    pd_set(call, "facets", pd_json_matrix(hull->facets));
    pd_set(call, "affine_hull", pd_json_matrix(hull->equations));
    if (polytope->constraints)
        pd_set(call, "facet_rows",
               pd_json_integers(hull->sources, (size_t)pd_row_count(hull->facets)));
    else if (!is_system)
        pd_set(call, "vertex_rows",
               pd_json_integers(hull->sources, (size_t)pd_row_count(hull->vertices)));
    if (!call->options->incidence)
        return;
    json_t *incidence = pd_set(call, "incidence", json_array());
    for (slong facet = 0; facet < pd_row_count(hull->facets); facet++)
        pd_append(call, incidence,
                  pd_json_integers(pd_list_at(hull->incidence, facet),
                                   (size_t)pd_list_length(hull->incidence, facet)));
}

/* Point 0 is the origin, and each other one belongs to a variable. */
static const char **name_vertices(pd_call *call, const pd_system *system,
                                  const pd_convex_hull *hull) {
    const char **names = PD_NEW(call->arena, const char *, pd_row_count(hull->vertices));
    for (slong k = 0; names && k < pd_row_count(hull->vertices); k++)
        names[k] = hull->sources[k] ? system->names.items[hull->sources[k] - 1] : "1";
    return names;
}

static pd_status report_variables(pd_call *call, const pd_system *system,
                                  const pd_polytope *polytope, const pd_convex_hull *hull,
                                  const char **vertex_names) {
    pd_lists *off = PD_OWNED(call->arena, pd_lists, 1, pd_lists_clear);
    PD_ALLOCATED(off && pd_list_variables_off(polytope, hull, off), call->error);
    json_t *names = pd_set(call, "variable_names", pd_json_names(system));
    json_t *vertices = pd_set(call, "vertex_names", json_array());
    for (slong vertex = 0; vertex < pd_row_count(hull->vertices); vertex++)
        pd_append(call, vertices, pd_json_text(vertex_names[vertex]));

    json_t *facets = pd_set(call, "facet_variables", json_array());
    json_int_t through_origin = 0;
    for (slong facet = 0; facet < pd_row_count(hull->facets); facet++) {
        json_t *list = pd_append(call, facets, json_array());
        for (int k = 0; k < pd_list_length(off, facet); k++)
            pd_append(call, list,
                      json_incref(json_array_get(names, (size_t)pd_list_at(off, facet)[k])));
        through_origin += fmpz_is_zero(pd_row_at(hull->facets, facet));
    }
    pd_set(call, "facets_through_origin", json_integer(through_origin));
    return PD_OK;
}

static pd_status take_system(pd_call *call, const pd_system **system, pd_polytope **polytope) {
    pd_binomials binomials;
    PD_TRY(pd_analyse_binomials(call, "hull", PD_RIGHT_TRANSFORM, system, &binomials));
    PD_TRY(pd_polytope_of_binomials(call->arena, call->runner, &binomials, polytope, call->error));
    if (call->problem->content == PD_POLYNOMIALS && pd_equation_count(*system) == 1)
        pd_tell(&call->scheduler.notes,
                "this is the polytope of the binomial's solutions, whose volume "
                "is their degree, and not its Newton polytope");
    pd_set(call, "ambient_dimension", json_integer((*polytope)->ambient));
    pd_set(call, "dimension", json_integer((*polytope)->dimension));
    return PD_OK;
}

static pd_status find_hull(pd_call *call) {
    const char *format = call->options->to;
    bool writes_file = format && pd_find_choice(PD_HULL_FORMATS, format) >= 0;
    const pd_system *system = NULL;
    pd_polytope *polytope;
    pd_convex_hull hull;
    if (call->options->with_cells && !pd_is_set_to(format, "svg"))
        return PD_FAIL(call->error, PD_BAD_INPUT, "`--with-cells` needs `--to svg`");
    PD_TRY(pd_holds_system(call->problem) ? take_system(call, &system, &polytope)
                                          : pd_take_polytope(call, &polytope));
    if (writes_file)
        PD_TRY(pd_check_hull_format(format, polytope, call->error));
    PD_TRY(pd_find_hull(polytope, &hull, call->error));

    const char **names = system ? name_vertices(call, system, &hull) : NULL;
    pd_bytes *text = PD_NEW_ARRAY(call->arena, pd_bytes);
    PD_ARENA_OK(call->arena, call->error);
    pd_set(call, "vertex_count", json_integer(pd_row_count(hull.vertices)));
    pd_set(call, "facet_count", json_integer(pd_row_count(hull.facets)));
    if (writes_file) {
        fmpz_mat_struct *corners = NULL;
        if (call->options->with_cells)
            PD_TRY(pd_locate_cells(polytope, call->options->seed, &corners, call->error));
        PD_TRY(pd_write_hull(call->arena, format, &hull, (pd_drawing){names, corners}, text,
                             call->error));
        pd_set(call, "text", pd_json_bytes(text));
    }
    if (!writes_file || call->options->with_points) {
        report_lists(call, polytope, &hull, system != NULL);
        if (system)
            PD_TRY(report_variables(call, system, polytope, &hull, names));
    }
    pd_set(call, "exact", json_boolean(!pd_is_at_tolerance(call)));
    pd_set_seconds(call);
    return PD_OK;
}

pd_status pd_hull(const pd_problem *problem, const pd_options *options, pd_value **result,
                  pd_error *error) {
    return pd_compute("hull", find_hull, problem, options, result, error);
}
