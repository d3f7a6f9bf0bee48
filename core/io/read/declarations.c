/* One rule each for a list of names, a ring, and a line that only loads a package. */
#include "core/io/read/declarations.h"

#include "core/io/account.h"
#include "core/io/read/ranges.h"
#include "core/io/read/weights.h"

#define BETWEEN_NAMES " \t,'\":"

pd_status pd_refuse_finite_field(pd_cursor *cursor) {
    return PD_REFUSE(cursor, "polydeg works over the complex numbers, not over a finite field");
}

pd_status pd_refuse_given_variables(pd_cursor *cursor, const pd_reading *reading) {
    if (reading->variables)
        return PD_REFUSE(cursor,
                         "this file declares its own variables, so leave out `--variables`");
    return PD_OK;
}

/* Up to the first of `ends` outside brackets, or the bracket that closes an open one. */
static size_t length_until(const char *text, const char *ends) {
    size_t length = 0;
    for (int depth = 0; text[length] && (depth || !strchr(ends, text[length])); length++) {
        depth += (strchr("([{", text[length]) != NULL) - (strchr(")]}", text[length]) != NULL);
        if (depth < 0)
            break;
    }
    return length;
}

static size_t item_length(const char *text, bool is_quoted) {
    const char *ends = is_quoted ? " \t\n,;>='\"" : " \t\n,;>=\"";
    size_t length = length_until(text, ends);
    const char *after = text + length + strspn(text + length, " ");
    if (strncmp(after, "..", 2) != 0)
        return length;
    after += 2 + strspn(after + 2, " ");
    return (size_t)(after - text) + length_until(after, ends);
}

/* Looks for a grading in what is passed over of a ring, up to the cursor. */
static pd_status keep_weights(pd_cursor *cursor, const char *start, pd_names *names) {
    bool found;
    PD_ALLOCATED(pd_find_ring_weights(start, cursor->at, &names->system->weights, &found),
                 cursor->error);
    if (found)
        pd_remark(cursor, "the ring's weights count only for `hilbert`; elsewhere each variable "
                          "has the degree 1");
    return PD_OK;
}

/* After `=>` stands Oscar's range of indices, or one of Macaulay2's options. */
static pd_status read_arrow(pd_cursor *cursor, pd_names *names, const char *name, size_t length) {
    static const char *const harmless[] = {"MonomialOrder", "Degrees", "MonomialSize", "Weights",
                                           "Global",        "Heft",    "Inverses"};
    pd_skip_space(cursor);
    const char *value = cursor->at;
    cursor->at += length_until(value, ",");
    PD_TRY(keep_weights(cursor, name, names));
    for (size_t k = 0; k < PD_COUNT(harmless); k++)
        if (length == strlen(harmless[k]) && strncmp(name, harmless[k], length) == 0)
            return PD_OK;

    size_t indices = (size_t)(cursor->at - value), brackets = *value == '(' && indices >= 2;
    char range[2 * PD_LONGEST_NAME];
    if (!pd_is_digit(value[brackets]) || length + indices > PD_LONGEST_NAME)
        return PD_REFUSE(cursor, "the ring's option `%.*s` is not supported",
                         (int)FLINT_MIN(length, 40), name);
    int size = snprintf(range, sizeof range, "%.*s[%.*s]", (int)length, name,
                        (int)(indices - 2 * brackets), value + brackets);
    return pd_declare_range(cursor, names, range, (size_t)size);
}

/* It holds for all names of a range. */
static pd_status read_value(pd_cursor *cursor, pd_names *names) {
    int place = -1;
    if (pd_accept(cursor, "=")) {
        pd_parser parser = {.cursor = cursor, .line_ends = true, .point = '.'};
        pd_polynomial *value = PD_OWNED(cursor->scratch, pd_polynomial, 1, pd_polynomial_clear);
        pd_comparison sign;
        place = pd_equation_count(&names->values);
        PD_ALLOCATED(value, cursor->error);
        PD_TRY(pd_read_side(&parser, value, &sign));
        PD_ALLOCATED(pd_system_add(&names->values, value, 0), cursor->error);
        if (sign.relation != PD_NO_RELATION || !strchr(",\n", cursor->at[strspn(cursor->at, " ")]))
            return PD_REFUSE(cursor, "a name takes one value, and then a comma");
    }
    while (names->uses.count < names->system->names.count)
        PD_ALLOCATED(PD_PUSH(&names->uses, place), cursor->error);
    return PD_OK;
}

