/* Each thread reads a batch under one lock, checks it, and hands in its balances under another. */
#include "verify/cells/proof.h"

#include "verify/cells/glpk_check.h"
#include "verify/fast/cell.h"
#include "verify/threads.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct {
    vf_cell_source *source;
    vf_glpk_mode glpk;
    bool glpk_can_check, is_plain;
    pthread_mutex_t reading, balancing;
    vf_balances balances;
    vf_progress progress;
} cell_proof;

typedef struct {
    _Alignas(128) cell_proof *shared; /* no two threads write to one cache line */
    vf_batch batch;
    vf_fast_checker checker;
    vf_glpk_check glpk;
} worker;

/* A sample is the first 5,000 cells, and then 256 each time that their number doubles. */
static bool is_for_glpk(vf_glpk_mode mode, uint64_t index) {
    if (mode != VF_GLPK_SAMPLE)
        return mode == VF_GLPK_ALL;
    return index < 5000 || __builtin_ctzll(index) >= 55 - __builtin_clzll(index);
}

static bool ask_glpk(worker *self) {
    vf_checker *checker = &self->checker.plain;
    if (!self->shared->glpk_can_check) {
        checker->verdict.glpk_skipped++;
        return true;
    }
    checker->verdict.glpk_cells++;
    vf_cell_points(checker->tree, checker->key, checker->room);
    return vf_glpk_agrees(&checker->verdict, &self->glpk, checker->room, checker->has_tie) ||
           vf_reject_cell(checker, "GLPK finds another optimum");
}

static bool check_batch(worker *self) {
    cell_proof *shared = self->shared;
    for (size_t k = 0; k < self->batch.count; k++)
        if (atomic_load_explicit(&shared->progress.stop, memory_order_relaxed) ||
            !(shared->is_plain ? vf_check_cell(&self->checker.plain, &self->batch, k)
                               : vf_check_cell_quickly(&self->checker, &self->batch, k)) ||
            (is_for_glpk(shared->glpk, self->batch.first + k) && !ask_glpk(self)))
            return false;

    pthread_mutex_lock(&shared->balancing);
    bool fits =
        vf_transfer(&self->checker.plain.verdict, &shared->balances, &self->checker.plain.balances);
    pthread_mutex_unlock(&shared->balancing);
    shared->progress.checked += self->batch.count;
    return fits;
}

static void work(void *argument) {
    worker *self = argument;
    cell_proof *shared = self->shared;
    self->glpk = (vf_glpk_check){.points = shared->source->tree->points};
    bool holds = vf_checker_init(&self->checker.plain, shared->source->tree) &&
                 (shared->is_plain || vf_fast_checker_init(&self->checker));
    bool ended = false;
    while (holds && (holds = check_batch(self)) && !ended) {
        pthread_mutex_lock(&shared->reading);
        ended = shared->source->ended;
        self->batch.count = 0;
        holds = !shared->progress.stop && (ended || vf_read_batch(shared->source, &self->batch));
        if (!holds) /* before another thread can read on behind the damage */
            shared->progress.stop = true;
        pthread_mutex_unlock(&shared->reading);
    }

    if (!holds)
        shared->progress.stop = true;
    vf_glpk_check_clear(&self->glpk);
}

static bool check_balances(vf_verdict *verdict, const cell_proof *shared, uint64_t roots) {
    const vf_balances *balances = &shared->balances;
    if (roots != 1)
        return vf_reject(verdict, "completeness: the cell that holds q is %s",
                         roots ? "listed twice" : "not listed");
    for (size_t slot = 0; slot < balances->slot_count; slot++) {
        if (!balances->amounts[slot])
            continue;
        char name[200];
        vf_name_cell(shared->source->tree, balances->keys + slot * balances->shape.words,
                     shared->source->key, name);
        return vf_reject(
            verdict,
            balances->amounts[slot] > 0
                ? "completeness: a cell (%s) is not listed, or its parent is listed twice"
                : "completeness: a cell (%s) is listed twice, or its parent is not listed",
            name);
    }
    return true;
}

static bool check_all(cell_proof *shared, vf_tree *tree, worker *workers, size_t threads) {
    vf_cell_source *source = shared->source;
    vf_verdict *verdict = source->reader->verdict;
    if (!vf_read_batch(source, &workers->batch))
        return false;
    if (verdict->empty)
        return true;
    if (source->reader->version == 1 && !vf_centre_tree(verdict, tree, workers->batch.keys))
        return false;

    if (!vf_run_threads(source->reader, &shared->progress, work, workers,
                        source->ended ? 1 : threads, sizeof *workers))
        return false;

    uint64_t roots = 0, earliest = UINT64_MAX;
    for (const worker *each = workers; each < workers + threads; each++) {
        const vf_verdict *own = &each->checker.plain.verdict;
        roots += each->checker.plain.roots;
        verdict->glpk_cells += own->glpk_cells;
        verdict->glpk_skipped += own->glpk_skipped;
        if (own->outcome != VF_VERIFIED && each->checker.plain.number <= earliest) {
            earliest = each->checker.plain.number;
            vf_adopt(verdict, own);
        }
    }
    return verdict->outcome == VF_VERIFIED && shared->progress.checked == verdict->cells &&
           check_balances(verdict, shared, roots);
}

bool vf_check_cells(vf_cell_source *source, vf_tree *tree) {
    const vf_request *request = source->reader->request;
    cell_proof shared = {source,
                         request->glpk,
                         tree->points && vf_glpk_can_check(tree->points),
                         request->plain,
                         PTHREAD_MUTEX_INITIALIZER,
                         PTHREAD_MUTEX_INITIALIZER,
                         {tree->shape, .salt = 2},
                         {"cells checked"}};
    bool allows_threads = request->glpk == VF_GLPK_OFF || vf_glpk_allows_threads();
    size_t threads = request->threads > 1 && allows_threads ? (size_t)request->threads : 1;
    worker *workers = aligned_alloc(_Alignof(worker), threads * sizeof *workers);
    if (!workers)
        return vf_no_memory(source->reader->verdict);
    for (size_t k = 0; k < threads; k++)
        workers[k] = (worker){&shared};

    bool holds = check_all(&shared, tree, workers, threads);
    for (size_t k = 0; k < threads; k++) {
        vf_batch_clear(&workers[k].batch);
        vf_checker_clear(&workers[k].checker.plain);
        vf_fast_checker_clear(&workers[k].checker);
    }
    free(workers);
    vf_balances_clear(&shared.balances);
    return holds;
}
