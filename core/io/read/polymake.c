/* polymake's polytopes, as plain sections or as JSON. Either is a set of named properties, of which
 * some define the polytope and all others follow from those. */
#include "core/io/read/constraints.h"

#include <float.h>
#include <jansson.h>

typedef enum {
    POINTS,
    VERTICES,
    INEQUALITIES,
    FACETS,
    EQUATIONS,
    AFFINE_HULL,
    INPUT_LINEALITY,
    LINEALITY_SPACE,
    PROPERTIES
} property;

static const char *const names[PROPERTIES] = {"POINTS",          "VERTICES",       "INEQUALITIES",
                                              "FACETS",          "EQUATIONS",      "AFFINE_HULL",
                                              "INPUT_LINEALITY", "LINEALITY_SPACE"};

typedef struct {
    pd_cursor *cursor;
    const json_t *json; /* NULL for a plain file */
} polymake;

/* Leaves the cursor at the first row. */
static bool find_section(pd_cursor *cursor, property wanted) {
    for (pd_skip_space(cursor); *cursor->at; pd_skip_line(cursor), pd_skip_space(cursor))
        if (pd_accept_word(cursor, names[wanted])) {
            pd_skip_blanks(cursor);
            if (*cursor->at == '\n')
                return pd_skip_line(cursor), true;
        }
    return false;
}

/* polymake also saves that a property is undefined. */
static bool has(const polymake *file, property wanted) {
    pd_cursor cursor = *file->cursor;
    const json_t *value = json_object_get(file->json, names[wanted]);
    return file->json ? value && !json_is_null(value)
                      : find_section(&cursor, wanted) && !pd_accept(&cursor, "==UNDEF==");
}

/* Its length, and then pairs of a position and an entry: (3) (0 1) (2 5). */
static pd_status read_sparse_row(pd_cursor *cursor, pd_table *table) {
    int columns, position;
    cursor->at++;
    PD_TRY(pd_read_count(cursor, "the length of a sparse row", &columns));
    PD_TRY(pd_table_add_zeros(cursor, columns, table));
    for (;;) {
        if (!pd_accept(cursor, ")"))
            return PD_EXPECTED(cursor, "`)`");
        pd_skip_blanks(cursor);
        if (*cursor->at != '(')
            return *cursor->at == '\n' ? PD_OK : PD_EXPECTED(cursor, "`(`");
        cursor->at++;
        PD_TRY(pd_read_count(cursor, "a position", &position));
        if (position >= columns)
            return PD_REFUSE(cursor, "this sparse row has an entry outside its %d columns",
                             columns);
        pd_skip_blanks(cursor);
        PD_TRY(pd_read_rational(cursor, '.', pd_table_row(table, table->rows - 1) + position));
    }
}

/* Up to the name of the next section, or a line such as `_version`. */
static pd_status read_section(pd_cursor cursor, property wanted, pd_table *table) {
    (void)find_section(&cursor, wanted);
    while (!pd_at_end(&cursor) && !pd_name_length(cursor.at)) {
        if (*cursor.at == '(') {
            PD_TRY(read_sparse_row(&cursor, table));
            continue;
        }
        for (; *cursor.at != '\n'; pd_skip_blanks(&cursor))
            PD_TRY(pd_table_read_entry(&cursor, '.', table));
        PD_TRY(pd_table_end_row(&cursor, table));
    }
    if (find_section(&cursor, wanted))
        return PD_REFUSE(&cursor, "these are the %s of a second polytope; keep one of them",
                         names[wanted]);
    return PD_OK;
}

static pd_status read_json_entry(pd_cursor *cursor, const json_t *value, fmpq_t entry) {
    if (json_is_integer(value)) {
        fmpq_set_si(entry, (slong)json_integer_value(value), 1);
        return PD_OK;
    }
    if (json_is_real(value)) {
        (void)pd_recover_decimal(json_real_value(value), DBL_DECIMAL_DIG, entry);
        return PD_OK;
    }
    const char *text = json_string_value(value);
    pd_cursor inner = pd_cursor_within(cursor, text);
    if (!text || pd_read_rational(&inner, '.', entry) != PD_OK || *inner.at)
        return PD_REFUSE(cursor, "an entry of this polymake file is not a rational number");
    cursor->allowance = inner.allowance;
    return PD_OK;
}

