/* Each thread reads a batch under one lock, checks it, and hands in its balances under another. */
#include "verify/crew.h"

#include "verify/facets.h"
#include "verify/glpk_check.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
    vf_cell_source *source;
    vf_glpk_mode glpk;
    bool glpk_can_check;
    pthread_mutex_t reading, booking;
    vf_ledger ledger;
    _Atomic uint64_t checked;
    atomic_size_t running;
    atomic_bool stop;
} crew;

typedef struct {
    _Alignas(128) crew *shared; /* no two threads write to one cache line */
    pthread_t thread;
    vf_batch batch;
    vf_checker checker;
    vf_glpk_check glpk;
} member;

/* A sample is the first 5,000 cells, and then 256 each time that their number doubles. */
static bool is_for_glpk(vf_glpk_mode mode, uint64_t index) {
    if (mode != VF_GLPK_SAMPLE)
        return mode == VF_GLPK_ALL;
    return index < 5000 || __builtin_ctzll(index) >= 55 - __builtin_clzll(index);
}

static bool ask_glpk(member *self) {
    vf_checker *checker = &self->checker;
    if (!self->shared->glpk_can_check) {
        checker->verdict.glpk_skipped++;
        return true;
    }
    checker->verdict.glpk_cells++;
    vf_cell_points(checker->tree, checker->key, checker->room);
    return vf_glpk_agrees(&checker->verdict, &self->glpk, checker->room, checker->has_tie) ||
           vf_reject_cell(checker, "GLPK finds another optimum");
}

static bool check_batch(member *self) {
    crew *shared = self->shared;
    for (size_t k = 0; k < self->batch.count; k++)
        if (atomic_load_explicit(&shared->stop, memory_order_relaxed) ||
            !vf_check_cell(&self->checker, &self->batch, k) ||
            (is_for_glpk(shared->glpk, self->batch.first + k) && !ask_glpk(self)))
            return false;

    pthread_mutex_lock(&shared->booking);
    bool booked = vf_transfer(&self->checker.verdict, &shared->ledger, &self->checker.ledger);
    pthread_mutex_unlock(&shared->booking);
    shared->checked += self->batch.count;
    return booked;
}

static void *work(void *argument) {
    member *self = argument;
    crew *shared = self->shared;
    self->glpk = (vf_glpk_check){.points = shared->source->tree->points};
    bool holds = vf_checker_init(&self->checker, shared->source->tree), ended = false;
    while (holds && (holds = check_batch(self)) && !ended) {
        pthread_mutex_lock(&shared->reading);
        ended = shared->source->ended;
        self->batch.count = 0;
        holds = !shared->stop && (ended || vf_read_batch(shared->source, &self->batch));
        if (!holds) /* before another thread can read on behind the damage */
            shared->stop = true;
        pthread_mutex_unlock(&shared->reading);
    }

    if (!holds)
        shared->stop = true;
    vf_glpk_check_clear(&self->glpk);
    shared->running--;
    return NULL;
}

/* Returns VF_VERIFIED if all threads could start and were left to finish. */
static vf_outcome run_members(const vf_request *request, crew *shared, member *members,
                              size_t threads) {
    vf_outcome outcome = VF_VERIFIED;
    size_t started = 0;
    for (; started < threads; started++) {
        members[started].shared = shared;
        shared->running++;
        if (pthread_create(&members[started].thread, NULL, work, members + started) != 0) {
            shared->running--;
            shared->stop = true;
            outcome = VF_FAILED;
            break;
        }
    }

    for (long pause = 50000; shared->running; pause += pause < 4000000 ? pause / 8 : 0) {
        nanosleep(&(struct timespec){0, pause}, NULL);
        if (request->progress && request->progress(request->context, (double)shared->checked)) {
            outcome = VF_STOPPED;
            shared->stop = true;
        }
    }
    while (started)
        pthread_join(members[--started].thread, NULL);
    return outcome;
}

static bool check_balances(vf_verdict *verdict, const crew *shared, uint64_t roots) {
    const vf_ledger *ledger = &shared->ledger;
    if (roots != 1)
        return vf_reject(verdict, "completeness: the cell that holds q is %s",
                         roots ? "listed twice" : "not listed");
    for (size_t slot = 0; slot < ledger->slot_count; slot++) {
        if (!ledger->balances[slot])
            continue;
        char name[200];
        vf_name_cell(shared->source->tree, ledger->keys + slot * ledger->shape.words,
                     shared->source->key, name);
        return vf_reject(
            verdict,
            ledger->balances[slot] > 0
                ? "completeness: a cell (%s) is not listed, or its parent is listed twice"
                : "completeness: a cell (%s) is listed twice, or its parent is not listed",
            name);
    }
    return true;
}

static bool check_all(crew *shared, vf_tree *tree, member *members, size_t threads) {
    vf_cell_source *source = shared->source;
    vf_verdict *verdict = source->reader->verdict;
    if (!vf_read_batch(source, &members->batch))
        return false;
    if (verdict->empty)
        return true;
    if (source->reader->version == 1 && !vf_centre_tree(verdict, tree, members->batch.keys))
        return false;

    vf_outcome outcome =
        run_members(source->reader->request, shared, members, source->ended ? 1 : threads);
    if (outcome != VF_VERIFIED) {
        vf_reject(verdict, outcome == VF_FAILED ? "cannot start a thread" : "stopped");
        verdict->outcome = outcome;
        return false;
    }

    uint64_t roots = 0, earliest = UINT64_MAX;
    for (const member *each = members; each < members + threads; each++) {
        const vf_verdict *own = &each->checker.verdict;
        roots += each->checker.roots;
        verdict->glpk_cells += own->glpk_cells;
        verdict->glpk_skipped += own->glpk_skipped;
        if (own->outcome != VF_VERIFIED && each->checker.number <= earliest) {
            earliest = each->checker.number;
            verdict->outcome = own->outcome;
            (void)snprintf(verdict->reason, sizeof verdict->reason, "%s", own->reason);
        }
    }
    return verdict->outcome == VF_VERIFIED && shared->checked == verdict->cells &&
           check_balances(verdict, shared, roots);
}

bool vf_check_cells(vf_cell_source *source, vf_tree *tree) {
    const vf_request *request = source->reader->request;
    crew shared = {source,
                   request->glpk,
                   tree->points && vf_glpk_can_check(tree->points),
                   PTHREAD_MUTEX_INITIALIZER,
                   PTHREAD_MUTEX_INITIALIZER,
                   {tree->shape, .salt = 2}};
    bool allows_threads = request->glpk == VF_GLPK_OFF || vf_glpk_allows_threads();
    size_t threads = request->threads > 1 && allows_threads ? (size_t)request->threads : 1;
    member *members = aligned_alloc(_Alignof(member), threads * sizeof *members);
    if (!members)
        return vf_no_memory(source->reader->verdict);
    for (size_t k = 0; k < threads; k++)
        members[k] = (member){0};

    bool holds = check_all(&shared, tree, members, threads);
    for (size_t k = 0; k < threads; k++) {
        vf_batch_clear(&members[k].batch);
        vf_checker_clear(&members[k].checker);
    }
    free(members);
    vf_ledger_clear(&shared.ledger);
    return holds;
}
