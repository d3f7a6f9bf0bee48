/* Gathers each polynomial by its monomials in the unknowns, and factors their coefficients. */
#include "core/poly/parameters.h"

#include "core/base/intern_table.h"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
#include <math.h>

enum { HIGHEST_POWER = 1000, FIRST_PRIME = 1 << 20 };

/* A symbol's power in the coefficient of a term. */
typedef struct {
    size_t equation, term;
    int symbol;
    slong exponent;
} occurrence;

typedef struct {
    const char *name;
    const bool *is_parameter;
    pd_system *system;
    pd_intern_table texts; /* of the symbols */
    PD_ARRAY(occurrence) occurrences;
    occurrence in_hand;
    pd_error *error;
} replacer;

static pd_status refuse(const replacer *self, const char *reason) {
    return PD_FAIL(self->error, PD_BAD_INPUT, "%s:%d: %s; give the parameters values", self->name,
                   self->system->equations.items[self->in_hand.equation].line, reason);
}

static bool note_symbol(replacer *self, const char *text, slong exponent) {
    self->in_hand.symbol = pd_intern_add(&self->texts, text, strlen(text));
    self->in_hand.exponent = exponent;
    if ((size_t)self->in_hand.symbol == self->system->symbols.count &&
        !(PD_PUSH(&self->system->symbols, (pd_symbol){0}) &&
          (self->system->symbols.items[self->in_hand.symbol].text = strdup(text))))
        return false;
    return self->in_hand.symbol >= 0 && PD_PUSH(&self->occurrences, self->in_hand);
}

/* Of a polynomial that no variable divides. Its constant factor goes into the number. */
static pd_status note_factors(replacer *self, const fmpq_mpoly_t polynomial, const char **names,
                              const fmpq_mpoly_ctx_t ring, pd_gaussian *number) {
    fmpq_mpoly_factor_t factors;
    fmpq_mpoly_factor_init(factors, ring);
    pd_status status = fmpq_mpoly_factor(factors, polynomial, ring) &&
                               fmpq_mpoly_factor_make_integral(factors, ring)
                           ? PD_OK
                           : refuse(self, "a coefficient cannot be factored");
    for (slong k = 0; status == PD_OK && k < factors->num; k++) {
        char *text = fmpq_mpoly_get_str_pretty(factors->poly + k, names, ring);
        if (!note_symbol(self, text, fmpz_get_si(factors->exp + k)))
            status = PD_NO_MEMORY(self->error);
        flint_free(text);
    }
    fmpq_mul(&number->re, &number->re, factors->constant);
    fmpq_mul(&number->im, &number->im, factors->constant);
    fmpq_mpoly_factor_clear(factors, ring);
    return status;
}

/* The exponents of each term, less the least ones, which are noted as symbols. Only the variables
 * that occur count. */
static pd_status tabulate(pd_arena *arena, replacer *self, const pd_polynomial *coefficient,
                          const pd_words *variables, slong **table) {
    const size_t width = variables->count;
    slong *exponents = *table = PD_NEW(arena, slong, coefficient->count * width);
    PD_ARENA_OK(arena, self->error);
    for (size_t t = 0; t < coefficient->count; t++)
        for (size_t k = 0, column = 0; k < coefficient->items[t].powers.count; k++) {
            const pd_power *power = coefficient->items[t].powers.items + k;
            if (fabs(fmpz_get_d(&power->exponent)) > HIGHEST_POWER)
                return refuse(self, "a generic parameter has a power above 1000");
            while (variables->items[column] != power->variable)
                column++;
            exponents[t * width + column] = power->exponent;
        }
    for (size_t column = 0; column < width; column++) {
        slong least = exponents[column];
        for (size_t t = 0; t < coefficient->count; t++)
            least = FLINT_MIN(least, exponents[t * width + column]);
        for (size_t t = 0; t < coefficient->count; t++)
            exponents[t * width + column] -= least;
        PD_ALLOCATED(
            !least || note_symbol(self, self->system->names.items[variables->items[column]], least),
            self->error);
    }
    return PD_OK;
}

static bool list_variables(const pd_polynomial *polynomial, pd_words *variables) {
    for (size_t t = 0; t < polynomial->count; t++)
        for (size_t k = 0; k < polynomial->items[t].powers.count; k++)
            if (!PD_PUSH(variables, polynomial->items[t].powers.items[k].variable))
                return false;
    size_t all = variables->count;
    if (all)
        qsort(variables->items, all, sizeof *variables->items, pd_compare_words);
    variables->count = 0;
    for (size_t k = 0; k < all; k++)
        if (k == 0 || variables->items[k] != variables->items[k - 1])
            variables->items[variables->count++] = variables->items[k];
    return true;
}

