/* Goes through the blocks, and multiplies out their families. */
#include "core/components/components.h"

#include "core/base/intern_table.h"

void pd_component_rows_clear(void *rows) {
    pd_component_rows *self = rows;
    for (size_t k = 0; k < self->count; k++) {
        fmpz_clear(&self->items[k].degree);
        fmpz_clear(&self->items[k].count);
        fmpz_clear(&self->items[k].translates);
    }
    pd_array_clear(self);
}

static void clear_decomposition(void *item) {
    pd_decomposition *self = item;
    for (size_t k = 0; k < self->blocks.count; k++)
        pd_families_clear(&self->blocks.items[k].families);
    pd_array_clear(&self->blocks);
    pd_component_rows_clear(&self->summary);
}

static int compare_rows(const void *first, const void *second) {
    const pd_component_row *a = first, *b = second;
    if (a->dimension != b->dimension)
        return b->dimension - a->dimension;
    int by_degree = fmpz_cmp(&b->degree, &a->degree);
    return by_degree ? by_degree : (a->number > b->number) - (a->number < b->number);
}

static void sort_rows(pd_component_rows *rows) {
    if (rows->count)
        qsort(rows->items, rows->count, sizeof *rows->items, compare_rows);
}

static pd_status multiply_summary(pd_arena *arena, pd_component_rows *summary,
                                  const pd_families *families, pd_error *error) {
    pd_component_rows *before = PD_OWNED(arena, pd_component_rows, 1, pd_component_rows_clear);
    pd_intern_table *seen = PD_OWNED(arena, pd_intern_table, 1, pd_intern_clear);
    pd_bytes *key = PD_NEW_ARRAY(arena, pd_bytes);
    fmpz *kind = pd_arena_integers(arena, 2);
    PD_ARENA_OK(arena, error);
    *before = *summary;
    *summary = (pd_component_rows){0};
    for (size_t k = 0; k < before->count * families->count; k++) {
        const pd_component_row *row = before->items + k / families->count;
        const pd_component_family *family = families->items + k % families->count;
        int dimension = row->dimension + family->dimension;
        fmpz_set_si(kind, dimension);
        fmpz_mul(kind + 1, &row->degree, &family->degree);
        int index = pd_intern_add_vector(seen, kind, 2, key);
        PD_ALLOCATED(index >= 0 && ((size_t)index < summary->count ||
                                    PD_PUSH(summary, (pd_component_row){dimension})),
                     error);
        fmpz_set(&summary->items[index].degree, kind + 1);
        fmpz_addmul(&summary->items[index].count, &row->count, &family->count);
    }
    return PD_OK;
}

typedef struct {
    pd_arena *arena;
    const pd_volume_task *task;
    const pd_binomials *binomials;
    pd_zero_search *search;
    int32_t *places;
    pd_decomposition *result;
} decomposer;

static pd_status decompose_block(pd_arena *scratch, const decomposer *self,
                                 pd_block_components *block, pd_error *error) {
    const pd_system_block *members = &block->members;
    pd_binomials own;
    for (int k = 0; k < members->variable_count; k++)
        self->places[members->variables[k]] = k;
    PD_TRY(pd_select_binomials(scratch, self->binomials, members->equations,
                               members->equation_count, self->places, members->variable_count, &own,
                               error));
    PD_TRY(pd_find_families(self->arena, self->task, self->search, &own, &block->families, error));
    self->result->products =
        block->families.count ? self->result->products * (double)block->families.count : 0;
    return multiply_summary(scratch, &self->result->summary, &block->families, error);
}

static pd_status add_block(const decomposer *self, pd_system_block members, pd_error *error) {
    pd_decomposition *result = self->result;
    PD_ALLOCATED(PD_PUSH(&result->blocks, (pd_block_components){members}), error);
    PD_RETURN_WITH_ARENA(
        scratch,
        decompose_block(&scratch, self, result->blocks.items + result->blocks.count - 1, error));
}

pd_status pd_decompose(pd_arena *arena, const pd_volume_task *task, const pd_system *system,
                       const pd_binomials *binomials, const pd_words *nonzero,
                       pd_decomposition **result, pd_error *error) {
    *result = PD_OWNED(arena, pd_decomposition, 1, clear_decomposition);
    decomposer self = {arena, task, binomials,
                       .places = PD_NEW(arena, int32_t, binomials->variables), .result = *result};
    bool has_sets;
    PD_TRY(pd_begin_zero_search(arena, system, nonzero, &self.search, &has_sets, error));
    **result = (pd_decomposition){binomials->variables, binomials->equations, .products = has_sets};
    PD_ALLOCATED(!has_sets ||
                     PD_PUSH(&(*result)->summary, (pd_component_row){.degree = 1, .count = 1}),
                 error);
    for (pd_system_block members; (*result)->summary.count && pd_next_block(self.search, &members);)
        PD_TRY(add_block(&self, members, error));
    sort_rows(&(*result)->summary);
    return PD_OK;
}

/* The digits of a product's number choose its families. */
static const pd_component_family *take_factor(const pd_block_components *block, size_t *number) {
    const pd_component_family *family = block->families.items + *number % block->families.count;
    *number /= block->families.count;
    return family;
}

bool pd_list_products(const pd_decomposition *decomposition, pd_component_rows *rows) {
    for (size_t number = 0; number < (size_t)decomposition->products; number++) {
        if (!PD_PUSH(rows, (pd_component_row){0, 1, 1, 1, number}))
            return false;
        pd_component_row *row = rows->items + number;
        for (size_t k = 0, rest = number; k < decomposition->blocks.count; k++) {
            const pd_component_family *family = take_factor(decomposition->blocks.items + k, &rest);
            row->dimension += family->dimension;
            fmpz_mul(&row->degree, &row->degree, &family->degree);
            fmpz_mul(&row->count, &row->count, &family->count);
            fmpz_mul(&row->translates, &row->translates, &family->translates);
        }
    }
    sort_rows(rows);
    return true;
}

static void spread(const uint64_t *set, const int32_t *members, int count, uint64_t *whole) {
    for (int k = 0; k < count; k++)
        if (pd_has_bit(set, k))
            pd_set_bit(whole, members[k]);
}

void pd_locate_product(const pd_decomposition *decomposition, size_t number, uint64_t *zeros,
                       uint64_t *alive) {
    memset(zeros, 0, pd_words_for(decomposition->variables) * sizeof *zeros);
    memset(alive, 0, pd_words_for(decomposition->equations) * sizeof *alive);
    for (size_t k = 0; k < decomposition->blocks.count; k++) {
        const pd_system_block *members = &decomposition->blocks.items[k].members;
        pd_stratum stratum = take_factor(decomposition->blocks.items + k, &number)->stratum;
        spread(stratum.zeros, members->variables, members->variable_count, zeros);
        spread(stratum.alive, members->equations, members->equation_count, alive);
    }
}
