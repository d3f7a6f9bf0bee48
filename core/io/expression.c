/* Recursive descent over sums, products and powers. */
#include "core/io/expression.h"

#include "core/io/limits.h"
#include "core/io/number.h"

#include <math.h>

typedef pd_status reader(pd_parser *parser, pd_polynomial *result);
static reader read_sum, read_signed_power;

/* The next character, without moving past a line break that could end the expression. */
static char peek(pd_parser *parser) {
    pd_cursor ahead = *parser->cursor;
    if (parser->line_ends && parser->depth == 0)
        pd_skip_blanks(&ahead);
    else
        pd_skip_space(&ahead);
    return *ahead.at;
}

static bool accept(pd_parser *parser, const char *token) {
    return peek(parser) == *token && pd_accept(parser->cursor, token);
}

static pd_status constant(pd_parser *parser, pd_gaussian value, pd_polynomial *result) {
    PD_ALLOCATED(pd_polynomial_add_term(result, &value), parser->cursor->error);
    return PD_OK;
}

static pd_status descend(pd_parser *parser, reader *read, pd_polynomial *result) {
    if (++parser->depth > PD_MOST_NESTING)
        return PD_REFUSE(parser->cursor, "nested past the limit of %d levels", PD_MOST_NESTING);
    pd_status status = read(parser, result);
    parser->depth--;
    return status;
}

/* The words that the polynomial takes. */
static double weight(const pd_polynomial *polynomial) {
    double words = 0;
    for (size_t t = 0; t < polynomial->count; t++)
        words += 8 + (double)polynomial->items[t].powers.count +
                 (double)pd_gaussian_bits(&polynomial->items[t].coefficient) / 16;
    return words;
}

static bool is_word(const char *text, const char *word) {
    return pd_name_length(text) == strlen(word) && strncmp(text, word, strlen(word)) == 0;
}

static bool follows_digit(const pd_cursor *cursor) {
    return cursor->at > cursor->start && pd_is_digit(cursor->at[-1]);
}

static bool meets_name(const pd_cursor *cursor) {
    const char *at = cursor->at;
    return at[1] == '^' || (at[1] == '*' && (at[2] == '*' || pd_letter_length(at + 2))) ||
           (at - cursor->start >= 2 && at[-1] == '*' && pd_letter_length(at - 2));
}

/* Julia's `im` and Macaulay2's `ii` are sure only after a digit, or beside declared variables. */
static bool is_imaginary_unit(const pd_parser *parser) {
    const char *at = parser->cursor->at;
    if (parser->gfan || parser->is_real || (*at != 'i' && *at != 'I') ||
        (parser->names && (pd_is_declared(parser->names, at) ||
                           pd_find_name(parser->names->parameters, at, pd_name_length(at)) >= 0)))
        return false;
    if (is_word(at, "i") || is_word(at, "I"))
        return true;
    return (is_word(at, "im") || is_word(at, "ii")) &&
           (!parser->names || parser->names->closed ||
            (at[1] == 'm' && (follows_digit(parser->cursor) ||
                              (parser->names->unit && parser->names->unit[1] == 'm'))));
}

/* Mathematica's functions are capitalized words, but so are the fields of a superpotential. Gamma,
 * Beta and Zeta are both. */
static bool could_be_function(const char *name, int length) {
    static const char *const letters[] = {
        "Alpha", "Delta", "Epsilon", "Eta",     "Theta", "Kappa", "Lambda", "Mu",    "Nu", "Xi",
        "Rho",   "Sigma", "Tau",     "Upsilon", "Phi",   "Chi",   "Psi",    "Omega", NULL};
    pd_cursor word = {.at = name};
    return length >= 2 && name[length] == '[' && *name >= 'A' && *name <= 'Z' && name[1] >= 'a' &&
           name[1] <= 'z' && !pd_accept_any(&word, letters);
}

/* Nobody writes the power 1 or (2) on a letter with a subscript. It is one more index there. */
static bool has_upper_index(const pd_cursor *cursor) {
    size_t length = pd_name_length(cursor->at);
    const char *after = cursor->at + length;
    if (*after != '^' || !memchr(cursor->at, '_', length))
        return false;
    return strncmp(after, "^{1}", 4) == 0 ||
           (strncmp(after, "^{(", 3) == 0 && pd_is_digit(after[3])) ||
           (after[1] == '1' && !pd_is_digit(after[2]) && !strchr(cursor->start, '*'));
}

