/* What the core needs of a backend: something that runs a tree of jobs on many workers.
 *
 * A job is a fixed number of words that names a subtree. A worker spends a budget on some jobs and
 * hands back a sum and the subtrees it has not reached. That exchange counts in full or not at
 * all, which makes threads, devices, checkpoints and clusters safe in the same way. */
#pragma once

#include "core/search/sum.h"

#include <stdatomic.h>

typedef struct {
    pd_sum sum;
    uint64_t cells;
    uint64_t steps;      /* of the budget */
    uint64_t host_cells; /* those that a device left to the host */
    pd_words jobs;       /* a stack of what is still to do */
} pd_tally;

typedef struct pd_observer pd_observer;
typedef struct pd_runner pd_runner;

/* Lets a worker wait out other racers' turns with its work in hand. To hand its jobs back and take
 * them up again would cost as much as a short turn. */
typedef struct pd_pauses pd_pauses;
struct pd_pauses {
    uint64_t next; /* the step of the next call */
    bool (*may_go_on)(pd_pauses *pauses);
    /* A long step may also check with this, and if that fails need not keep its jobs. */
    const pd_runner *runner;
};

typedef struct {
    pd_tally tally;
    pd_words found;          /* the cells, if the search asks for them */
    pd_integers volumes;     /* one for each of those */
    pd_bytes bytes;          /* what `commit` needs, in a form that can travel */
    pd_observer *observer;   /* of the cells, if the walk is observed */
    const atomic_bool *halt; /* optional: once set, it ends any budget */
    pd_pauses *pauses;       /* in a race; otherwise NULL */
} pd_outcome;

typedef struct pd_worker pd_worker;
struct pd_worker {
    /* Takes jobs off the outcome's stack, until that is empty or `budget` steps are taken. */
    pd_status (*run)(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error);
    size_t batch_size; /* the jobs that it can work on at once; 0 means 1 */
    bool expendable;   /* if it fails, the other workers go on */
};

typedef struct {
    const char *unit; /* of a step, for progress */
    int job_width;
    int workers;          /* 0 for one on each thread */
    uint64_t most_steps;  /* in one exchange; 0 for no bound */
    double expected;      /* steps in all, if known */
    uint64_t fingerprint; /* of a shared search; a rank with another is refused */
    double pause_after;   /* seconds, after which the run ends well with jobs left; 0 for never */
    double pause_not_before; /* by pd_seconds; puts that pause off */
    uint64_t step_limit;     /* ends it likewise, once the tally has this many steps */
    double shortest_run; /* seconds; workers that need this long to reach their speed get it in a
                            race too */
    bool shared;         /* among the ranks of a cluster; otherwise it is this process's own */

    void *context;
    /* Runs on the worker's thread. The arena lasts as long as the worker. */
    pd_status (*create_worker)(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error);
    /* The rest is optional. A guess at the steps in all, made once the search has run a while. */
    double (*guess)(void *context);
    /* Or a cheap one, made for each report. */
    double (*expect)(void *context, double steps);

    void *sink;
    /* Turns found cells into bytes; runs on the worker's thread. */
    pd_status (*encode)(void *sink, pd_outcome *outcome, pd_error *error);
    /* These two never overlap, and run on rank 0 alone. In a cluster, a commit gets the bytes of
     * any number of outcomes, end to end. */
    pd_status (*commit)(void *sink, const pd_outcome *outcome, pd_error *error);
    pd_status (*save)(void *sink, const pd_tally *state, pd_error *error);
    double save_every; /* seconds */
} pd_search;

struct pd_runner {
    /* Adds to the tally until its jobs are done. If it stops before, the tally is still true. */
    pd_status (*run)(const pd_runner *runner, const pd_search *search, pd_tally *tally,
                     pd_error *error);
    /* Reports on serial work, and returns PD_INCOMPLETE if that is to stop. */
    pd_status (*check)(const pd_runner *runner, const char *unit, double done, double expected,
                       pd_error *error);
    int threads;
    bool in_cluster;
    bool is_helper;       /* a rank other than 0, which only works on what rank 0 hands out */
    uint64_t fingerprint; /* of what all ranks must agree on, besides the problem */
};

static inline int pd_worker_count(const pd_runner *runner, const pd_search *search) {
    return search->workers ? search->workers : runner->threads;
}

/* For serial work that has nothing to report. Without a runner it never stops. */
static inline pd_status pd_check_stop(const pd_runner *runner, pd_error *error) {
    return runner ? runner->check(runner, "steps", 0, 0, error) : PD_OK;
}

/* The same within a loop of short steps, at every so many of them. */
static inline pd_status pd_check_stop_at(const pd_runner *runner, size_t step, pd_error *error) {
    return step % 64 == 63 ? pd_check_stop(runner, error) : PD_OK;
}

void pd_tally_clear(void *tally);
/* These two change the counts, but not the jobs. */
void pd_tally_add(pd_tally *total, const pd_tally *part);
void pd_tally_zero(pd_tally *tally);
void pd_outcome_clear(void *outcome);
void pd_outcome_reset(pd_outcome *outcome);
bool pd_outcome_record(pd_outcome *outcome, const int32_t *cell, int size, const fmpz_t volume);
static inline bool pd_has_budget(const pd_outcome *outcome, uint64_t budget) {
    pd_pauses *pauses = outcome->pauses;
    return outcome->tally.steps < budget &&
           (!pauses || outcome->tally.steps < pauses->next || pauses->may_go_on(pauses)) &&
           !(outcome->halt && atomic_load_explicit(outcome->halt, memory_order_relaxed));
}
/* Once it has budget: for a loop that is too tight to ask at every step. At least 1. */
static inline uint64_t pd_steps_before_asking(const pd_outcome *outcome, uint64_t budget) {
    uint64_t end = outcome->pauses ? FLINT_MIN(budget, outcome->pauses->next) : budget;
    return end > outcome->tally.steps ? end - outcome->tally.steps : 1;
}
/* For checks within a step; NULL outside a race. */
static inline const pd_runner *pd_runner_of(const pd_outcome *outcome) {
    return outcome->pauses ? outcome->pauses->runner : NULL;
}
/* Moves the top job into `job`, unless the stack is empty or the budget is spent. */
bool pd_next_job(pd_outcome *outcome, uint64_t budget, int width, int32_t *job);

/* A parallel loop over 0, ..., count - 1. */
typedef struct {
    const char *unit;
    size_t count;
    void *context;
    size_t local_size; /* each thread gets this many zeroed bytes, */
    pd_status (*prepare)(void *context, pd_arena *arena, void *local,
                         pd_error *error); /* and this call, if set */
    pd_status (*body)(void *context, void *local, size_t index, pd_error *error);
    /* Optional, for a body that takes long: shows a thread the flag that is set when the loop is to
     * stop. */
    void (*show_halt)(void *local, const atomic_bool *halt);
} pd_loop;

pd_status pd_run_loop(const pd_runner *runner, const pd_loop *loop, pd_error *error);
/* Pushes the jobs {first, end} of a range, in pieces that several workers can take. */
bool pd_push_range(pd_words *jobs, int32_t first, int32_t end);
