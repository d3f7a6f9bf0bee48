/* Spells out the roots and monomials of a parametrization. */
#include "core/binomial/parametrization.h"

#include "core/poly/parameters.h"

#include <math.h>

/* A product that is multiplied out while it is short, and keeps its long powers as powers. */
typedef struct {
    pd_gaussian *values;
    pd_bytes *texts;
    const pd_system *system; /* for its symbols */
} products;

static void multiply_by_number(const products *list, int index, const pd_gaussian *base,
                               const fmpz_t exponent) {
    enum { LONGEST_BITS = 64 };
    if (fmpz_is_zero(exponent))
        return;
    if ((double)pd_gaussian_bits(base) * fabs(fmpz_get_d(exponent)) <= LONGEST_BITS ||
        !pd_gaussian_bits(base) || fmpz_is_pm1(exponent)) {
        pd_gaussian power = PD_GAUSSIAN(1, 0);
        pd_gaussian_power(&power, base, exponent);
        pd_gaussian_multiply(list->values + index, list->values + index, &power);
        pd_gaussian_clear(&power);
        return;
    }

    pd_print(list->texts + index, "*(");
    pd_gaussian_print(list->texts + index, base);
    pd_print_integer(list->texts + index, ")^", exponent);
}

/* The base is a Gaussian integer, and may hold the primes of symbols. */
static void multiply(const products *list, int index, const pd_gaussian *base,
                     const fmpz_t exponent) {
    pd_gaussian rest = PD_GAUSSIAN(0, 0);
    pd_gaussian_set(&rest, base);
    pd_print_symbols(list->texts + index, list->system, &rest, exponent);
    multiply_by_number(list, index, &rest, exponent);
    pd_gaussian_clear(&rest);
}

static bool write_out(const products *list, int count, bool omit_one) {
    bool fits = true;
    for (int i = 0; i < count; i++) {
        pd_bytes powers = list->texts[i];
        pd_bytes *text = list->texts + i;
        *text = (pd_bytes){.failed = powers.failed};
        bool bare = pd_gaussian_is_one(list->values + i) && (powers.count || omit_one);
        if (!bare)
            pd_gaussian_print(text, list->values + i);
        if (powers.count)
            pd_print(text, "%s", powers.items + bare);
        pd_array_clear(&powers);
        fits = fits && !text->failed;
    }
    return fits;
}

static products new_products(pd_arena *arena, const pd_system *system, int count) {
    return (products){pd_gaussians(arena, (size_t)count),
                      PD_OWNED(arena, pd_bytes, count, pd_array_clear), system};
}

/* The first of the letters that no variable's name is made of, with digits. */
static const char *free_letter(const pd_system *system, const char *const *letters) {
    for (; letters[1]; letters++) {
        bool taken = false;
        for (size_t v = 0; v < system->names.count; v++) {
            const char *name = system->names.items[v];
            taken |= name[0] == **letters && name[1] >= '0' && name[1] <= '9';
        }
        for (size_t k = 0; k < system->symbols.count; k++)
            taken |= strstr(system->symbols.items[k].text, *letters) != NULL;
        if (!taken)
            break;
    }
    return *letters;
}

static void print_powers(pd_bytes *text, const char *letter, const fmpz_mat_t exponents,
                         int variable) {
    for (slong k = 0; k < pd_row_count(exponents); k++) {
        const fmpz *exponent = fmpz_mat_entry(exponents, k, variable);
        if (fmpz_is_zero(exponent))
            continue;
        pd_print(text, "%s%s%ld", text->count ? "*" : "", letter, k + 1);
        if (!fmpz_is_one(exponent))
            pd_print_integer(text, "^", exponent);
    }
}

pd_bytes *pd_spell_coordinate(pd_parametrization *map, int variable) {
    pd_bytes *text = map->constants + variable;
    print_powers(text, map->root_letter, map->root_exponents, variable);
    print_powers(text, map->parameter_letter, map->exponents, variable);
    if (!text->count)
        pd_print(text, "1");
    return text;
}

pd_status pd_parametrize(pd_arena *arena, const pd_system *system, const pd_binomials *binomials,
                         pd_parametrization *result, pd_error *error) {
    const pd_smith *smith = &binomials->smith;
    int units = 0;
    int n = binomials->variables;
    while (units < smith->rank && fmpz_is_one(smith->factors + units))
        units++;

    int roots = smith->rank - units;
    products values = new_products(arena, system, roots);
    products constants = new_products(arena, system, n);
    fmpz *vector = pd_arena_integers(arena, (size_t)FLINT_MAX(n, binomials->equations));
    *result = (pd_parametrization){
        roots,
        smith->factors + units,
        values.texts,
        constants.texts,
        pd_arena_matrix(arena, roots, n),
        pd_smith_right_columns(arena, smith, smith->rank),
        free_letter(system, (const char *const[]){"t", "s", "u", "parameter_", NULL}),
        free_letter(system, (const char *const[]){"r", "w", "q", "root_", NULL})};
    PD_ARENA_OK(arena, error);

    for (int element = -1; element < binomials->factored.count; element++) {
        const pd_gaussian *base =
            element < 0 ? &PD_GAUSSIAN(0, 1) : binomials->factored.base + element;
        pd_binomials_transform_rhs(binomials, element, vector);
        for (int k = 0; k < roots; k++)
            multiply(&values, k, base, vector + units + k);
        _fmpz_vec_zero(vector + units, n - units);
        pd_smith_right(smith, vector);
        for (int v = 0; v < n; v++)
            multiply(&constants, v, base, vector + v);
    }

    for (int k = 0; k < roots; k++) {
        fmpz_one(pd_row_at(result->root_exponents, k) + units + k);
        pd_smith_right(smith, pd_row_at(result->root_exponents, k));
    }
    PD_ALLOCATED(write_out(&values, roots, false) && write_out(&constants, n, true), error);
    return PD_OK;
}

pd_status pd_find_conditions(pd_arena *arena, const pd_system *system,
                             const pd_binomials *binomials, pd_bytes **conditions, int *count,
                             pd_error *error) {
    const int rank = binomials->smith.rank;
    *count = binomials->equations - rank;
    products list = new_products(arena, system, *count);
    fmpz *vector = pd_arena_integers(arena, (size_t)binomials->equations);
    PD_ARENA_OK(arena, error);
    for (int element = -1; element < binomials->factored.count; element++) {
        pd_binomials_transform_rhs(binomials, element, vector);
        for (int k = 0; k < *count; k++)
            multiply(&list, k,
                     element < 0 ? &PD_GAUSSIAN(0, 1) : binomials->factored.base + element,
                     vector + rank + k);
    }
    *conditions = list.texts;
    bool is_hopeless = false;
    for (int k = 0; k < *count; k++)
        is_hopeless |= !list.texts[k].count && !pd_gaussian_is_one(list.values + k);
    PD_ALLOCATED(write_out(&list, *count, true), error);
    *count = is_hopeless ? 0 : *count;
    return PD_OK;
}