/* Factors that are coprime over the rationals stay so over the complex numbers. */
static pd_status split_coefficient(pd_arena *arena, replacer *self, pd_polynomial *coefficient,
                                   pd_gaussian *number) {
    pd_words *variables = PD_NEW_ARRAY(arena, pd_words);
    slong *exponents;
    PD_ALLOCATED(variables && list_variables(coefficient, variables), self->error);
    PD_TRY(tabulate(arena, self, coefficient, variables, &exponents));
    pd_gaussian_set(number, &coefficient->items->coefficient);
    if (coefficient->count == 1)
        return PD_OK;

    const char **names = PD_NEW(arena, const char *, variables->count);
    PD_ARENA_OK(arena, self->error);
    for (size_t k = 0; k < variables->count; k++)
        names[k] = self->system->names.items[variables->items[k]];
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_t polynomial;
    fmpq_mpoly_ctx_init(ring, (slong)variables->count, ORD_LEX);
    fmpq_mpoly_init(polynomial, ring);
    bool is_real = true;
    for (size_t t = 0; t < coefficient->count; t++) {
        pd_gaussian *own = &coefficient->items[t].coefficient;
        pd_gaussian_divide(own, own, number);
        is_real &= fmpq_is_zero(&own->im);
        fmpq_mpoly_set_coeff_fmpq_ui(polynomial, &own->re,
                                     (const ulong *)exponents + t * variables->count, ring);
    }
    pd_status status =
        is_real
            ? note_factors(self, polynomial, names, ring, number)
            : refuse(self, "a coefficient is a sum of generic parameters and the imaginary unit");
    fmpq_mpoly_clear(polynomial, ring);
    fmpq_mpoly_ctx_clear(ring);
    return status;
}

/* Adds the term's part in the parameters to the coefficient of its monomial in the unknowns, which
 * may be new. */
static bool sort_term(const replacer *self, const pd_term *term, pd_intern_table *seen,
                      pd_bytes *key, pd_polynomial *monomials, pd_polynomial *coefficients) {
    const pd_power *powers = term->powers.items;
    key->count = 0;
    pd_put(key, " ", 1);
    for (size_t k = 0; k < term->powers.count; k++)
        if (!self->is_parameter[powers[k].variable]) {
            pd_print(key, " %d", powers[k].variable);
            pd_print_integer(key, "^", &powers[k].exponent);
        }
    int index = key->failed ? -1 : pd_intern_add(seen, key->items, key->count);
    bool is_new = (size_t)index == monomials->count;
    pd_term *part =
        index >= 0 ? pd_polynomial_add_term(coefficients + index, &term->coefficient) : NULL;
    if (!part || (is_new && !pd_polynomial_add_term(monomials, &PD_GAUSSIAN(1, 0))))
        return false;
    for (size_t k = 0; k < term->powers.count; k++) {
        bool is_parameter = self->is_parameter[powers[k].variable];
        if ((is_parameter || is_new) &&
            !pd_term_multiply(is_parameter ? part : monomials->items + index, powers[k].variable,
                              &powers[k].exponent))
            return false;
    }
    return true;
}

static pd_status gather(pd_arena *arena, replacer *self, pd_polynomial *polynomial) {
    pd_polynomial *written = PD_OWNED(arena, pd_polynomial, 1, pd_polynomial_clear);
    pd_polynomial *coefficients =
        PD_OWNED(arena, pd_polynomial, polynomial->count, pd_polynomial_clear);
    pd_intern_table *seen = PD_OWNED(arena, pd_intern_table, 1, pd_intern_clear);
    pd_bytes *key = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, self->error);
    *written = *polynomial;
    *polynomial = (pd_polynomial){0};
    for (size_t t = 0; t < written->count; t++)
        PD_ALLOCATED(sort_term(self, written->items + t, seen, key, polynomial, coefficients),
                     self->error);
    for (size_t t = 0; t < polynomial->count; t++) {
        self->in_hand.term = t;
        PD_TRY(split_coefficient(arena, self, coefficients + t, &polynomial->items[t].coefficient));
    }
    return PD_OK;
}

static bool keep_if_long(pd_integers *numbers, const fmpz_t number) {
    if (fabs(fmpz_get_d(number)) < FIRST_PRIME)
        return true;
    if (!pd_integers_resize(numbers, numbers->count + 1))
        return false;
    fmpz_set(numbers->items + numbers->count - 1, number);
    return true;
}

