/* The Matrix Market format. */
#include "core/io/comments.h"
#include "core/io/read/lines.h"
#include "core/io/read/triples.h"

#include <strings.h>

typedef struct {
    bool is_array, is_pattern;
    int mirror; /* the factor of the entry across the diagonal; 0 if that is given itself */
} banner;

static bool accept_in_any_case(pd_cursor *cursor, const char *word) {
    pd_skip_blanks(cursor);
    bool found = strncasecmp(cursor->at, word, strlen(word)) == 0;
    cursor->at += found ? strlen(word) : 0;
    return found;
}

static pd_status read_banner(pd_cursor *cursor, banner *kind) {
    *kind = (banner){0};
    pd_skip_space(cursor);
    size_t length = pd_banner_length(cursor->at);
    cursor->at += length;
    if (!length || !accept_in_any_case(cursor, "matrix"))
        return PD_EXPECTED(cursor, "`%%MatrixMarket matrix`");
    kind->is_array = accept_in_any_case(cursor, "array");
    if (!kind->is_array && !accept_in_any_case(cursor, "coordinate"))
        return PD_EXPECTED(cursor, "`coordinate` or `array`");
    kind->is_pattern = !kind->is_array && accept_in_any_case(cursor, "pattern");
    if (!kind->is_pattern && !accept_in_any_case(cursor, "integer") &&
        !accept_in_any_case(cursor, "real"))
        return PD_EXPECTED(cursor, "`integer`, `real` or `pattern`");

    if (accept_in_any_case(cursor, "symmetric"))
        kind->mirror = 1;
    else if (accept_in_any_case(cursor, "skew-symmetric"))
        kind->mirror = -1;
    else if (!accept_in_any_case(cursor, "general"))
        return PD_EXPECTED(cursor, "`general`, `symmetric` or `skew-symmetric`");
    return PD_OK;
}

static pd_status read_entry(pd_cursor *cursor, banner kind, int row, int column,
                            pd_triples *triples) {
    fmpq *value, *mirrored;
    PD_TRY(pd_add_triple(cursor, triples, row, column, &value));
    fmpq_one(value);
    if (!kind.is_pattern) {
        pd_skip_space(cursor);
        PD_TRY(pd_read_rational(cursor, '.', value));
    }
    if (!strchr(" \t\n", *cursor->at))
        return PD_EXPECTED(cursor, "the end of the number");
    if (kind.mirror < 0 && row == column && !fmpq_is_zero(value))
        return PD_REFUSE(cursor, "a skew-symmetric matrix has only zeros on its diagonal");
    if (!kind.mirror || row == column)
        return PD_OK;
    PD_TRY(pd_add_triple(cursor, triples, column, row, &mirrored));
    fmpq_mul_si(mirrored, &triples->entries.items[triples->entries.count - 2].value, kind.mirror);
    return PD_OK;
}

/* By columns, and of a symmetric matrix only the lower triangle. */
static pd_status read_array(pd_cursor *cursor, banner kind, pd_triples *triples) {
    for (int column = 1; column <= triples->columns && triples->rows; column++)
        for (int row = kind.mirror ? column + (kind.mirror < 0) : 1; row <= triples->rows; row++)
            PD_TRY(read_entry(cursor, kind, row, column, triples));
    return PD_OK;
}

static pd_status read_coordinates(pd_cursor *cursor, banner kind, pd_triples *triples) {
    int count, row, column;
    PD_TRY(pd_read_count(cursor, "the number of entries", &count));
    for (; count > 0; count--) {
        PD_TRY(pd_read_shape(cursor, &row, &column));
        PD_TRY(read_entry(cursor, kind, row, column, triples));
    }
    return PD_OK;
}

static pd_status read_mtx(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    banner kind;
    pd_triples *triples = PD_OWNED(cursor->scratch, pd_triples, 1, pd_triples_clear);
    PD_ALLOCATED(triples, cursor->error);
    PD_TRY(read_banner(cursor, &kind));
    PD_TRY(pd_read_shape(cursor, &triples->rows, &triples->columns));
    if (kind.mirror && triples->rows != triples->columns)
        return PD_REFUSE(cursor, "a symmetric matrix must be square");
    PD_TRY(kind.is_array ? read_array(cursor, kind, triples)
                         : read_coordinates(cursor, kind, triples));
    if (!pd_at_end(cursor))
        return PD_REFUSE(cursor, "more entries follow than this Matrix Market file promises");
    return pd_keep_triples(cursor, reading, triples, problem);
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    *found = pd_has_extension(cursor, ".mtx") || pd_banner_length(cursor->at);
    return PD_OK;
}

const pd_format pd_mtx_format = {"mtx", recognise, read_mtx};
