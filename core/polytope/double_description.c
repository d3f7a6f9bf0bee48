/* Adds one vector at a time. A vector outside the span raises the dimension. Any other cuts off the
 * facets that are negative on it, and each ridge between one of those and a positive facet gives a
 * new facet through the vector. */
#include "core/polytope/double_description.h"

#include "core/base/machine.h"
#include "core/base/vector.h"

#include <math.h>

void pd_description_clear(void *description) {
    pd_description *self = description;
    pd_integers_clear(&self->cone.entries);
    pd_incidence_clear(&self->incidence);
    pd_array_clear(&self->inserted);
    pd_integers_clear(&self->values);
    pd_array_clear(&self->positive);
    pd_array_clear(&self->negative);
    pd_array_clear(&self->pairs);
    pd_ridge_finder_clear(&self->finder);
}

static bool resize_forms(pd_description *self, size_t count) {
    return count <= INT32_MAX / 2 &&
           pd_integers_resize(&self->cone.entries, count * (size_t)self->cone.length);
}

pd_status pd_begin_description(pd_arena *arena, const fmpz_mat_t vectors, const fmpz_mat_t keys,
                               pd_description **description, pd_error *error) {
    pd_description *self = *description = PD_OWNED(arena, pd_description, 1, pd_description_clear);
    PD_ARENA_OK(arena, error);
    self->cone.length = self->cone.equations = (int)pd_column_count(vectors);

    PD_ALLOCATED(resize_forms(self, (size_t)self->cone.length), error);
    for (int k = 0; k < self->cone.length; k++)
        fmpz_one(pd_equation_form(&self->cone, k) + k);
    return pd_begin_insertions(arena, vectors, keys, &self->order, error);
}

/* Gives the incidence these many rows, the new ones empty, and room for one more point. */
static bool grow_incidence(pd_incidence *incidence, int facets) {
    size_t old_words = incidence->words;
    size_t words = pd_words_for(incidence->points + 1);
    size_t total = (size_t)facets * words;
    pd_bit_words *rows = &incidence->rows;
    assert(facets >= incidence->facets);
    rows->count = 0;
    if (!PD_RESERVE(rows, total))
        return false;

    for (size_t facet = (size_t)incidence->facets; words > old_words && facet-- > 0;) {
        memmove(rows->items + facet * words, rows->items + facet * old_words,
                old_words * sizeof(uint64_t));
        rows->items[facet * words + old_words] = 0;
    }
    size_t used = (size_t)incidence->facets * words;
    memset(rows->items + used, 0, (total - used) * sizeof(uint64_t));
    rows->count = total;
    incidence->words = words;
    incidence->facets = facets;
    incidence->blocks = 0;
    return true;
}

/* target = the combination of two forms that vanishes on the vector. The first is positive on it.
 */
static void cancel(pd_description *self, fmpz *target, int positive, int other) {
    const pd_dual_cone *cone = &self->cone;
    fmpz_t factor = {0};
    fmpz_neg(factor, self->values.items + other);
    pd_combine(target, self->values.items + positive, pd_equation_form(cone, other), factor,
               pd_equation_form(cone, positive), NULL, cone->length);
    pd_make_primitive(target, cone->length);
    fmpz_clear(factor);
}

/* The last equation becomes the first facet: the old cone, with only the new vector off it. */
static bool raise_dimension(pd_description *self, int equation) {
    pd_dual_cone *cone = &self->cone;
    pd_incidence *incidence = &self->incidence;
    int last = cone->equations - 1;
    fmpz *form = pd_equation_form(cone, last), *value = self->values.items + last;
    if (equation != last) {
        _fmpz_vec_swap(form, pd_equation_form(cone, equation), cone->length);
        fmpz_swap(value, self->values.items + equation);
    }
    if (pd_sign(value) < 0) {
        _fmpz_vec_neg(form, form, cone->length);
        fmpz_neg(value, value);
    }
    for (int other = 0; other < cone->equations + cone->facets; other++)
        if (other != last && !fmpz_is_zero(self->values.items + other))
            cancel(self, pd_equation_form(cone, other), last, other);

    if (!grow_incidence(incidence, cone->facets + 1))
        return false;
    size_t row_bytes = incidence->words * sizeof(uint64_t);
    memmove(pd_points_off(incidence, 1), pd_points_off(incidence, 0),
            (size_t)cone->facets * row_bytes);
    memset(pd_points_off(incidence, 0), 0, row_bytes);
    pd_set_bit(pd_points_off(incidence, 0), incidence->points++);
    cone->equations--;
    cone->facets++;
    incidence->least_in_ridge = cone->length - cone->equations - 2;
    return true;
}

