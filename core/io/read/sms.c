/* The SMS format of LinBox: the sizes and a letter, then triples, and at last 0 0 0. */
#include "core/io/read/lines.h"
#include "core/io/read/triples.h"

static pd_status read_head(pd_cursor *cursor, int *rows, int *columns) {
    PD_TRY(pd_read_shape(cursor, rows, columns));
    pd_skip_blanks(cursor);
    if (!*cursor->at || !strchr("MIRPmirp", *cursor->at) ||
        cursor->at[1 + strspn(cursor->at + 1, " \t")] != '\n')
        return PD_EXPECTED(cursor, "the letter `M`");
    cursor->at++;
    return PD_OK;
}

static pd_status read_sms(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    pd_triples *triples = PD_OWNED(cursor->scratch, pd_triples, 1, pd_triples_clear);
    PD_ALLOCATED(triples, cursor->error);
    PD_TRY(read_head(cursor, &triples->rows, &triples->columns));
    for (;;) {
        int row, column;
        fmpq *value;
        if (pd_at_end(cursor))
            return PD_REFUSE(cursor,
                             "this SMS file lacks its last line, `0 0 0`, and may be cut short");
        PD_TRY(pd_read_shape(cursor, &row, &column));
        if (!row && !column)
            break;
        PD_TRY(pd_add_triple(cursor, triples, row, column, &value));
        pd_skip_blanks(cursor);
        PD_TRY(pd_read_rational(cursor, '.', value));
    }
    if (!pd_accept(cursor, "0") || !pd_at_end(cursor))
        return PD_EXPECTED(cursor, "the end of the file after `0 0 0`");
    return pd_keep_triples(cursor, reading, triples, problem);
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    int rows, columns;
    cursor->error = NULL;
    *found = pd_has_extension(cursor, ".sms") || read_head(cursor, &rows, &columns) == PD_OK;
    return PD_OK;
}

const pd_format pd_sms_format = {"sms", recognise, read_sms};
