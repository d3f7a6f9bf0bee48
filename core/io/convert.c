/* Turns rows into systems, points or matrices, and systems into points. */
#include "core/io/convert.h"

#include <flint/fmpq_vec.h>

#include "core/io/limits.h"
#include "core/lattice/span.h"
#include "core/poly/writer.h"

static pd_status integer_rows(pd_arena *arena, const pd_problem *problem, const pd_table *table,
                              fmpz_mat_struct **matrix, pd_error *error) {
    *matrix = pd_arena_matrix(arena, table->rows, table->columns);
    PD_ARENA_OK(arena, error);
    for (int row = 0; row < table->rows; row++)
        for (int column = 0; column < table->columns; column++) {
            const fmpq *entry = pd_table_row(table, row) + column;
            if (!fmpz_is_one(fmpq_denref(entry)))
                return PD_FAIL(error, PD_BAD_INPUT,
                               "%s:%d: entry %d of row %d must be a whole number here",
                               problem->name, table->lines.items[row], column + 1, row + 1);
            fmpz_set(fmpz_mat_entry((*matrix), row, column), fmpq_numref(entry));
        }
    return PD_OK;
}

static pd_status spread_out(pd_arena *arena, const pd_problem *problem, fmpz_mat_struct **matrix,
                            pd_error *error) {
    const pd_sparse *sparse = &problem->sparse;
    if ((double)sparse->row_count * sparse->column_count > PD_EXPANSION_ALLOWANCE)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: writing this sparse matrix out in full is past the limit on expansion",
                       problem->name);
    *matrix = pd_dense_of_sparse(arena, sparse);
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

static pd_status dense_matrix(pd_arena *arena, const pd_problem *problem, fmpz_mat_struct **matrix,
                              pd_error *error) {
    if (problem->content == PD_CONSTRAINT_ROWS)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this input holds inequalities, not a matrix",
                       problem->name);
    if (problem->list_sizes.count > 1 && problem->content != PD_POINT_ROWS)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this is several lists of rows, not one matrix",
                       problem->name);
    return integer_rows(arena, problem, &problem->table, matrix, error);
}

static bool add_monomial(pd_polynomial *polynomial, const fmpz_mat_struct *rows, slong row) {
    pd_term *term = pd_polynomial_add_term(polynomial, &PD_GAUSSIAN(1, 0));
    for (int v = 0; term && v < pd_column_count(rows); v++)
        if (!fmpz_is_zero(fmpz_mat_entry(rows, row, v)) &&
            !pd_term_multiply(term, v, fmpz_mat_entry(rows, row, v)))
            return false;
    return term != NULL;
}

static pd_status system_of_lists(pd_arena *arena, const pd_problem *problem, pd_system *system,
                                 pd_polynomial *polynomial, pd_error *error) {
    fmpz_mat_struct *first, *later;
    PD_TRY(integer_rows(arena, problem, &problem->table, &first, error));
    PD_TRY(integer_rows(arena, problem, &problem->later_rows, &later, error));
    if (pd_row_count(later) && pd_column_count(later) != pd_column_count(first))
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s:%d: this exponent vector has %ld entries, but the first has %ld",
                       problem->name, problem->later_rows.lines.items[0], pd_column_count(later),
                       pd_column_count(first));

    PD_ALLOCATED(pd_system_number_variables(system, (int)pd_column_count(first)), error);
    slong next = 0;
    for (size_t list = 0; list < FLINT_MAX(1, problem->list_sizes.count); list++) {
        for (slong k = 0; k < (list ? problem->list_sizes.items[list] : pd_row_count(first)); k++)
            PD_ALLOCATED(list ? add_monomial(polynomial, later, next++)
                              : add_monomial(polynomial, first, k),
                         error);
        PD_ALLOCATED(pd_system_add(system, polynomial, 0), error);
    }
    return PD_OK;
}

