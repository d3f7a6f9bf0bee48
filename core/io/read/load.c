/* Reads a text in its format, and applies the options that change what it means. */
#include "core/io/read/load.h"

#include "core/io/account.h"
#include "core/io/expression.h"
#include "core/io/formats.h"
#include "core/io/limits.h"
#include "core/io/read/constraints.h"
#include "core/io/read/declarations.h"
#include "core/io/read/foreign.h"
#include "core/io/read/lookalikes.h"
#include "core/io/read/parameters.h"
#include "core/io/stream.h"

static pd_status read_rhs(pd_arena *arena, const pd_reading *reading, pd_problem *problem,
                          pd_error *error) {
    if (problem->content != PD_PLAIN_ROWS && problem->content != PD_BINOMIAL_ROWS &&
        problem->content != PD_LISTS_OF_ROWS)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: `--rhs` needs a matrix whose rows are binomials",
                       problem->name);

    pd_bytes *bytes = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    if (reading->rhs && reading->rhs_values)
        return PD_FAIL(error, PD_BAD_INPUT, "give `--rhs` or `--rhs-values`, not both");
    if (reading->rhs) {
        pd_stream *stream;
        PD_TRY(pd_open_stream(arena, reading->rhs, &stream, &problem->rhs_file, error));
        PD_TRY(pd_read_rest(stream, bytes, error));
    } else {
        pd_print(bytes, "%s", reading->rhs_values);
        PD_ALLOCATED(!bytes->failed, error);
    }
    pd_cursor cursor;
    PD_TRY(pd_decode(arena, reading->rhs ? reading->rhs : "--rhs-values", pd_bytes_text(bytes),
                     bytes->count, &cursor, error));
    return pd_read_constants(&problem->arena, &cursor,
                             reading->decimal == PD_DECIMAL_COMMA ? ',' : '.', problem->table.rows,
                             "equation", &problem->rhs);
}

static pd_status take_as_inequalities(pd_cursor *cursor, const pd_reading *reading,
                                      pd_problem *problem) {
    pd_layout layout = reading->layout ? (pd_layout)reading->layout : PD_LINPROG_LAYOUT;
    if (problem->content == PD_CONSTRAINT_ROWS) {
        if (reading->layout && layout != problem->layout)
            pd_tell(&reading->notes,
                    "%s: this format has a layout of its own, so `--layout` is ignored",
                    problem->name);
        return PD_OK;
    }
    /* qconvex lists its facets as it would points. */
    bool is_plain = problem->content == PD_PLAIN_ROWS || problem->content == PD_LISTS_OF_ROWS ||
                    (layout == PD_QHULL_LAYOUT && strcmp(problem->format, "qhull") == 0);
    if (!is_plain || problem->list_sizes.count > 1 || !problem->table.columns ||
        pd_has_rhs(reading))
        return PD_FAIL(cursor->error, PD_BAD_INPUT, "%s: `--%s` needs a plain matrix, of rows %s",
                       problem->name, reading->layout ? "layout" : "inequalities",
                       pd_explain_layout(layout));
    if (reading->equations > (uint64_t)problem->table.rows)
        return PD_FAIL(cursor->error, PD_BAD_INPUT, "%s: `--equations` is more than its %d rows",
                       problem->name, problem->table.rows);
    PD_TRY(pd_take_as_inequalities(cursor, layout, problem));
    for (size_t row = 0; row < reading->equations; row++)
        problem->relations.items[row] = PD_EQUALS_0;
    return PD_OK;
}

static pd_status apply_options(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    pd_error *error = cursor->error;
    bool polynomials = problem->content == PD_POLYNOMIALS;
    PD_TRY(pd_apply_parameters(cursor, reading, problem));
    if (reading->gradient && (!polynomials || pd_equation_count(&problem->system) != 1))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: `--gradient` needs a single polynomial",
                       problem->name);
    if (reading->transpose &&
        (polynomials || problem->content == PD_CONSTRAINT_ROWS || problem->list_sizes.count > 1))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: `--transpose` needs a matrix", problem->name);
    if (reading->gradient)
        PD_TRY(pd_refuse_divisors(problem, error));
    PD_ALLOCATED(!reading->gradient || pd_system_take_gradient(&problem->system), error);

    problem->is_gradient = reading->gradient;
    if (reading->variables && !pd_variable_count(&problem->system))
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: `--variables` needs polynomials or constraints as text", problem->name);

    if (reading->transpose && !problem->sparse.rows) {
        PD_ALLOCATED(pd_table_transpose(&problem->table), error);
        if (problem->list_sizes.count)
            problem->list_sizes.items[0] = problem->table.rows;
    }
    if (reading->toric) {
        if (polynomials || problem->content == PD_CONSTRAINT_ROWS || problem->list_sizes.count > 1)
            return PD_FAIL(error, PD_BAD_INPUT, "%s: `--toric` needs a matrix", problem->name);
        problem->content = PD_POINT_COLUMNS;
    }
    bool takes_inequalities = reading->inequalities || reading->layout;
    if (reading->equations && (!takes_inequalities || problem->content == PD_CONSTRAINT_ROWS))
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "%s: `--equations` needs a plain matrix, with `--inequalities` or `--layout`",
            problem->name);
    if (takes_inequalities)
        return take_as_inequalities(cursor, reading, problem);
    PD_TRY(pd_judge_points(cursor, reading, problem));
    return pd_has_rhs(reading) ? read_rhs(cursor->scratch, reading, problem, error) : PD_OK;
}