pd_status pd_declare_variables(pd_cursor *cursor, pd_names *names, const char *closers) {
    for (;;) {
        cursor->at +=
            strspn(cursor->at, strchr(closers, '\n') ? BETWEEN_NAMES : BETWEEN_NAMES "\n");
        if (*cursor->at && strchr(closers, *cursor->at))
            break;
        if (!pd_name_length(cursor->at))
            return PD_EXPECTED(cursor, "a variable or the end of the variables");
        const char *name = cursor->at;
        size_t length = item_length(name, names->are_quoted);
        cursor->at += length + (name[length] == '"');
        if (pd_accept(cursor, "=>"))
            PD_TRY(read_arrow(cursor, names, name, length));
        else
            PD_TRY(pd_declare_range(cursor, names, name, length));
        PD_TRY(names->takes_values ? read_value(cursor, names) : PD_OK);
    }
    cursor->at++;
    names->closed = true;
    names->are_quoted = false;
    return PD_OK;
}

static pd_status declare_option(pd_arena *arena, const char *option, const char *text,
                                pd_names *names, pd_error *error) {
    pd_cursor given;
    PD_TRY(pd_decode(arena, option, text, strlen(text), &given, error));
    return pd_declare_variables(&given, names, "\n");
}

pd_status pd_declare_given_variables(pd_cursor *cursor, const pd_reading *reading,
                                     pd_names *names) {
    return reading->variables ? declare_option(cursor->scratch, "--variables", reading->variables,
                                               names, cursor->error)
                              : PD_OK;
}

pd_status pd_read_valued_names(pd_arena *arena, const char *option, const char *text,
                               pd_names **list, pd_error *error) {
    pd_system *system = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    *list = PD_OWNED(arena, pd_names, 1, pd_names_clear);
    PD_ARENA_OK(arena, error);
    **list = (pd_names){.system = system, .takes_values = true, .has_round_indices = true};
    return declare_option(arena, option, text, *list, error);
}

pd_status pd_match_names(pd_arena *arena, const char *option, pd_names *list,
                         const pd_system *system, int **numbers, pd_error *error) {
    bool *is_met = PD_NEW(arena, bool, pd_variable_count(list->system));
    *numbers = PD_NEW(arena, int, pd_variable_count(system));
    PD_ARENA_OK(arena, error);
    for (int v = 0; v < pd_variable_count(system); v++)
        if (((*numbers)[v] =
                 pd_find_name(list, system->names.items[v], strlen(system->names.items[v]))) >= 0)
            is_met[(*numbers)[v]] = true;
    for (int k = 0; k < pd_variable_count(list->system); k++)
        if (!is_met[k])
            return PD_FAIL(error, PD_BAD_INPUT, "`%s`: `%.60s` is no symbol of the input", option,
                           list->system->names.items[k]);
    return PD_OK;
}

static pd_status accept_field(pd_cursor *cursor, bool *found) {
    static const char *const finite[] = {"GF",   "FiniteField", "finite_field",
                                         "Zmod", "Integers",    NULL};
    static const char *const fields[] = {"QQ",    "CC",    "RR",  "ZZ",  "CC_53",
                                         "RR_53", "QQbar", "CDF", "RDF", NULL};
    pd_cursor ahead = *cursor;
    if ((pd_accept_any(&ahead, finite) &&
         (pd_accept(&ahead, "(") || (pd_skip_blanks(&ahead), pd_is_digit(*ahead.at)))) ||
        (ahead = *cursor, pd_accept(&ahead, "ZZ/")) || (ahead = *cursor, pd_accept(&ahead, "(ZZ/")))
        return pd_refuse_finite_field(cursor);
    static const char *const fractions[] = {"frac", "Frac", "FractionField", "fraction_field",
                                            NULL};
    if ((ahead = *cursor, pd_accept_any(&ahead, fractions)) &&
        (pd_accept(&ahead, "(") || pd_accept_any(&ahead, fields)))
        return PD_REFUSE(cursor, "this field is not read, and " PD_NO_SCRIPTS);
    *found = pd_accept_any(cursor, fields);
    return PD_OK;
}

