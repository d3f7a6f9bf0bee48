/* The input of Bertini: settings, declarations, and the definitions of the functions. */
#include "core/io/account.h"
#include "core/io/comments.h"
#include "core/io/read/declarations.h"
#include "core/io/read/systems.h"

static pd_status skip_settings(pd_cursor *cursor, pd_problem *problem) {
    if (!pd_accept_word(cursor, "CONFIG"))
        return PD_OK;
    pd_note_skipped(cursor, problem, "the settings");
    while (!pd_accept_word(cursor, "END")) { /* a setting may hold those letters */
        if (pd_at_end(cursor))
            return PD_REFUSE(cursor, "this CONFIG has no END");
        cursor->at += FLINT_MAX(1, pd_word_length(cursor->at));
    }
    (void)pd_accept(cursor, ";");
    return PD_OK;
}

/* Here a percent sign always starts a comment. */
static pd_status blank_comments(pd_cursor *cursor) {
    char *text;
    PD_TRY(pd_edit_text(cursor, &text));
    while ((text = strchr(text, '%')))
        text = pd_blank_until(text, text + strcspn(text, "\n"));
    return PD_OK;
}

static pd_status refuse_unsupported(pd_cursor *cursor) {
    static const char *const words[] = {"hom_variable_group", "pathvariable",
                                        "parameter",          "random",
                                        "random_real",        "definedSubfunction"};
    for (size_t k = 0; k < PD_COUNT(words); k++)
        if (pd_accept_word(cursor, words[k]))
            return PD_REFUSE(
                cursor,
                "Bertini's `%s` is not supported: polydeg takes one fixed system in affine space",
                words[k]);
    return PD_OK;
}

/* The functions are listed as the variables of a system of their own. */
static pd_status read_statement(pd_parser *parser, pd_names *functions, pd_names *others) {
    pd_cursor *cursor = parser->cursor;
    PD_TRY(refuse_unsupported(cursor));
    if (pd_accept_word(cursor, "variable_group") || pd_accept_word(cursor, "variable"))
        return pd_declare_variables(cursor, parser->names, ";");
    if (pd_accept_word(cursor, "function"))
        return pd_declare_variables(cursor, functions, ";");
    if (pd_accept_word(cursor, "constant") || pd_accept_word(cursor, "subfunction"))
        return pd_declare_variables(cursor, others, ";");

    if (!pd_assigned_name(*cursor))
        return PD_EXPECTED(cursor, "a declaration or a definition");
    PD_TRY(pd_read_definition(parser));
    if (!pd_accept(cursor, ";"))
        return PD_EXPECTED(cursor, "an operator or `;`");
    return PD_OK;
}

static pd_status read_bertini(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    pd_parser parser = {.cursor = cursor, .names = pd_begin_system(problem), .point = '.'};
    pd_system *lists = PD_OWNED(cursor->scratch, pd_system, 2, pd_system_clear);
    pd_names *names = PD_OWNED(cursor->scratch, pd_names, 2, pd_names_clear);
    PD_ALLOCATED(parser.names && lists && names, cursor->error);
    names[0].system = lists;
    names[1].system = lists + 1;
    parser.names->closed = true;
    PD_TRY(pd_refuse_given_variables(cursor, reading));
    PD_TRY(blank_comments(cursor));
    PD_TRY(skip_settings(cursor, problem));
    (void)pd_accept_word(cursor, "INPUT");
    while (!pd_accept_word(cursor, "END") && !pd_at_end(cursor))
        PD_TRY(read_statement(&parser, names, names + 1));
    (void)pd_accept(cursor, ";");
    if (!pd_at_end(cursor))
        pd_pass_over(cursor, problem, "the text after END");

    for (int k = 0; k < pd_variable_count(lists); k++) {
        const char *name = lists->names.items[k];
        int found = pd_intern_find(&parser.names->defined, name, strlen(name));
        if (found < 0)
            return PD_REFUSE(cursor, "the function `%s` has no definition", name);
        pd_equation *function = parser.names->values.equations.items + found;
        PD_ALLOCATED(pd_system_add(&problem->system, &function->polynomial, function->line),
                     cursor->error);
    }
    return PD_OK;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    static const char *const first_words[] = {
        "CONFIG",   "INPUT",    "variable_group", "hom_variable_group",
        "variable", "function", "constant"};
    for (size_t k = 0; k < PD_COUNT(first_words) && !*found; k++)
        *found = pd_accept_word(cursor, first_words[k]);
    *found = *found && strstr(cursor->start, "function") && strstr(cursor->start, "variable");
    return PD_OK;
}

const pd_format pd_bertini_format = {"bertini", recognise, read_bertini};
