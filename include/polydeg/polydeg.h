/* polydeg: exact degrees of binomial systems, volumes of polytopes, and their relatives.
 *
 * Read a problem, run a computation on it, and look into the result. Results are trees with the
 * keys that `polydeg COMMAND --json` prints, and options have the names of the command's flags.
 * The library keeps no state of its own, and threads may share problems and options. */
#ifndef POLYDEG_POLYDEG_H
#define POLYDEG_POLYDEG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of this header. pd_version gives that of the library which is running. */
#define PD_VERSION_MAJOR 1
#define PD_VERSION_MINOR 1
#define PD_VERSION_PATCH 0
#define PD_VERSION_NUMBER (PD_VERSION_MAJOR * 10000 + PD_VERSION_MINOR * 100 + PD_VERSION_PATCH)

#define PD_API __attribute__((visibility("default")))

/* The values are the command's exit codes. */
typedef enum pd_status {
    PD_OK = 0,
    PD_REJECTED = 1,  /* a check failed */
    PD_BAD_INPUT = 2, /* wrong usage or bad input */
    PD_FAILED = 3,    /* a backend, memory or a file failed */
    PD_INCOMPLETE = 4 /* stopped early, or paths were lost */
} pd_status;

/* Filled in whenever a function returns anything but PD_OK. May be NULL. */
typedef struct pd_error {
    char message[1024];
} pd_error;

typedef struct pd_options pd_options;
typedef struct pd_problem pd_problem;
typedef struct pd_value pd_value;

PD_API const char *pd_version(void);

/* ---- Options. Every function takes NULL for the defaults. ---- */

/* NULL when memory runs out. */
PD_API pd_options *pd_options_new(void);
PD_API void pd_options_free(pd_options *options);
/* `name` is a flag without its dashes, such as "threads". A switch takes "true" or "false". */
PD_API pd_status pd_options_set(pd_options *options, const char *name, const char *value,
                                pd_error *error);
/* Devices that a call opens stay open for later calls with the same options, until those are freed.
 * This makes `options` use the devices of `other`, which then stay open until both are freed. */
PD_API void pd_options_share_devices(pd_options *options, const pd_options *other);

typedef struct pd_progress {
    const char *unit; /* what is being counted, such as "cells" */
    double done;
    double expected; /* an estimate of the total, or 0 */
    double rate;     /* units a second */
    double seconds;
} pd_progress;

/* Called many times a second during long work, on the caller's thread. Returning true stops the
 * work with PD_INCOMPLETE. */
typedef bool (*pd_progress_callback)(void *context, const pd_progress *progress);
/* Receives one line. Calls never overlap, but may come from any thread. */
typedef void (*pd_line_callback)(void *context, const char *line);

PD_API void pd_options_on_progress(pd_options *options, pd_progress_callback callback,
                                   void *context);
/* Warnings and hints. */
PD_API void pd_options_on_note(pd_options *options, pd_line_callback callback, void *context);
/* Each ray of a prevariety, as soon as it is found. */
PD_API void pd_options_on_ray(pd_options *options, pd_line_callback callback, void *context);

/* Messages between processes that all make the same call. Rank 0 gets the result, and the others
 * get NULL. Both functions must be thread-safe, and return false on failure. If the call fails on
 * one rank, the others may wait for it until their `receive` fails. */
typedef struct pd_cluster {
    int rank, size;
    void *context;
    /* Should not wait for the receiver. Rank 0 also sends to itself. */
    bool (*send)(void *context, int rank, int channel, const void *data, size_t size);
    /* Does not wait. A negative *rank and *channel match any, and are replaced. Leaves *data NULL
     * if nothing has come, and otherwise points it at memory from malloc. */
    bool (*receive)(void *context, int *rank, int *channel, void **data, size_t *size);
} pd_cluster;

PD_API void pd_options_set_cluster(pd_options *options, const pd_cluster *cluster);

/* ---- Problems ---- */

/* The path "-" is standard input. */
PD_API pd_status pd_problem_read(const char *path, const pd_options *options, pd_problem **problem,
                                 pd_error *error);
PD_API pd_status pd_problem_parse(const char *text, size_t size, const pd_options *options,
                                  pd_problem **problem, pd_error *error);
