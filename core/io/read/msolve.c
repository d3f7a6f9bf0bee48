/* The input of msolve: the variables, the characteristic, and polynomials between commas. */
#include "core/io/read/declarations.h"
#include "core/io/read/systems.h"

static pd_status read_msolve(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    pd_parser parser = {.cursor = cursor, .names = pd_begin_system(problem), .point = '.'};
    PD_ALLOCATED(parser.names, cursor->error);
    PD_TRY(pd_refuse_given_variables(cursor, reading));
    pd_skip_space(cursor);
    PD_TRY(pd_declare_variables(cursor, parser.names, "\n"));
    pd_skip_space(cursor);
    if (!pd_is_digit(*cursor->at))
        return PD_EXPECTED(cursor, "the characteristic");
    if (!pd_accept(cursor, "0") || pd_is_digit(*cursor->at))
        return pd_refuse_finite_field(cursor);

    if (pd_accept(cursor, "[")) {
        PD_TRY(pd_read_polynomials(&parser, "]", &problem->system));
        (void)(pd_accept(cursor, ":") || pd_accept(cursor, ";"));
        return pd_at_end(cursor) ? PD_OK : PD_EXPECTED(cursor, "the end of the file");
    }
    while (!pd_at_end(cursor)) {
        PD_TRY(pd_read_polynomial(&parser, &problem->system));
        bool is_last = pd_accept(cursor, ":"); /* as Maple writes it */
        if ((is_last || !pd_accept(cursor, ",")) && !pd_at_end(cursor))
            return PD_EXPECTED(cursor, "an operator or a comma");
    }
    return PD_OK;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    do {
        pd_skip_blanks(cursor);
        if (!pd_name_length(cursor->at))
            return PD_OK;
        cursor->at += pd_name_length(cursor->at);
        pd_skip_blanks(cursor);
    } while (*cursor->at == ',' && *++cursor->at != '\n');
    if (*cursor->at != '\n')
        return PD_OK;

    pd_skip_space(cursor);
    size_t digits = strspn(cursor->at, "0123456789");
    cursor->at += digits;
    pd_skip_blanks(cursor);
    *found =
        digits && *cursor->at == '\n' && cursor->at[strspn(cursor->at, "0123456789+-./eE,; \t\n")];
    return PD_OK;
}

const pd_format pd_msolve_format = {"msolve", recognise, read_msolve};