static bool sort_facets_by_sign(pd_description *self) {
    const pd_dual_cone *cone = &self->cone;
    self->pairs.count = self->negatives_done = 0;
    if (!pd_zero_words(&self->positive, pd_words_for(cone->facets) + PD_BLOCK_WORDS))
        return false;

    for (int facet = 0; facet < cone->facets; facet++) {
        int sign = pd_sign(self->values.items + cone->equations + facet);
        if (sign > 0)
            pd_set_bit(self->positive.items, facet);
        if (sign < 0 && !PD_PUSH(&self->negative, facet))
            return false;
    }
    return pd_index_incidence(&self->incidence, (int)self->negative.count);
}

/* Leaves negative facets to be dealt with, or else has finished with the vector. */
static bool begin_insertion(pd_description *self, int vector) {
    const pd_dual_cone *cone = &self->cone;
    int forms = cone->equations + cone->facets;
    if (!pd_integers_resize(&self->values, (size_t)forms))
        return false;
    const fmpz *entries = pd_row_at(self->order.vectors, vector);
    pd_dot_all(self->values.items, pd_equation_form(cone, 0), forms, entries, cone->length);

    for (int equation = cone->equations - 1; equation >= 0; equation--)
        if (!fmpz_is_zero(self->values.items + equation))
            return raise_dimension(self, equation) && PD_PUSH(&self->inserted, vector);
    return sort_facets_by_sign(self) && (!self->negative.count || PD_PUSH(&self->inserted, vector));
}

static bool add_pairs(pd_words *pairs, int32_t negative, const pd_words *ridges) {
    for (size_t k = 0; k < ridges->count; k++)
        if (!PD_PUSH(pairs, ridges->items[k]) || !PD_PUSH(pairs, negative))
            return false;
    return true;
}

typedef struct {
    const pd_description *description;
    pd_words
        *ridges; /* for each negative facet, so that their order does not depend on the threads */
} shared_ridges;

