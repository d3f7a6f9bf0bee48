/* Tests each set of zeros against the families that came before it. Nearly all fall to those known
 * already, so threads sift a batch first. */
#include "core/components/maximal.h"

#include "core/components/translates.h"
#include "core/polytope/hull.h"
#include "core/volume/degree.h"

/* What is needed to tell a family's faces. */
typedef struct {
    int rank;
    bool has_facets;
    pd_bit_words facets; /* of its cone, each as the variables off it */
} family_cone;

typedef struct {
    pd_arena *arena;
    const pd_volume_task *task;
    const pd_runner *runner;
    const pd_binomials *block;
    size_t words, equation_words;

    pd_families *families;
    PD_ARRAY(family_cone) cones;
    pd_bit_words
        having_zero; /* for each 64 families and each variable, those that have it as a zero */

    pd_bit_words batch;
    bool *is_covered;
} finder;

/* One thread's room, and what it knows of the set in hand. */
typedef struct {
    pd_rank_finder ranks;
    uint64_t *nonzero, *columns, *rows;
    int rank;
    bool is_saturated;
    pd_strata covers;
    bool may_find_facets;
} sieve;

void pd_families_clear(void *families) {
    pd_families *self = families;
    for (size_t k = 0; k < self->count; k++) {
        fmpz_clear(&self->items[k].degree);
        fmpz_clear(&self->items[k].count);
        fmpz_clear(&self->items[k].translates);
    }
    pd_array_clear(self);
}

static void clear_finder(void *item) {
    finder *self = item;
    for (size_t k = 0; k < self->cones.count; k++)
        pd_array_clear(&self->cones.items[k].facets);
    pd_array_clear(&self->cones);
    pd_array_clear(&self->having_zero);
    pd_array_clear(&self->batch);
}

static void clear_sieve(void *item) {
    pd_rank_finder_clear(&((sieve *)item)->ranks);
    pd_array_clear(&((sieve *)item)->covers);
}

static sieve *new_sieve(pd_arena *arena, const finder *self) {
    sieve *room = PD_OWNED(arena, sieve, 1, clear_sieve);
    if (room)
        *room = (sieve){.nonzero = PD_NEW(arena, uint64_t, self->words),
                        .columns = PD_NEW(arena, uint64_t, self->words),
                        .rows = PD_NEW(arena, uint64_t, self->equation_words)};
    return room;
}

/* The cone's facets are the polytope's through the origin. */
static pd_status list_facets(pd_arena *arena, const finder *self, size_t family, pd_error *error) {
    pd_binomials part;
    pd_polytope *polytope;
    pd_convex_hull hull;
    int32_t *places, *variables = PD_NEW(arena, int32_t, self->block->variables);
    pd_lists *off = PD_OWNED(arena, pd_lists, 1, pd_lists_clear);
    PD_TRY(pd_binomials_of_stratum(arena, self->block, self->families->items[family].stratum,
                                   PD_RIGHT_TRANSFORM, &places, &part, error));
    PD_TRY(pd_polytope_of_binomials(arena, self->runner, &part, &polytope, error));
    PD_TRY(pd_find_hull(polytope, &hull, error));
    PD_ALLOCATED(pd_list_variables_off(polytope, &hull, off), error);
    for (int v = 0; v < self->block->variables; v++)
        if (places[v] >= 0)
            variables[places[v]] = v;

    family_cone *cone = self->cones.items + family;
    PD_ALLOCATED(pd_zero_words(&cone->facets, (size_t)pd_row_count(hull.facets) * self->words),
                 error);
    cone->facets.count = 0;
    for (slong facet = 0; facet < pd_row_count(hull.facets); facet++) {
        if (!fmpz_is_zero(pd_row_at(hull.facets, facet)))
            continue;
        for (int k = 0; k < pd_list_length(off, facet); k++)
            pd_set_bit(cone->facets.items + cone->facets.count,
                       variables[pd_list_at(off, facet)[k]]);
        cone->facets.count += self->words;
    }
    cone->has_facets = true;
    return PD_OK;
}

static pd_status find_facets(const finder *self, size_t family, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, list_facets(&arena, self, family, error));
}

/* Whether the facets through the nonzero variables cut off all the further zeros. */
static bool is_face(const finder *self, const pd_bit_words *facets, const uint64_t *nonzero,
                    uint64_t *further) {
    for (const uint64_t *off = facets->items; off < facets->items + facets->count;
         off += self->words)
        if (!pd_sets_meet(off, nonzero, self->words))
            for (size_t word = 0; word < self->words; word++)
                further[word] &= ~off[word];
    return pd_count_members(further, self->words) == 0;
}

