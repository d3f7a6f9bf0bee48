/* Normaliz input, in the old syntax (shape, matrix, type) and the new (amb_space, type, matrix). */
#include "core/io/account.h"
#include "core/io/read/normaliz_constraints.h"
#include "core/io/read/normaliz_goals.h"
#include "core/io/write/writers.h"
#include "core/lattice/span.h"

#include <flint/fmpq_vec.h>

typedef enum {
    POLYTOPE,
    VERTICES,
    CONE,
    OWN_LATTICE_CONE,
    IDEAL,
    GRADING,
    INEQUALITIES,
    EQUATIONS,
    SIGNS
} role;

static const struct {
    const char *name;
    role role;
    int extra_columns; /* beyond amb_space */
} types[] = {
    {"polytope", POLYTOPE, -1},
    {"vertices", VERTICES, 1},
    {"cone", CONE, 0},
    {"integral_closure", CONE, 0},
    {"normalization", OWN_LATTICE_CONE, 0},
    {"cone_and_lattice", OWN_LATTICE_CONE, 0},
    {"lattice_ideal", IDEAL, 0},
    {"toric_ideal", IDEAL, 0},
    {"normal_toric_ideal", IDEAL, 0},
    {"inequalities", INEQUALITIES, 0},
    {"hyperplanes", INEQUALITIES, 0},
    {"inhom_inequalities", INEQUALITIES, 1},
    {"equations", EQUATIONS, 0},
    {"inhom_equations", EQUATIONS, 1},
    {"signs", SIGNS, 0},
    {"grading", GRADING, 0},
};

typedef struct {
    pd_problem *problem;
    pd_table *block, *grading;
    int type;    /* of the generators, or -1 */
    int ambient; /* -1 for auto */
    pd_normaliz_constraints constraints;
    pd_normaliz_goals goals;
    bool has_total_degree, is_nonnegative;
} normaliz;

static int find_type(pd_cursor *cursor) {
    for (size_t i = 0; i < PD_COUNT(types); i++)
        if (pd_accept_word(cursor, types[i].name))
            return (int)i;
    return -1;
}

static bool is_unsupported_type(pd_cursor cursor) {
    return pd_accept_any(&cursor, (const char *[]){"congruences", "lattice", "saturation",
                                                   "rees_algebra", "inhom_congruences",
                                                   "strict_inequalities", "dehomogenization",
                                                   "subspace", "offset", "excluded_faces", NULL});
}

static bool has_keywords(pd_cursor cursor) {
    if (pd_accept_word(&cursor, "amb_space"))
        return true;
    size_t numbers = strspn(cursor.at, "0123456789+-/. \t\n");
    bool any = strcspn(cursor.at, "0123456789") < numbers;
    cursor.at += numbers;
    return any && (is_unsupported_type(cursor) || find_type(&cursor) >= 0);
}

/* The oldest files are all numbers: two for the shape, the matrix, and one for the type. */
static bool has_oldest_shape(pd_cursor cursor) {
    cursor.error = NULL;
    pd_table table = {0};
    int rows, columns, type;
    bool shaped = pd_read_count(&cursor, "", &rows) == PD_OK &&
                  pd_read_count(&cursor, "", &columns) == PD_OK && rows > 0 &&
                  pd_table_read(&cursor, rows, columns, &table) == PD_OK &&
                  pd_read_count(&cursor, "", &type) == PD_OK && pd_at_end(&cursor);
    pd_table_clear(&table);
    return shaped;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    *found =
        has_keywords(*cursor) || (pd_has_extension(cursor, ".in") && has_oldest_shape(*cursor));
    return PD_OK;
}

static pd_status refuse_word(pd_cursor *cursor) {
    pd_skip_space(cursor);
    int length = (int)FLINT_MIN(40, pd_word_length(cursor->at));
    if (!length)
        return PD_EXPECTED(cursor, "a Normaliz input type");
    return PD_REFUSE(
        cursor,
        "the Normaliz input `%.*s` is not supported: polydeg takes points, inequalities, equations "
        "or binomials, and no congruences, rays or other lattice",
        length, cursor->at);
}