/* A matrix, row after row. It means what a file of its numbers would, under the same options. */
PD_API pd_status pd_problem_from_integers(const int64_t *entries, size_t rows, size_t columns,
                                          const pd_options *options, pd_problem **problem,
                                          pd_error *error);
PD_API pd_status pd_problem_from_fractions(const int64_t *numerators, const int64_t *denominators,
                                           size_t rows, size_t columns, const pd_options *options,
                                           pd_problem **problem, pd_error *error);
/* Each entry is its significand times 10 to its exponent, which is within 100000 of 0. */
PD_API pd_status pd_problem_from_decimals(const int64_t *significands, const int64_t *exponents,
                                          size_t rows, size_t columns, const pd_options *options,
                                          pd_problem **problem, pd_error *error);
/* Each double is taken at its exact binary value, so 0.1 is not quite 1/10. */
PD_API pd_status pd_problem_from_doubles(const double *entries, size_t rows, size_t columns,
                                         const pd_options *options, pd_problem **problem,
                                         pd_error *error);
/* A member of a family, such as ("master-space", "3x4") or ("cyclic", "7"). */
PD_API pd_status pd_problem_generate(const char *family, const char *size, pd_problem **problem,
                                     pd_error *error);
PD_API void pd_problem_free(pd_problem *problem);

/* ---- Computations. Free *result after any status: with PD_REJECTED and PD_INCOMPLETE it may
 * hold what is known, and after the other failures it is NULL. ---- */

typedef pd_status pd_computation(const pd_problem *problem, const pd_options *options,
                                 pd_value **result, pd_error *error);

PD_API pd_computation pd_structure, pd_degree, pd_components, pd_volume, pd_hull, pd_ehrhart,
    pd_hilbert, pd_snf, pd_witness, pd_mixed_volume, pd_solve, pd_prevariety, pd_precondition,
    pd_multiplicity;
/* The problem itself under the key "text", in the format of the option "to". */
PD_API pd_computation pd_write;
/* The computation of the command with this name, such as "mixed-volume". */
PD_API pd_status pd_run(const char *command, const pd_problem *problem, const pd_options *options,
                        pd_value **result, pd_error *error);

/* Runs a command on every entry of the lists in these files, as `--each` does, and hands over one
 * line for each, in their order: a row with tabs, or a JSON object. Returns the highest status of
 * any entry. The option "skip" names the first. */
PD_API pd_status pd_each(const char *command, const char *const *paths, size_t count, bool as_json,
                         const pd_options *options, pd_line_callback callback, void *context,
                         pd_error *error);

/* With a problem, also checks that the certificate is about it. */
PD_API pd_status pd_verify(const char *certificate_path, const pd_problem *problem,
                           const pd_options *options, pd_value **result, pd_error *error);
PD_API pd_status pd_devices(pd_value **result, pd_error *error);

/* ---- Results. A missing value is NULL, which every reader takes. ---- */

typedef enum pd_type {
    PD_TYPE_NULL, /* also a missing value */
    PD_TYPE_BOOLEAN,
    PD_TYPE_NUMBER,
    PD_TYPE_TEXT,
    PD_TYPE_LIST,
    PD_TYPE_OBJECT
} pd_type;

PD_API pd_type pd_type_of(const pd_value *value);
/* An object's keys, in the order of its JSON. NULL past the last. */
PD_API const char *pd_key_at(const pd_value *object, size_t index);
PD_API const pd_value *pd_get(const pd_value *object, const char *key);
PD_API const pd_value *pd_at(const pd_value *list, size_t index);
PD_API size_t pd_size(const pd_value *list);
/* NULL unless the value is a string, as exact values that can grow are. */
PD_API const char *pd_text(const pd_value *value);
/* Of a string that holds a number, such as "5/8", the nearest double. Of any other value, 0. */
PD_API double pd_number(const pd_value *value);
PD_API bool pd_is_true(const pd_value *value);
PD_API bool pd_is_null(const pd_value *value);
/* From malloc, or NULL when memory runs out. */
PD_API char *pd_json(const pd_value *value);
/* The result as that command prints it for people, without the line "read as". From malloc too. */
PD_API char *pd_summary(const char *command, const pd_value *result);
PD_API void pd_value_free(pd_value *result);

#ifdef __cplusplus
}
#endif

#endif
