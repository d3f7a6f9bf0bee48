/* Passes finished volumes up to the terms and faces that wait for them. */
#include "core/volume/descent/face_sums.h"

#include "core/base/vector.h"

#include <math.h>

/* Its numbers are guarded by the lock of its owner. */
struct pd_face_term {
    pd_open_face *owner;
    fmpz volume, cells;
    atomic_int
        awaited; /* the open faces among its factors, and one for the thread that drafts it */
};

static void free_term(pd_face_term *term) {
    fmpz_clear(&term->volume);
    fmpz_clear(&term->cells);
    free(term);
}

static void free_description(pd_open_face *open) {
    pd_incidence_clear(&open->incidence);
    pd_array_clear(&open->missing);
    pd_array_clear(&open->vertices);
    pd_array_clear(&open->forms);
    pd_array_clear(&open->values);
}

static void free_open_face(pd_open_face *open) {
    for (size_t k = 0; k < open->waiting.count; k++)
        if (--open->waiting.items[k]->awaited == 0)
            free_term(open->waiting.items[k]);
    pd_array_clear(&open->waiting);
    free_description(open);
    free(open);
}

static void clear_sums(void *item) {
    pd_face_sums *sums = item;
    fmpz_clear(&sums->volume);
    fmpz_clear(&sums->cells);
}

pd_face_sums *pd_face_sums_new(pd_arena *arena, uint64_t most_bytes) {
    pd_face_sums *sums = PD_OWNED(arena, pd_face_sums, 1, clear_sums);
    if (sums)
        sums->table = pd_face_table_new(arena, most_bytes, free_open_face);
    return sums;
}

static pd_face_shard *lock_owner(pd_face_sums *sums, const pd_open_face *owner) {
    return pd_lock_shard(sums->table, owner ? owner->face->hash : 0);
}

static void give_factor(pd_face_sums *sums, pd_face_term *term, const fmpz_t volume,
                        const fmpz_t cells);

/* Adds the sum of `count` terms to a face. After the last, the face is a factor for those who wait.
 */
static void add_terms(pd_face_sums *sums, pd_open_face *owner, const fmpz_t volume,
                      const fmpz_t cells, int count) {
    if (!owner) {
        fmpz_set(&sums->volume, volume);
        fmpz_set(&sums->cells, cells);
        return;
    }
    pd_face *face = owner->face;
    pd_face_shard *shard = lock_owner(sums, owner);
    fmpz_add(&face->volume, &face->volume, volume);
    fmpz_add(&face->cells, &face->cells, cells);
    shard->most_cells = fmax(shard->most_cells, pd_to_bounded_double(&face->cells));
    owner->unfinished -= count;
    assert(owner->unfinished >= 0);
    if (owner->unfinished > 0) {
        pd_unlock_shard(shard);
        return;
    }

    /* Only an abandoned face has a sum of 0, and every face holds a simplex. */
    fmpz_t face_volume = {1}, face_cells = {1};
    if (!fmpz_is_zero(&face->cells)) {
        fmpz_set(face_volume, &face->volume);
        fmpz_set(face_cells, &face->cells);
    }
    pd_close_face(shard, face);
    pd_unlock_shard(shard);

    while (owner->waiting.count)
        give_factor(sums, owner->waiting.items[--owner->waiting.count], face_volume, face_cells);
    free_open_face(owner);
    fmpz_clear(face_volume);
    fmpz_clear(face_cells);
}

static void give_factor(pd_face_sums *sums, pd_face_term *term, const fmpz_t volume,
                        const fmpz_t cells) {
    pd_face_shard *shard = lock_owner(sums, term->owner);
    fmpz_mul(&term->volume, &term->volume, volume);
    fmpz_mul(&term->cells, &term->cells, cells);
    bool is_last = --term->awaited == 0;
    pd_unlock_shard(shard);

    if (is_last) {
        add_terms(sums, term->owner, &term->volume, &term->cells, 1);
        free_term(term);
    }
}

static bool wait_for(pd_term_draft *term, pd_open_face *open) {
    if (!term->shared) {
        term->shared = malloc(sizeof *term->shared);
        if (!term->shared)
            return false;
        *term->shared = (pd_face_term){.owner = term->owner, .volume = 1, .cells = 1, .awaited = 1};
    }
    if (!PD_PUSH(&open->waiting, term->shared))
        return false;
    term->shared->awaited++;
    return true;
}

static pd_face *open_face(pd_face_shard *shard, uint64_t hash, const pd_bit_words *key) {
    pd_open_face *open = calloc(1, sizeof *open);
    pd_face *face = open ? pd_add_face(shard, hash, key->items, key->count, open) : NULL;
    if (face)
        open->face = face;
    else
        free(open);
    return face;
}

bool pd_multiply_by_face(pd_face_sums *sums, pd_term_draft *term, uint64_t hash,
                         const pd_bit_words *key, pd_open_face **opened, bool *found) {
    pd_face_shard *shard = pd_lock_shard(sums->table, hash);
    pd_face *face = pd_find_face(shard, hash, key->items, key->count);
    bool fits = true;
    if (opened)
        *opened = NULL;
    if (!face && opened) {
        face = open_face(shard, hash, key);
        fits = face != NULL;
        *opened = face ? face->open : NULL;
    }

    if (face && face->open) {
        fits = wait_for(term, face->open);
    } else if (face) {
        fmpz_mul(&term->volume, &term->volume, &face->volume);
        fmpz_mul(&term->cells, &term->cells, &face->cells);
    }
    pd_unlock_shard(shard);
    *found = face != NULL;
    return fits;
}

void pd_end_term(pd_face_sums *sums, pd_term_draft *term) {
    if (term->owner && --term->owner->unbegun == 0)
        free_description(term->owner);
    if (term->shared)
        give_factor(sums, term->shared, &term->volume, &term->cells);
    else
        add_terms(sums, term->owner, &term->volume, &term->cells, 1);
    fmpz_clear(&term->volume);
    fmpz_clear(&term->cells);
}

void pd_abandon_terms(pd_face_sums *sums, pd_open_face *owner, int count) {
    add_terms(sums, owner, &(fmpz){0}, &(fmpz){0}, count);
}

double pd_most_cells_so_far(const pd_face_sums *sums) {
    double most = 0;
    for (int k = 0; k < PD_FACE_SHARDS; k++)
        most = fmax(most, sums->table->shards[k].most_cells);
    return most;
}
