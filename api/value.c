/* A pd_value is a Jansson value. */
#include <polydeg/polydeg.h>

#include <jansson.h>

static const json_t *json_of(const pd_value *value) {
    return (const json_t *)value;
}

const pd_value *pd_get(const pd_value *object, const char *key) {
    return (const pd_value *)json_object_get(json_of(object), key);
}

const pd_value *pd_at(const pd_value *list, size_t index) {
    return (const pd_value *)json_array_get(json_of(list), index);
}

size_t pd_size(const pd_value *list) {
    return json_array_size(json_of(list));
}

const char *pd_text(const pd_value *value) {
    return json_string_value(json_of(value));
}

double pd_number(const pd_value *value) {
    return json_number_value(json_of(value));
}

bool pd_is_true(const pd_value *value) {
    return json_is_true(json_of(value));
}

bool pd_is_null(const pd_value *value) {
    return !value || json_is_null(json_of(value));
}

char *pd_json(const pd_value *value) {
    return json_dumps(json_of(value), JSON_ENCODE_ANY);
}

void pd_value_free(pd_value *result) {
    json_decref((json_t *)result);
}

const char *pd_version(void) {
    return PD_VERSION;
}