/* Exponents count too, since a derivative makes them coefficients. */
static bool list_long_numbers(const pd_polynomial *polynomial, pd_integers *numbers) {
    bool fits = true;
    for (size_t t = 0; t < polynomial->count; t++) {
        const pd_term *term = polynomial->items + t;
        const fmpq *parts[] = {&term->coefficient.re, &term->coefficient.im};
        for (size_t k = 0; k < PD_COUNT(parts); k++)
            fits = fits && keep_if_long(numbers, fmpq_numref(parts[k])) &&
                   keep_if_long(numbers, fmpq_denref(parts[k]));
        for (size_t k = 0; k < term->powers.count; k++)
            fits = fits && keep_if_long(numbers, &term->powers.items[k].exponent);
    }
    return fits;
}

/* One that is 3 modulo 4 is also a Gaussian prime. */
static bool is_fresh(ulong prime, const pd_integers *numbers) {
    for (size_t k = 0; k < numbers->count; k++)
        if (fmpz_fdiv_ui(numbers->items + k, prime) == 0)
            return false;
    return prime % 4 == 3;
}

static void clear_replacer(void *item) {
    pd_intern_clear(&((replacer *)item)->texts);
    pd_array_clear(&((replacer *)item)->occurrences);
}

static pd_status gather_equation(replacer *self, size_t index) {
    self->in_hand.equation = index;
    PD_RETURN_WITH_ARENA(arena,
                         gather(&arena, self, &self->system->equations.items[index].polynomial));
}

static pd_status put_in_primes(pd_arena *arena, const char *name, const bool *is_parameter,
                               pd_system *system, pd_error *error) {
    replacer *self = PD_OWNED(arena, replacer, 1, clear_replacer);
    pd_integers *numbers = PD_OWNED(arena, pd_integers, 1, pd_integers_clear);
    pd_gaussian *power = pd_gaussians(arena, 1);
    PD_ARENA_OK(arena, error);
    *self = (replacer){name, is_parameter, system, .error = error};
    for (size_t index = 0; index < system->equations.count; index++) {
        PD_TRY(gather_equation(self, index));
        PD_ALLOCATED(list_long_numbers(&system->equations.items[index].polynomial, numbers), error);
    }

    ulong prime = FIRST_PRIME;
    for (size_t k = 0; k < system->symbols.count; k++) {
        do
            prime = n_nextprime(prime, 1);
        while (!is_fresh(prime, numbers));
        system->symbols.items[k].prime = (fmpz)prime;
    }
    for (size_t k = 0; k < self->occurrences.count; k++) {
        const occurrence *each = self->occurrences.items + k;
        pd_gaussian *coefficient =
            &system->equations.items[each->equation].polynomial.items[each->term].coefficient;
        pd_gaussian_power(power, &PD_GAUSSIAN(system->symbols.items[each->symbol].prime, 0),
                          &each->exponent);
        pd_gaussian_multiply(coefficient, coefficient, power);
    }
    return PD_OK;
}

pd_status pd_put_in_primes(const char *name, const bool *is_parameter, pd_system *system,
                           pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, put_in_primes(&arena, name, is_parameter, system, error));
}

/* How often the prime divides the number; negative if it divides a denominator. */
static slong take_prime(pd_gaussian *number, const fmpz_t prime) {
    slong power = 0;
    for (; fmpz_divisible(fmpq_denref(&number->re), prime) ||
           fmpz_divisible(fmpq_denref(&number->im), prime);
         power--)
        pd_gaussian_multiply(number, number, &PD_GAUSSIAN(*prime, 0));
    for (; !pd_gaussian_is_zero(number) && fmpz_divisible(fmpq_numref(&number->re), prime) &&
           fmpz_divisible(fmpq_numref(&number->im), prime);
         power++)
        pd_gaussian_divide(number, number, &PD_GAUSSIAN(*prime, 0));
    return power;
}

void pd_print_symbols(pd_bytes *text, const pd_system *system, pd_gaussian *number,
                      const fmpz_t exponent) {
    fmpz_t power = {0};
    for (size_t k = 0; k < system->symbols.count; k++) {
        const pd_symbol *symbol = system->symbols.items + k;
        fmpz_mul_si(power, exponent, take_prime(number, &symbol->prime));
        if (!fmpz_is_zero(power))
            pd_print(text, strpbrk(symbol->text, "+-") ? "*(%s)" : "*%s", symbol->text);
        if (!fmpz_is_zero(power) && !fmpz_is_one(power))
            pd_print_integer(text, "^", power);
    }
    fmpz_clear(power);
}
