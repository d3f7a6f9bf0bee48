/* The summary of a hull. */
#include "api/summary/summaries.h"

/* A line for each list, of its items. */
static void show_lists(pd_bytes *out, const pd_value *lists, const char *label) {
    if (pd_size(lists))
        pd_print(out, "%s\n", label);
    for (size_t row = 0; row < pd_size(lists); row++) {
        pd_put(out, "  ", 2);
        if (pd_size(pd_at(lists, row)))
            pd_show_items(out, pd_at(lists, row));
        else
            pd_print(out, "none");
        pd_put(out, "\n", 1);
    }
}

void pd_summarize_hull(pd_bytes *out, const pd_value *result) {
    pd_show_sizes(out, result);
    pd_show_field(out, result, "vertices", "vertex_count");
    pd_show_field(out, result, "facets", "facet_count");
    pd_show_field(out, result, "  through the origin", "facets_through_origin");
    pd_show_rows(out, result, "the vertices", "vertices");
    if (pd_size(pd_get(result, "vertex_names")))
        pd_show_field(out, result, "their variables", "vertex_names");
    pd_show_rows(out, result, "the facets, as b a1 ... an for b + a x >= 0", "facets");
    pd_show_rows(out, result, "the affine hull, as b a1 ... an for b + a x = 0", "affine_hull");
    show_lists(out, pd_get(result, "facet_variables"), "the variables off each facet");
    show_lists(out, pd_get(result, "incidence"), "the vertices on each facet, counted from 0");
}
