/* Exact numbers become strings, and complex ones pairs. */
#include "api/json.h"

#include "core/base/decimal.h"

#include <inttypes.h>

json_t *pd_json_text(const char *text) {
    json_t *value = json_string(text);
    char *copy = value ? NULL : strdup(text);
    for (char *at = copy; at && *at; at++)
        if (*at & 0x80)
            *at = '?';
    if (copy)
        value = json_string(copy);
    free(copy);
    return value;
}

json_t *pd_json_bytes(pd_bytes *text) {
    json_t *value = text->failed ? NULL : pd_json_text(pd_bytes_text(text));
    pd_array_clear(text);
    return value;
}

json_t *pd_json_exact(const fmpz_t value) {
    return pd_json_rational(&(fmpq){*value, 1});
}

json_t *pd_json_rational(const fmpq_t value) {
    char digits[256];
    if (pd_decimal_room(fmpq_numref(value)) + pd_decimal_room(fmpq_denref(value)) <=
        sizeof digits) {
        size_t length = pd_write_decimal(digits, fmpq_numref(value));
        if (*fmpq_denref(value) != 1) {
            digits[length++] = '/';
            length += pd_write_decimal(digits + length, fmpq_denref(value));
        }
        return json_stringn_nocheck(digits, length);
    }
    pd_bytes text = {0};
    pd_print_rational(&text, "", value);
    return pd_json_bytes(&text);
}

json_t *pd_json_count(uint64_t count) {
    return json_sprintf("%" PRIu64, count);
}

/* Leaves NULL if the item could not be added. */
static void grow_list(json_t **list, json_t *item) {
    if (json_array_append_new(*list, item) != 0) {
        json_decref(*list);
        *list = NULL;
    }
}

json_t *pd_json_vector(const fmpz *values, slong count) {
    json_t *list = json_array();
    json_t *zero = json_string("0"); /* shared, since most entries are */
    for (slong k = 0; list && k < count; k++)
        grow_list(&list, values[k] ? pd_json_exact(values + k) : json_incref(zero));
    json_decref(zero);
    return list;
}

json_t *pd_json_matrix(const fmpz_mat_t matrix) {
    json_t *list = matrix ? json_array() : NULL;
    for (slong row = 0; list && row < pd_row_count(matrix); row++)
        grow_list(&list, pd_json_vector(pd_row_at(matrix, row), pd_column_count(matrix)));
    return list;
}

json_t *pd_json_integers(const int32_t *values, size_t count) {
    json_t *list = json_array();
    for (size_t k = 0; list && k < count; k++)
        grow_list(&list, json_integer(values[k]));
    return list;
}

json_t *pd_json_names(const pd_system *system) {
    json_t *list = json_array();
    for (size_t v = 0; list && v < system->names.count; v++)
        grow_list(&list, pd_json_text(system->names.items[v]));
    return list;
}

json_t *pd_json_point(const pd_complex *point, size_t n) {
    json_t *list = json_array();
    for (size_t v = 0; v < n; v++)
        if (json_array_append_new(list, json_pack("[ff]", creal(point[v]), cimag(point[v]))) != 0) {
            json_decref(list);
            return NULL;
        }
    return list;
}
