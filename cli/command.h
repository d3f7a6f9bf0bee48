/* A command of polydeg: its help, its flags, what it computes, and how it prints. */
#pragma once

#include <polydeg/polydeg.h>

#include <stdio.h>

enum { MOST_WORDS = 256 };

/* The command line, parsed. Flags that the library knows are in `options`. */
typedef struct {
    const struct command *command;
    pd_options *options;
    const char *words[MOST_WORDS];
    int word_count;
    const char *master_space, *input, *out, *to, *backend, *device, *threads, *seed;
    bool json, quick, help, rays_only, reading_flags;
} invocation;

typedef struct command {
    const char *name, *operands, *summary, *example;
    const char *flags;             /* each between spaces */
    const char *methods, *formats; /* its values of --method and --to */
    pd_computation *compute;       /* on the one input, unless `run` is set */
    pd_status (*run)(const invocation *call, pd_value **result, pd_error *error);
    void (*print)(const pd_value *result);
    bool shared; /* under MPI, every rank takes part */
} command;

#define COMMANDS(X)                                                                                \
    X(structure)                                                                                   \
    X(degree)                                                                                      \
    X(volume)                                                                                      \
    X(snf)                                                                                         \
    X(verify)                                                                                      \
    X(witness)                                                                                     \
    X(mixed_volume)                                                                                \
    X(solve) X(prevariety) X(precondition) X(multiplicity) X(generate) X(devices) X(bench) X(report)
#define DECLARE_COMMAND(name) extern const command name##_command;
COMMANDS(DECLARE_COMMAND)

extern const command *const commands[]; /* ends in NULL */

#define DUAL_SPACE_METHODS "auto|macaulay|closedness"
#define INPUT_FLAGS " master-space gradient format decimal transpose rhs "
#define COMMON_FLAGS " json threads seed help version "
#define CELL_FLAGS                                                                                 \
    " method backend device device-threads cells certificate verify glpk checkpoint "              \
    "checkpoint-every time-limit estimate arith gpu-after device-lanes vectors width "             \
    "lifting-range "

/* The whole program. `cluster` is NULL outside MPI. */
pd_status run_polydeg(int count, char **arguments, const pd_cluster *cluster, pd_error *error);
void print_failure(pd_status status, const pd_error *error);
pd_status compute_on_input(const invocation *call, pd_value **result, pd_error *error);
/* From `path`, or else from --master-space. */
pd_status read_problem(const invocation *call, const char *path, pd_problem **problem,
                       pd_error *error);
__attribute__((format(printf, 2, 3))) pd_status usage_error(pd_error *error, const char *format,
                                                            ...);
