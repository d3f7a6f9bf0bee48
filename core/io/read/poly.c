/* Lists of polynomials or of linear constraints: plain, in PHCpack's layout, and in brackets. */
#include "core/io/account.h"
#include "core/io/read/chains.h"
#include "core/io/read/constraints.h"
#include "core/io/read/declarations.h"
#include "core/io/read/doubts.h"
#include "core/io/read/parameters.h"
#include "core/io/read/poly_list.h"
#include "core/io/write/writers.h"

/* PHCpack's first line: the number of equations, and perhaps of variables. */
static pd_status read_count_line(pd_cursor *cursor, int *equations) {
    pd_skip_space(cursor);
    size_t length = strspn(cursor->at, "0123456789 \t");
    *equations = -1;
    if (!length || cursor->at[length] != '\n' ||
        !cursor->at[length + strspn(cursor->at + length, " \t\n")])
        return PD_OK;
    PD_TRY(pd_read_count(cursor, "the number of equations", equations));
    pd_skip_line(cursor);
    return PD_OK;
}

/* Tells a polynomial that the count line left out from the free text that may follow. */
static bool is_equation(pd_cursor cursor) {
    pd_system system = {0};
    pd_names names = {.system = &system};
    pd_polynomial polynomial = {0};
    cursor.error = NULL;

    pd_parser parser = {.cursor = &cursor, .names = &names, .line_ends = true, .point = '.'};
    bool equation = pd_read_equation(&parser, &polynomial) == PD_OK && polynomial.count > 1 &&
                    pd_accept(&cursor, ";");
    pd_polynomial_clear(&polynomial);
    pd_system_clear(&system);
    pd_names_clear(&names);
    return equation;
}

typedef struct {
    pd_parser parser;
    const pd_reading *reading;
    pd_problem *problem;
    bool names_define; /* `f = ...` names a polynomial, even where no variables are declared */
    int named_equations;
    bool is_apart; /* the next statement cannot continue the last */
    bool has_list, defines_a_fraction;
} script;

static bool starts_definition(script *self) {
    pd_cursor *cursor = self->parser.cursor, ahead = *cursor;
    if (pd_accept_word(&ahead, "poly") && pd_assigned_name(ahead)) { /* Singular states the type */
        *cursor = ahead;
        return true;
    }
    const char *name = pd_assigned_name(*cursor);
    if (!name)
        return false;
    if (self->parser.names->closed)
        return !pd_is_declared(self->parser.names, name);
    self->named_equations += !self->names_define;
    return self->names_define;
}

static pd_status read_statement(script *self, bool is_counted) {
    pd_parser *parser = &self->parser;
    pd_cursor *cursor = parser->cursor;
    pd_system *system = &self->problem->system;
    bool is_first = !pd_equation_count(system) && !parser->names->uses.count;
    bool defines = !is_counted && starts_definition(self);
    if (!defines && pd_is_prose(cursor->at, is_first))
        return PD_REFUSE(cursor,
                         "this looks like a title; start it with `#`, or write `*` in a product");
    if (parser->line_ends && *cursor->at == '+' && !is_first && !self->is_apart)
        return PD_REFUSE(cursor,
                         "this line could continue the one before; end each polynomial with `;`");
    if (!is_counted)
        PD_TRY(pd_refuse_bare_statement(parser));
    PD_TRY(defines ? pd_read_definition(parser) : pd_read_polynomial(parser, system));
    self->defines_a_fraction |=
        defines && (parser->divisors->variables.count || parser->divisors->sums.equations.count);

    if (pd_accept_and(cursor)) {
        self->is_apart = true;
        return PD_OK;
    }
    bool comma = pd_accept(cursor, ",");
    if (comma && pd_is_digit(cursor->at[-2]) && pd_is_digit(*cursor->at))
        return PD_REFUSE(cursor, "in a polynomial, write decimals with a point; put a space "
                                 "after a comma that separates");
    pd_cursor ahead = *cursor;
    pd_skip_blanks(&ahead);
    const pd_words *relations = parser->relations;
    bool is_comparison = !defines && relations->items[relations->count - 1] != PD_NO_RELATION;
    self->is_apart = comma || (parser->has_inequalities && is_comparison && *ahead.at == '\n' &&
                               pd_starts_constraint(cursor, ahead.at));
    bool ends_with_line = parser->line_ends || self->is_apart || pd_assigned_name(ahead) ||
                          pd_starts_poly_list(ahead);
    if (!comma && !pd_accept(cursor, ";") && !(ends_with_line && *ahead.at == '\n') &&
        !pd_at_end(&ahead))
        return PD_EXPECTED(cursor, "an operator or `;`");
    return PD_OK;
}