static double stated_tolerance(const char *bytes, size_t size) {
    size_t length = strlen(PD_ROUNDING_REMARK);
    for (size_t at = 0; at + length < size; at++) {
        if (bytes[at] != *PD_ROUNDING_REMARK || memcmp(bytes + at, PD_ROUNDING_REMARK, length) != 0)
            continue;
        char number[24] = {0};
        memcpy(number, bytes + at + length, FLINT_MIN(sizeof number - 1, size - at - length));
        double tolerance = strtod(number, NULL);
        return tolerance > 0 && tolerance < 1 ? tolerance : 0;
    }
    return 0;
}

static pd_status load(pd_arena *arena, const char *bytes, size_t size, pd_reading reading,
                      pd_problem *problem, pd_error *error) {
    if (size > PD_MOST_FILE_BYTES)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: longer than the limit of %d MiB", problem->name,
                       PD_MOST_FILE_BYTES >> 20);
    PD_TRY(pd_refuse_foreign_bytes(problem->name, bytes, size, error));
    pd_cursor cursor;
    PD_TRY(pd_decode_from(reading.lines_before + 1, arena, problem->name, bytes, size, &cursor,
                          error));
    cursor.notes = &reading.notes;
    if (pd_at_end(&cursor))
        return PD_REFUSE(&cursor, "the input is empty");

    const pd_format *format = reading.format ? pd_format_named(reading.format) : NULL;
    if (!format)
        PD_TRY(pd_recognise_format(&cursor, &format));
    if (cursor.is_fenced)
        pd_note_skipped(&cursor, problem, "all outside the Markdown fence");
    problem->format = format->name ? format->name : "matrix";
    if (reading.parameters)
        PD_TRY(pd_read_valued_names(arena, "--parameters", reading.parameters, &problem->parameters,
                                    error));
    pd_cursor start = cursor;
    pd_status status = format->read(&cursor, &reading, problem);
    if (status == PD_BAD_INPUT)
        pd_explain_failure(start);
    PD_TRY(status);
    if (problem->content == PD_POLYNOMIALS && !pd_equation_count(&problem->system) &&
        !pd_variable_count(&problem->system))
        return PD_REFUSE(&cursor, "there is no polynomial");
    if (problem->content == PD_POLYNOMIALS)
        problem->tolerance = stated_tolerance(bytes, size);
    return apply_options(&cursor, &reading, problem);
}

static pd_status load_array(pd_arena *arena, const pd_array_input *array, const pd_reading *reading,
                            pd_problem *problem, pd_error *error) {
    if (array->rows > INT32_MAX / 2 || array->columns > INT32_MAX / 2)
        return PD_FAIL(error, PD_BAD_INPUT, "array: its size is past the limit of %d",
                       INT32_MAX / 2);
    pd_table *table = &problem->table;
    table->columns = (int)array->columns;
    for (size_t index = 0; (size_t)table->rows < array->rows; table->rows++) {
        PD_ALLOCATED(PD_PUSH(&table->lines, table->rows + 1), error);
        for (int column = 0; column < table->columns; column++) {
            fmpq *entry = pd_table_append(table);
            PD_ALLOCATED(entry, error);
            if (!array->get(array, index++, entry))
                return PD_FAIL(error, PD_BAD_INPUT, "array:%d: entry %d is not a finite number",
                               table->rows + 1, column + 1);
        }
    }

    pd_cursor cursor = pd_cursor_on("", problem->name, error);
    cursor.scratch = arena;
    cursor.notes = &reading->notes;
    problem->content = PD_PLAIN_ROWS;
    problem->format = "array";
    return apply_options(&cursor, reading, problem);
}

static pd_status hand_over(pd_arena *arena, pd_status status, pd_problem **problem) {
    pd_arena_clear(arena);
    if (status != PD_OK) {
        pd_problem_free(*problem);
        *problem = NULL;
    }
    return status;
}

pd_status pd_load(const char *name, const char *bytes, size_t size, const pd_reading *reading,
                  pd_problem **problem, pd_error *error) {
    *problem = pd_problem_new(name);
    PD_ALLOCATED(*problem, error);
    pd_arena arena = {0};
    return hand_over(&arena, load(&arena, bytes, size, *reading, *problem, error), problem);
}

pd_status pd_load_array(const pd_array_input *array, const pd_reading *reading,
                        pd_problem **problem, pd_error *error) {
    *problem = pd_problem_new("array");
    PD_ALLOCATED(*problem, error);
    pd_arena arena = {0};
    return hand_over(&arena, load_array(&arena, array, reading, *problem, error), problem);
}
