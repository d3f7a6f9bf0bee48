/* Finds the summary of a command. */
#include "api/summary/summaries.h"

#include <string.h>

static void summarize_devices(pd_bytes *out, const pd_value *result) {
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

char *pd_summary(const char *command, const pd_value *result) {
    static const struct {
        const char *command;
        pd_summarizer *summarize;
    } table[] = {{"structure", pd_summarize_structure},
                 {"degree", pd_summarize_degree},
                 {"volume", pd_summarize_volume},
                 {"snf", pd_summarize_snf},
                 {"witness", pd_summarize_witness},
                 {"mixed-volume", pd_summarize_mixed_volume},
                 {"solve", pd_summarize_solve},
                 {"prevariety", pd_summarize_prevariety},
                 {"precondition", pd_summarize_precondition},
                 {"multiplicity", pd_summarize_multiplicity},
                 {"verify", pd_summarize_verdict},
                 {"generate", pd_show_text},
                 {"devices", summarize_devices}};

    pd_bytes out = {0};
    for (size_t k = 0; k < PD_COUNT(table); k++)
        if (strcmp(table[k].command, command) == 0)
            table[k].summarize(&out, result);
    pd_put(&out, "", 1);
    if (out.failed)
        pd_array_clear(&out);
    return out.items;
}