/* A sparse row has its positions as keys. */
static pd_status read_json_row(pd_cursor *cursor, json_t *row, int columns, pd_table *table) {
    columns = json_is_array(row) ? (int)json_array_size(row) : columns;
    if (columns < 1 || (!json_is_array(row) && !json_is_object(row)))
        return PD_REFUSE(cursor, "a row of this polymake file is not a list of numbers");
    PD_TRY(pd_table_add_zeros(cursor, columns, table));
    fmpq *entries = pd_table_row(table, table->rows - 1);
    for (size_t k = 0; k < json_array_size(row); k++)
        PD_TRY(read_json_entry(cursor, json_array_get(row, k), entries + k));

    for (void *item = json_object_iter(row); item; item = json_object_iter_next(row, item)) {
        char *end;
        long position = strtol(json_object_iter_key(item), &end, 10);
        if (*end || end == json_object_iter_key(item) || position < 0 || position >= columns)
            return PD_REFUSE(
                cursor, "a sparse row of this polymake file has an entry outside its %d columns",
                columns);
        PD_TRY(read_json_entry(cursor, json_object_iter_value(item), entries + position));
    }
    return PD_OK;
}

/* A sparse or empty matrix ends with its width. */
static pd_status read_property(const polymake *file, property wanted, pd_table *table) {
    if (!has(file, wanted))
        return PD_OK;
    if (!file->json)
        return read_section(*file->cursor, wanted, table);
    const json_t *rows = json_object_get(file->json, names[wanted]);
    if (!json_is_array(rows))
        return PD_REFUSE(file->cursor, "`%s` is not a list of rows", names[wanted]);
    size_t count = json_array_size(rows);
    const json_t *width = json_object_get(json_array_get(rows, count - 1), "cols");
    int columns = (int)FLINT_MAX(0, FLINT_MIN(json_integer_value(width), INT32_MAX));
    for (size_t k = 0; k < count - (width != NULL); k++)
        PD_TRY(read_json_row(file->cursor, json_array_get(rows, k), columns, table));
    return PD_OK;
}

static pd_status read_properties(const polymake *file, pd_problem *problem) {
    pd_table *table = &problem->table;
    if (has(file, POINTS) || has(file, VERTICES)) {
        PD_TRY(read_property(file, INPUT_LINEALITY, table));
        PD_TRY(read_property(file, LINEALITY_SPACE, table));
        if (table->rows)
            return PD_REFUSE(file->cursor, "this polyhedron holds a line, so it is unbounded");
        PD_TRY(read_property(file, has(file, POINTS) ? POINTS : VERTICES, table));
        return pd_dehomogenize(file->cursor, problem);
    }

    PD_TRY(read_property(file, has(file, INEQUALITIES) ? INEQUALITIES : FACETS, table));
    PD_TRY(pd_relate_new_rows(file->cursor, problem, PD_AT_LEAST_0));
    PD_TRY(read_property(file, EQUATIONS, table));
    PD_TRY(read_property(file, AFFINE_HULL, table));
    if (!table->rows)
        return PD_REFUSE(file->cursor,
                         "this polymake file has no POINTS, VERTICES, INEQUALITIES or FACETS");
    return pd_relate_new_rows(file->cursor, problem, PD_EQUALS_0);
}

static pd_status read_json(pd_cursor *cursor, pd_problem *problem) {
    json_error_t failure;
    json_t *json = json_loads(cursor->start, JSON_REJECT_DUPLICATES, &failure);
    if (!json && json_error_code(&failure) == json_error_out_of_memory)
        return PD_NO_MEMORY(cursor->error);
    if (!json)
        return PD_FAIL(cursor->error, PD_BAD_INPUT, "%s:%d: %s", cursor->name, failure.line,
                       failure.text);
    const char *type = json_string_value(json_object_get(json, "_type"));
    pd_status status = PD_BAD_INPUT;
    if (type && strstr(type, "polytope::Polytope") == type)
        status = read_properties(&(polymake){cursor, json}, problem);
    else
        pd_describe_at(cursor, "of polymake's objects, only a `polytope::Polytope` is supported");
    json_decref(json);
    return status;
}

static pd_status read_polymake(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    pd_cursor ahead = *cursor;
    if (pd_accept(&ahead, "{"))
        return read_json(cursor, problem);
    const char *type = strstr(cursor->at, "_type ");
    if (type && strncmp(type + 6, "Polytope", 8) != 0 &&
        strncmp(type + 6, "RationalPolytope", 16) != 0)
        return PD_REFUSE(cursor, "of polymake's objects, only a `Polytope` is supported");
    return read_properties(&(polymake){cursor, NULL}, problem);
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    pd_cursor ahead = *cursor;
    if (pd_accept(&ahead, "{") && pd_accept(&ahead, "\""))
        *found = strstr(cursor->at, "\"_type\"") || strstr(cursor->at, "\"_ns\"");
    for (property wanted = POINTS; wanted <= FACETS && !*found; wanted++)
        *found = strstr(cursor->at, names[wanted]) && has(&(polymake){cursor, NULL}, wanted);
    return PD_OK;
}

const pd_format pd_polymake_format = {"polymake", recognise, read_polymake};
