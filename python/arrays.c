/* Packs rows, with each float as its shortest decimal. */
#include "python/arrays.h"

#include "core/base/array.h"

#include <math.h>

typedef struct {
    PD_ARRAY(int64_t) significands, exponents;
    Py_ssize_t columns;
    bool has_floats;
} packed;

/* Python prints at most 17 digits that count, and perhaps a zero after the point. */
static bool split_float(double value, int64_t *significand, int64_t *exponent) {
    char *text = PyOS_double_to_string(fabs(value), 'r', 0, 0, NULL);
    if (!text)
        return false;
    const char *at = text;
    for (bool is_fraction = false; *at && *at != 'e'; at++) {
        if (*at != '.') {
            *significand = 10 * *significand + (*at - '0');
            *exponent -= is_fraction;
        }
        is_fraction |= *at == '.';
    }
    *exponent += *at ? strtol(at + 1, NULL, 10) : 0;
    *significand *= value < 0 ? -1 : 1;
    PyMem_Free(text);
    return true;
}

static bool pack_number(packed *self, PyObject *number) {
    int64_t significand = 0, exponent = 0;
    if (PyLong_CheckExact(number)) {
        int overflow;
        significand = PyLong_AsLongLongAndOverflow(number, &overflow);
        if (overflow)
            return false;
    } else if (PyFloat_CheckExact(number) && isfinite(PyFloat_AsDouble(number)) &&
               split_float(PyFloat_AsDouble(number), &significand, &exponent)) {
        self->has_floats = true;
    } else {
        return false;
    }
    return PD_PUSH(&self->significands, significand) && PD_PUSH(&self->exponents, exponent);
}

/* A tuple, which no other thread can change; or NULL. */
static PyObject *snapshot(PyObject *items) {
    return PyList_CheckExact(items) || PyTuple_CheckExact(items) ? PySequence_Tuple(items) : NULL;
}

static bool pack_row(packed *self, PyObject *row) {
    PyObject *numbers = snapshot(row);
    if (numbers && !self->columns)
        self->columns = PyTuple_Size(numbers);
    bool fits = numbers && self->columns && self->columns == PyTuple_Size(numbers);
    for (Py_ssize_t k = 0; fits && k < self->columns; k++)
        fits = pack_number(self, PyTuple_GetItem(numbers, k));
    Py_XDECREF(numbers);
    return fits;
}

PyObject *pack_rows(PyObject *module, PyObject *rows) {
    (void)module;
    packed self = {0};
    PyObject *all = snapshot(rows), *reply = NULL;
    bool fits = all && PyTuple_Size(all) > 0;
    for (Py_ssize_t k = 0; fits && k < PyTuple_Size(all); k++)
        fits = pack_row(&self, PyTuple_GetItem(all, k));
    Py_ssize_t bytes = (Py_ssize_t)(self.significands.count * sizeof(int64_t));
    if (fits)
        reply = Py_BuildValue("ny#y#", self.columns, self.significands.items, bytes,
                              self.exponents.items, self.has_floats ? bytes : 0);
    else if (!PyErr_Occurred())
        reply = Py_BuildValue("");
    Py_XDECREF(all);
    pd_array_clear(&self.significands);
    pd_array_clear(&self.exponents);
    return reply;
}
