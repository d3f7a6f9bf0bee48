/* vol(F) is the sum of height(v, G) vol(G) over the members G of F's list that miss its apex v.
 *
 * A face is measured by its shadow in some of the coordinates. The whole has them all. On a member
 * G, the form that cuts it out fixes the first coordinate of F that the form depends on, with the
 * coefficient c. G's shadow drops that one, and the height is the form's value at v over |c|. The
 * dropped coordinates are the pivots of the echelon form of G's equations, so they do not depend on
 * the way to G. Each term is the normalized volume of a lattice pyramid, and so is whole. */
#include "verify/faces/descent.h"

#include "verify/fast/compressed.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* The face that is so many steps below the whole. */
typedef struct {
    vf_face face;
    vf_indices key;
    size_t dropped; /* the pivot of its equation */
} level;

typedef struct {
    _Alignas(128) vf_descent *descent;
    vf_verdict verdict;
    size_t dimension;
    level *levels;
    /* For each level: the equation that led to it, by fraction-free elimination; then its sums. */
    vf_numbers equations, volumes, simplices, room;
    vf_counter *counter;
    uint64_t turn;
    bool is_done;
} descender;

void vf_evaluate(const vf_descent *descent, mpz_t value, uint32_t form, uint32_t point) {
    size_t size = descent->points->size;
    mpz_set_ui(value, 0);
    for (size_t k = 0; k < size; k++)
        mpz_addmul(value, descent->forms.items[form * size + k],
                   descent->points->vectors.items[point * size + k]);
}

static const vf_face *face_at(const descender *self, size_t depth) {
    return depth ? &self->levels[depth].face : &self->descent->whole;
}

static mpz_t *equation_at(const descender *self, size_t depth) {
    return self->equations.items + depth * self->dimension;
}

static mpz_ptr pivot_at(const descender *self, size_t depth) {
    return equation_at(self, depth)[self->levels[depth].dropped];
}

/* Writes the form in the coordinates that the face above has left, times that face's pivot. */
static void add_equation(descender *self, size_t depth, uint32_t form) {
    mpz_t *row = equation_at(self, depth);
    mpz_ptr factor = self->room.items[0];
    for (size_t k = 0; k < self->dimension; k++)
        mpz_set(row[k], self->descent->forms.items[form * (self->dimension + 1) + 1 + k]);
    for (size_t above = 1; above < depth; above++) {
        mpz_set(factor, row[self->levels[above].dropped]);
        for (size_t k = 0; k < self->dimension; k++) {
            mpz_mul(row[k], row[k], pivot_at(self, above));
            mpz_submul(row[k], factor, equation_at(self, above)[k]);
            mpz_divexact(row[k], row[k], pivot_at(self, above - 1));
        }
    }
    size_t first = 0;
    while (first < self->dimension && !mpz_sgn(row[first]))
        first++;
    assert(first < self->dimension); /* the form is 0 on the member, and not at the apex */
    self->levels[depth].dropped = first;
}

/* Any point will do, and one that many members hold leaves few terms. */
static uint32_t choose_apex(const vf_face *face) {
    uint32_t apex = 0;
    for (uint32_t place = 1; place < face->points.count; place++)
        if (face->held.items[place].count > face->held.items[apex].count)
            apex = place;
    return apex;
}

static bool measure(descender *self, size_t depth, bool one_simplex);

/* The face must have the rank d + 1 - depth. With `one_simplex`, each sum ends at its first term.
 */
static bool add_terms(descender *self, size_t depth, bool one_simplex) {
    const vf_face *face = face_at(self, depth);
    mpz_ptr volume = self->volumes.items[depth], simplices = self->simplices.items[depth];
    mpz_ptr term = self->room.items[0];
    uint32_t apex = choose_apex(face);
    size_t count = face->list.count;
    if (face->held.items[apex].count == count)
        return vf_reject(&self->verdict, VF_SHORT_LIST);
    mpz_set_ui(volume, depth == self->dimension);
    mpz_set_ui(simplices, depth == self->dimension);
    if (depth == self->dimension) /* the rank 1 is that of a face whose list is the empty face */
        return !face->list.items->size || vf_reject(&self->verdict, VF_SHORT_LIST);

    for (size_t k = 0, first = vf_first_member(&self->turn, count); k < count; k++) {
        const vf_member *member = face->list.items + (first + k) % count;
        if (vf_holds(member, apex))
            continue;
        if (!member->size)
            return vf_reject(&self->verdict, VF_SHORT_LIST);
        add_equation(self, depth + 1, member->form);
        if (!vf_take_member(&self->verdict, face, (first + k) % count,
                            &self->levels[depth + 1].face) ||
            !measure(self, depth + 1, one_simplex))
            return false;

        vf_evaluate(self->descent, term, member->form, face->points.items[apex]);
        assert(mpz_sgn(term) > 0);
        mpz_mul(term, term, self->volumes.items[depth + 1]);
        mpz_mul(term, term, pivot_at(self, depth));
        assert(mpz_divisible_p(term, pivot_at(self, depth + 1)));
        mpz_divexact(term, term, pivot_at(self, depth + 1));
        mpz_abs(term, term);
        mpz_add(volume, volume, term);
        mpz_add(simplices, simplices, self->simplices.items[depth + 1]);
        if (one_simplex)
            break;
    }
    return true;
}

