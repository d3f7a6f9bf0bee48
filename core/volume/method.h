/* A method of volume: what it is given, what it gives back, and what it can do. */
#pragma once

#include "core/poly/families.h"
#include "core/polytope/facets.h"
#include "core/store/run_files.h"
#include "core/triangulation/backend.h"

typedef struct pd_volume_method pd_volume_method;

typedef struct {
    const pd_volume_method *method;
    bool estimate;
    double race_ends_at; /* by pd_seconds; 0 for never */
    slong
        precision; /* if positive, the volume may be off by 2 to minus this, relative to its size */
    pd_polytope *polytope; /* NULL for a method that needs only the grid */
    uint64_t memory;       /* for what a method remembers; 0 for the default */
    pd_grid grid;          /* set if it comes from a master space */
    uint64_t seed;
    int64_t lifting_range; /* 0 for the default */
    pd_backend *backend;
    pd_run_files *files; /* with its paths and its proof; the method opens them */
    pd_claims *claims;
} pd_volume_task;

/* After PD_INCOMPLETE, the counts are those so far. */
typedef struct {
    const pd_volume_method *method; /* that gave it */
    fmpq volume;                    /* normalized */
    fmpq standard_error;            /* of an estimate */
    fmpz cells;                     /* the simplices that the volume stands for */
    bool has_cells, has_lower_bound;
    bool is_out_of_time; /* its race has ended at the task's time */
    uint64_t host_cells; /* those that a device left to the host */
    double setup_ended;  /* by pd_seconds, or 0 */
} pd_volume_result;

#define PD_NO_ESTIMATE                                                                             \
    "a second of samples does not settle the order of magnitude; without `--estimate`, "           \
    "`--time-limit` gives the value or a lower bound"
#define PD_NO_VOLUME ((pd_volume_result){.volume = {0, 1}, .standard_error = {0, 1}})

typedef pd_status pd_volume_function(pd_arena *arena, const pd_volume_task *task,
                                     pd_volume_result *result, pd_error *error);

struct pd_volume_race;
typedef pd_status pd_race_entry(struct pd_volume_race *race, pd_error *error);

typedef enum {
    PD_LISTS_CELLS = 1 << 0, /* for a file of cells, or a proof by them */
    PD_CHECKPOINTS = 1 << 1,
    PD_ON_DEVICES = 1 << 2,
    PD_ON_RANKS = 1 << 3, /* any other method runs on rank 0 alone */
    PD_IN_FLOATING_POINT = 1 << 4,
    PD_ESTIMATES = 1 << 5,
    PD_ANY_POLYTOPE = 1 << 6,       /* and not just that of a master space */
    PD_TAKES_TUNING = 1 << 7,       /* of the lifting, the width and the instruction set */
    PD_TAKES_INEQUALITIES = 1 << 8, /* any other method gets the vertices */
    PD_PROVES = 1 << 9              /* by faces, unless it lists cells */
} pd_ability;

struct pd_volume_method {
    const char *name;
    unsigned abilities;
    pd_volume_function *run;
    pd_volume_function *estimate; /* with PD_ESTIMATES */
};

void pd_volume_result_clear(void *result);
/* Sets the volume from that of the polytope's own points, which is the sum times the index. */
void pd_set_volume(pd_volume_result *result, const pd_polytope *polytope, const fmpz_t sum,
                   const fmpz_t index);
