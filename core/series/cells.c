/* Finds a cell's group: from the rows of its dictionary where the generators generate the lattice,
 * and otherwise from the inverse of its vectors. */
#include "core/series/cells.h"

#include "core/base/vector.h"

#include <math.h>
#include <stddef.h>

static void clear_counter(void *counter) {
    pd_cell_counter *self = counter;
    pd_intern_clear(&self->denominators);
    for (size_t k = 0; k < self->numerators.count; k++)
        pd_array_clear(self->numerators.items + k);
    pd_array_clear(&self->numerators);
}

static pd_cell_counter *counter_of(pd_box_walker *box) {
    return (pd_cell_counter *)(void *)((char *)box - offsetof(pd_cell_counter, box));
}

static pd_status find_numerator(pd_cell_counter *self, const int32_t *ascending, uint64_t **counts,
                                pd_error *error) {
    int rank = pd_rank_of_cone(self->cone);
    int number = pd_intern_add(&self->denominators, ascending, (size_t)rank * sizeof *ascending);
    PD_ALLOCATED(number >= 0, error);
    if ((size_t)number == self->numerators.count) {
        size_t length = 1;
        for (int k = 0; k < rank; k++)
            length += (size_t)ascending[k];
        PD_TRY(pd_check_series_length((double)length, error));
        if ((self->bytes_left -= 24.0 * (double)length) < 0)
            return PD_FAIL(error, PD_FAILED,
                           "the cells have more than %d denominators, whose numerators do not fit "
                           "in `--memory`",
                           number);
        pd_degree_counts fresh = {calloc(length, sizeof(uint64_t)), length, length};
        bool fits = fresh.items && PD_PUSH(&self->numerators, fresh);
        if (!fits)
            free(fresh.items);
        PD_ALLOCATED(fits, error);
    }
    *counts = self->numerators.items[number].items;
    return PD_OK;
}

/* Sets the weights, and the counts that the cell adds to. */
static pd_status place_cell(pd_cell_counter *self, const int32_t *basis) {
    int size = self->configuration->root.size, rank = pd_rank_of_cone(self->cone);
    for (int k = 0; k < size; k++)
        self->points[k] = self->configuration->labels.point[basis[k]];
    if (self->has_one_denominator && self->box.counts)
        return PD_OK;
    for (int k = 0; k < rank; k++) {
        int at = k;
        self->weights[k] = self->cone->degrees[self->points[k]];
        for (; at > 0 && self->sorted[at - 1] > self->weights[k]; at--)
            self->sorted[at] = self->sorted[at - 1];
        self->sorted[at] = self->weights[k];
    }
    return find_numerator(self, self->sorted, &self->box.counts, &self->error);
}

static void add_to_group(pd_box_group *group, const fmpz *vector) {
    const int64_t modulus = group->modulus;
    for (int k = 0; k < group->width; k++) {
        bool is_near = !COEFF_IS_MPZ(vector[k]) && labs(vector[k]) < modulus;
        group->vector[k] = is_near ? vector[k] + (vector[k] < 0 ? modulus : 0)
                                   : (int64_t)fmpz_fdiv_ui(vector + k, (ulong)modulus);
    }
    pd_add_to_box_group(group);
}

static void find_group(pd_cell_counter *self, const pd_cell_view *view, int64_t order) {
    pd_box_group *group = &self->group;
    if (!self->inverse) {
        pd_begin_box_group(group, self->configuration->root.size, order);
        for (int row = 0; group->size < order; row++) {
            assert(row < self->configuration->root.rows);
            view->get_row(view->source, row, self->row);
            add_to_group(group, self->row);
        }
        return;
    }

    int rank = pd_rank_of_cone(self->cone);
    fmpz *denominator = self->row + rank;
    for (int k = 0; k < rank; k++)
        pd_copy(pd_row_at(self->vectors, k), pd_row_at(self->cone->generators, self->points[k]),
                rank);
    (void)fmpz_mat_inv(self->inverse, denominator, self->vectors);
    pd_begin_box_group(group, rank, order);
    for (int row = 0; group->size < order; row++) {
        assert(row < rank);
        _fmpz_vec_scalar_mul_si(self->row, pd_row_at(self->inverse, row), rank, order);
        _fmpz_vec_scalar_divexact_fmpz(self->row, self->row, rank, denominator);
        add_to_group(group, self->row);
    }
}