static pd_status end_statement(pd_cursor *cursor) {
    pd_skip_blanks(cursor);
    if (*cursor->at == '/' || *cursor->at == '[')
        return PD_REFUSE(cursor, "quotients and towers of rings are not read, and " PD_NO_SCRIPTS);
    return PD_OK;
}

/* Passes over the arguments that are left, such as an order of monomials. */
static pd_status end_call(pd_cursor *cursor, pd_names *names) {
    const char *start = cursor->at;
    cursor->at += length_until(start, "");
    PD_TRY(keep_weights(cursor, start, names));
    if (!pd_accept(cursor, ")"))
        return PD_EXPECTED(cursor, "`)`");
    return end_statement(cursor);
}

/* The names in the arguments of a call: a list, a pair such as "x" => 1:4, or one string. */
static pd_status declare_argument(pd_cursor *cursor, pd_names *names) {
    names->are_quoted = true;
    if (pd_accept(cursor, "[")) {
        PD_TRY(pd_declare_variables(cursor, names, "]"));
        return end_call(cursor, names);
    }
    PD_TRY(pd_declare_variables(cursor, names, ")"));
    return end_statement(cursor);
}

/* SymPy's symbols('x y', real=True): only the string holds names. */
static pd_status declare_string(pd_cursor *cursor, pd_names *names) {
    pd_skip_space(cursor);
    char quote = *cursor->at;
    if (quote != '\'' && quote != '"')
        return PD_EXPECTED(cursor, "the variables, in quotes");
    for (cursor->at++; cursor->at += strspn(cursor->at, " ,"), *cursor->at != quote;) {
        size_t length = item_length(cursor->at, true);
        PD_TRY(pd_declare_range(cursor, names, cursor->at, length));
        cursor->at += length;
    }
    names->closed = true;
    return end_call(cursor, names);
}

/* `left` is at the names that the left side gives, as in R.<x,y> or R, (x, y); or has no text. */
static pd_status read_ring(pd_cursor *cursor, pd_cursor left, pd_names *names, bool *found) {
    static const char *const rings[] = {"PolynomialRing", "LaurentPolynomialRing",
                                        "polynomial_ring", "laurent_polynomial_ring", NULL};
    bool is_call = pd_accept_any(cursor, rings) && pd_accept(cursor, "(");
    PD_TRY(accept_field(cursor, found));
    if (is_call && !*found)
        return PD_REFUSE(cursor, "expected a field such as `QQ`, and " PD_NO_SCRIPTS);
    *found = *found && (is_call || pd_accept(cursor, "["));
    if (!*found)
        return PD_OK;

    if (left.at) {
        PD_TRY(pd_declare_variables(&left, names, ">)"));
        if (is_call)
            return end_call(cursor, names);
        cursor->at += length_until(cursor->at, "");
        (void)pd_accept(cursor, "]");
    } else if (is_call) {
        (void)pd_accept(cursor, ",");
        return declare_argument(cursor, names);
    } else {
        pd_skip_space(cursor);
        names->are_quoted = *cursor->at == '\'';
        PD_TRY(pd_declare_variables(cursor, names, "]"));
    }
    return end_statement(cursor);
}

/* Singular's `ring r = 0,(x,y),dp;`. Where all names are letters, x2y is a monomial. */
static pd_status read_singular_ring(pd_parser *parser) {
    pd_cursor *cursor = parser->cursor;
    pd_skip_space(cursor);
    if (*cursor->at >= '1' && *cursor->at <= '9')
        return pd_refuse_finite_field(cursor);
    if (!(pd_accept(cursor, "0") || pd_accept_word(cursor, "QQ")) || !pd_accept(cursor, ","))
        return PD_REFUSE(
            cursor,
            "of Singular's rings, only those over the field 0 are read, and " PD_NO_SCRIPTS);

    parser->names->has_round_indices = true;
    if (pd_accept(cursor, "(")) {
        PD_TRY(pd_declare_variables(cursor, parser->names, ")"));
    } else {
        pd_skip_space(cursor);
        size_t length = item_length(cursor->at, false);
        PD_TRY(pd_declare_range(cursor, parser->names, cursor->at, length));
        cursor->at += length;
        parser->names->closed = true;
    }
    if (!pd_accept(cursor, ","))
        return PD_EXPECTED(cursor, "a comma and the order of monomials");
    const char *order = cursor->at;
    cursor->at += length_until(order, ";\n");
    PD_TRY(keep_weights(cursor, order, parser->names));
    parser->gfan = parser->names->longest == 1;
    return PD_OK;
}

