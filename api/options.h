/* The values of the options. */
#pragma once

#include "api/option_table.h"
#include "backends/hardware.h"
#include "core/io/problem.h"
#include "core/solve/strategy.h"

enum { PD_MIN, PD_MAX };
#define PD_CONVENTION_NAMES "min|max"
#define PD_ARITH_NAMES "exact|f64|f32"
#define PD_CLAIM_NAMES "auto|degree|volume"
enum { PD_CLAIMS_DEGREE = 1, PD_CLAIMS_VOLUME };
#define PD_GLPK_NAMES "all|sample|off"

/* A text is NULL unless it was set to something other than `auto`. */
struct pd_options {
    pd_arena texts;
    bool given[PD_MOST_OPTIONS]; /* by the rows of the table */
    pd_reading reading;          /* also holds the listener for notes */
    pd_listener rays;
    pd_progress_callback progress;
    void *progress_context;
    const pd_cluster *cluster;
    pd_device_pool *pool; /* NULL in the defaults */

    uint64_t threads, seed, skip;
    double time_limit, fit;
    const char *method, *to, *output;
    pd_device_choice devices;
    pd_cpu_tuning tuning;

    uint64_t lifting_range, memory, digits, terms;
    const char *cells, *certificate, *checkpoint;
    double checkpoint_every;
    bool verify, estimate, plain;
    int claim;
    int glpk; /* negative if not set */

    double tolerance; /* negative if not set */
    uint64_t iterations;
    const char *at, *component, *weights;
    int start, convention;
    bool incidence, parametrization, transforms, with_origin, torus, precondition, rays_only,
        with_points, with_cells;
};

const pd_options *pd_options_or_defaults(const pd_options *options);
/* Refuses a method or an output that the command lacks, and notes each option that it ignores. */
pd_status pd_check_options(const pd_options *options, const char *command, pd_error *error);

/* For the value of `method` or `to`. */
static inline bool pd_is_set_to(const char *value, const char *name) {
    return value && strcmp(value, name) == 0;
}
/* A pd_line_callback that adds the line to a pd_bytes, with a zero after it. */
void pd_keep_line(void *bytes, const char *line);
