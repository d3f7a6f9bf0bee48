/* Variables, equations, gradients and supports. */
#include "core/poly/system.h"

#include <stdio.h>

void pd_system_clear(void *system) {
    pd_system *self = system;
    for (size_t i = 0; i < self->names.count; i++)
        free(self->names.items[i]);
    for (size_t i = 0; i < self->equations.count; i++)
        pd_polynomial_clear(&self->equations.items[i].polynomial);
    pd_array_clear(&self->names);
    pd_array_clear(&self->equations);
    pd_array_clear(&self->weights);
    for (size_t i = 0; i < self->symbols.count; i++)
        free(self->symbols.items[i].text);
    pd_array_clear(&self->symbols);
}

int pd_find_variable(const pd_system *system, const char *name, size_t length) {
    for (int v = 0; v < pd_variable_count(system); v++)
        if (strncmp(system->names.items[v], name, length) == 0 && !system->names.items[v][length])
            return v;
    return -1;
}

bool pd_system_add_variable(pd_system *system, const char *name) {
    char *copy = PD_RESERVE(&system->names, 1) ? strdup(name) : NULL;
    if (copy)
        system->names.items[system->names.count++] = copy;
    return copy != NULL;
}

bool pd_system_number_variables(pd_system *system, int count) {
    for (int i = 0; i < count; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "x%d", i + 1);
        if (!pd_system_add_variable(system, name))
            return false;
    }
    return true;
}

bool pd_system_copy_variables(pd_system *system, const pd_system *source) {
    for (size_t i = 0; i < source->names.count; i++)
        if (!pd_system_add_variable(system, source->names.items[i]))
            return false;
    return true;
}

bool pd_system_add(pd_system *system, pd_polynomial *polynomial, int line) {
    pd_polynomial_normalize(polynomial);
    if (!PD_PUSH(&system->equations, (pd_equation){*polynomial, line}))
        return false;
    *polynomial = (pd_polynomial){0};
    return true;
}

static bool add_derivative(pd_polynomial *sum, const pd_term *term, size_t power) {
    if (!pd_polynomial_append(sum, &(pd_polynomial){(pd_term *)term, 1, 1}))
        return false;
    pd_term *derivative = sum->items + sum->count - 1;
    fmpz *exponent = &derivative->powers.items[power].exponent;
    fmpq_mul_fmpz(&derivative->coefficient.re, &derivative->coefficient.re, exponent);
    fmpq_mul_fmpz(&derivative->coefficient.im, &derivative->coefficient.im, exponent);
    fmpz_sub_ui(exponent, exponent, 1);
    return true;
}

bool pd_system_take_gradient(pd_system *system) {
    pd_equation potential = system->equations.items[0];
    system->equations.count = 0;
    bool fits = true;
    for (int v = 0; fits && v < pd_variable_count(system); v++)
        fits = PD_PUSH(&system->equations, (pd_equation){.line = potential.line});

    for (size_t i = 0; i < potential.polynomial.count; i++) {
        const pd_term *term = potential.polynomial.items + i;
        for (size_t k = 0; fits && k < term->powers.count; k++)
            fits = add_derivative(
                &system->equations.items[term->powers.items[k].variable].polynomial, term, k);
    }

    for (size_t i = 0; i < system->equations.count; i++)
        pd_polynomial_normalize(&system->equations.items[i].polynomial);
    pd_polynomial_clear(&potential.polynomial);
    return fits;
}

bool pd_system_has_negative_exponent(const pd_system *system) {
    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        for (size_t t = 0; t < polynomial->count; t++)
            for (size_t k = 0; k < polynomial->items[t].powers.count; k++)
                if (fmpz_sgn(&polynomial->items[t].powers.items[k].exponent) < 0)
                    return true;
    }
    return false;
}

fmpz_mat_struct *pd_support(pd_arena *arena, const pd_system *system, int index, bool with_origin) {
    const pd_polynomial *polynomial = pd_polynomial_at(system, index);
    for (size_t t = 0; t < polynomial->count; t++)
        with_origin = with_origin && polynomial->items[t].powers.count > 0;
    fmpz_mat_struct *support =
        pd_arena_matrix(arena, (slong)polynomial->count + with_origin, pd_variable_count(system));
    for (size_t t = 0; support && t < polynomial->count; t++) {
        const pd_term *term = polynomial->items + t;
        for (size_t k = 0; k < term->powers.count; k++)
            fmpz_set(pd_row_at(support, (slong)t) + term->powers.items[k].variable,
                     &term->powers.items[k].exponent);
    }
    return support;
}

pd_status pd_supports_of(pd_arena *arena, const pd_system *system, bool with_origin,
                         pd_supports *supports, pd_error *error) {
    *supports =
        (pd_supports){.variables = pd_variable_count(system),
                      .matrices = PD_NEW(arena, fmpz_mat_struct *, pd_equation_count(system))};
    for (int i = 0; supports->matrices && i < pd_equation_count(system); i++)
        if (pd_polynomial_at(system, i)->count)
            supports->matrices[supports->count++] = pd_support(arena, system, i, with_origin);
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

void pd_negate_supports(pd_supports *supports) {
    for (int i = 0; i < supports->count; i++)
        fmpz_mat_neg(supports->matrices[i], supports->matrices[i]);
}
