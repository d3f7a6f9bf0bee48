/* A mixed cell is a lower facet of the Cayley configuration with the right number of points of each
 * support. The search grows a lower face point by point. Phase two of the simplex method, from the
 * parent's basis, tells which points can still join; one that cannot is out for the whole subtree.
 * Between supports, the next is the one with the fewest points left. */
#include "core/lattice/span.h"
#include "core/mixed/mixed.h"
#include "core/triangulation/dictionary.h"

typedef struct {
    const pd_mixed_problem *problem;
    const pd_search *search;
    pd_labels labels;
    pd_dictionary root;
    int *support_of;
} cayley;

typedef struct {
    pd_worker worker;
    const cayley *shared;
    int size, count;
    pd_ties ties;
    pd_arena *arena;
    pd_dictionary *dictionaries; /* one for each depth, made when that is first reached */
    bool *possible;              /* likewise: the points that are not ruled out */
    bool *marked, *seen;
    int *missing;  /* points that each support still owes */
    int32_t *face; /* a job: the points in the order chosen, and then -1 */
    int32_t *sorted;
    uint64_t budget;
    pd_outcome *outcome;
    pd_status status; /* of the last check */
    pd_error *error;
} searcher;

static bool make_room(searcher *self, int depth) {
    if (!self->dictionaries[depth].size)
        pd_dictionary_init(self->arena, self->dictionaries + depth, self->size,
                           self->shared->root.rows);
    return !self->arena->failed;
}

/* Tests the support's possible points, and counts those that stay. Stops early at `enough`. */
static int count_extensions(searcher *self, int depth, int support, int enough) {
    const int *first = self->shared->problem->first;
    bool *possible = self->possible + (size_t)depth * (size_t)self->count;
    int count = 0;
    for (int point = first[support]; point < first[support + 1] && count < enough; point++) {
        if (possible[point] && !self->seen[point]) {
            if (self->status == PD_OK)
                self->status = pd_check_stop(pd_runner_of(self->outcome), self->error);
            possible[point] = self->status == PD_OK &&
                              pd_dictionary_extend(self->dictionaries + depth, &self->ties,
                                                   self->marked, point, self->seen);
        }
        count += possible[point];
    }
    return count;
}

/* The support to take a point from, with all its points tested, or -1 if the face is a dead end. */
static int choose_support(searcher *self, int depth) {
    memset(self->seen, 0, (size_t)self->count);
    for (int k = 0; k < self->size; k++)
        self->seen[self->dictionaries[depth].basis[k]] = true;
    int open = depth ? self->shared->support_of[self->face[depth - 1]] : -1;
    int best = -1;
    int fewest = INT32_MAX;
    bool continuing = open >= 0 && self->missing[open];

    for (int support = 0; support < self->shared->problem->count; support++) {
        if (!self->missing[support] || (continuing && support != open))
            continue;
        int spare =
            count_extensions(self, depth, support,
                             fewest == INT32_MAX ? fewest : fewest + self->missing[support]) -
            self->missing[support];
        if (spare < 0)
            return -1;
        if (spare < fewest) {
            fewest = spare;
            best = support;
        }
    }
    return best;
}

/* Adds a point to the face at `depth`. Within a support points ascend, so none is found twice. */
static bool descend(searcher *self, int depth, int32_t point) {
    int support = self->shared->support_of[point];
    bool *possible = self->possible + (size_t)(depth + 1) * (size_t)self->count;
    memcpy(possible, possible - self->count, (size_t)self->count);
    for (int earlier = self->shared->problem->first[support]; earlier <= point; earlier++)
        possible[earlier] = false;
    pd_dictionary_copy(self->dictionaries + depth + 1, self->dictionaries + depth);

    bool lower = pd_dictionary_extend(self->dictionaries + depth + 1, &self->ties, self->marked,
                                      point, NULL);
    self->marked[point] = true;
    self->missing[support]--;
    return lower;
}

static bool count_cell(searcher *self) {
    pd_tally *tally = &self->outcome->tally;
    const fmpz *volume = self->dictionaries[self->size].determinant;
    pd_add_constant(&tally->sum, volume);
    tally->cells++;
    if (!self->shared->search->encode && !self->shared->search->commit)
        return true;
    memcpy(self->sorted, self->face, (size_t)self->size * sizeof(int32_t));
    qsort(self->sorted, (size_t)self->size, sizeof(int32_t), pd_compare_words);
    return pd_outcome_record(self->outcome, self->sorted, self->size, volume);
}

