/* The command `components`. */
#include "core/components/components.h"
#include "api/structure.h"
#include "core/volume/methods.h"

static void report_summary(pd_call *call, const pd_component_rows *summary) {
    fmpz_t count = {0}, degree = {0};
    int dimension = summary->count ? summary->items->dimension : -1;
    json_t *rows = pd_set(call, "summary", json_array());
    for (size_t k = 0; k < summary->count; k++) {
        const pd_component_row *own = summary->items + k;
        json_t *row = pd_append(call, rows, json_array());
        pd_append(call, row, json_integer(own->dimension));
        pd_append(call, row, pd_json_exact(&own->degree));
        pd_append(call, row, pd_json_exact(&own->count));
        fmpz_add(count, count, &own->count);
        if (own->dimension == dimension)
            fmpz_addmul(degree, &own->degree, &own->count);
    }
    pd_set(call, "count", pd_json_exact(count));
    pd_set(call, "dimension", json_integer(dimension));
    pd_set(call, "degree", pd_json_exact(degree));
    fmpz_clear(count);
    fmpz_clear(degree);
}

static pd_status parametrize(pd_arena *scratch, pd_call *call, const pd_system *system,
                             const pd_binomials *binomials, pd_stratum stratum, json_t *entry) {
    pd_binomials part;
    int32_t *places;
    PD_TRY(pd_binomials_of_stratum(scratch, binomials, stratum,
                                   PD_LEFT_TRANSFORM | PD_RIGHT_TRANSFORM, &places, &part,
                                   call->error));
    return pd_report_parametrization(scratch, call, system, &part, places, entry);
}

static pd_status add_parametrization(pd_call *call, const pd_system *system,
                                     const pd_binomials *binomials, pd_stratum stratum,
                                     json_t *entry) {
    PD_RETURN_WITH_ARENA(scratch, parametrize(&scratch, call, system, binomials, stratum, entry));
}

static pd_status report_list(pd_call *call, const pd_system *system, const pd_binomials *binomials,
                             const pd_decomposition *decomposition) {
    pd_component_rows *rows = PD_OWNED(call->arena, pd_component_rows, 1, pd_component_rows_clear);
    uint64_t *zeros = PD_NEW(call->arena, uint64_t, pd_words_for(binomials->variables));
    uint64_t *alive = PD_NEW(call->arena, uint64_t, pd_words_for(binomials->equations));
    PD_ALLOCATED(!call->arena->failed && pd_list_products(decomposition, rows), call->error);
    json_t *names = pd_set(call, "variable_names", pd_json_names(system));
    json_t *list = json_array();
    pd_status status = PD_OK;
    for (size_t k = 0; status == PD_OK && k < rows->count; k++) {
        const pd_component_row *row = rows->items + k;
        json_t *entry = pd_append(call, list, json_object());
        json_t *own = pd_set_in(call, entry, "zeros", json_array());
        pd_locate_product(decomposition, row->number, zeros, alive);
        for (int v = 0; v < binomials->variables; v++)
            if (pd_has_bit(zeros, v))
                pd_append(call, own, json_incref(json_array_get(names, (size_t)v)));
        pd_set_in(call, entry, "dimension", json_integer(row->dimension));
        pd_set_in(call, entry, "degree", pd_json_exact(&row->degree));
        pd_set_in(call, entry, "count", pd_json_exact(&row->count));
        if (!fmpz_equal(&row->count, &row->translates))
            pd_set_in(call, entry, "translates", pd_json_exact(&row->translates));
        status = pd_check_stop_at(call->runner, k, call->error);
        if (status == PD_OK && call->options->parametrization)
            status =
                add_parametrization(call, system, binomials, (pd_stratum){zeros, alive}, entry);
    }
    if (status == PD_OK)
        pd_set(call, "components", list);
    else
        json_decref(list);
    return status;
}

static bool is_listable(const pd_call *call, const pd_decomposition *decomposition) {
    double n = decomposition->variables,
           words = call->options->parametrization ? 20 * n + n * n : 40 + n;
    return decomposition->products <= 1 || decomposition->products * words <= 2e7;
}

static pd_status find_components(pd_call *call) {
    const pd_system *system;
    pd_binomials binomials;
    pd_decomposition *decomposition;
    PD_TRY(pd_take_binomials(call, "components", &system, &binomials));
    pd_set(call, "variables", json_integer(binomials.variables));
    pd_set(call, "equations", json_integer(binomials.equations));
    if (system->symbols.count) {
        PD_TRY(pd_binomials_analyse(call->arena, &binomials, 0, call->error));
        PD_TRY(pd_report_conditions(call, system, &binomials));
    }

    pd_run_files files = {.proof = PD_NEW_ARRAY(call->arena, pd_bytes),
                          .notes = &call->scheduler.notes};
    pd_volume_task task = {.seed = call->options->seed,
                           .backend = &call->hardware.backend,
                           .files = &files,
                           .claims = &call->files};
    PD_ARENA_OK(call->arena, call->error);
    call->hardware.devices.choice.backend = PD_CPU;
    PD_TRY(pd_choose_volume_method(NULL, PD_ANY_POLYTOPE, &task.method, call->error));
    PD_TRY(pd_decompose(call->arena, &task, system, &binomials, &call->problem->divisors.variables,
                        &decomposition, call->error));

    if (is_listable(call, decomposition)) {
        PD_TRY(report_list(call, system, &binomials, decomposition));
    } else {
        pd_tell(&call->scheduler.notes,
                "the components are too many to list, so they are only counted");
        pd_set(call, "components", json_null());
    }
    report_summary(call, &decomposition->summary);
    pd_set(call, "exact", json_true());
    pd_set_seconds(call);
    return PD_OK;
}

pd_status pd_components(const pd_problem *problem, const pd_options *options, pd_value **result,
                        pd_error *error) {
    return pd_compute("components", find_components, problem, options, result, error);
}