/* Names that mean something else in the systems that people paste from. */
static pd_status refuse_known_name(pd_parser *parser) {
    static const char *const constants[] = {"pi",  "Pi",         "PI",         "\u03C0",
                                            "Inf", "inf",        "Infinity",   "NaN",
                                            "nan", "EulerGamma", "GoldenRatio"};
    pd_cursor *cursor = parser->cursor;
    const char *at = cursor->at;
    int length = (int)pd_word_length(at);
    if (parser->gfan || (parser->names->closed && pd_is_declared(parser->names, at)))
        return PD_OK;
    for (size_t k = 0; k < PD_COUNT(constants); k++)
        if (*at == *constants[k] && is_word(at, constants[k]))
            return PD_REFUSE(cursor,
                             "`%s` could be an unknown, or a constant that no fraction is; list it "
                             "in `--variables`, or write a decimal for it",
                             constants[k]);
    if (is_word(at, "im") || is_word(at, "ii"))
        return PD_REFUSE(cursor,
                         "`%.2s` could be an unknown, or the imaginary unit; name the unknowns "
                         "with `--variables`",
                         at);
    if (has_upper_index(cursor))
        return PD_REFUSE(cursor, "this superscript could be a power, or a part of the name; write "
                                 "X_{12,1} for a name, or list the unknowns in `--variables`");
    if (could_be_function(at, length))
        return PD_REFUSE(cursor,
                         "`%.*s[` looks like a function, which a polynomial cannot hold; if it is "
                         "an unknown, list it in `--variables`",
                         FLINT_MIN(length, 40), at);

    if (is_word(at, "j") && !follows_digit(cursor))
        parser->names->has_plain_j = true;
    else if (is_word(at, "j") && !parser->names->suffix_j)
        parser->names->suffix_j = at;
    return PD_OK;
}

static pd_status substitute(pd_parser *parser, const pd_polynomial *value, pd_polynomial *result) {
    PD_TRY(pd_spend(parser->cursor, weight(value)));
    PD_ALLOCATED(pd_polynomial_append(result, value), parser->cursor->error);
    return PD_OK;
}

static pd_status read_name(pd_parser *parser, pd_polynomial *result) {
    pd_cursor *cursor = parser->cursor;
    pd_names *names = parser->names;
    int definition = names && names->uses.count
                         ? pd_intern_find(&names->defined, cursor->at, pd_name_length(cursor->at))
                         : -1;
    if (definition >= 0) {
        names->uses.items[definition] = 1;
        cursor->at += pd_name_length(cursor->at);
        return substitute(parser, pd_polynomial_at(&names->values, definition), result);
    }
    if (is_imaginary_unit(parser)) {
        if (names && !names->unit)
            names->unit = cursor->at;
        if (names)
            names->unit_meets_name |= meets_name(cursor);
        cursor->at += pd_word_length(cursor->at);
        return constant(parser, PD_GAUSSIAN(0, 1), result);
    }

    if (!parser->names)
        return PD_EXPECTED(cursor, "a number");
    PD_TRY(refuse_known_name(parser));
    const char *start = cursor->at;
    int variable;
    if (parser->gfan)
        PD_TRY(pd_read_gfan_variable(cursor, parser->names, &variable));
    else
        PD_TRY(pd_read_variable(cursor, parser->names, &variable));

    if (*cursor->at == '(' && !parser->gfan)
        return PD_REFUSE(cursor, "`%.*s(` looks like a function; for a product, write `*`%s",
                         (int)FLINT_MIN(60, cursor->at - start), start,
                         cursor->at - start > 2 ? ". Otherwise, " PD_NO_SCRIPTS : "");
    const pd_polynomial *value = pd_value_of(
        names->parameters, pd_find_name(names->parameters, start, (size_t)(cursor->at - start)));
    if (value)
        return substitute(parser, value, result);

    PD_TRY(constant(parser, PD_GAUSSIAN(1, 0), result));
    PD_ALLOCATED(pd_term_multiply(result->items, variable, &(fmpz){1}), cursor->error);
    return PD_OK;
}