static void subtract_sets(uint64_t *rest, const uint64_t *set, const uint64_t *part, size_t words) {
    for (size_t word = 0; word < words; word++)
        rest[word] = set[word] & ~part[word];
}

/* Of a family whose zeros are among the stratum's. Eliminating the further zeros leaves the
 * equations of the face. */
static pd_status try_cover(const finder *self, sieve *room, pd_stratum stratum, size_t index,
                           pd_error *error) {
    const pd_component_family *family = self->families->items + index;
    const family_cone *cone = self->cones.items + index;
    if (family->dimension <= pd_count_members(room->nonzero, self->words) - room->rank)
        return PD_OK;
    if (!cone->has_facets && room->may_find_facets)
        PD_TRY(find_facets(self, index, error));
    subtract_sets(room->columns, stratum.zeros, family->stratum.zeros, self->words);
    if (!cone->has_facets || !is_face(self, &cone->facets, room->nonzero, room->columns))
        return PD_OK;

    int rank;
    bool is_saturated;
    subtract_sets(room->columns, stratum.zeros, family->stratum.zeros, self->words);
    subtract_sets(room->rows, family->stratum.alive, stratum.alive, self->equation_words);
    PD_TRY(pd_find_rank(&room->ranks, self->block, room->rows, room->columns, &rank, &is_saturated,
                        error));
    assert(cone->rank - rank >= room->rank);
    PD_ALLOCATED(cone->rank - rank > room->rank || PD_PUSH(&room->covers, family->stratum), error);
    return PD_OK;
}

static bool is_settled(const sieve *room) {
    return room->is_saturated && room->covers.count;
}

/* Without torsion, one cover is enough. */
static pd_status find_covers(const finder *self, sieve *room, pd_stratum stratum, pd_error *error) {
    const size_t n = (size_t)self->block->variables, count = self->families->count;
    for (size_t word = 0; word < self->words; word++)
        room->nonzero[word] =
            ~stratum.zeros[word] & (64 * word + 64 > n ? ((uint64_t)1 << n % 64) - 1 : UINT64_MAX);
    room->covers.count = 0;
    PD_TRY(pd_find_rank(&room->ranks, self->block, stratum.alive, room->nonzero, &room->rank,
                        &room->is_saturated, error));

    for (size_t group = 0; 64 * group < count && !is_settled(room); group++) {
        uint64_t within = 64 * group + 64 > count ? ((uint64_t)1 << count % 64) - 1 : UINT64_MAX;
        for (size_t word = 0; word < self->words; word++)
            for (uint64_t bits = room->nonzero[word]; bits && within; bits &= bits - 1)
                within &=
                    ~self->having_zero.items[group * n + (size_t)pd_lowest_member(word, bits)];
        for (; within && !is_settled(room); within &= within - 1)
            PD_TRY(try_cover(self, room, stratum, (size_t)pd_lowest_member(group, within), error));
    }
    return PD_OK;
}

/* The sets are copied, since the batch's room is used again. */
static pd_component_family *add_family(finder *self, pd_stratum stratum, const pd_binomials *part) {
    const size_t n = (size_t)self->block->variables, index = self->families->count;
    uint64_t *sets = PD_NEW(self->arena, uint64_t, self->words + self->equation_words);
    for (size_t v = 0; index % 64 == 0 && v < n; v++)
        if (!PD_PUSH(&self->having_zero, 0))
            return NULL;
    if (!sets || !PD_PUSH(&self->cones, (family_cone){part->smith.rank}) ||
        !PD_PUSH(self->families, (pd_component_family){{sets, sets + self->words},
                                                       part->variables - part->smith.rank}))
        return NULL;
    memcpy(sets, stratum.zeros, (self->words + self->equation_words) * sizeof *sets);
    for (size_t v = 0; v < n; v++)
        self->having_zero.items[index / 64 * n + v] |= (uint64_t)pd_has_bit(sets, (int)v)
                                                       << index % 64;
    return self->families->items + index;
}