static pd_status read_counted(script *self, int promised) {
    pd_cursor *cursor = self->parser.cursor;
    const pd_system *system = &self->problem->system;
    while (pd_equation_count(system) < promised) {
        cursor->at += strspn(cursor->at, " \t\n;");
        if (!*cursor->at)
            return PD_REFUSE(cursor, "the first line promises %d polynomials, but there are %d",
                             promised, pd_equation_count(system));
        PD_TRY(read_statement(self, true));
    }

    if (!pd_at_end(cursor))
        pd_pass_over(cursor, self->problem, "the text after the polynomials");
    if (is_equation(*cursor))
        pd_tell(&self->reading->notes,
                "%s:%d: this polynomial is left out, since the first line promises only %d",
                cursor->name, pd_line(cursor), promised);
    return PD_OK;
}

/* Without a list, the system has every definition that no later line used. */
static pd_status add_unused_definitions(script *self) {
    pd_names *names = self->parser.names;
    for (size_t k = 0; k < names->uses.count; k++) {
        pd_equation *definition = names->values.equations.items + k;
        if (names->uses.items[k])
            continue;
        pd_cursor *cursor = self->parser.cursor;
        if (definition->polynomial.count == 1 && !definition->polynomial.items->powers.count)
            return PD_FAIL(cursor->error, PD_BAD_INPUT,
                           "%s:%d: this names a constant that is never used; if the name is an "
                           "unknown, declare it",
                           cursor->name, definition->line);
        PD_ALLOCATED(pd_system_add(names->system, &definition->polynomial, definition->line) &&
                         PD_PUSH(self->parser.relations, PD_NO_RELATION),
                     cursor->error);
    }
    return PD_OK;
}

/* Stops at a list that follows equations, and leaves the cursor there. */
static pd_status read_script(script *self) {
    pd_parser *parser = &self->parser;
    pd_cursor *cursor = parser->cursor;
    int promised;
    parser->names = pd_begin_system(self->problem);
    parser->relations = PD_NEW_ARRAY(cursor->scratch, pd_words);
    PD_ALLOCATED(parser->names && parser->relations, cursor->error);
    PD_TRY(pd_declare_given_variables(cursor, self->reading, parser->names));
    PD_TRY(pd_read_declarations(parser, self->reading, self->problem));
    PD_TRY(read_count_line(cursor, &promised));
    parser->line_ends = !strchr(cursor->at, ';');
    parser->has_inequalities =
        strpbrk(cursor->at, "<>") || strstr(cursor->at, "\u2264") || strstr(cursor->at, "\u2265");
    if (promised >= 0)
        return read_counted(self, promised);
    parser->is_real = parser->has_inequalities;

    while (cursor->at += strspn(cursor->at, " \t\n;"), *cursor->at) {
        self->has_list = pd_starts_poly_list(*cursor);
        if (self->has_list)
            return pd_equation_count(&self->problem->system)
                       ? PD_OK
                       : pd_read_poly_list(parser, self->problem);
        PD_TRY(read_statement(self, false));
    }
    return add_unused_definitions(self);
}