static pd_status system_of_rows(pd_arena *arena, const pd_problem *problem, pd_system *system,
                                pd_polynomial *polynomial, pd_error *error) {
    fmpz_mat_struct *rows;
    PD_TRY(dense_matrix(arena, problem, &rows, error));
    bool kernel = problem->content == PD_POINT_COLUMNS;
    if (kernel)
        PD_TRY(pd_integer_kernel(arena, rows, &rows, error));
    PD_ALLOCATED(pd_system_number_variables(system, (int)pd_column_count(rows)), error);

    for (slong row = 0; row < pd_row_count(rows); row++) {
        PD_ALLOCATED(add_monomial(polynomial, rows, row), error);
        pd_term *constant = pd_polynomial_add_term(polynomial, problem->rhs ? problem->rhs + row
                                                                            : &PD_GAUSSIAN(1, 0));
        PD_ALLOCATED(constant, error);
        pd_gaussian_negate(&constant->coefficient);
        PD_ALLOCATED(
            pd_system_add(system, polynomial, kernel ? 0 : problem->table.lines.items[row]), error);
    }
    return PD_OK;
}

static pd_status system_of_sparse(const pd_sparse *rows, pd_system *system,
                                  pd_polynomial *polynomial, pd_error *error) {
    PD_ALLOCATED(pd_system_number_variables(system, rows->column_count), error);
    for (const pd_row *row = rows->rows; row < rows->rows + rows->row_count; row++) {
        pd_term *term = pd_polynomial_add_term(polynomial, &PD_GAUSSIAN(1, 0));
        PD_ALLOCATED(term, error);
        for (size_t k = 0; k < row->count; k++)
            PD_ALLOCATED(pd_term_multiply(term, row->items[k].column, &row->items[k].value), error);
        PD_ALLOCATED(pd_polynomial_add_term(polynomial, &PD_GAUSSIAN(-1, 0)) &&
                         pd_system_add(system, polynomial, 0),
                     error);
    }
    return PD_OK;
}

pd_status pd_as_system(pd_arena *arena, const pd_problem *problem, pd_need need,
                       const pd_system **system, pd_error *error) {
    *system = &problem->system;
    if (problem->content == PD_POLYNOMIALS)
        return need == PD_FRACTIONS_TOO ? PD_OK : pd_refuse_divisors(problem, error);
    if (problem->content == PD_POINT_ROWS || problem->content == PD_CONSTRAINT_ROWS)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: this file holds %s, not equations; try `polydeg volume`", problem->name,
                       problem->content == PD_POINT_ROWS ? "points" : "inequalities");

    if (problem->content == PD_UNDECIDED_4TI2)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s:1: in this 4ti2 matrix the rows could be binomials, or the columns "
                       "could parametrise the variety; "
                       "add `--format 4ti2-lat` or `--format 4ti2-mat`",
                       problem->name);

    bool lists = problem->content == PD_SUPPORT_LISTS ||
                 (problem->content == PD_LISTS_OF_ROWS &&
                  (need == PD_SUPPORTS_SUFFICE || problem->list_sizes.count > 1));
    if (lists && need != PD_SUPPORTS_SUFFICE)
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "%s: lists of exponent vectors have no coefficients, and this command needs them",
            problem->name);

    if (need == PD_SUPPORTS_SUFFICE && problem->groups > 1 &&
        problem->table.rows > problem->table.columns)
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "%s: each row would be a binomial; if the groups of rows are supports, write each "
            "as a list, such as [[0,0],[3,0],[0,2]]",
            problem->name);

    pd_system *built = PD_OWNED(arena, pd_system, 1, pd_system_clear);
    pd_polynomial *polynomial = PD_OWNED(arena, pd_polynomial, 1, pd_polynomial_clear);
    PD_ARENA_OK(arena, error);

    *system = built;
    if (problem->sparse.rows)
        return system_of_sparse(&problem->sparse, built, polynomial, error);
    if (lists)
        return system_of_lists(arena, problem, built, polynomial, error);
    return system_of_rows(arena, problem, built, polynomial, error);
}