/* All that the check of a face depends on: its rank, its points, and its list. The same points with
 * another list must be checked again, since that may be the one that shows a facet missing. */
static bool make_key(descender *self, size_t depth) {
    const vf_face *face = face_at(self, depth);
    vf_indices *key = &self->levels[depth].key;
    size_t length = 3 + face->points.count + face->list.count;
    for (size_t k = 0; k < face->list.count; k++)
        length += face->list.items[k].size;
    if (!VF_RESIZE(&self->verdict, key, length))
        return false;

    uint32_t *at = key->items;
    *at++ = VF_KEY_OF_FACE;
    *at++ = (uint32_t)depth;
    *at++ = (uint32_t)face->points.count;
    memcpy(at, face->points.items, face->points.count * sizeof *at);
    at += face->points.count;
    for (const vf_member *member = face->list.items; member < face->list.items + face->list.count;
         member++) {
        *at++ = member->size;
        memcpy(at, member->places, member->size * sizeof *at);
        at += member->size;
    }
    return true;
}

/* A list no longer than the rank leaves one term, which is not worth remembering. */
static bool measure(descender *self, size_t depth, bool one_simplex) {
    vf_descent *descent = self->descent;
    const vf_face *face = face_at(self, depth);
    size_t rank = self->dimension + 1 - depth;
    if (atomic_load_explicit(&descent->progress.stop, memory_order_relaxed))
        return false;
    if (one_simplex || face->list.count <= rank)
        return add_terms(self, depth, one_simplex);

    mpz_ptr volume = self->volumes.items[depth], simplices = self->simplices.items[depth];
    const vf_indices *key = &self->levels[depth].key;
    if (!make_key(self, depth))
        return false;
    if (vf_recall(descent->table, key->items, key->count * sizeof(uint32_t), volume, simplices))
        return true;

    if (self->counter && vf_is_compressed(descent, face, rank)) {
        if (!add_terms(self, depth, true) ||
            !vf_count_simplices(self->counter, face, rank, simplices))
            return false;
        mpz_mul(volume, volume, simplices);
    } else if (!add_terms(self, depth, false)) {
        return false;
    }
    vf_remember(descent->table, key->items, key->count * sizeof(uint32_t), volume, simplices);
    descent->progress.checked++;
    return true;
}

static void work(void *item) {
    descender *self = item;
    vf_verdict *verdict = &self->verdict;
    size_t levels = self->dimension + 1;
    self->levels = calloc(levels, sizeof(level));
    if (self->descent->signs)
        self->counter = vf_counter_new(verdict, self->descent, self->turn);
    if ((self->levels || vf_no_memory(verdict)) &&
        vf_numbers_extend(verdict, &self->equations, levels * self->dimension + 1) &&
        vf_numbers_extend(verdict, &self->volumes, levels) &&
        vf_numbers_extend(verdict, &self->simplices, levels) &&
        vf_numbers_extend(verdict, &self->room, 1)) {
        mpz_set_ui(pivot_at(self, 0), 1);
        self->is_done = measure(self, 0, false);
    }
    self->descent->progress.stop = true;

    for (size_t depth = 0; self->levels && depth < levels; depth++) {
        vf_face_clear(&self->levels[depth].face);
        free(self->levels[depth].key.items);
    }
    free(self->levels);
    vf_counter_free(self->counter);
    vf_numbers_clear(&self->equations);
    vf_numbers_clear(&self->room);
}

bool vf_descend(vf_reader *reader, vf_descent *descent, mpz_t volume, mpz_t simplices) {
    size_t threads = reader->request->threads > 1 ? (size_t)reader->request->threads : 1;
    descender *all = aligned_alloc(_Alignof(descender), threads * sizeof *all);
    if (!all)
        return vf_no_memory(reader->verdict);
    for (size_t k = 0; k < threads; k++)
        all[k] =
            (descender){descent, .dimension = descent->points->size - 1, .turn = k ? 2 * k + 1 : 0};

    descent->is_shared = threads > 1;
    bool ran = vf_run_threads(reader, &descent->progress, work, all, threads, sizeof *all);
    bool is_done = false;
    for (descender *each = all; each < all + threads; each++) {
        ran = ran && vf_adopt(reader->verdict, &each->verdict);
        if (each->is_done) {
            mpz_set(volume, each->volumes.items[0]);
            mpz_set(simplices, each->simplices.items[0]);
            is_done = true;
        }
        vf_numbers_clear(&each->volumes);
        vf_numbers_clear(&each->simplices);
    }
    free(all);
    return ran && is_done;
}