/* Whether `f = ...` is an equation shows only at the end, so a text may be read twice. */
static pd_status read_system(script *self) {
    pd_cursor *cursor = self->parser.cursor, start = *cursor;
    pd_system *system = &self->problem->system;
    script again = *self;
    size_t skipped = self->problem->skipped.count;
    int skipped_count = self->problem->skipped_count;
    PD_TRY(read_script(self));
    PD_TRY(pd_clear_divisors(&self->parser, system));

    pd_left_sides sides = self->has_list ? PD_NAMES_ARE_LABELS : PD_NAMES_ARE_UNKNOWNS;
    bool all_are_named =
        self->named_equations && self->named_equations == pd_equation_count(system);
    if (all_are_named && !self->has_list)
        PD_TRY(pd_judge_left_sides(&start, system, &sides));
    if (all_are_named && sides == PD_NAMES_ARE_LABELS) {
        pd_system_clear(system);
        *system = (pd_system){0};
        pd_divisors_clear(&self->problem->divisors);
        self->problem->skipped.count = skipped;
        self->problem->skipped_count = skipped_count;
        *cursor = start;
        cursor->notes = NULL; /* they have been given */
        *self = again;
        self->names_define = true;
        PD_TRY(read_script(self));
        PD_TRY(pd_clear_divisors(&self->parser, system));
    }
    const pd_words *uses = &self->parser.names->uses;
    for (size_t k = 0; self->has_list && k < uses->count; k++)
        self->problem->divisors.is_doubtful |= !uses->items[k] && self->defines_a_fraction;
    if (self->has_list && !pd_at_end(cursor))
        return PD_REFUSE(cursor,
                         "this list follows equations that are not in it; keep one of the two");
    return PD_OK;
}

/* Multiplied out, a power of a sum has many terms, which cancel. So the solver gets the text in
 * this form too. */
static pd_status read_with_brackets_kept(const script *first, pd_cursor start) {
    pd_problem *problem = first->problem, *copy = pd_problem_new(problem->name);
    PD_ALLOCATED(copy, start.error);
    copy->parameters = problem->parameters;
    pd_reading reading = *first->reading;
    reading.notes = (pd_listener){0};
    start.notes = NULL;
    script self = {
        .parser = {.cursor = &start, .point = first->parser.point, .brackets = &copy->divisors},
        .reading = &reading,
        .problem = copy,
        .names_define = first->names_define};
    pd_status status = read_script(&self);
    if (status == PD_OK && !pd_name_sums(&copy->system, &copy->divisors))
        status = PD_NO_MEMORY(start.error);
    if (status == PD_OK) {
        problem->unexpanded = copy->system;
        copy->system = (pd_system){0};
    }
    pd_problem_free(copy);
    return status == PD_BAD_INPUT
               ? PD_OK
               : status; /* such as a sum in an exponent, which only cancels when expanded */
}

static pd_status read_poly(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    script self = {.parser = {.cursor = cursor,
                              .point = reading->decimal == PD_DECIMAL_COMMA ? ',' : '.',
                              .divisors = &problem->divisors},
                   .reading = reading,
                   .problem = problem,
                   .names_define = reading->gradient};
    const pd_cursor start = *cursor;
    PD_TRY(read_system(&self));
    const pd_words *relations = self.parser.relations;
    for (size_t k = 0; k < relations->count; k++)
        if (relations->items[k] < PD_EQUALS_0) {
            PD_TRY(pd_refuse_divisors(problem, cursor->error));
            PD_TRY(pd_apply_parameters(cursor, reading, problem));
            return pd_add_linear_system(cursor, &problem->system, relations, problem);
        }

    if (self.parser.has_expanded && !reading->gradient && !problem->divisors.sums.equations.count &&
        !problem->divisors.variables.count)
        PD_TRY(read_with_brackets_kept(&self, start));

    const char *unit = self.parser.names->unit;
    if (unit)
        memcpy(problem->imaginary_unit, unit, pd_word_length(unit));
    return pd_refuse_doubtful_units(&self.parser, &problem->system);
}

/* Whatever is in no other format is tried as polynomials. */
static pd_status recognise(pd_cursor *cursor, bool *found) {
    (void)cursor;
    *found = true;
    return PD_OK;
}

const pd_format pd_poly_format = {"poly", recognise, read_poly, pd_write_poly};