static pd_status newton_polytope(pd_arena *arena, const pd_problem *problem,
                                 fmpz_mat_struct **points, pd_error *error) {
    if (pd_equation_count(&problem->system) != 1)
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "%s: `volume` needs points or a single polynomial, and here are %d polynomials\n"
            "  For a system, try `polydeg degree` or `polydeg mixed-volume`.",
            problem->name, pd_equation_count(&problem->system));
    PD_TRY(pd_refuse_divisors(problem, error));
    *points = pd_support(arena, &problem->system, 0, false);
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

/* TOPCOM's second list holds permutations of the points. */
static bool later_rows_are_symmetries(const pd_problem *problem) {
    const pd_table *later = &problem->later_rows;
    if (problem->list_sizes.count > 2 || (later->rows && later->columns != problem->table.rows))
        return false;
    for (int row = 0; row < later->rows; row++) {
        slong sum = 0;
        for (int column = 0; column < later->columns; column++) {
            const fmpq *entry = pd_table_row(later, row) + column;
            if (!fmpz_is_one(fmpq_denref(entry)) || fmpq_sgn(entry) < 0 ||
                fmpz_cmp_si(fmpq_numref(entry), later->columns) >= 0)
                return false;
            slong image = fmpz_get_si(fmpq_numref(entry));
            sum += image * image - (slong)column * column;
        }
        if (sum)
            return false;
    }
    return true;
}

static pd_fraction_rows rows_of_table(const pd_table *table, bool by_columns) {
    enum { PARTS = sizeof(fmpq) / sizeof(fmpz) };
    slong across = PARTS, down = PARTS * (slong)table->columns;
    pd_fraction_rows rows = {by_columns ? table->columns : table->rows,
                             by_columns ? table->rows : table->columns,
                             {NULL, {by_columns ? across : down, by_columns ? down : across}}};
    rows.denominators = rows.numerators;
    if (table->entries.count) {
        rows.numerators.first = (const fmpz *)table->entries.items;
        rows.denominators.first = rows.numerators.first + 1;
    }
    return rows;
}

static pd_status points_of(pd_arena *arena, const pd_problem *problem, pd_fraction_rows *rows,
                           pd_error *error) {
    pd_points whole = {0};
    if (problem->content == PD_BINOMIAL_ROWS || problem->rhs)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: this input holds binomials, not points; try `polydeg degree`",
                       problem->name);

    if (problem->list_sizes.count > 1 &&
        (problem->content == PD_SUPPORT_LISTS || !later_rows_are_symmetries(problem)))
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: here are several lists of points; " PD_OFFER_EACH
                       ", and `--format topcom` the first alone",
                       problem->name);

    if (problem->doubt_of_points)
        return PD_FAIL(error, PD_BAD_INPUT, "%s", problem->doubt_of_points);

    if (problem->content == PD_POLYNOMIALS)
        PD_TRY(newton_polytope(arena, problem, &whole.numerators, error));
    else if (problem->sparse.rows)
        PD_TRY(spread_out(arena, problem, &whole.numerators, error));
    bool columns = problem->content == PD_POINT_COLUMNS || problem->content == PD_UNDECIDED_4TI2;
    *rows = whole.numerators ? pd_rows_of_points(&whole) : rows_of_table(&problem->table, columns);
    return PD_OK;
}

/* Without a grading, Normaliz measures a cone only if an integer form is 1 on all its generators.
 * That holds exactly if the origin lies at lattice distance 1 from their affine span, as in their
 * own lattice any distance but 0 is. */
static pd_status check_cone(const pd_problem *problem, pd_polytope *polytope, pd_error *error) {
    fmpz *distance = pd_arena_integers(polytope->arena, 1),
         *index = pd_arena_integers(polytope->arena, 1);
    PD_ARENA_OK(polytope->arena, error);
    if (problem->needs_height_one && pd_has_lattice_points(polytope))
        PD_TRY(pd_distance_from_origin(polytope, distance, error));
    if (problem->needs_height_one &&
        (problem->in_own_lattice ? fmpz_is_zero(distance) : !fmpz_is_one(distance)))
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "%s:%d: this cone is unbounded, and its generators do not all have degree 1; "
            "give a `grading`",
            problem->name, problem->table.lines.items[0]);

    if (problem->in_own_lattice && pd_has_lattice_points(polytope))
        PD_TRY(pd_find_lattice_index(polytope, index, error));
    if (problem->in_own_lattice && !fmpz_is_one(index))
        return PD_FAIL(error, PD_BAD_INPUT, "%s:%d: " PD_OWN_LATTICE_REFUSAL, problem->name,
                       problem->table.lines.items[0]);
    return PD_OK;
}