static pd_status read_position(pd_cursor *cursor, int columns, int *position) {
    PD_TRY(pd_read_count(cursor, "a position", position));
    return *position >= 1 && *position <= columns
               ? PD_OK
               : PD_REFUSE(cursor, "position %d is not between 1 and %d", *position, columns);
}

/* Entries such as 3:-1 and 1..4:2, up to a semicolon. */
static pd_status read_sparse_row(pd_cursor *cursor, int columns, pd_table *table) {
    PD_TRY(pd_table_add_zeros(cursor, columns, table));
    fmpq *row = pd_table_row(table, table->rows - 1);
    while (!pd_accept(cursor, ";")) {
        pd_skip_space(cursor);
        char *end;
        long first = strtol(cursor->at, &end, 10);
        if (end[0] == '.' && end[1] == '.')
            cursor->at = end + 2;
        int last;
        PD_TRY(read_position(cursor, columns, &last));
        if (first < 1 || first > last || !pd_accept(cursor, ":"))
            return PD_EXPECTED(cursor, "an entry such as 3:-1 or 1..4:2");
        pd_skip_space(cursor);
        PD_TRY(pd_read_rational(cursor, '.', row + last - 1));
        PD_TRY(pd_spend(cursor, (double)(last - first) *
                                    (1 + (double)fmpq_height_bits(row + last - 1) / 64)));
        for (long column = first; column < last; column++)
            fmpq_set(row + column - 1, row + last - 1);
    }
    return PD_OK;
}

static pd_status read_rows(pd_cursor *cursor, int rows, int columns, pd_table *block) {
    if (!pd_accept_word(cursor, "sparse"))
        return pd_table_read(cursor, rows, columns, block);
    for (int row = 0; row < rows; row++)
        PD_TRY(read_sparse_row(cursor, columns, block));
    return PD_OK;
}

static pd_status read_special(pd_cursor *cursor, bool vector, int columns, pd_table *block) {
    int position = 0;
    if (vector)
        PD_TRY(read_position(cursor, columns, &position));
    for (int row = 0; row < (vector ? 1 : columns); row++) {
        PD_TRY(pd_table_add_zeros(cursor, columns, block));
        fmpq_one(pd_table_row(block, row) + (vector ? position - 1 : row));
    }
    return PD_OK;
}

static pd_status read_block(pd_cursor *cursor, normaliz *file, int type) {
    pd_table *block = file->block;
    bool vector = types[type].role == GRADING || types[type].role == SIGNS,
         transposed = pd_accept_word(cursor, "transpose");
    int columns = file->ambient + types[type].extra_columns;
    int count = 1;
    pd_skip_space(cursor);

    if (*cursor->at == '[') {
        PD_TRY(pd_table_read_list(cursor, ",;", block, &count));
        transposed |= vector && block->columns == 1; /* as [1; 3; 2] */
    } else if (file->ambient < 0 || columns < 0) {
        return PD_REFUSE(cursor, "with this amb_space, a matrix must be in brackets");
    } else if (pd_accept_word(cursor, vector ? "unit_vector" : "unit_matrix")) {
        PD_TRY(read_special(cursor, vector, columns, block));
    } else {
        if (!vector)
            PD_TRY(pd_read_count(cursor, "the number of vectors", &count));
        PD_TRY(
            read_rows(cursor, transposed ? columns : count, transposed ? count : columns, block));
    }

    PD_ALLOCATED(!transposed || pd_table_transpose(block), cursor->error);
    if (file->ambient < 0 && block->rows)
        file->ambient = block->columns - types[type].extra_columns;
    if (block->rows && block->columns != file->ambient + types[type].extra_columns)
        return PD_REFUSE(cursor, "`%s` needs vectors of length %d here, not %d", types[type].name,
                         columns, block->columns);
    return PD_OK;
}

static pd_status require_one_kind(pd_cursor *cursor, const normaliz *file, bool is_constraint) {
    if (is_constraint ? file->type < 0 : file->problem->content != PD_CONSTRAINT_ROWS)
        return PD_OK;
    return PD_REFUSE(cursor,
                     "generators together with inequalities or equations are not supported");
}

