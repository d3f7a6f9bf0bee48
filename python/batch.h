/* Runs a command on several inputs in turn, without the GIL. */
#pragma once

#include "python/arrays.h"

/* The names of the capsules that hold a result, and the options that keep devices open. */
#define RESULT_CAPSULE "polydeg.result"
#define DEVICES_CAPSULE "polydeg.devices"

/* python/polydeg/_core.pyi describes it, as `run`. */
PyObject *run_batch(PyObject *module, PyObject *arguments);
