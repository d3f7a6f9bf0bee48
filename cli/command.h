/* The command line's side of a command: how it is run. */
#pragma once

#include "api/option_table.h"

#include <stdio.h>

/* The command line, parsed. Flags that the library knows are also in `options`. */
typedef struct {
    const pd_command *command;
    pd_options *options;
    const char **words; /* with room for every argument, and NULL after the last */
    int word_count;
    const char *values[PD_MOST_OPTIONS]; /* by the rows of the table of options */
} invocation;

typedef struct {
    const char *name;
    pd_status (*run)(const invocation *call, pd_value **result, pd_error *error);
} command;

/* The flag's value, "true" for a switch, or NULL if it was not given. */
const char *given(const invocation *call, const char *flag);
bool wants_json(const invocation *call);

/* The whole program. `cluster` is NULL outside MPI. */
pd_status run_polydeg(int count, char **arguments, const pd_cluster *cluster, pd_error *error);
void print_failure(pd_status status, const pd_error *error);
pd_status compute_on_input(const invocation *call, pd_value **result, pd_error *error);
/* From `path`, or else from --master-space. */
pd_status read_problem(const invocation *call, const char *path, pd_problem **problem,
                       pd_error *error);
__attribute__((format(printf, 2, 3))) pd_status usage_error(pd_error *error, const char *format,
                                                            ...);