static bool is_linear_sum(const pd_polynomial *polynomial) {
    for (size_t t = 0; t < polynomial->count; t++) {
        const pd_term *term = polynomial->items + t;
        if (term->powers.count > 1 ||
            (term->powers.count && !fmpz_is_one(&term->powers.items->exponent)))
            return false;
    }
    return polynomial->count > 1;
}

static pd_status read_atom(pd_parser *parser, pd_polynomial *result) {
    pd_cursor *cursor = parser->cursor;
    const char *start = cursor->at;
    pd_skip_space(cursor);
    if (pd_letter_length(cursor->at) ||
        (*cursor->at == '_' && parser->names && pd_is_declared(parser->names, cursor->at)))
        return read_name(parser, result);

    if (pd_is_digit(cursor->at[*cursor->at == parser->point])) {
        PD_TRY(constant(parser, PD_GAUSSIAN(0, 0), result));
        return pd_read_decimal(cursor, parser->point, &result->items->coefficient.re);
    }

    if (!pd_accept(cursor, "(")) {
        if (!*cursor->at)
            cursor->at = start;
        return PD_EXPECTED(cursor, "a number, a variable or `(`");
    }
    PD_TRY(descend(parser, read_sum, result));
    if (parser->brackets && (pd_polynomial_normalize(result), is_linear_sum(result)))
        PD_ALLOCATED(pd_note_divisor(parser->brackets, result, 0), cursor->error);
    return pd_accept(cursor, ")") ? PD_OK : PD_EXPECTED(cursor, "`)`");
}

static pd_status check_coefficients(pd_parser *parser, const pd_polynomial *polynomial) {
    for (size_t t = 0; t < polynomial->count; t++)
        if (pd_gaussian_bits(&polynomial->items[t].coefficient) > PD_MOST_NUMBER_BITS)
            return PD_REFUSE(parser->cursor, "a coefficient is past the limit of %d bits",
                             PD_MOST_NUMBER_BITS);
    return PD_OK;
}

static pd_status multiply(pd_parser *parser, pd_polynomial *product, const pd_polynomial *factor) {
    double work = (double)product->count * weight(factor);
    if (product->count > 1 || factor->count > 1)
        work += (double)factor->count * weight(product);
    else if (product->count && factor->count && !pd_gaussian_is_one(&factor->items->coefficient))
        work += (double)pd_gaussian_bits(&product->items->coefficient) / 64;
    parser->has_expanded |= product->count > 1 && factor->count > 1;
    PD_TRY(pd_spend(parser->cursor, work));
    PD_ALLOCATED(pd_polynomial_multiply(product, factor), parser->cursor->error);
    return check_coefficients(parser, product);
}

static pd_status raise_term(pd_parser *parser, pd_term *term, const fmpz_t exponent) {
    size_t bits = pd_gaussian_bits(&term->coefficient);
    double size = (double)(bits > 1 ? bits - 1 : bits) * fabs(fmpz_get_d(exponent));
    if (size > PD_MOST_NUMBER_BITS)
        return PD_REFUSE(parser->cursor, "this power is past the limit of %d bits",
                         PD_MOST_NUMBER_BITS);
    PD_TRY(pd_spend(parser->cursor, size / 4 + (double)term->powers.count));
    if (!pd_gaussian_is_one(&term->coefficient))
        pd_gaussian_power(&term->coefficient, &term->coefficient, exponent);

    for (size_t k = 0; k < term->powers.count; k++) {
        fmpz *power = &term->powers.items[k].exponent;
        fmpz_mul(power, power, exponent);
        if (fmpz_bits(power) > PD_MOST_EXPONENT_BITS)
            return PD_REFUSE(parser->cursor, "an exponent is past the limit of %d bits",
                             PD_MOST_EXPONENT_BITS);
    }
    return PD_OK;
}