/* MATLAB's `syms x y real` ends in assumptions, which are no variables. */
static pd_status read_syms(pd_cursor *cursor, pd_names *names) {
    static const char *const assumptions[] = {"real",     "positive", "integer",
                                              "rational", "clear",    NULL};
    size_t length = strcspn(cursor->at, ";\n");
    for (pd_cursor word = *cursor; word.at < cursor->at + length; word.at++) {
        pd_cursor ahead = word;
        if (*word.at == ' ' && word.at[1] != '\n' && pd_accept_any(&ahead, assumptions) &&
            ahead.at <= cursor->at + length)
            return PD_REFUSE(cursor, "assumptions on variables are not supported; leave them out");
    }
    return pd_declare_variables(cursor, names, ";\n");
}

static bool skip_import(pd_cursor *cursor, pd_problem *problem) {
    static const char *const words[] = {
        "using", "import", "from", "needsPackage", "loadPackage", "restart", "LIB", "option", NULL};
    pd_cursor ahead = *cursor;
    if (!pd_accept_any(&ahead, words) || strcspn(ahead.at, "=+^") < strcspn(ahead.at, ";\n") ||
        ahead.at[strspn(ahead.at, " ")] == '*' || ahead.at[strspn(ahead.at, " ")] == '-')
        return false;
    pd_note_skipped(&ahead, problem, "a command");
    cursor->at = ahead.at + strcspn(ahead.at, ";\n");
    return true;
}

static pd_status read_declaration(pd_parser *parser, bool *found) {
    static const char *const macros[] = {"var", "polyvar", "variables", "syms", NULL};
    static const char *const symbols[] = {"symbols", "var", "Symbol", NULL};
    pd_cursor *cursor = parser->cursor, left = *cursor;
    *found = true;
    if (pd_accept_word(cursor, "syms"))
        return read_syms(cursor, parser->names);
    if (pd_accept(cursor, "@") && pd_accept_any(cursor, macros))
        return pd_declare_variables(cursor, parser->names, ";\n");

    *cursor = left;
    size_t length = strcspn(cursor->at, "=;\n[");
    bool is_singular = pd_accept_word(cursor, "ring") && *cursor->at == ' ';
    if (left.at[length] == '=')
        cursor->at = left.at + length + 1;
    else
        length = 0;
    if (is_singular && length)
        return read_singular_ring(parser);

    (void)(pd_accept(cursor, "sympy.") || pd_accept(cursor, "sp."));
    if (pd_accept_any(cursor, symbols) && pd_accept(cursor, "("))
        return declare_string(cursor, parser->names);
    size_t opener = strcspn(left.at, "<(=;\n");
    left.at = opener < length ? left.at + opener + 1 : NULL;
    PD_TRY(read_ring(cursor, left, parser->names, found));
    const char *call = cursor->at + strspn(cursor->at, " ");
    if (!*found && left.at && pd_word_length(call) > 2 && call[pd_word_length(call)] == '(')
        return PD_REFUSE(cursor, "this ring is not read, and " PD_NO_SCRIPTS);
    return PD_OK;
}

pd_status pd_read_declarations(pd_parser *parser, const pd_reading *reading, pd_problem *problem) {
    pd_cursor *cursor = parser->cursor;
    for (bool found = true; found;) {
        cursor->at += strspn(cursor->at, " \t\n;");
        if (skip_import(cursor, problem))
            continue;
        pd_cursor start = *cursor;
        PD_TRY(read_declaration(parser, &found));
        if (found)
            PD_TRY(pd_refuse_given_variables(&start, reading));
        else
            *cursor = start;
    }
    return PD_OK;
}
