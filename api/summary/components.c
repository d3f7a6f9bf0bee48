/* The summary of a decomposition. */
#include "api/summary/summaries.h"

enum { MOST_SHOWN = 100 };

static void show_component(pd_bytes *out, const pd_value *entry) {
    pd_print(out, "%9lld %12s %12s  ", pd_number_at(entry, "dimension"),
             pd_text_at(entry, "degree"), pd_text_at(entry, "count"));
    pd_show_items(out, pd_get(entry, "zeros"));
    pd_print(out, "%s\n", pd_size(pd_get(entry, "zeros")) ? "" : "none");
    if (!pd_get(entry, "parametrization"))
        return;
    pd_show_parametrization(out, pd_get(entry, "parametrization"));
    if (pd_get(entry, "translates"))
        pd_print(out, "though only %s of those %s do not lie in a larger one\n",
                 pd_text_at(entry, "count"), pd_text_at(entry, "translates"));
    pd_print(out, "\n");
}

void pd_summarize_components(pd_bytes *out, const pd_value *result) {
    const pd_value *summary = pd_get(result, "summary"), *list = pd_get(result, "components");
    if (!summary)
        return;
    if (pd_size(summary))
        pd_print(out, "%9s %12s %12s\n", "dimension", "degree", "count");
    for (size_t k = 0; k < pd_size(summary); k++) {
        const pd_value *row = pd_at(summary, k);
        pd_print(out, "%9.0f %12s %12s\n", pd_number(pd_at(row, 0)), pd_text(pd_at(row, 1)),
                 pd_text(pd_at(row, 2)));
    }
    pd_show_field(out, result, "components", "count");
    pd_show_field(out, result, "dimension", "dimension");
    pd_show_field(out, result, "degree", "degree");
    pd_show_conditions(out, result);

    bool is_shown = pd_size(list) <= MOST_SHOWN || pd_get(pd_at(list, 0), "parametrization");
    if (is_shown && pd_size(list))
        pd_print(out, "\n%9s %12s %12s  zeros\n", "dimension", "degree", "count");
    for (size_t k = 0; is_shown && k < pd_size(list); k++)
        show_component(out, pd_at(list, k));
    pd_print(out,
             "%sThis is about the set: multiplicities and embedded components are not found.\n",
             is_shown ? "" : "`--json` lists the zeros of each.\n");
}