static pd_status raise_to(pd_parser *parser, pd_polynomial *result, const fmpz_t exponent) {
    pd_polynomial_normalize(result);
    if (parser->divisors && result->count && fmpz_sgn(exponent) < 0)
        PD_ALLOCATED(pd_note_divisor(parser->divisors, result, pd_line(parser->cursor)),
                     parser->cursor->error);
    if (result->count == 1)
        return raise_term(parser, result->items, exponent);
    if (fmpz_sgn(exponent) < 0)
        return PD_REFUSE(parser->cursor, "%s",
                         result->count ? "only a single term can divide or have a negative power"
                                       : "division by zero");

    if (!result->count)
        return fmpz_is_zero(exponent) ? PD_REFUSE(parser->cursor, "0^0 has no value") : PD_OK;
    /* The k-th power has more than k terms, so this much would be spent anyway. */
    PD_TRY(pd_spend(parser->cursor, fmpz_get_d(exponent) * fmpz_get_d(exponent)));

    pd_polynomial base = *result;
    *result = (pd_polynomial){0};
    pd_status status = constant(parser, PD_GAUSSIAN(1, 0), result);
    for (slong k = 0; status == PD_OK && k < fmpz_get_si(exponent); k++)
        status = multiply(parser, result, &base);
    pd_polynomial_clear(&base);
    return status;
}

static pd_status read_exponent(pd_parser *parser, pd_polynomial *exponent) {
    bool braced = pd_accept(parser->cursor, "{");
    PD_TRY(descend(parser, braced ? read_sum : read_signed_power, exponent));
    if (braced && !pd_accept(parser->cursor, "}"))
        return PD_EXPECTED(parser->cursor, "`}`");
    pd_polynomial_normalize(exponent);
    if (!exponent->count)
        return constant(parser, PD_GAUSSIAN(0, 0), exponent);

    const pd_term *term = exponent->items;
    if (exponent->count > 1 || term->powers.count || !fmpq_is_zero(&term->coefficient.im) ||
        !fmpz_is_one(fmpq_denref(&term->coefficient.re)))
        return PD_REFUSE(parser->cursor, "an exponent must be a whole number");
    if (fmpz_bits(fmpq_numref(&term->coefficient.re)) > PD_MOST_EXPONENT_BITS)
        return PD_REFUSE(parser->cursor, "an exponent is past the limit of %d bits",
                         PD_MOST_EXPONENT_BITS);
    return PD_OK;
}

static pd_status read_power(pd_parser *parser, pd_polynomial *result) {
    PD_TRY(read_atom(parser, result));
    bool unmarked = parser->gfan && pd_is_digit(*parser->cursor->at);
    if (!unmarked && !accept(parser, "^") && !accept(parser, "**"))
        return PD_OK;
    pd_polynomial exponent = {0};
    pd_status status = read_exponent(parser, &exponent);
    size_t known = parser->divisors ? parser->divisors->variables.count : 0;
    if (status == PD_OK)
        status = raise_to(parser, result, fmpq_numref(&exponent.items->coefficient.re));
    if (parser->divisors && parser->divisors->variables.count > known)
        parser->divisors->has_negative_exponent = true;
    pd_polynomial_clear(&exponent);
    return status;
}

static pd_status read_signed_power(pd_parser *parser, pd_polynomial *result) {
    bool negative = false;
    for (;;) {
        if (pd_accept(parser->cursor, "-"))
            negative = !negative;
        else if (!pd_accept(parser->cursor, "+"))
            break;
    }

    PD_TRY(read_power(parser, result));
    if (negative)
        pd_polynomial_negate(result);
    return PD_OK;
}

/* 2x and (x + 1)(y + 1) are products, but never across a line break. */
static bool factor_follows(pd_parser *parser) {
    pd_cursor ahead = *parser->cursor;
    pd_skip_blanks(&ahead);
    return *ahead.at == '(' || pd_letter_length(ahead.at);
}

static pd_status read_product(pd_parser *parser, pd_polynomial *result) {
    pd_status status = read_signed_power(parser, result);
    while (status == PD_OK) {
        bool divides = accept(parser, "//") || accept(parser, "/");
        if (!divides && !accept(parser, "*") && !factor_follows(parser))
            break;
        pd_polynomial factor = {0};
        status = read_signed_power(parser, &factor);
        if (status == PD_OK && divides)
            status = raise_to(parser, &factor, &(fmpz){-1});
        if (status == PD_OK)
            status = multiply(parser, result, &factor);
        pd_polynomial_clear(&factor);
    }
    return status;
}

