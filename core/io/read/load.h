/* From the bytes of a file to a problem. */
#pragma once

#include "core/io/problem.h"

/* In a comment of what `precondition` writes, before the number. */
#define PD_ROUNDING_REMARK "in floating point, at the tolerance "

/* The name is for messages, and its extension is a hint at the format. */
pd_status pd_load(const char *name, const char *bytes, size_t size, const pd_reading *reading,
                  pd_problem **problem, pd_error *error);

/* A matrix in the caller's memory. */
typedef struct pd_array_input pd_array_input;
struct pd_array_input {
    size_t rows, columns;
    const void *entries;
    const int64_t *scales; /* denominators or exponents, if `get` needs them */
    /* False if the entry is no finite number. */
    bool (*get)(const pd_array_input *array, size_t index, fmpq_t entry);
};

pd_status pd_load_array(const pd_array_input *array, const pd_reading *reading,
                        pd_problem **problem, pd_error *error);