pd_status pd_as_region(pd_arena *arena, const pd_runner *runner, const pd_problem *problem,
                       pd_layout layout, pd_polytope **polytope, pd_error *error) {
    const pd_table *table = &problem->table;
    assert(table->columns > 0);
    fmpz_mat_struct *rows = pd_arena_matrix(arena, table->rows, table->columns);
    fmpz *denominator = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, error);
    for (int row = 0; row < table->rows; row++) {
        _fmpq_vec_get_fmpz_vec_fmpz(pd_row_at(rows, row), denominator, pd_table_row(table, row),
                                    table->columns);
        pd_apply_layout(layout, pd_row_at(rows, row), table->columns);
    }
    return pd_polytope_of_constraints(arena, runner, rows, problem->relations.items, polytope,
                                      error);
}

pd_status pd_as_polytope(pd_arena *arena, const pd_runner *runner, const pd_problem *problem,
                         pd_polytope **polytope, pd_error *error) {
    if (problem->content == PD_CONSTRAINT_ROWS)
        return pd_as_region(arena, runner, problem, problem->layout, polytope, error);
    pd_fraction_rows rows;
    PD_TRY(points_of(arena, problem, &rows, error));
    PD_TRY(pd_polytope_of_points(arena, runner, &rows, polytope, error));
    return rows.count ? check_cone(problem, *polytope, error) : PD_OK;
}

pd_status pd_as_binomials(pd_arena *arena, const pd_problem *problem, const char *command,
                          const pd_system **system, pd_binomials *binomials, pd_error *error) {
    const pd_system *found;
    PD_TRY(pd_as_system(arena, problem, PD_WITH_COEFFICIENTS, &found, error));
    PD_TRY(pd_require_binomials(problem, found, command, error));
    if (system)
        *system = found;
    return pd_binomials_of(arena, found, binomials, error);
}

pd_status pd_as_matrix(pd_arena *arena, const pd_problem *problem, pd_sparse *matrix,
                       pd_error *error) {
    if (problem->content == PD_POLYNOMIALS) {
        pd_binomials binomials;
        PD_TRY(pd_as_binomials(arena, problem, "snf", NULL, &binomials, error));
        *matrix = binomials.exponents;
        return PD_OK;
    }
    *matrix = problem->sparse;
    if (matrix->rows)
        return PD_OK;
    fmpz_mat_struct *dense;
    PD_TRY(dense_matrix(arena, problem, &dense, error));
    return pd_sparse_of_dense(arena, dense, matrix, error);
}

pd_status pd_require_binomials(const pd_problem *problem, const pd_system *system,
                               const char *command, pd_error *error) {
    for (int i = 0; i < pd_equation_count(system); i++) {
        if (pd_polynomial_at(system, i)->count <= 2)
            continue;
        pd_bytes place = {0}, text = {0};
        if (system->equations.items[i].line)
            pd_print(&place, ":%d", system->equations.items[i].line);
        pd_print_polynomial(&text, system, i, PD_EXACT_COEFFICIENTS);
        pd_describe(error,
                    "%s%s: equation %d has %zu terms, and `%s` needs binomials\n  %.100s%s\n  %s",
                    problem->name, pd_bytes_text(&place), i + 1, pd_polynomial_at(system, i)->count,
                    command, pd_bytes_text(&text), text.count > 100 ? " ..." : "",
                    pd_equation_count(system) == 1
                        ? "For a superpotential, add `--gradient`; for its Newton polytope, try "
                          "`polydeg volume`."
                        : "For a general system, try `polydeg mixed-volume` or `polydeg solve`.");
        pd_array_clear(&place);
        pd_array_clear(&text);
        return PD_BAD_INPUT;
    }
    return PD_OK;
}