static pd_status add(pd_parser *parser, reader *read, bool negate, pd_polynomial *sum) {
    pd_polynomial addend = {0};
    pd_status status = read(parser, &addend);
    if (negate)
        pd_polynomial_negate(&addend);
    if (status == PD_OK && PD_APPEND(sum, addend.items, addend.count))
        addend.count = 0;
    else if (status == PD_OK)
        status = PD_NO_MEMORY(parser->cursor->error);
    pd_polynomial_clear(&addend);
    return status;
}

static pd_status read_sum(pd_parser *parser, pd_polynomial *result) {
    PD_TRY(read_product(parser, result));
    while (peek(parser) == '+' || peek(parser) == '-')
        PD_TRY(add(parser, read_product, false, result));
    return PD_OK;
}

pd_comparison pd_accept_comparison(pd_cursor *cursor) {
    static const struct {
        const char *text;
        pd_comparison meaning;
    } signs[] = {{"<=", {PD_AT_LEAST_0, true}},      {"=<", {PD_AT_LEAST_0, true}},
                 {"\u2264", {PD_AT_LEAST_0, true}},  {">=", {PD_AT_LEAST_0, false}},
                 {"\u2265", {PD_AT_LEAST_0, false}}, {"<", {PD_ABOVE_0, true}},
                 {">", {PD_ABOVE_0, false}},         {"==", {PD_EQUALS_0, false}},
                 {"=", {PD_EQUALS_0, false}}};
    for (size_t k = 0; k < PD_COUNT(signs); k++)
        if (pd_accept(cursor, signs[k].text))
            return signs[k].meaning;
    return (pd_comparison){PD_NO_RELATION, false};
}

/* SymPy's Eq(a, b) is a - b. */
static pd_status read_pair(pd_parser *parser, pd_polynomial *result) {
    PD_TRY(read_sum(parser, result));
    if (pd_accept(parser->cursor, ","))
        PD_TRY(add(parser, read_sum, true, result));
    return pd_accept(parser->cursor, ")") ? PD_OK : PD_EXPECTED(parser->cursor, "`)`");
}

pd_status pd_read_side(pd_parser *parser, pd_polynomial *result, pd_comparison *sign) {
    if (pd_accept(parser->cursor, "Eq("))
        PD_TRY(descend(parser, read_pair, result));
    else
        PD_TRY(read_sum(parser, result));
    *sign = peek(parser) == '\n' ? (pd_comparison){PD_NO_RELATION, false}
                                 : pd_accept_comparison(parser->cursor);
    return PD_OK;
}

pd_status pd_read_equation(pd_parser *parser, pd_polynomial *result) {
    PD_TRY(read_sum(parser, result));
    if (accept(parser, "==") || accept(parser, "="))
        PD_TRY(add(parser, read_sum, true, result));
    pd_polynomial_normalize(result);
    return PD_OK;
}

/* Takes the power of the last divisor out of a term; it has the highest variable. */
static slong take_power(pd_term *term, int variable) {
    pd_power *last = term->powers.count ? term->powers.items + term->powers.count - 1 : NULL;
    if (!last || last->variable != variable)
        return 0;
    slong exponent = fmpz_bits(&last->exponent) > 30 ? fmpz_sgn(&last->exponent) * ((slong)1 << 30)
                                                     : last->exponent;
    fmpz_clear(&last->exponent);
    term->powers.count--;
    return exponent;
}

/* By Horner's rule, from the highest power of the divisor to the lowest. */
static pd_status substitute_divisor(pd_parser *parser, int index, const pd_polynomial *terms,
                                    slong *powers, pd_polynomial *result) {
    slong lowest = 0, highest = 0;
    for (size_t t = 0; t < terms->count; t++) {
        powers[t] = take_power(terms->items + t, PD_FIRST_DIVISOR + index);
        lowest = FLINT_MIN(lowest, powers[t]);
        highest = FLINT_MAX(highest, powers[t]);
    }
    PD_TRY(pd_spend(parser->cursor, (double)(highest - lowest + 1) * (double)(terms->count + 8)));

    for (slong power = highest; power >= lowest; power--) {
        if (result->count)
            PD_TRY(multiply(parser, result, pd_polynomial_at(&parser->divisors->sums, index)));
        for (size_t t = 0; t < terms->count; t++)
            PD_ALLOCATED(powers[t] != power ||
                             pd_polynomial_append(result, &(pd_polynomial){terms->items + t, 1, 1}),
                         parser->cursor->error);
    }
    pd_polynomial_normalize(result);
    return PD_OK;
}