/* Adds the block to the generators or the constraints, or makes it the grading. */
static pd_status keep_block(pd_cursor *cursor, normaliz *file, int type) {
    role kind = types[type].role;
    bool grading = kind == GRADING;
    if (kind > GRADING && !file->block->rows && file->type >= 0)
        return PD_OK;
    if (!grading)
        PD_TRY(require_one_kind(cursor, file, kind > GRADING));
    if (kind == SIGNS)
        return pd_keep_signs(cursor, &file->constraints, file->block);
    if (kind > GRADING)
        return pd_keep_constraints(cursor, &file->constraints, file->block,
                                   kind == EQUATIONS ? PD_EQUALS_0 : PD_AT_LEAST_0,
                                   types[type].extra_columns);

    pd_table *target = grading ? file->grading : &file->problem->table;
    pd_table *block = file->block;
    if (!grading && !block->rows && file->type >= 0)
        return PD_OK;

    if (!grading && target->rows && types[file->type].role != types[type].role)
        return PD_REFUSE(cursor, "`%s` with `%s` is not supported%s", types[file->type].name,
                         types[type].name,
                         types[type].role == VERTICES || types[file->type].role == VERTICES
                             ? ": rays make the polyhedron unbounded"
                             : "");

    if (target->rows && (grading || target->columns != block->columns))
        return PD_REFUSE(cursor, "this `%s` does not fit the one before", types[type].name);
    if (!grading)
        file->type = type;
    PD_ALLOCATED(PD_RESERVE(&target->entries, block->entries.count) &&
                     PD_APPEND(&target->lines, block->lines.items, block->lines.count),
                 cursor->error);
    for (size_t i = 0; i < block->entries.count; i++)
        fmpq_swap(pd_table_append(target), block->entries.items + i);
    target->rows += block->rows;
    target->columns = block->columns;
    pd_table_clear(block);
    return PD_OK;
}

/* `total_degree` and `nonnegative` are a grading and signs of all ones. */
static pd_status keep_ones(pd_cursor *cursor, normaliz *file, int type) {
    if (file->ambient < 0)
        return PD_REFUSE(cursor, "with amb_space auto, a matrix must tell the dimension");
    PD_TRY(pd_table_add_zeros(cursor, file->ambient, file->block));
    for (int column = 0; column < file->ambient; column++)
        fmpq_one(file->block->entries.items + column);
    return keep_block(cursor, file, type);
}

/* Weights for a Groebner basis, and lists that are empty, cannot change the answer. */
static bool skip_harmless(pd_cursor *cursor, normaliz *file) {
    static const char *const may_be_empty[] = {"subspace", "congruences", "inhom_congruences",
                                               "excluded_faces", "inhom_excluded_faces"};
    pd_cursor ahead = *cursor;
    int count = 1;
    ahead.error = NULL;
    if (pd_accept_word(&ahead, "gb_weight")) {
        ahead.at += strspn(ahead.at, " \t\n0123456789[],");
        count = 0;
    }
    for (size_t k = 0; count && k < PD_COUNT(may_be_empty); k++)
        if (pd_accept_word(&ahead, may_be_empty[k]) &&
            (pd_read_count(&ahead, "", &count) != PD_OK || count))
            return false;
    if (count)
        return false;
    pd_note_skipped(cursor, file->problem, "an item with no effect");
    cursor->at = ahead.at;
    return true;
}

