/* Grows arrays, and appends text to them. */
#include "core/base/array.h"

#include "core/base/decimal.h"

#include <stdarg.h>
#include <stdio.h>

bool pd_grow(void *items_address, size_t *capacity, size_t wanted, size_t size) {
    if (wanted > SIZE_MAX / 4 / size)
        return false;
    size_t grown = wanted + *capacity / 2 + 2;
    void *items;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, grown * size);
    if (!items)
        return false;
    memcpy(items_address, &items, sizeof items);
    *capacity = grown;
    return true;
}

void pd_array_clear(void *array) {
    void *items;
    memcpy(&items, array, sizeof items);
    free(items);
    memset(array, 0, sizeof(pd_words));
}

void pd_integers_clear(void *integers) {
    pd_integers *list = integers;
    for (size_t i = 0; i < list->count; i++)
        fmpz_clear(list->items + i);
    pd_array_clear(list);
}

bool pd_integers_resize(pd_integers *integers, size_t count) {
    while (integers->count > count)
        fmpz_clear(integers->items + --integers->count);
    if (!PD_RESERVE(integers, count - integers->count))
        return false;
    while (integers->count < count)
        fmpz_init(integers->items + integers->count++);
    return true;
}

bool pd_integers_push(pd_integers *integers, const fmpz_t value) {
    if (!PD_RESERVE(integers, 1))
        return false;
    fmpz_init_set(integers->items + integers->count++, value);
    return true;
}

int pd_compare_words(const void *left, const void *right) {
    int32_t a = *(const int32_t *)left;
    int32_t b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

static bool make_room(pd_bytes *bytes, size_t size) {
    bytes->failed = bytes->failed || !PD_RESERVE(bytes, size);
    return !bytes->failed;
}

void pd_put(pd_bytes *bytes, const void *data, size_t size) {
    if (!size || !make_room(bytes, size))
        return;
    memcpy(bytes->items + bytes->count, data, size);
    bytes->count += size;
    bytes->items[bytes->count] = '\0';
}

void pd_print(pd_bytes *bytes, const char *format, ...) {
    for (size_t room = 64; make_room(bytes, room);) {
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(bytes->items + bytes->count, room + 1, format, arguments);
        va_end(arguments);
        if (length < 0) {
            bytes->failed = true;
        } else if ((size_t)length <= room) {
            bytes->count += (size_t)length;
            return;
        }
        room = (size_t)length;
    }
}

void pd_print_integer(pd_bytes *bytes, const char *prefix, const fmpz_t value) {
    pd_put(bytes, prefix, strlen(prefix));
    if (make_room(bytes, pd_decimal_room(value)))
        bytes->count += pd_write_decimal(bytes->items + bytes->count, value);
}

void pd_print_rational(pd_bytes *bytes, const char *prefix, const fmpq_t value) {
    pd_print_integer(bytes, prefix, fmpq_numref(value));
    if (!fmpz_is_one(fmpq_denref(value)))
        pd_print_integer(bytes, "/", fmpq_denref(value));
}

void pd_print_row(pd_bytes *bytes, const char *keyword, const fmpz *values, slong count) {
    pd_print(bytes, "%s", keyword);
    for (slong i = 0; i < count; i++)
        pd_print_integer(bytes, i || *keyword ? " " : "", values + i);
    pd_put(bytes, "\n", 1);
}

double pd_median(double *values, int count) {
    for (int k = 1; k < count; k++)
        for (int at = k; at > 0 && values[at - 1] > values[at]; at--) {
            double larger = values[at - 1];
            values[at - 1] = values[at];
            values[at] = larger;
        }
    return (values[count / 2] + values[(count - 1) / 2]) / 2;
}
