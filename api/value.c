/* A pd_value is a Jansson value. */
#include "api/json.h"
#include "core/base/rational.h"
#include "core/io/number.h"

#include <jansson.h>

static const json_t *json_of(const pd_value *value) {
    return (const json_t *)value;
}

pd_type pd_type_of(const pd_value *value) {
    const json_t *json = json_of(value);
    return json_is_object(json)    ? PD_TYPE_OBJECT
           : json_is_array(json)   ? PD_TYPE_LIST
           : json_is_string(json)  ? PD_TYPE_TEXT
           : json_is_number(json)  ? PD_TYPE_NUMBER
           : json_is_boolean(json) ? PD_TYPE_BOOLEAN
                                   : PD_TYPE_NULL;
}

const char *pd_key_at(const pd_value *object, size_t index) {
    json_t *json = (json_t *)object; /* Jansson's iterators change nothing, but take no const */
    void *place = json_object_iter(json);
    for (; place && index; index--)
        place = json_object_iter_next(json, place);
    return json_object_iter_key(place);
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

/* Fractions may be longer than any input, and decimals are not. strtod would follow the locale. */
static bool read_number(const char *text, fmpq_t number) {
    pd_cursor cursor = pd_cursor_on(text, "", NULL);
    if (!pd_starts_number(text))
        return false;
    if (!text[strspn(text, "-/0123456789")])
        return fmpq_set_str(number, text, 10) == 0 && fmpz_sgn(fmpq_denref(number)) > 0;
    return pd_read_rational(&cursor, '.', number) == PD_OK && !*cursor.at;
}

double pd_number(const pd_value *value) {
    if (!pd_text(value))
        return json_number_value(json_of(value));
    fmpq_t number = {{0, 1}};
    double nearest = read_number(pd_text(value), number)
                         ? pd_nearest_double(fmpq_numref(number), fmpq_denref(number))
                         : 0;
    fmpq_clear(number);
    return nearest;
}

bool pd_is_true(const pd_value *value) {
    return json_is_true(json_of(value));
}

bool pd_is_null(const pd_value *value) {
    return !value || json_is_null(json_of(value));
}

static int put_piece(const char *piece, size_t size, void *text) {
    pd_put(text, piece, size);
    return ((pd_bytes *)text)->failed ? -1 : 0;
}

static bool needs_escapes(const char *text, size_t length) {
    unsigned char found = 0;
    for (const unsigned char *at = (const unsigned char *)text; length--; at++)
        found |= (*at < ' ') | (*at == '"') | (*at == '\\');
    return found;
}

/* As Jansson would, which takes five times as long over the lists of numbers in a large result: it
 * decodes each digit as UTF-8, and searches each list for cycles. */
void pd_print_json(pd_bytes *text, json_t *value) {
    const char *string = json_string_value(value), *key;
    json_t *item;
    size_t index = 0;
    if (string && !needs_escapes(string, json_string_length(value))) {
        pd_put(text, "\"", 1);
        pd_put(text, string, json_string_length(value));
        pd_put(text, "\"", 1);
    } else if (json_is_array(value)) {
        pd_put(text, "[", 1);
        for (; (item = json_array_get(value, index)); index++) {
            pd_put(text, ", ", index ? 2 : 0);
            pd_print_json(text, item);
        }
        pd_put(text, "]", 1);
    } else if (json_is_object(value)) {
        pd_put(text, "{", 1);
        for (void *place = json_object_iter(value); (key = json_object_iter_key(place));
             place = json_object_iter_next(value, place)) {
            assert(!needs_escapes(key, strlen(key))); /* keys are the library's own */
            pd_print(text, "%s\"%s\": ", index++ ? ", " : "", key);
            pd_print_json(text, json_object_iter_value(place));
        }
        pd_put(text, "}", 1);
    } else if (json_is_integer(value)) {
        fmpz_t number = {0};
        fmpz_set_si(number, (slong)json_integer_value(value));
        pd_print_integer(text, "", number);
        fmpz_clear(number);
    } else {
        text->failed |= json_dump_callback(value, put_piece, text, JSON_ENCODE_ANY) != 0;
    }
}

char *pd_json(const pd_value *value) {
    pd_bytes text = {0};
    pd_print_json(&text, (json_t *)value);
    if (text.failed)
        pd_array_clear(&text);
    return text.items;
}

void pd_value_free(pd_value *result) {
    json_decref((json_t *)result);
}

const char *pd_version(void) {
    return PD_VERSION;
}