static bool explore(searcher *self, int depth) {
    const int *first = self->shared->problem->first;
    self->outcome->tally.steps++;
    if (depth == self->size)
        return count_cell(self);

    int support = choose_support(self, depth);
    bool fits = self->status == PD_OK && make_room(self, depth + 1);
    for (int32_t point = support < 0 ? 0 : first[support];
         fits && support >= 0 && point < first[support + 1]; point++) {
        if (!self->possible[(size_t)depth * (size_t)self->count + (size_t)point])
            continue;
        self->face[depth] = point;
        if (!pd_has_budget(self->outcome, self->budget)) {
            fits = PD_APPEND(&self->outcome->tally.jobs, self->face, self->size);
            continue;
        }
        fits = !descend(self, depth, point) || explore(self, depth + 1);
        self->marked[point] = false;
        self->missing[support]++;
    }
    self->face[depth] = -1;
    return fits;
}

static pd_status run(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    searcher *self = (searcher *)worker;
    const pd_mixed_problem *problem = self->shared->problem;
    self->budget = budget;
    self->outcome = outcome;
    self->error = error;
    while (pd_next_job(outcome, budget, self->size, self->face)) {
        memset(self->marked, 0, (size_t)self->count);
        memset(self->possible, true, (size_t)self->count);
        for (int support = 0; support < problem->count; support++)
            self->missing[support] = problem->multiplicity[support] + 1;
        pd_dictionary_copy(self->dictionaries, &self->shared->root);
        int depth = 0;
        for (; depth < self->size && self->face[depth] >= 0; depth++) {
            PD_ALLOCATED(make_room(self, depth + 1), error);
            (void)descend(self, depth, self->face[depth]);
        }
        bool fits = explore(self, depth);
        PD_TRY(self->status);
        PD_ALLOCATED(fits, error);
    }
    return PD_OK;
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    (void)index;
    const cayley *shared = context;
    int size = pd_mixed_cell_size(shared->problem);
    int count = shared->labels.count;
    searcher *self = PD_NEW(arena, searcher, 1);
    PD_ARENA_OK(arena, error);

    *self = (searcher){.worker = {.run = run},
                       .shared = shared,
                       .size = size,
                       .count = count,
                       .arena = arena,
                       .dictionaries = PD_NEW(arena, pd_dictionary, size + 1),
                       .possible = PD_NEW(arena, bool, (size_t)(size + 1) * (size_t)count),
                       .marked = PD_NEW(arena, bool, count),
                       .seen = PD_NEW(arena, bool, count),
                       .missing = PD_NEW(arena, int, shared->problem->count),
                       .face = PD_NEW(arena, int32_t, size),
                       .sorted = PD_NEW(arena, int32_t, size)};
    pd_ties_init(arena, &self->ties, &shared->labels, size);
    PD_ALLOCATED(!arena->failed && make_room(self, 0), error);
    *worker = &self->worker;
    return PD_OK;
}

pd_status pd_mixed_tree(pd_arena *arena, const pd_runner *runner, const pd_mixed_problem *problem,
                        pd_search *search, pd_tally *tally, pd_error *error) {
    int size = pd_mixed_cell_size(problem);
    int count = pd_mixed_point_count(problem);
    int *independent;
    cayley *shared = PD_NEW(arena, cayley, 1);
    fmpz_mat_struct *vectors = pd_arena_matrix(arena, count, size);
    PD_ARENA_OK(arena, error);

    *shared = (cayley){problem,
                       search,
                       {count, problem->lifting, PD_NEW(arena, int32_t, count), NULL},
                       .support_of = PD_NEW(arena, int, count)};
    *search = (pd_search){
        .unit = "faces", .job_width = size, .context = shared, .create_worker = create_worker};
    PD_ARENA_OK(arena, error);

    for (int support = 0; support < problem->count; support++)
        for (int point = problem->first[support]; point < problem->first[support + 1]; point++) {
            shared->labels.point[point] = point;
            shared->support_of[point] = support;
            fmpz_one(fmpz_mat_entry(vectors, point, support));
            _fmpz_vec_set(fmpz_mat_entry(vectors, point, problem->count),
                          pd_row_at(problem->points, point), problem->dimension);
        }

    int rank = pd_independent_rows(arena, vectors, &independent);
    PD_ARENA_OK(arena, error);
    if (rank < size) /* the supports do not span, so there is no job and no cell */
        return PD_OK;
    for (int k = 0; k < size; k++)
        PD_ALLOCATED(PD_PUSH(&tally->jobs, -1), error);
    return pd_first_cell(arena, runner, vectors, &shared->labels, &shared->root, error);
}