static pd_status read_item(pd_cursor *cursor, normaliz *file) {
    bool *flag = pd_accept_word(cursor, "total_degree")      ? &file->has_total_degree
                 : pd_accept_word(cursor, "nonnegative")     ? &file->is_nonnegative
                 : pd_accept_word(cursor, "no_pos_orth_def") ? &file->constraints.has_inequalities
                                                             : NULL;
    if (flag) {
        *flag = true;
        return PD_OK;
    }
    bool is_homogeneous = pd_accept_word(cursor, "hom_constraints");
    if (is_homogeneous || pd_accept_word(cursor, "constraints")) {
        PD_TRY(require_one_kind(cursor, file, true));
        return pd_read_constraint_list(cursor, &file->constraints, file->ambient, is_homogeneous);
    }
    if (pd_skip_goal(cursor, &file->goals) || skip_harmless(cursor, file))
        return PD_OK;

    int type = find_type(cursor);
    if (type < 0)
        return refuse_word(cursor);
    PD_TRY(read_block(cursor, file, type));
    return keep_block(cursor, file, type);
}

static pd_status read_new_syntax(pd_cursor *cursor, normaliz *file) {
    if (!pd_accept_word(cursor, "auto"))
        PD_TRY(pd_read_count(cursor, "the dimension", &file->ambient));
    while (!pd_at_end(cursor))
        PD_TRY(read_item(cursor, file));
    if (file->has_total_degree)
        PD_TRY(keep_ones(cursor, file, PD_COUNT(types) - 1));
    return file->is_nonnegative ? keep_ones(cursor, file, PD_COUNT(types) - 2) : PD_OK;
}

static pd_status read_old_syntax(pd_cursor *cursor, normaliz *file) {
    static const char *const numbered[] = {"0", "1", "2", "10", "4", "5"};
    static const int meaning[] = {3, 4, 0, 6, 9, 12};
    while (!pd_at_end(cursor)) {
        if (pd_skip_goal(cursor, &file->goals))
            continue;
        int rows, columns;
        PD_TRY(pd_read_count(cursor, "the number of rows", &rows));
        PD_TRY(pd_read_count(cursor, "the number of columns", &columns));
        PD_TRY(pd_table_read(cursor, rows, columns, file->block));
        int type = find_type(cursor);
        for (size_t i = 0; type < 0 && i < PD_COUNT(numbered); i++) {
            pd_cursor ahead = *cursor;
            if (pd_accept(&ahead, numbered[i]) && !pd_is_digit(*ahead.at)) {
                *cursor = ahead;
                type = meaning[i];
            }
        }
        if (type < 0)
            return refuse_word(cursor);
        PD_TRY(keep_block(cursor, file, type));
    }
    return PD_OK;
}

/* Divides each row by its degree: the grading's value, or else the last entry. */
static pd_status divide_rows(pd_cursor *cursor, pd_table *table, const fmpq *grading) {
    fmpq_t degree = {{0, 1}};
    int row = 0;
    for (; row < table->rows && table->columns; row++) {
        fmpq *entries = pd_table_row(table, row);
        fmpq_set(degree, grading ? &(fmpq){0, 1} : entries + table->columns - 1);
        for (int column = 0; grading && column < table->columns; column++)
            fmpq_addmul(degree, entries + column, grading + column);
        if (fmpq_sgn(degree) <= 0)
            break;
        for (int column = 0; column < table->columns; column++)
            fmpq_div(entries + column, entries + column, degree);
    }

    fmpq_clear(degree);
    if (row == table->rows)
        return PD_OK;
    return PD_FAIL(cursor->error, PD_BAD_INPUT,
                   "%s:%d: this vector's %s is not positive, so the polyhedron is unbounded",
                   cursor->name, table->lines.items[row], grading ? "degree" : "denominator");
}

/* The origin adds nothing to a cone. */
static void drop_zero_rows(pd_table *table) {
    int kept = 0;
    for (int row = 0; row < table->rows; row++) {
        fmpq *entries = pd_table_row(table, row);
        int zeros = 0;
        while (zeros < table->columns && fmpq_is_zero(entries + zeros))
            zeros++;
        if (zeros == table->columns)
            continue;
        for (int column = 0; column < table->columns; column++)
            fmpq_swap(pd_table_row(table, kept) + column, entries + column);
        table->lines.items[kept++] = table->lines.items[row];
    }
    table->rows = kept;
    table->lines.count = (size_t)kept;
    table->entries.count = (size_t)kept * (size_t)table->columns; /* zeros own no memory */
}

