/* The summaries of the exact computations. */
#include "api/summary/summaries.h"

#include <stdio.h>
#include <string.h>

static const char torus_note[] = "This is in the torus: components inside a coordinate hyperplane "
                                 "are left out; `polydeg components` finds them.";

static void show_structure(pd_bytes *out, const pd_value *result) {
    pd_show_field(out, result, "variables", "variables");
    pd_show_field(out, result, "equations", "equations");
    pd_show_field(out, result, "rank", "rank");
    pd_show_factors(out, result);
    pd_print(out, "%-20s %s\n", "consistent",
             pd_is_true(pd_get(result, "consistent")) ? "yes"
                                                      : "no: there is no solution in the torus");
    pd_show_conditions(out, result);
    pd_show_field(out, result, "dimension", "dimension");
    pd_show_field(out, result, "components", "components");
}

void pd_summarize_verdict(pd_bytes *out, const pd_value *verdict) {
    if (!pd_is_true(pd_get(verdict, "verified"))) {
        pd_print(out, "REJECTED: %s\n", pd_text_at(verdict, "reason"));
        return;
    }

    long long dimension = pd_number_at(verdict, "dimension");
    const char *which = pd_is_true(pd_get(verdict, "input_checked")) ? "input's" : "certificate's";
    const char *components = pd_text_at(verdict, "components");
    if (pd_get(verdict, "constraints") && dimension < 0)
        pd_print(out,
                 "VERIFIED: the %s %lld constraints in %lld coordinates have no solution, and so "
                 "volume 0",
                 which, pd_number_at(verdict, "constraints"),
                 pd_number_at(verdict, "ambient_dimension"));
    else if (pd_get(verdict, "constraints"))
        pd_print(out,
                 "VERIFIED: the %s %lld constraints in %lld coordinates bound a polytope of "
                 "dimension %lld and normalized volume %s",
                 which, pd_number_at(verdict, "constraints"),
                 pd_number_at(verdict, "ambient_dimension"), dimension,
                 pd_text_at(verdict, "value"));
    else if (!*components)
        pd_print(out,
                 "VERIFIED: the hull of the %s %lld points in %lld coordinates has dimension %lld "
                 "and normalized volume %s",
                 which, pd_number_at(verdict, "points"), pd_number_at(verdict, "ambient_dimension"),
                 dimension, pd_text_at(verdict, "value"));
    else
        pd_print(out, "VERIFIED: in the torus, the %s binomials (%lld, in %lld variables) have ",
                 which, pd_number_at(verdict, "equations"), pd_number_at(verdict, "variables"));

    if (*components && dimension < 0)
        pd_print(out, "no solution, and so degree 0");
    else if (*components)
        pd_print(out, "%s component%s of dimension %lld and degree %s", components,
                 strcmp(components, "1") == 0 ? "" : "s", dimension, pd_text_at(verdict, "value"));

    if (pd_get(verdict, "facets")) {
        pd_print(out,
                 "; by faces, from %s facets that stand for %s cells; GLPK checked 0 cells, and %s "
                 "rays (--glpk %s)\n",
                 pd_text_at(verdict, "facets"), pd_text_at(verdict, "cells"),
                 pd_text_at(verdict, "glpk_rays"), pd_text_at(verdict, "glpk"));
        return;
    }
    pd_print(out, "; by cells: %s cells, of which GLPK checked %s (--glpk %s%s)\n",
             pd_text_at(verdict, "cells"), pd_text_at(verdict, "glpk_cells"),
             pd_text_at(verdict, "glpk"),
             strcmp(pd_text_at(verdict, "glpk_skipped"), "0") == 0
                 ? ""
                 : "; the numbers are too large for it");
}

static void show_run(pd_bytes *out, const pd_value *result) {
    bool exact = strcmp(pd_text_at(result, "arith"), "exact") == 0;
    pd_show_field(out, result, exact ? "lower bound" : "sum so far", "lower_bound");
    pd_show_field(out, result, "estimate", "estimate");
    pd_show_field(out, result, "standard error", "standard_error");
    pd_show_field(out, result, "cells", "cells");
    if (pd_number(pd_get(result, "host_cells")) > 0)
        pd_show_field(out, result, "  left to the host", "host_cells");

    if (pd_get(result, "method"))
        pd_print(out, "%-20s %s on %s (%s), seed %lld%s, %.3f s\n", "method",
                 pd_text_at(result, "method"), pd_text_at(result, "backend"),
                 pd_text_at(result, "device"), pd_number_at(result, "seed"),
                 pd_is_true(pd_get(result, "resumed")) ? ", resumed" : "",
                 pd_number(pd_get(result, "seconds")));

    if (!exact && pd_get(result, "arith"))
        pd_print(out, "NOT EXACT: computed in %s floating point.\n", pd_text_at(result, "arith"));
    if (pd_get(pd_get(result, "verification"), "verified"))
        pd_summarize_verdict(out, pd_get(result, "verification"));
}