static int last_divisor_in(const pd_polynomial *polynomial) {
    int highest = 0;
    for (size_t t = 0; t < polynomial->count; t++) {
        const pd_term *term = polynomial->items + t;
        if (term->powers.count)
            highest = FLINT_MAX(highest, term->powers.items[term->powers.count - 1].variable);
    }
    return highest - PD_FIRST_DIVISOR;
}

static pd_status clear_divisors_in(pd_parser *parser, pd_polynomial *polynomial) {
    for (int index; (index = last_divisor_in(polynomial)) >= 0;) {
        pd_polynomial terms = *polynomial;
        slong *powers = calloc(terms.count, sizeof *powers);
        PD_ALLOCATED(powers, parser->cursor->error);
        *polynomial = (pd_polynomial){0};
        pd_status status = substitute_divisor(parser, index, &terms, powers, polynomial);
        pd_polynomial_clear(&terms);
        free(powers);
        PD_TRY(status);
    }
    return PD_OK;
}

pd_status pd_clear_divisors(pd_parser *parser, pd_system *system) {
    pd_system *sums = &parser->divisors->sums;
    for (size_t i = 0; sums->equations.count && i < system->equations.count; i++)
        PD_TRY(clear_divisors_in(parser, &system->equations.items[i].polynomial));
    for (size_t i = sums->equations.count; i-- > 0;) {
        pd_equation *sum = sums->equations.items + i;
        PD_TRY(clear_divisors_in(parser, &sum->polynomial));
        if (!sum->polynomial.count)
            return PD_FAIL(parser->cursor->error, PD_BAD_INPUT, "%s:%d: division by zero",
                           parser->cursor->name, sum->line);
    }
    return PD_OK;
}

static pd_status read_constant(pd_parser *parser, reader *read, pd_gaussian *value) {
    pd_polynomial sum = {0};
    pd_status status = read(parser, &sum);
    pd_polynomial_normalize(&sum);
    if (status == PD_OK && value)
        pd_gaussian_set(value, sum.count ? &sum.items->coefficient : &PD_GAUSSIAN(0, 0));
    pd_polynomial_clear(&sum);
    return status;
}

/* Like a sum, but "1 -2" is two numbers, and "1 - 2*i" is one. */
static pd_status read_list_item(pd_parser *parser, pd_polynomial *result) {
    PD_TRY(read_product(parser, result));
    while (peek(parser) == '+' || peek(parser) == '-') {
        pd_cursor ahead = *parser->cursor;
        pd_skip_blanks(&ahead);
        if (ahead.at > parser->cursor->at && ahead.at[1] != ' ')
            break;
        PD_TRY(add(parser, read_product, false, result));
    }
    return PD_OK;
}

pd_status pd_read_constants(pd_arena *arena, pd_cursor *cursor, char point, int wanted,
                            const char *one_for_each, pd_gaussian **values) {
    pd_parser parser = {.cursor = cursor, .line_ends = true, .point = point};
    *values = pd_gaussians(arena, (size_t)wanted);
    PD_ARENA_OK(arena, cursor->error);

    int count = 0;
    for (;; count++) {
        cursor->at += strspn(cursor->at, " \t\n,;[]{}\"");
        if (!*cursor->at)
            break;
        PD_TRY(read_constant(&parser, read_list_item, count < wanted ? *values + count : NULL));
        if (!strchr(" \t\n,;]}\"", *cursor->at))
            return PD_EXPECTED(cursor, "the end of the number");
    }

    if (count != wanted)
        return PD_REFUSE(cursor, "expected %d numbers, one for each %s, but found %d", wanted,
                         one_for_each, count);
    return PD_OK;
}
