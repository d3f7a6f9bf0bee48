/* The lines that several summaries have. */
#include "api/summary/fields.h"

#include <string.h>

const char *pd_text_at(const pd_value *object, const char *key) {
    const char *text = pd_text(pd_get(object, key));
    return text ? text : "";
}

long long pd_number_at(const pd_value *object, const char *key) {
    return (long long)pd_number(pd_get(object, key));
}

static void print_scalar(pd_bytes *out, const pd_value *value, int width) {
    if (pd_text(value))
        pd_print(out, "%*s", width, pd_text(value));
    else
        pd_print(out, "%.15g", pd_number(value));
}

void pd_show_field(pd_bytes *out, const pd_value *result, const char *label, const char *key) {
    const pd_value *value = pd_get(result, key);
    if (pd_is_null(value))
        return;
    pd_print(out, "%-20s ", label);
    for (size_t k = 0; k < pd_size(value); k++) {
        pd_print(out, "%s", k ? " " : "");
        print_scalar(out, pd_at(value, k), 0);
    }

    if (!pd_size(value))
        print_scalar(out, value, 0);
    pd_print(out, "\n");
}

void pd_show_factors(pd_bytes *out, const pd_value *result) {
    const pd_value *factors = pd_get(result, "invariant_factors");
    pd_print(out, "%-20s %s", "invariant factors", pd_size(factors) ? "" : "none");
    for (size_t k = 0, run; k < pd_size(factors); k += run) {
        const char *factor = pd_text(pd_at(factors, k));
        for (run = 1;
             k + run < pd_size(factors) && strcmp(factor, pd_text(pd_at(factors, k + run))) == 0;)
            run++;
        if (!(run > 3))
            run = 1;
        pd_print(out, run > 1 ? "%s%s (%zu times)" : "%s%s", k ? ", " : "", factor, run);
    }
    pd_print(out, "\n");
}

void pd_show_rows(pd_bytes *out, const pd_value *result, const char *label, const char *key) {
    const pd_value *rows = pd_get(result, key);
    size_t width = 0;
    size_t length = pd_size(pd_at(rows, 0));
    for (size_t k = 0; k < pd_size(rows) * length; k++) {
        size_t digits = strlen(pd_text(pd_at(pd_at(rows, k / length), k % length)));
        if (digits > width && digits < 20)
            width = digits;
    }

    if (length)
        pd_print(out, "%s\n", label);
    for (size_t k = 0; k < pd_size(rows) * length; k++) {
        pd_print(out, "%s", k % length ? " " : "  ");
        print_scalar(out, pd_at(pd_at(rows, k / length), k % length), (int)width);
        pd_print(out, "%s", (k + 1) % length ? "" : "\n");
    }
}

void pd_show_text(pd_bytes *out, const pd_value *result) {
    pd_print(out, "%s", pd_text_at(result, "text"));
}