void pd_summarize_structure(pd_bytes *out, const pd_value *result) {
    show_structure(out, result);
    pd_show_field(out, result, "log distance", "log_distance");
    if (pd_get(result, "tolerance"))
        pd_print(out,
                 "The verdict is at the tolerance %g, in floating point; exactly, the system is "
                 "%sconsistent.\n",
                 pd_number(pd_get(result, "tolerance")),
                 pd_is_true(pd_get(result, "exactly_consistent")) ? "" : "in");
    pd_print(out, "%s\n", torus_note);
    if (!pd_is_null(pd_get(result, "parametrization")))
        pd_show_parametrization(out, pd_get(result, "parametrization"));
}

void pd_summarize_degree(pd_bytes *out, const pd_value *result) {
    show_structure(out, result);
    pd_show_field(out, result, "degree", "degree");
    pd_show_field(out, result, "total degree", "total_degree");
    show_run(out, result);
    pd_print(out, "%s\n", torus_note);
}

void pd_summarize_volume(pd_bytes *out, const pd_value *result) {
    pd_show_sizes(out, result);
    pd_show_field(out, result, "lattice index", "lattice_index");
    pd_show_field(out, result, "normalized volume", "volume");
    pd_show_field(out, result, "normalized, rounded", "volume_decimal");
    pd_show_field(out, result, "Euclidean volume", "euclidean_volume");
    pd_show_field(out, result, "Euclidean, rounded", "euclidean_decimal");
    show_run(out, result);
}

void pd_summarize_snf(pd_bytes *out, const pd_value *result) {
    pd_show_field(out, result, "rows", "rows");
    pd_show_field(out, result, "columns", "columns");
    pd_show_field(out, result, "rank", "rank");
    pd_show_factors(out, result);
    pd_show_rows(out, result, "P", "P");
    pd_show_rows(out, result, "Q", "Q");
}

void pd_summarize_mixed_volume(pd_bytes *out, const pd_value *result) {
    pd_show_field(out, result, "mixed volume", "mixed_volume");
    pd_show_field(out, result, "lower bound", "lower_bound");
    pd_show_field(out, result, "mixed cells", "cells");
    pd_show_field(out, result, "method", "method");
}

void pd_summarize_prevariety(pd_bytes *out, const pd_value *result) {
    if (!pd_get(result,
                "dimension")) { /* the rays have gone out, and a pipeline wants nothing else */
        pd_print(out,
                 "# %lld rays, in the %s convention, modulo a lineality space of dimension %lld\n",
                 pd_number_at(result, "ray_count"), pd_text_at(result, "convention"),
                 pd_number_at(result, "lineality_dimension"));
        return;
    }

    pd_show_field(out, result, "convention", "convention");
    pd_show_field(out, result, "variables", "variable_names");
    pd_show_field(out, result, "ambient dimension", "ambient_dimension");
    pd_show_field(out, result, "lineality dimension", "lineality_dimension");
    pd_show_field(out, result, "dimension", "dimension");
    pd_show_field(out, result, "f-vector", "f_vector");
    pd_show_field(out, result, "maximal cones", "maximal_cones");

    for (long long dimension = 0; dimension <= pd_number_at(result, "dimension"); dimension++) {
        char key[24];
        char label[48];
        (void)snprintf(key, sizeof key, "%lld", dimension);
        (void)snprintf(label, sizeof label, "  of dimension %s", key);
        pd_show_field(out, pd_get(result, "maximal_cones_by_dimension"), label, key);
    }

    pd_show_field(out, result, "intersections", "intersections");
    pd_show_field(out, result, "rays", "ray_count");
    pd_show_rows(out, result, "lineality space", "lineality_space");
    pd_show_rows(out, result, "ray generators", "rays");
}

void pd_summarize_devices(pd_bytes *out, const pd_value *result) {
    const pd_value *devices = pd_get(result, "devices");
    const pd_value *unavailable = pd_get(result, "unavailable");
    for (size_t k = 0; k < pd_size(devices); k++) {
        const pd_value *device = pd_at(devices, k);
        pd_print(out, "%-7s %-2lld %s (%s, %lld units)\n", pd_text_at(device, "backend"),
                 pd_number_at(device, "index"), pd_text_at(device, "name"),
                 pd_is_true(pd_get(device, "gpu")) ? "a GPU" : "not a GPU",
                 pd_number_at(device, "units"));
    }

    for (size_t k = 0; k < pd_size(unavailable); k++)
        pd_print(out, "%-7s -  unavailable: %s\n", pd_text_at(pd_at(unavailable, k), "backend"),
                 pd_text_at(pd_at(unavailable, k), "reason"));
}
