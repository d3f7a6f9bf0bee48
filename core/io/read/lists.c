/* Numbers in brackets: matrices as computer algebra systems print them, TOPCOM, and supports. */
#include "core/io/read/lists.h"

#include "core/io/account.h"
#include "core/io/read/labels.h"
#include "core/io/write/writers.h"

static const char *const wrappers[] = {
    "matrix",    "Matrix",       "Mat",        "np.array",        "numpy.array", "array",
    "np.matrix", "sympy.Matrix", "Polyhedron", "LatticePolytope", "convex_hull"};

typedef struct {
    bool is_open;      /* a bracket is to be closed */
    int rows, columns; /* of a flat list; 0 if they are not stated */
} wrapper;

static int accept_size(pd_cursor *cursor) {
    pd_cursor ahead = *cursor;
    int size;
    ahead.error = NULL;
    if (pd_read_count(&ahead, "", &size) != PD_OK || !pd_accept(&ahead, ","))
        return 0;
    cursor->at = ahead.at;
    return size;
}

/* Skips "A = matrix(ZZ, 3, 3, " and the like. */
static wrapper skip_wrapper(pd_cursor *cursor) {
    wrapper found = {0};
    pd_skip_space(cursor);
    pd_cursor ahead = *cursor;
    ahead.at += pd_word_length(ahead.at);
    if (pd_accept(&ahead, "=") || pd_accept(&ahead, ":="))
        *cursor = ahead;

    for (size_t i = 0; i < PD_COUNT(wrappers) && !found.is_open; i++)
        found.is_open = pd_accept_word(cursor, wrappers[i]) && pd_accept(cursor, "(");
    if (!found.is_open)
        return found;
    (void)(pd_accept(cursor, "ZZ,") || pd_accept(cursor, "QQ,") ||
           (pd_accept_word(cursor, "vertices") && pd_accept(cursor, "=")));
    found.rows = accept_size(cursor);
    found.columns = accept_size(cursor);
    return found;
}

static pd_status reshape(pd_cursor *cursor, wrapper shape, pd_table *table) {
    size_t count = table->entries.count;
    int columns = shape.columns ? shape.columns : (int)(count / (size_t)shape.rows);
    if (!count || (size_t)shape.rows * (size_t)columns != count ||
        (table->rows > 1 && table->rows != shape.rows))
        return PD_REFUSE(
            cursor, "the %zu entries of this matrix do not fit the size that it states", count);
    while (table->lines.count < (size_t)shape.rows) {
        int32_t line = table->lines.items[0];
        PD_ALLOCATED(PD_PUSH(&table->lines, line), cursor->error);
    }
    table->rows = shape.rows;
    table->columns = columns;
    return PD_OK;
}

static int opening_brackets(pd_cursor *cursor) {
    int count = 0;
    while (pd_accept(cursor, "[") || pd_accept(cursor, "{") || pd_accept(cursor, "("))
        count++;
    return count;
}

bool pd_looks_like_lists(pd_cursor cursor) {
    (void)skip_wrapper(&cursor);
    if (!opening_brackets(&cursor) || *cursor.at == ',') /* R heads a column with [,1] */
        return false;
    for (const char *at = cursor.at; *at && strncmp(at, "dtype=", 6) != 0; at++)
        if (!strchr("0123456789 \t\n,;./+-[]{}()\"'", *at) &&
            !(strchr("eE", *at) && strchr("0123456789.", at[-1])))
            return false;
    return true;
}

static pd_status add_list(pd_cursor *cursor, pd_problem *problem) {
    int rows;
    PD_TRY(pd_table_read_list(
        cursor, ",", problem->list_sizes.count ? &problem->later_rows : &problem->table, &rows));
    PD_ALLOCATED(PD_PUSH(&problem->list_sizes, rows), cursor->error);
    return PD_OK;
}

/* With `first_only`, what follows the first list is passed over. */
static pd_status read_lists(pd_cursor *cursor, const pd_reading *reading, bool first_only,
                            pd_problem *problem) {
    PD_TRY(pd_refuse_telling_title(cursor, reading, pd_word_length(cursor->at)));
    wrapper around = skip_wrapper(cursor);
    pd_cursor ahead = *cursor;
    int depth = opening_brackets(&ahead);
    if (depth >= 3) {
        pd_skip_space(cursor);
        cursor->at++;
    }

    do {
        int rows;
        PD_TRY(depth == 1 ? pd_table_read_list(cursor, ",", &problem->table, &rows)
                          : add_list(cursor, problem));
        cursor->at += strspn(cursor->at, " \t\n,;");
        /* TOPCOM may go on with a triangulation, in braces. */
    } while (*cursor->at && strchr("[{(", *cursor->at) && !first_only &&
             !(problem->list_sizes.count == 2 && *cursor->at == '{' && *ahead.start == '['));

    if (depth >= 3 && !pd_accept(cursor, "]") && !pd_accept(cursor, "}") && !pd_accept(cursor, ")"))
        return PD_EXPECTED(cursor, "a closing bracket");
    if (pd_accept(cursor, "dtype="))
        cursor->at += strcspn(cursor->at, ")\n");
    if (around.is_open && !pd_accept(cursor, ")"))
        return PD_EXPECTED(cursor, "`)`");
    (void)pd_accept(cursor, ";");
    if (!pd_at_end(cursor) && !strchr("[{", *cursor->at))
        return PD_EXPECTED(cursor, "the end of the file");
    if (*cursor->at && !first_only && problem->list_sizes.count != 2)
        return PD_EXPECTED(cursor, "the end of the file");
    if (*cursor->at)
        pd_pass_over(cursor, problem, "the lists after the points");
    if (around.rows)
        PD_TRY(reshape(cursor, around, &problem->table));
    problem->content = depth > 1 ? PD_LISTS_OF_ROWS : PD_PLAIN_ROWS;
    return PD_OK;
}

pd_status pd_read_bracketed_matrix(pd_cursor *cursor, const pd_reading *reading,
                                   pd_problem *problem) {
    PD_TRY(read_lists(cursor, reading, false, problem));
    if (problem->list_sizes.count > 1)
        return PD_REFUSE(cursor, "this is several lists of rows, not one matrix");
    problem->content = PD_PLAIN_ROWS;
    return PD_OK;
}

static pd_status read_topcom(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    PD_TRY(read_lists(cursor, reading, true, problem));
    problem->content = PD_POINT_ROWS;
    return PD_OK;
}

static pd_status read_supports(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    PD_TRY(read_lists(cursor, reading, false, problem));
    problem->content = PD_SUPPORT_LISTS;
    return PD_OK;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    *found = pd_looks_like_lists(*cursor);
    return PD_OK;
}

/* The command decides which of the three the lists are. */
static pd_status read_undecided(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    return read_lists(cursor, reading, false, problem);
}

const pd_format pd_lists_format = {NULL, recognise, read_undecided};
const pd_format pd_topcom_format = {"topcom", NULL, read_topcom};
const pd_format pd_supports_format = {"supports", NULL, read_supports, pd_write_supports};
