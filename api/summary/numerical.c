/* The summaries of the computations that find points. */
#include "api/summary/summaries.h"

#include <string.h>

static void print_completeness(pd_bytes *out, const char *argument) {
    static const char *const meanings[][2] = {
        {"proven", "proven"},
        {"modular", "confirmed by an exact count modulo a random prime"},
        {"numerical", "not proven: some paths were judged numerically"}};
    for (size_t k = 0; k < sizeof meanings / sizeof *meanings; k++)
        if (strcmp(argument, meanings[k][0]) == 0)
            pd_print(out, "%-20s %s\n", "  complete", meanings[k][1]);
}

void pd_summarize_solve(pd_bytes *out, const pd_value *result) {
    const pd_value *paths = pd_get(result, "paths");
    if (!paths)
        return;
    pd_print(out, "%-20s %s%s\n", "solved in",
             pd_is_true(pd_get(result, "torus")) ? "the torus" : "all of C^n",
             pd_number_at(result, "denominators") ? ", where no denominator is zero" : "");
    pd_show_field(out, result, "at the tolerance", "tolerance");
    pd_show_field(out, result, "isolated solutions", "count");
    pd_show_field(out, result, "found so far", "lower_bound");
    pd_show_field(out, result, "  real", "real_count");
    if (pd_number_at(result, "undecided_real_count"))
        pd_show_field(out, result, "  perhaps real", "undecided_real_count");
    pd_show_field(out, result, "  certified", "certified_count");
    print_completeness(out, pd_text_at(result, "completeness"));
    if (pd_number_at(result, "nonisolated_count"))
        pd_show_field(out, result, "nonisolated points", "nonisolated_count");
    pd_print(out, "%-20s %lld tracked (%s), %lld diverged, %lld filtered out, %lld failed\n",
             "paths", pd_number_at(paths, "tracked"), pd_text_at(result, "start"),
             pd_number_at(paths, "diverged"), pd_number_at(paths, "filtered"),
             pd_number_at(paths, "failed"));
    pd_show_field(out, result, "written to", "output");
    pd_print(out, "%s", *pd_text_at(result, "text") ? "\n" : "");
    pd_show_text(out, result);
}

void pd_summarize_witness(pd_bytes *out, const pd_value *result) {
    pd_show_field(out, result, "dimension", "dimension");
    pd_show_field(out, result, "components", "components");
    pd_show_field(out, result, "component", "component");
    pd_show_field(out, result, "degree", "degree");
    pd_show_field(out, result, "points", "count");
    pd_show_field(out, result, "missing", "missing");
    if (pd_get(result, "residual"))
        pd_print(out, "%-20s %.1e\n", "largest residual", pd_number(pd_get(result, "residual")));
    pd_show_field(out, result, "written to", "output");
    pd_print(out, "%s", *pd_text_at(result, "text") ? "\n" : "");
    pd_show_text(out, result);
}

/* Comments and then the system, so that the output is an input for `solve`. */
void pd_summarize_precondition(pd_bytes *out, const pd_value *result) {
    const pd_value *hilbert = pd_get(result, "hilbert_function");
    pd_print(out, "# %s, in floating point, at the tolerance %g\n# Hilbert function",
             pd_is_true(pd_get(result, "complete")) ? "the generators in an H-basis"
                                                    : "part of the way to an H-basis",
             pd_number(pd_get(result, "tolerance")));
    for (size_t k = 0; k < pd_size(hilbert); k++)
        pd_print(out, " %.0f", pd_number(pd_at(hilbert, k)));
    pd_print(out, "\n# total-degree paths: %s before, %s after\n",
             pd_text_at(result, "paths_before"), pd_text_at(result, "paths_after"));
    pd_show_text(out, result);
}

void pd_summarize_multiplicity(pd_bytes *out, const pd_value *result) {
    pd_show_field(out, result, "variables", "variable_names");
    pd_show_field(out, result, "multiplicity", "multiplicity");
    pd_show_field(out, result, "depth", "depth");
    pd_show_field(out, result, "breadth", "breadth");
    pd_show_field(out, result, "Hilbert function", "hilbert_function");
    if (!pd_is_true(pd_get(result, "exact")))
        pd_print(out, "Ranks were decided in floating point, at the tolerance %g.\n",
                 pd_number(pd_get(result, "tolerance")));
}