/* Entries past the range are cut off, which changes no comparison with a coordinate. */
static void keep_outside_rows(pd_cell_counter *self, const pd_cell_view *view) {
    const pd_dictionary *root = &self->configuration->root;
    int64_t *entry = self->outside_rows;
    for (int row = 0; row < root->rows; row++) {
        view->get_row(view->source, row, self->row);
        for (int k = 0; k < root->size; k++)
            *entry++ = COEFF_IS_MPZ(self->row[k]) ? fmpz_sgn(self->row + k) * PD_LARGEST_BOX
                                                  : self->row[k];
    }
}

static void examine_point(pd_box_walker *box, const int64_t *shifted) {
    pd_cell_counter *self = counter_of(box);
    const int size = self->group.width, rank = pd_rank_of_cone(self->cone);
    int64_t *point = self->group.vector, any = 0;
    for (int k = 0; k < size; k++) {
        point[k] = shifted[k] + self->is_open[k];
        any |= point[k] = point[k] == self->group.modulus ? 0 : point[k];
    }
    if (!any || self->suspects->is_full)
        return;
    for (int row = 0; row < self->configuration->root.rows; row++) {
        const int64_t *entries = self->outside_rows + (size_t)row * (size_t)size;
        int k = 0;
        while (k < size && entries[k] <= point[k])
            k++;
        if (k == size)
            return;
    }

    _fmpz_vec_zero(self->row, rank + 1);
    for (int k = 0; k < size; k++) {
        fmpz_addmul_si(self->row, &(fmpz){self->weights[k]}, point[k]);
        _fmpz_vec_scalar_addmul_si(
            self->row + 1, pd_row_at(self->cone->generators, self->points[k]), rank, point[k]);
    }
    _fmpz_vec_scalar_divexact_si(self->row, self->row, rank + 1, self->group.modulus);
    if (!pd_add_suspect(self->suspects, self->row, rank + 1))
        self->status = PD_NO_MEMORY(&self->error);
}

static bool may_go_on(pd_box_walker *box) {
    pd_cell_counter *self = counter_of(box);
    const atomic_bool *halt = self->outcome->halt;
    if (self->status == PD_OK)
        self->status = halt && *halt ? PD_FAIL(&self->error, PD_INCOMPLETE, "stopped within a cell")
                                     : pd_check_stop(pd_runner_of(self->outcome), &self->error);
    box->see = box->see && !self->suspects->is_full ? box->see : NULL;
    return self->status == PD_OK;
}

static pd_status count_cell(pd_cell_counter *self, const pd_cone_sight *cell) {
    int size = self->configuration->root.size;
    fmpz *order = self->row;
    fmpz_mul(order, cell->determinant, self->configuration->index);
    if (fmpz_cmp_si(order, PD_LARGEST_BOX) >= 0)
        return PD_FAIL(
            &self->error, PD_FAILED,
            "a cell has about 1e%.0f lattice points in its box, which no machine can count",
            fmpz_dlog(order) / M_LN10);
    PD_TRY(place_cell(self, cell->view->basis));
    if (fmpz_is_one(order)) {
        int64_t degree = 0;
        for (int k = 0; k < size; k++)
            degree += cell->is_open[k] ? self->weights[k] : 0;
        self->box.counts[degree]++;
        return PD_OK;
    }

    memcpy(self->is_open, cell->is_open, (size_t)size * sizeof *self->is_open);
    find_group(self, cell->view, *order);
    self->box.see = self->suspects && !self->suspects->is_full ? examine_point : NULL;
    if (self->box.see)
        keep_outside_rows(self, cell->view);
    (void)pd_count_box_points(&self->box);
    return self->status;
}

static void see_cone(pd_observer *observer, const pd_cone_sight *cell) {
    pd_cell_counter *self = (pd_cell_counter *)observer;
    if (self->status == PD_OK)
        self->status = count_cell(self, cell);
    if (self->has_one_denominator && self->weights[0] == 1 && !self->inverse)
        observer->unit_cones = self->box.counts;
}

