/* Spells terms and names. */
#include "core/poly/writer.h"

#include "core/poly/parameters.h"

#include <ctype.h>

void pd_print_plain_name(pd_bytes *text, const char *name) {
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (*at >= 0x80)
            pd_print(text, "u%02x", *at);
        else if (isalnum(*at) || *at == '_')
            pd_put(text, at, 1);
        else if (*at == '-')
            pd_print(text, "m");
        else if (*at == '\'')
            pd_print(text, "p");
        else if (*at == ',' || (strchr("[(", *at) && at[-1] != '_'))
            pd_print(text, "_");
    }
}

static void print_padded_name(pd_bytes *text, const char *name, size_t length) {
    size_t start = text->count;
    pd_print_plain_name(text, name);
    while (!text->failed && text->count - start < length)
        pd_put(text, "_", 1);
}

static void print_coefficient(pd_bytes *text, const pd_gaussian *number, const pd_dialect *style) {
    if (style->notation == PD_EXACT_COEFFICIENTS)
        pd_gaussian_print(text, number);
    else if (fmpq_is_zero(&number->im))
        pd_print(text, "%.17g", fmpq_get_d(&number->re));
    else
        pd_print(text, "(%.17g%+.17g*%s)", fmpq_get_d(&number->re), fmpq_get_d(&number->im),
                 style->imaginary_unit);
}

static void print_term(pd_bytes *text, const pd_system *system, const pd_term *term, bool first,
                       const pd_dialect *style) {
    pd_gaussian size = PD_GAUSSIAN(0, 0);
    pd_gaussian_set(&size, &term->coefficient);
    bool negative = fmpq_is_zero(&size.im) && fmpq_sgn(&size.re) < 0;
    if (negative)
        pd_gaussian_negate(&size);

    if (!first)
        pd_print(text, " %c ", negative ? '-' : '+');
    else if (negative)
        pd_print(text, "-");

    pd_bytes symbols = {0};
    pd_print_symbols(&symbols, system, &size, &(fmpz){1});
    bool bare = pd_gaussian_is_one(&size) && (term->powers.count || symbols.count);
    if (!bare)
        print_coefficient(text, &size, style);
    if (symbols.count)
        pd_print(text, "%s", symbols.items + bare);
    bare &= !symbols.count;
    text->failed |= symbols.failed;
    pd_array_clear(&symbols);
    pd_gaussian_clear(&size);
    for (size_t k = 0; k < term->powers.count; k++) {
        const pd_power *power = term->powers.items + k;
        pd_print(text, "%s", k || !bare ? "*" : "");
        if (style->plain_names)
            print_padded_name(text, system->names.items[power->variable], style->name_length);
        else
            pd_print(text, "%s", system->names.items[power->variable]);
        if (!fmpz_is_one(&power->exponent))
            pd_print_integer(text, "^", &power->exponent);
    }
}

void pd_print_in_dialect(pd_bytes *text, const pd_system *system, int index, pd_dialect style) {
    const pd_polynomial *polynomial = pd_polynomial_at(system, index);
    if (!polynomial->count)
        pd_print(text, "0");
    for (size_t t = 0; t < polynomial->count; t++)
        print_term(text, system, polynomial->items + t, t == 0, &style);
}

void pd_print_polynomial(pd_bytes *text, const pd_system *system, int index, pd_notation notation) {
    pd_print_in_dialect(text, system, index, (pd_dialect){notation, false, 0, "i"});
}

void pd_print_plain_names(pd_bytes *text, const pd_system *system, size_t length) {
    for (int v = 0; v < pd_variable_count(system); v++) {
        pd_print(text, "%s", v ? "," : "");
        print_padded_name(text, system->names.items[v], length);
    }
}

void pd_print_unknowns(pd_bytes *text, const pd_system *system) {
    for (int v = 0; v < pd_variable_count(system) && v < PD_MOST_LISTED_NAMES; v++)
        pd_print(text, "%s%.40s", v ? ", " : "", system->names.items[v]);
    if (pd_variable_count(system) > PD_MOST_LISTED_NAMES)
        pd_print(text, ", ...");
}
