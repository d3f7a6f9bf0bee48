/* The tropical homotopy as a tree: each mixed cell follows t until a point sinks to it, and gives
 * way to at most two others. Where two cells would merge, one of them ends instead. */
#include "core/base/vector.h"
#include "core/mixed/regeneration.h"

enum { MOST_DEPTH = 128 };

typedef struct {
    pd_regeneration plan;
    const pd_search *search;
} homotopy;

typedef struct {
    pd_worker worker;
    const homotopy *shared;
    pd_mixed_tools tools;
    pd_arena *arena;
    pd_mixed_cell stack[MOST_DEPTH + 1]; /* each made when it is first needed */
    int kept;                            /* its cells that are still jobs */
    int32_t *job, *sorted;
} follower;

static bool make_room(follower *self, int depth) {
    size_t n = (size_t)self->shared->plan.n;
    if (!self->stack[depth].job)
        self->stack[depth] = (pd_mixed_cell){PD_NEW(self->arena, int32_t, 2 * n + 1),
                                             pd_arena_integers(self->arena, 1),
                                             pd_arena_integers(self->arena, n * n)};
    return !self->arena->failed;
}

static bool count_cell(follower *self, const pd_mixed_cell *cell, pd_outcome *outcome) {
    int size = 2 * self->shared->plan.n;
    pd_add_constant(&outcome->tally.sum, cell->determinant);
    outcome->tally.cells++;
    if (!self->shared->search->encode && !self->shared->search->commit)
        return true;
    memcpy(self->sorted, cell->job + 1, (size_t)size * sizeof(int32_t));
    qsort(self->sorted, (size_t)size, sizeof(int32_t), pd_compare_words);
    return pd_outcome_record(outcome, self->sorted, size, cell->determinant);
}

/* Grows the next support's simplex, and with it that edge. */
static void start_next_level(const pd_regeneration *plan, pd_mixed_cell *cell) {
    slong n = plan->n, edge = plan->order[++cell->job[0]];
    for (slong k = 0; k < n; k++)
        if (k != edge)
            pd_combine(cell->inverse + k * n, plan->scales + edge, cell->inverse + k * n,
                       &(fmpz){0}, cell->inverse + k * n, NULL, n);
    fmpz_mul(cell->determinant, cell->determinant, plan->scales + edge);
}

/* Seen along the other edges, the support's edge runs from 0 to D, and the point lands at `place`.
 * Inside, it splits the edge. Outside, it merges two edges, and the point order picks one to go on.
 * Returns the change in the height of the stack. */
static int give_way(follower *self, pd_mixed_cell *cell, int point) {
    pd_mixed_tools *tools = &self->tools;
    pd_locate(tools, cell, point);
    int edge = tools->plan->support_of[point];
    int past_start = pd_sign(tools->along + edge);
    int past_end = fmpz_cmp(tools->along + edge, cell->determinant);
    bool new_end = past_start > 0 && (past_end <= 0 || point > cell->job[1 + 2 * edge]);
    bool new_start = past_end < 0 && (past_start >= 0 || point > cell->job[2 + 2 * edge]);

    if (new_end)
        pd_replace_end(tools, cell, cell + new_start, point, 1);
    if (new_start)
        pd_replace_end(tools, cell, cell, point, 0);
    return new_end + new_start - 1;
}

/* The cell at this place of the stack, and all that come from it. */
static pd_status follow(follower *self, int base, uint64_t budget, pd_outcome *outcome,
                        pd_error *error) {
    const pd_regeneration *plan = &self->shared->plan;
    int top = base;
    for (; top >= base && top < MOST_DEPTH && pd_has_budget(outcome, budget);
         outcome->tally.steps++) {
        pd_mixed_cell *cell = self->stack + top;
        int point = pd_next_event(&self->tools, cell, pd_runner_of(outcome), error);
        if (point == PD_STOPPED)
            return PD_INCOMPLETE;
        int edge = plan->order[cell->job[0]];
        if (point >= 0) {
            PD_ALLOCATED(make_room(self, top + 1), error);
            top += give_way(self, cell, point);
        } else if (cell->job[1 + 2 * edge] >= plan->own_count ||
                   cell->job[2 + 2 * edge] >= plan->own_count) {
            top--; /* it leaves for infinity with the simplex */
        } else if (cell->job[0] + 1 < plan->n) {
            start_next_level(plan, cell);
        } else {
            PD_ALLOCATED(count_cell(self, cell, outcome), error);
            top--;
        }
    }

    self->kept = top + 1;
    for (int k = base; k <= top; k++)
        PD_ALLOCATED(PD_APPEND(&outcome->tally.jobs, self->stack[k].job, 2 * plan->n + 1), error);
    return PD_OK;
}

static pd_status run(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    follower *self = (follower *)worker;
    int width = 2 * self->shared->plan.n + 1;
    while (pd_next_job(outcome, budget, width, self->job)) {
        /* A job that it has just handed back mostly comes again, and then needs no inversion. */
        int base = self->kept - 1;
        if (base < 0 || base >= MOST_DEPTH ||
            memcmp(self->job, self->stack[base].job, (size_t)width * sizeof *self->job) != 0) {
            base = 0;
            memcpy(self->stack->job, self->job, (size_t)width * sizeof *self->job);
            pd_invert_edges(&self->tools, self->stack);
        }
        PD_TRY(follow(self, base, budget, outcome, error));
    }
    return PD_OK;
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    (void)index;
    follower *self = PD_NEW(arena, follower, 1);
    PD_ARENA_OK(arena, error);

    self->worker.run = run;
    self->shared = context;
    size_t n = (size_t)self->shared->plan.n;
    self->job = PD_NEW(arena, int32_t, 2 * n + 1);
    self->sorted = PD_NEW(arena, int32_t, 2 * n);
    pd_mixed_tools_init(arena, &self->shared->plan, &self->tools);

    self->arena = arena;
    PD_ALLOCATED(make_room(self, 0), error);
    *worker = &self->worker;
    return PD_OK;
}

pd_status pd_mixed_homotopy(pd_arena *arena, const pd_runner *runner,
                            const pd_mixed_problem *problem, pd_search *search, pd_tally *tally,
                            pd_error *error) {
    homotopy *shared = PD_NEW(arena, homotopy, 1);
    PD_ARENA_OK(arena, error);
    shared->search = search;
    PD_TRY(pd_plan_regeneration(arena, problem, &shared->plan, error));
    PD_TRY(pd_check_stop(runner, error));
    *search = (pd_search){.unit = "pivots",
                          .job_width = 2 * problem->dimension + 1,
                          .context = shared,
                          .create_worker = create_worker};
    PD_ALLOCATED(PD_PUSH(&tally->jobs, 0), error);

    for (int support = 0; support < problem->dimension; support++)
        PD_ALLOCATED(PD_PUSH(&tally->jobs, pd_corner(&shared->plan, support, 0)) &&
                         PD_PUSH(&tally->jobs, pd_corner(&shared->plan, support, support + 1)),
                     error);
    return PD_OK;
}