pd_cell_counter *pd_new_cell_counter(pd_arena *arena, const pd_graded_cone *cone,
                                     const pd_configuration *configuration, bool with_suspects,
                                     double most_bytes) {
    const pd_dictionary *root = &configuration->root;
    int rank = pd_rank_of_cone(cone);
    pd_cell_counter *self = PD_OWNED(arena, pd_cell_counter, 1, clear_counter);
    if (!self)
        return NULL;
    *self = (pd_cell_counter){.observer = {.see_cone = see_cone},
                              .cone = cone,
                              .configuration = configuration,
                              .has_one_denominator = true,
                              .bytes_left = most_bytes,
                              .points = PD_NEW(arena, int32_t, rank),
                              .weights = PD_NEW(arena, int32_t, rank),
                              .sorted = PD_NEW(arena, int32_t, rank),
                              .is_open = PD_NEW(arena, bool, rank),
                              .row = pd_arena_integers(arena, (size_t)rank + 1)};
    self->box = (pd_box_walker){&self->group, self->weights, self->is_open, .may_go_on = may_go_on};
    pd_box_walker_init(arena, rank, &self->box);
    pd_box_group_init(arena, rank, &self->group);
    if (!fmpz_is_one(configuration->index)) {
        assert(!with_suspects);
        self->vectors = pd_arena_matrix(arena, rank, rank);
        self->inverse = pd_arena_matrix(arena, rank, rank);
    }
    if (with_suspects) {
        self->suspects = PD_OWNED(arena, pd_suspects, 1, pd_suspects_clear);
        self->outside_rows = PD_NEW(arena, int64_t, (size_t)root->rows * (size_t)root->size);
    }
    if (arena->failed)
        return NULL;

    memcpy(self->points + root->size, configuration->apexes,
           (size_t)configuration->apex_count * sizeof(int32_t));
    for (slong row = 0; row < pd_row_count(cone->generators); row++)
        self->has_one_denominator &= cone->degrees[row] == cone->degrees[0];
    return self;
}

pd_status pd_merge_cell_counters(pd_cell_counter *total, const pd_cell_counter *part,
                                 pd_error *error) {
    size_t rank = (size_t)pd_rank_of_cone(total->cone), size;
    total->bytes_left += part->bytes_left;
    for (size_t k = 0; k < part->numerators.count; k++) {
        const pd_degree_counts *own = part->numerators.items + k;
        uint64_t *counts;
        memcpy(total->sorted, pd_intern_key(&part->denominators, (int)k, &size),
               rank * sizeof(int32_t));
        total->bytes_left += 24.0 * (double)own->count;
        PD_TRY(find_numerator(total, total->sorted, &counts, error));
        for (size_t degree = 0; degree < own->count; degree++)
            counts[degree] += own->items[degree];
    }
    if (!part->suspects)
        return PD_OK;
    total->suspects->is_full |= part->suspects->is_full;
    for (size_t at = 0; at < part->suspects->entries.count; at += rank + 1)
        PD_ALLOCATED(
            pd_add_suspect(total->suspects, part->suspects->entries.items + at, (slong)rank + 1),
            error);
    return PD_OK;
}

pd_status pd_terms_of_cells(const pd_cell_counter *counter, pd_series_terms *terms,
                            pd_error *error) {
    size_t rank = (size_t)pd_rank_of_cone(counter->cone), size;
    for (size_t k = 0; k < counter->numerators.count; k++) {
        const pd_degree_counts *own = counter->numerators.items + k;
        PD_ALLOCATED(PD_PUSH(terms, (pd_series){0}), error);
        pd_series *term = terms->items + terms->count - 1;
        PD_ALLOCATED(PD_RESIZE(&term->exponents, rank), error);
        memcpy(term->exponents.items, pd_intern_key(&counter->denominators, (int)k, &size),
               rank * sizeof(int32_t));
        for (size_t degree = own->count; degree-- > 0;)
            if (own->items[degree])
                fmpz_poly_set_coeff_ui(&term->numerator, (slong)degree, own->items[degree]);
    }
    return PD_OK;
}
