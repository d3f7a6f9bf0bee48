/* Records divisors, and tells which zeros they leave out. */
#include "core/poly/fractions.h"

void pd_divisors_clear(pd_divisors *divisors) {
    pd_system_clear(&divisors->sums);
    pd_array_clear(&divisors->variables);
    *divisors = (pd_divisors){0};
}

bool pd_divides_by_a_sum(const pd_system *denominators) {
    for (int i = 0; i < pd_equation_count(denominators); i++)
        if (pd_polynomial_at(denominators, i)->count > 1)
            return true;
    return false;
}

/* Sets *place to that of an equal sum, or to their number. */
static bool find_sum(const pd_system *sums, const pd_polynomial *sum, int *place) {
    const int most_compared = 200; /* a repeat is only slower, and this keeps reading linear */
    bool fits = true, is_equal = false;
    for (*place = 0; fits && *place < FLINT_MIN(most_compared, pd_equation_count(sums)); ++*place) {
        if (pd_polynomial_at(sums, *place)->count != sum->count)
            continue;
        pd_polynomial difference = {0};
        fits = pd_polynomial_append(&difference, sum);
        pd_polynomial_negate(&difference);
        fits = fits && pd_polynomial_append(&difference, pd_polynomial_at(sums, *place));
        pd_polynomial_normalize(&difference);
        is_equal = fits && !difference.count;
        pd_polynomial_clear(&difference);
        if (is_equal)
            return true;
    }
    *place = pd_equation_count(sums);
    return fits;
}

bool pd_note_divisor(pd_divisors *divisors, pd_polynomial *divisor, int line) {
    assert(divisor->count > 0);
    if (divisor->count == 1) {
        const pd_term *term = divisor->items;
        for (size_t k = 0; k < term->powers.count; k++)
            if (term->powers.items[k].variable < PD_FIRST_DIVISOR &&
                !PD_PUSH(&divisors->variables, term->powers.items[k].variable))
                return false;
        return true;
    }

    int place;
    if (!find_sum(&divisors->sums, divisor, &place) ||
        (place == pd_equation_count(&divisors->sums) &&
         !pd_system_add(&divisors->sums, divisor, line)))
        return false;
    pd_polynomial_clear(divisor);
    pd_term *term = pd_polynomial_add_term(divisor, &PD_GAUSSIAN(1, 0));
    return term && pd_term_multiply(term, PD_FIRST_DIVISOR + place, &(fmpz){1});
}

bool pd_name_sums(pd_system *system, pd_divisors *divisors) {
    int n = pd_variable_count(system);
    for (int k = 0; k < pd_equation_count(&divisors->sums); k++) {
        pd_polynomial *sum = &divisors->sums.equations.items[k].polynomial;
        pd_term *name = pd_polynomial_add_term(sum, &PD_GAUSSIAN(-1, 0));
        if (!name || !pd_term_multiply(name, PD_FIRST_DIVISOR + k, &(fmpz){1}) ||
            !pd_system_add(system, sum, 0) || !pd_system_add_variable(system, ""))
            return false;
    }

    for (size_t i = 0; i < system->equations.count; i++)
        for (size_t t = 0; t < system->equations.items[i].polynomial.count; t++) {
            pd_term *term = system->equations.items[i].polynomial.items + t;
            for (size_t k = 0; k < term->powers.count; k++)
                if (term->powers.items[k].variable >= PD_FIRST_DIVISOR)
                    term->powers.items[k].variable += n - PD_FIRST_DIVISOR;
        }
    return true;
}

static bool has_negative_power(const pd_system *system, int variable, const bool *excused) {
    for (int i = 0; i < pd_equation_count(system); i++)
        for (size_t t = 0; t < pd_polynomial_at(system, i)->count; t++) {
            const pd_term *term = pd_polynomial_at(system, i)->items + t;
            for (const pd_power *power = term->powers.items;
                 power && power < term->powers.items + term->powers.count; power++)
                if (fmpz_sgn(&power->exponent) < 0 &&
                    (excused ? !excused[power->variable] : power->variable == variable))
                    return true;
        }
    return false;
}

bool pd_has_negative_power_of(const pd_system *system, int variable) {
    return has_negative_power(system, variable, NULL);
}

static pd_system *shifted(pd_arena *arena, const pd_system *source, const pd_system *named) {
    pd_system *target = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    pd_polynomial *work = PD_OWNED(arena, pd_polynomial, 1, pd_polynomial_clear);
    bool fits = !arena->failed && pd_system_copy_variables(target, named);
    for (size_t i = 0; fits && i < source->equations.count; i++)
        fits = pd_polynomial_append(work, &source->equations.items[i].polynomial) &&
               pd_shift_exponents(work, pd_variable_count(target), false) &&
               pd_system_add(target, work, source->equations.items[i].line);
    return fits ? target : NULL;
}

pd_status pd_clear_negative_exponents(pd_arena *arena, const pd_system *system,
                                      const pd_system **cleared, pd_error *error) {
    *cleared = pd_system_has_negative_exponent(system) ? shifted(arena, system, system) : system;
    PD_ALLOCATED(*cleared, error);
    return PD_OK;
}

pd_status pd_take_numerators(pd_arena *arena, const pd_system *system, const pd_divisors *divisors,
                             bool *torus, const pd_system **numerators,
                             const pd_system **denominators, pd_error *error) {
    int n = pd_variable_count(system);
    pd_system *below = shifted(arena, &divisors->sums, system);
    pd_polynomial *work = PD_OWNED(arena, pd_polynomial, 1, pd_polynomial_clear);
    bool *divides = PD_NEW(arena, bool, n);
    PD_ALLOCATED(below && !arena->failed, error);
    for (size_t k = 0; k < divisors->variables.count; k++)
        divides[divisors->variables.items[k]] = true;
    *torus = *torus || divisors->has_negative_exponent || has_negative_power(system, 0, divides) ||
             (n > 0 && !memchr(divides, false, (size_t)n));

    *numerators = system;
    *denominators = below;
    if (*torus || !divisors->variables.count)
        return PD_OK;
    for (int v = 0; v < n; v++) {
        pd_term *term = divides[v] ? pd_polynomial_add_term(work, &PD_GAUSSIAN(1, 0)) : NULL;
        PD_ALLOCATED(!divides[v] || (term && pd_term_multiply(term, v, &(fmpz){1}) &&
                                     pd_system_add(below, work, 0)),
                     error);
    }
    return pd_clear_negative_exponents(arena, system, numerators, error);
}