static pd_status examine(pd_arena *arena, finder *self, pd_stratum stratum, const pd_strata *covers,
                         pd_error *error) {
    pd_binomials part;
    int32_t *places;
    fmpz *count = pd_arena_integers(arena, 1);
    pd_volume_result *volume = PD_OWNED(arena, pd_volume_result, 1, pd_volume_result_clear);
    PD_ARENA_OK(arena, error);
    *volume = PD_NO_VOLUME;
    if (covers->count)
        PD_TRY(pd_count_uncovered(self->runner, self->block, stratum, covers, count, error));
    if (covers->count && fmpz_is_zero(count))
        return PD_OK;
    PD_TRY(pd_binomials_of_stratum(arena, self->block, stratum, PD_RIGHT_TRANSFORM, &places, &part,
                                   error));
    if (!part.consistent)
        return PD_OK;

    pd_component_family *family = add_family(self, stratum, &part);
    PD_ALLOCATED(family, error);
    pd_smith_product(&family->translates, &part.smith);
    fmpz_set(&family->count, covers->count ? count : &family->translates);
    if (part.smith.rank)
        PD_TRY(pd_find_degree(arena, self->task, &part, volume, error));
    fmpz_set(&family->degree, part.smith.rank ? fmpq_numref(&volume->volume) : &(fmpz){1});
    return PD_OK;
}

static pd_status judge(finder *self, sieve *room, pd_stratum stratum, pd_error *error) {
    PD_TRY(find_covers(self, room, stratum, error));
    if (is_settled(room))
        return PD_OK;
    PD_TRY(pd_check_stop(self->runner, error));
    PD_RETURN_WITH_ARENA(arena, examine(&arena, self, stratum, &room->covers, error));
}

static pd_stratum stratum_at(const finder *self, size_t index) {
    const uint64_t *sets = self->batch.items + index * (self->words + self->equation_words);
    return (pd_stratum){sets, sets + self->words};
}

static pd_status prepare_sieve(void *context, pd_arena *arena, void *local, pd_error *error) {
    *(sieve **)local = new_sieve(arena, context);
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

static pd_status sift(void *context, void *local, size_t index, pd_error *error) {
    const finder *self = context;
    sieve *room = *(sieve **)local;
    PD_TRY(find_covers(self, room, stratum_at(self, index), error));
    self->is_covered[index] = is_settled(room);
    return PD_OK;
}

static pd_status fill_batch(finder *self, pd_zero_search *search, size_t most, size_t *count,
                            pd_error *error) {
    const size_t width = self->words + self->equation_words;
    bool found = true;
    for (*count = 0; found && *count < most; *count += found) {
        PD_ALLOCATED(PD_RESIZE(&self->batch, (*count + 1) * width), error);
        uint64_t *sets = self->batch.items + *count * width;
        PD_TRY(pd_next_zero_set(search, self->runner, sets, sets + self->words, &found, error));
    }
    return PD_OK;
}

static pd_status find_families(pd_arena *arena, const finder *plan, pd_zero_search *search,
                               pd_error *error) {
    enum { BATCH = 4096 };
    finder *self = PD_OWNED(arena, finder, 1, clear_finder);
    sieve *room = new_sieve(arena, plan);
    bool *is_covered = PD_NEW(arena, bool, BATCH);
    PD_ARENA_OK(arena, error);
    *self = *plan;
    self->is_covered = is_covered;
    room->may_find_facets = true;

    const pd_loop sifting = {"sets of zeros", BATCH, self, sizeof(sieve *), prepare_sieve, sift};
    for (size_t count = BATCH, done = 0; count == BATCH; done += count) {
        PD_TRY(self->runner->check(self->runner, sifting.unit, (double)done, 0, error));
        PD_TRY(fill_batch(self, search, BATCH, &count, error));
        bool is_sifted = self->runner->threads > 1 && count == BATCH && done > 0;
        if (is_sifted)
            PD_TRY(pd_run_loop(self->runner, &sifting, error));
        for (size_t k = 0; k < count; k++)
            if (!(is_sifted && is_covered[k]))
                PD_TRY(judge(self, room, stratum_at(self, k), error));
    }
    return PD_OK;
}

pd_status pd_find_families(pd_arena *arena, const pd_volume_task *task, pd_zero_search *search,
                           const pd_binomials *block, pd_families *families, pd_error *error) {
    const finder plan = {arena,
                         task,
                         task->backend->runner,
                         block,
                         pd_words_for(block->variables),
                         pd_words_for(block->equations),
                         families};
    PD_RETURN_WITH_ARENA(scratch, find_families(&scratch, &plan, search, error));
}
