/* Python's lists of numbers as the arrays that the library takes. */
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

/* From a list of equally long lists of `int` and `float`: the columns, and as bytes the
 * significands and the exponents of ten, which are empty for integers. None for any other argument,
 * or if a number does not fit. */
PyObject *pack_rows(PyObject *module, PyObject *rows);