static pd_status prepare_finder(void *context, pd_arena *arena, void *local, pd_error *error) {
    (void)context;
    *(pd_ridge_finder **)local = PD_OWNED(arena, pd_ridge_finder, 1, pd_ridge_finder_clear);
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

static pd_status find_ridges_of_one(void *context, void *local, size_t index, pd_error *error) {
    const shared_ridges *shared = context;
    const pd_description *description = shared->description;
    pd_ridge_finder *finder = *(pd_ridge_finder **)local;
    int facet = description->negative.items[description->negatives_done + index];
    PD_ALLOCATED(
        pd_find_ridges(finder, &description->incidence, facet, description->positive.items) &&
            PD_APPEND(shared->ridges + index, finder->ridges.items, finder->ridges.count),
        error);
    return PD_OK;
}

static pd_status find_ridges_on_threads(pd_arena *arena, pd_description *self,
                                        const pd_runner *runner, pd_error *error) {
    size_t count = self->negative.count - self->negatives_done;
    shared_ridges shared = {self, PD_OWNED(arena, pd_words, count, pd_array_clear)};
    PD_ARENA_OK(arena, error);
    pd_loop loop = {"facets",          count, &shared, sizeof(pd_ridge_finder *), prepare_finder,
                    find_ridges_of_one};
    PD_TRY(pd_run_loop(runner, &loop, error));
    for (size_t k = 0; k < count; k++)
        PD_ALLOCATED(add_pairs(&self->pairs, self->negative.items[self->negatives_done++],
                               shared.ridges + k),
                     error);
    return PD_OK;
}

/* The first few facets show what the others will take, and so whether threads are worth starting.
 */
static pd_status find_some_ridges(pd_description *self, const pd_runner *runner, pd_error *error) {
    enum { FEW = 4 };
    const double worth_threads = 2e-3;
    double start = runner->threads > 1 ? pd_seconds() : 0;
    for (int k = 0; k < FEW && self->negatives_done < self->negative.count; k++) {
        int32_t facet = self->negative.items[self->negatives_done++];
        PD_ALLOCATED(pd_find_ridges(&self->finder, &self->incidence, facet, self->positive.items) &&
                         add_pairs(&self->pairs, facet, &self->finder.ridges),
                     error);
    }
    double left = (double)(self->negative.count - self->negatives_done);
    if (runner->threads == 1 || left < FEW || left * (pd_seconds() - start) / FEW < worth_threads)
        return PD_OK;
    PD_RETURN_WITH_ARENA(arena, find_ridges_on_threads(&arena, self, runner, error));
}

static void move_facet(pd_description *self, int from, int to) {
    pd_incidence *incidence = &self->incidence;
    _fmpz_vec_swap(pd_facet_form(&self->cone, to), pd_facet_form(&self->cone, from),
                   self->cone.length);
    memcpy(pd_points_off(incidence, to), pd_points_off(incidence, from),
           incidence->words * sizeof(uint64_t));
}

static bool finish_insertion(pd_description *self) {
    pd_dual_cone *cone = &self->cone;
    pd_incidence *incidence = &self->incidence;
    int old_facets = cone->facets;
    size_t fresh = self->pairs.count / 2;
    if (!resize_forms(self, (size_t)(cone->equations + old_facets) + fresh) ||
        !grow_incidence(incidence, old_facets + (int)fresh))
        return false;

    for (const int32_t *pair = self->pairs.items; cone->facets < incidence->facets; pair += 2) {
        cancel(self, pd_facet_form(cone, cone->facets), cone->equations + pair[0],
               cone->equations + pair[1]);
        uint64_t *row = pd_points_off(incidence, cone->facets++);
        for (size_t word = 0; word < incidence->words; word++)
            row[word] =
                pd_points_off(incidence, pair[0])[word] | pd_points_off(incidence, pair[1])[word];
    }
    for (int facet = 0; facet < old_facets; facet++)
        if (pd_has_bit(self->positive.items, facet))
            pd_set_bit(pd_points_off(incidence, facet), incidence->points);
    incidence->points++;

    /* From the highest down, so that the last facet is never a negative one still to come. */
    while (self->negative.count) {
        int facet = self->negative.items[--self->negative.count];
        if (facet != --cone->facets)
            move_facet(self, cone->facets, facet);
    }
    incidence->facets = cone->facets;
    return resize_forms(self, (size_t)cone->equations + (size_t)cone->facets);
}

pd_status pd_finish_description(pd_description *description, const pd_runner *runner,
                                pd_error *error) {
    while (!description->is_complete) {
        if (!description->negative.count) {
            int vector = pd_next_insertion(&description->order, &description->cone);
            description->is_complete = vector < 0;
            PD_ALLOCATED(description->is_complete || begin_insertion(description, vector), error);
        } else if (description->negatives_done < description->negative.count) {
            PD_TRY(find_some_ridges(description, runner, error));
        } else {
            PD_ALLOCATED(finish_insertion(description), error);
        }
        PD_TRY(runner->check(runner, "facets", description->cone.facets, 0, error));
    }
    return PD_OK;
}

/* Among few vectors the last may cost more than all before. Among many the cost grows steadily. */
double pd_description_time_ahead(const pd_description *description) {
    const double unknown = 3;
    if (pd_has_few_vectors(&description->order))
        return unknown;
    double whole = (double)pd_row_count(description->order.vectors) / (description->order.next + 1);
    return fmax(0.5, fmin(unknown + 1, whole - 1));
}

double pd_degenerate_share(const pd_description *description) {
    enum { SAMPLE = 64 };
    const pd_incidence *incidence = &description->incidence;
    int in_simplex = description->cone.length - description->cone.equations - 1;
    double seen = 1, degenerate = incidence->facets <= in_simplex + 1;
    for (int facet = 0; facet < incidence->facets; facet += 1 + incidence->facets / SAMPLE) {
        seen++;
        degenerate += incidence->points -
                          pd_count_members(pd_points_off(incidence, facet), incidence->words) >
                      in_simplex;
    }
    return degenerate / seen;
}

/* A vector is extreme if every other is off some facet through it. */
static bool is_extreme(const pd_incidence *incidence, int point, uint64_t *others) {
    memset(others, 0, incidence->words * sizeof *others);
    for (int facet = 0; facet < incidence->facets; facet++) {
        const uint64_t *row = pd_points_off(incidence, facet);
        if (!pd_has_bit(row, point))
            for (size_t word = 0; word < incidence->words; word++)
                others[word] |= row[word];
    }
    return pd_count_members(others, incidence->words) == incidence->points - 1;
}

pd_status pd_keep_extreme_vectors(pd_description *description, const pd_runner *runner,
                                  pd_error *error) {
    pd_incidence *old = &description->incidence;
    pd_words *kept = &description->pairs;
    kept->count = 0;
    PD_ALLOCATED(pd_zero_words(&description->positive, old->words), error);
    for (int point = 0; point < old->points; point++) {
        PD_ALLOCATED(!is_extreme(old, point, description->positive.items) || PD_PUSH(kept, point),
                     error);
        PD_TRY(pd_check_stop_at(runner, (size_t)point, error));
    }
    if (kept->count == (size_t)old->points)
        return PD_OK;

    pd_incidence fresh = {0};
    PD_ALLOCATED(pd_incidence_reset(&fresh, old->facets, (int)kept->count), error);
    for (int point = 0; point < fresh.points; point++) {
        description->inserted.items[point] = description->inserted.items[kept->items[point]];
        for (int facet = 0; facet < old->facets; facet++)
            if (pd_has_bit(pd_points_off(old, facet), kept->items[point]))
                pd_set_bit(pd_points_off(&fresh, facet), point);
    }
    description->inserted.count = kept->count;
    pd_incidence_clear(old);
    *old = fresh;
    return PD_OK;
}
