/* Runs a command on several inputs in turn, without the GIL. */
#pragma once

#include "python/arrays.h"

/* The name of the capsules that hold results. */
#define RESULT_CAPSULE "polydeg.result"

/* python/polydeg/_core.pyi describes it, as `run`. */
PyObject *run_batch(PyObject *module, PyObject *arguments);