/* Dividing the generators by their degrees would lose their lattice, so it is judged here. */
static pd_status require_whole_lattice(pd_cursor *cursor, const pd_table *table) {
    fmpz_mat_struct *generators = pd_arena_matrix(cursor->scratch, table->rows, table->columns);
    fmpz *index = pd_arena_integers(cursor->scratch, 1);
    PD_ARENA_OK(cursor->scratch, cursor->error);
    bool is_whole = true;
    for (int row = 0; row < table->rows; row++) {
        _fmpq_vec_get_fmpz_vec_fmpz(pd_row_at(generators, row), index, pd_table_row(table, row),
                                    table->columns);
        is_whole &= fmpz_is_one(index);
    }
    PD_TRY(pd_lattice_index(generators, index, cursor->error));
    if (is_whole && fmpz_is_one(index))
        return PD_OK;
    return PD_FAIL(cursor->error, PD_BAD_INPUT, "%s:%d: " PD_OWN_LATTICE_REFUSAL, cursor->name,
                   table->lines.items[0]);
}

static pd_status interpret(pd_cursor *cursor, const normaliz *file) {
    pd_problem *problem = file->problem;
    pd_table *table = &problem->table;
    role kind = types[file->type].role;
    problem->content = kind == IDEAL ? PD_BINOMIAL_ROWS : PD_POINT_ROWS;
    if (kind == CONE || kind == OWN_LATTICE_CONE)
        drop_zero_rows(table);
    for (size_t k = 0; kind == IDEAL && k < file->grading->entries.count; k++) {
        const fmpq *weight = file->grading->entries.items + k;
        const bool fits = fmpz_is_one(fmpq_denref(weight)) && fmpz_bits(fmpq_numref(weight)) <= 20;
        PD_ALLOCATED(
            PD_PUSH(&problem->system.weights, fits ? (int32_t)fmpz_get_si(fmpq_numref(weight)) : 0),
            cursor->error);
    }
    if (kind == IDEAL || !table->rows)
        return PD_OK;
    if (kind == POLYTOPE && file->grading->rows)
        return PD_REFUSE(cursor,
                         "`polytope` has its own grading, so `grading` is not allowed with it");

    if (kind == VERTICES) {
        PD_TRY(divide_rows(cursor, table, NULL));
        pd_table_drop_column(table, table->columns - 1);
        return PD_OK;
    }

    problem->in_own_lattice = kind == OWN_LATTICE_CONE && !file->grading->rows;
    problem->needs_height_one = kind != POLYTOPE && !file->grading->rows;
    if (!file->grading->rows)
        return PD_OK;
    if (file->grading->rows != 1 || file->grading->columns != table->columns)
        return PD_REFUSE(cursor, "the grading must be one vector of length %d", table->columns);
    if (kind == OWN_LATTICE_CONE)
        PD_TRY(require_whole_lattice(cursor, table));
    return divide_rows(cursor, table, file->grading->entries.items);
}

static pd_status read_normaliz(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    pd_table *tables = PD_OWNED(&problem->arena, pd_table, 2, pd_table_clear);
    PD_ALLOCATED(tables, cursor->error);
    normaliz file = {problem, tables, tables + 1, -1, -1, {problem}, {.first = *cursor}};
    if (pd_accept_word(cursor, "amb_space"))
        PD_TRY(read_new_syntax(cursor, &file));
    else
        PD_TRY(read_old_syntax(cursor, &file));
    pd_note_goals(&file.goals, problem);
    problem->has_normaliz_grading =
        file.grading->rows && !file.goals.keeps_grading && !file.constraints.is_inhomogeneous;

    if (problem->content == PD_CONSTRAINT_ROWS || (file.type < 0 && file.grading->rows))
        return pd_finish_constraints(cursor, &file.constraints, file.ambient, file.grading);
    if (file.type < 0)
        return PD_REFUSE(cursor, "the file has no points, inequalities or binomials");
    return interpret(cursor, &file);
}

const pd_format pd_normaliz_format = {"normaliz", recognise, read_normaliz, pd_write_normaliz};
