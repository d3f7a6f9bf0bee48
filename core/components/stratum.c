/* Cuts parts out of a binomial system, and finds their ranks. */
#include "core/components/stratum.h"

pd_status pd_select_binomials(pd_arena *arena, const pd_binomials *whole, const int32_t *equations,
                              int count, const int32_t *places, int variables, pd_binomials *part,
                              pd_error *error) {
    *part = (pd_binomials){variables, count, .rhs = pd_gaussians(arena, (size_t)count),
                           .single_term = -1, .violated = -1};
    PD_TRY(pd_sparse_init(arena, count, variables, &part->exponents, error));
    for (int k = 0; k < count; k++) {
        const pd_row *row = whole->exponents.rows + equations[k];
        for (size_t at = 0; at < row->count; at++) {
            int32_t place = places[row->items[at].column];
            PD_ALLOCATED(place < 0 ||
                             pd_row_push(part->exponents.rows + k, place, &row->items[at].value),
                         error);
        }
        if (!pd_gaussian_is_zero(whole->rhs + equations[k]))
            pd_gaussian_set(part->rhs + k, whole->rhs + equations[k]);
    }
    return PD_OK;
}

/* Numbers the members of the set, or those outside it. */
static int place_columns(const uint64_t *set, bool as_members, int count, int32_t *places) {
    int placed = 0;
    for (int v = 0; v < count; v++)
        places[v] = pd_has_bit(set, v) == as_members ? placed++ : -1;
    return placed;
}

static pd_status select_rows(pd_arena *arena, const pd_binomials *whole, const uint64_t *rows,
                             const int32_t *places, int variables, pd_binomials *part,
                             pd_error *error) {
    int32_t *equations = PD_NEW(arena, int32_t, whole->equations);
    PD_ARENA_OK(arena, error);
    int count = pd_list_members(rows, pd_words_for(whole->equations), equations);
    return pd_select_binomials(arena, whole, equations, count, places, variables, part, error);
}

pd_status pd_binomials_of_stratum(pd_arena *arena, const pd_binomials *whole, pd_stratum stratum,
                                  int transforms, int32_t **places, pd_binomials *part,
                                  pd_error *error) {
    *places = PD_NEW(arena, int32_t, whole->variables);
    PD_ARENA_OK(arena, error);
    int variables = place_columns(stratum.zeros, false, whole->variables, *places);
    PD_TRY(select_rows(arena, whole, stratum.alive, *places, variables, part, error));
    return pd_binomials_analyse(arena, part, transforms, error);
}

void pd_rank_finder_clear(void *finder) {
    pd_array_clear(&((pd_rank_finder *)finder)->entries);
    pd_array_clear(&((pd_rank_finder *)finder)->places);
}

/* A product of two entries below this, and one more, fit a word. */
enum { SHORT_BITS = 15, MOST_ENTRIES = 1 << 14 };

/* Returns whether the entries stay short. */
static bool subtract_multiple(int32_t *restrict row, const int32_t *restrict other, int32_t factor,
                              int width) {
    uint32_t sizes = 0;
    for (int k = 0; k < width; k++) {
        row[k] -= factor * other[k];
        sizes |= (uint32_t)(row[k] + (1 << SHORT_BITS));
    }
    return sizes >> (SHORT_BITS + 1) == 0;
}

/* Nearly all matrices here need no pivots but 1 and -1, and are then saturated. Returns the rank,
 * or -1 for any other. */
static int eliminate_by_units(pd_rank_finder *finder, const pd_binomials *whole,
                              const uint64_t *rows, int width) {
    int32_t *entries = finder->entries.items, *pivots = finder->places.items + whole->variables;
    int rank = 0;
    for (int equation = 0; equation < whole->equations; equation++) {
        if (!pd_has_bit(rows, equation))
            continue;
        int32_t *row = memset(entries + (ptrdiff_t)rank * width, 0, (size_t)width * sizeof *row);
        const pd_row *sparse = whole->exponents.rows + equation;
        for (const pd_entry *entry = sparse->items; entry < sparse->items + sparse->count;
             entry++) {
            if (entry->value >= 1 << SHORT_BITS || entry->value <= -(1 << SHORT_BITS))
                return -1;
            if (finder->places.items[entry->column] >= 0)
                row[finder->places.items[entry->column]] = (int32_t)entry->value;
        }
        for (int k = 0; k < rank; k++) {
            const int32_t *other = entries + (ptrdiff_t)k * width;
            if (row[pivots[k]] &&
                !subtract_multiple(row, other, row[pivots[k]] * other[pivots[k]], width))
                return -1;
        }

        int pivot = 0;
        int32_t any = 0;
        for (; pivot < width && abs(row[pivot]) != 1; pivot++)
            any |= row[pivot];
        if (pivot < width)
            pivots[rank++] = pivot;
        else if (any)
            return -1;
    }
    return rank;
}

static pd_status find_rank_by_smith(pd_arena *arena, const pd_rank_finder *finder,
                                    const pd_binomials *whole, const uint64_t *rows, int width,
                                    int *rank, bool *is_saturated, pd_error *error) {
    pd_binomials part;
    PD_TRY(select_rows(arena, whole, rows, finder->places.items, width, &part, error));
    PD_TRY(pd_smith_form(arena, &part.exponents, 0, &part.smith, error));
    *rank = part.smith.rank;
    *is_saturated = *rank == 0 || fmpz_is_one(part.smith.factors + *rank - 1);
    return PD_OK;
}

pd_status pd_find_rank(pd_rank_finder *finder, const pd_binomials *whole, const uint64_t *rows,
                       const uint64_t *columns, int *rank, bool *is_saturated, pd_error *error) {
    PD_ALLOCATED(PD_RESIZE(&finder->places, 2 * (size_t)whole->variables) &&
                     PD_RESIZE(&finder->entries, MOST_ENTRIES),
                 error);
    int width = place_columns(columns, true, whole->variables, finder->places.items);
    *is_saturated = true;
    *rank =
        (width + 1.0) * width <= MOST_ENTRIES ? eliminate_by_units(finder, whole, rows, width) : -1;
    if (*rank >= 0)
        return PD_OK;
    PD_RETURN_WITH_ARENA(
        arena, find_rank_by_smith(&arena, finder, whole, rows, width, rank, is_saturated, error));
}
