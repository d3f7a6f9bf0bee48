/* Polynomials, lists and definitions. */
#include "core/io/read/systems.h"

#include "core/io/read/chains.h"

pd_names *pd_begin_system(pd_problem *problem) {
    pd_names *names = PD_OWNED(&problem->arena, pd_names, 1, pd_names_clear);
    if (names)
        *names = (pd_names){.system = &problem->system, .parameters = problem->parameters};
    problem->content = PD_POLYNOMIALS;
    return names;
}

pd_status pd_read_polynomial(pd_parser *parser, pd_system *system) {
    pd_skip_space(parser->cursor);
    if (parser->relations)
        return pd_read_chain(parser, system);
    int line = pd_line(parser->cursor);
    pd_polynomial polynomial = {0};
    pd_status status = pd_read_equation(parser, &polynomial);
    if (status == PD_OK && !pd_system_add(system, &polynomial, line))
        status = PD_NO_MEMORY(parser->cursor->error);
    pd_polynomial_clear(&polynomial);
    return status;
}

pd_status pd_read_polynomials(pd_parser *parser, const char *closer, pd_system *system) {
    while (!pd_accept(parser->cursor, closer)) {
        PD_TRY(pd_read_polynomial(parser, system));
        if (pd_accept(parser->cursor, closer))
            break;
        if (!pd_accept(parser->cursor, ",") && !pd_accept(parser->cursor, ";") &&
            !pd_accept_and(parser->cursor))
            return PD_EXPECTED(parser->cursor, "an operator, a comma or the end of the list");
    }
    return PD_OK;
}

const char *pd_assigned_name(pd_cursor cursor) {
    pd_skip_space(&cursor);
    const char *name = cursor.at;
    return pd_accept_assignment(&cursor) ? name : NULL;
}

bool pd_accept_assignment(pd_cursor *cursor) {
    pd_cursor ahead = *cursor;
    pd_skip_space(&ahead);
    size_t length = pd_name_length(ahead.at);
    ahead.at += length;
    pd_skip_blanks(&ahead);
    ahead.at += *ahead.at == ':';
    if (!length || *ahead.at != '=' || ahead.at[1] == '=' || ahead.at[1] == '<')
        return false;
    cursor->at = ahead.at + 1;
    return true;
}

pd_status pd_read_definition(pd_parser *parser) {
    pd_cursor *cursor = parser->cursor;
    pd_names *names = parser->names;
    const char *name = pd_assigned_name(*cursor);
    size_t length = pd_name_length(name);
    if (pd_is_declared(names, name) || pd_intern_find(&names->keys, name, length) >= 0 ||
        pd_intern_find(&names->defined, name, length) >= 0)
        return PD_REFUSE(cursor, "`%.*s` already has a meaning", (int)FLINT_MIN(length, 40), name);
    (void)pd_accept_assignment(cursor);

    pd_parser plain = *parser;
    pd_words relations = {0};
    plain.relations = &relations;
    pd_status status = pd_read_polynomial(&plain, &names->values);
    bool is_polynomial = relations.count == 1 && relations.items[0] >= PD_EQUALS_0;
    pd_array_clear(&relations);
    PD_TRY(status);
    if (!is_polynomial)
        return PD_REFUSE(cursor, "an inequality cannot be given a name");
    PD_ALLOCATED(pd_intern_add(&names->defined, name, length) >= 0 && PD_PUSH(&names->uses, 0),
                 cursor->error);
    return PD_OK;
}
