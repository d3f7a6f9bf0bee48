/* Writes the statement of a problem, and the steps to its points. */
#include "core/store/certificate.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"
#include "core/polytope/evidence.h"

static void print_matrix(pd_bytes *text, const char *keyword, const fmpz_mat_t matrix) {
    for (slong row = 0; row < pd_row_count(matrix); row++)
        pd_print_row(text, keyword, pd_row_at(matrix, row), pd_column_count(matrix));
}

static const fmpz *entry_or_zero(const pd_row *row, int column) {
    static const fmpz zero = 0;
    const fmpz *entry = pd_row_find(row, column);
    return entry ? entry : &zero;
}

void pd_state_system(pd_bytes *text, const pd_binomials *binomials) {
    pd_print(text, "problem degree\nvariables %d\nequations %d\n", binomials->variables,
             binomials->equations);
    for (int j = 0; j < binomials->equations; j++) {
        pd_print_rational(text, "equation ", &binomials->rhs[j].re);
        pd_print_rational(text, " ", &binomials->rhs[j].im);
        for (int v = 0; v < binomials->variables; v++)
            pd_print_integer(text, " ", entry_or_zero(binomials->exponents.rows + j, v));
        pd_print(text, "\n");
    }
}

/* 0 if the prime divides the denominator. */
static ulong reduce_fraction(const fmpq_t x, ulong prime, bool *defined) {
    ulong denominator = fmpz_fdiv_ui(fmpq_denref(x), prime);
    *defined = *defined && denominator;
    return denominator
               ? n_mulmod2(fmpz_fdiv_ui(fmpq_numref(x), prime), n_invmod(denominator, prime), prime)
               : 0;
}

/* Whether b^u is defined and not 1 modulo the prime, with `root` for i. */
static bool shows_violation(const pd_binomials *binomials, const fmpz *relation, ulong prime,
                            ulong root) {
    ulong product = 1;
    bool defined = true;
    for (int j = 0; j < binomials->equations; j++) {
        ulong re = reduce_fraction(&binomials->rhs[j].re, prime, &defined),
              im = reduce_fraction(&binomials->rhs[j].im, prime, &defined);
        ulong value = n_addmod(re, n_mulmod2(im, root, prime), prime);
        defined = defined && value;
        product = n_mulmod2(
            product, n_powmod2(value, (slong)fmpz_fdiv_ui(relation + j, prime - 1), prime), prime);
    }
    return defined && product != 1;
}

/* b^u - 1 is not zero, so only finitely many primes hide that. */
static void prove_inconsistency(pd_bytes *text, const pd_binomials *binomials,
                                const fmpz *relation) {
    ulong prime = (ulong)1 << 61, root = 0;
    while (!root || !shows_violation(binomials, relation, prime, root)) {
        prime = n_nextprime(prime, 1);
        root = n_sqrtmod(prime - 1, prime);
    }
    pd_print(text, "claim inconsistent\n");
    pd_print_row(text, "relation", relation, binomials->equations);
    pd_print(text, "modulus %lu %lu\n", prime, root);
}

static pd_status prove(pd_arena *arena, pd_bytes *text, const pd_binomials *binomials,
                       pd_error *error) {
    fmpz_mat_struct *left = pd_smith_left_matrix(arena, &binomials->smith);
    fmpz_mat_struct *right = pd_smith_right_columns(arena, &binomials->smith, 0);
    PD_ARENA_OK(arena, error);

    if (!binomials->consistent) {
        prove_inconsistency(text, binomials, pd_row_at(left, binomials->violated));
        return PD_OK;
    }

    const pd_factorization *factored = &binomials->factored;
    pd_print(text, "claim consistent\nrank %d\n", binomials->smith.rank);
    pd_print_row(text, "factors", binomials->smith.factors, binomials->smith.rank);
    print_matrix(text, "P", right); /* A is the transpose of the equations' matrix */
    fmpz_mat_transpose(left, left);
    print_matrix(text, "Q", left);
    pd_print(text, "bases %d\n", factored->count);

    for (int k = 0; k < factored->count; k++)
        pd_print_row(
            text, "base",
            (fmpz[]){*fmpq_numref(&factored->base[k].re), *fmpq_numref(&factored->base[k].im)}, 2);

    for (int j = 0; j < binomials->equations; j++) {
        pd_print_integer(text, "powers ", factored->units + j);
        for (int k = 0; k < factored->count; k++)
            pd_print_integer(text, " ", entry_or_zero(factored->exponents.rows + k, j));
        pd_print(text, "\n");
    }
    return PD_OK;
}

pd_status pd_prove_structure(pd_bytes *text, const pd_binomials *binomials, pd_error *error) {
    if (binomials->single_term >= 0) {
        pd_print(text, "claim zero-right-side\nzero %d\n", binomials->single_term);
        return PD_OK;
    }
    PD_RETURN_WITH_ARENA(arena, prove(&arena, text, binomials, error));
}

static void print_inputs(pd_bytes *text, const pd_polytope *polytope) {
    fmpz *vector = _fmpz_vec_init(polytope->ambient + 1);
    fmpq_t entry = {{0, 1}};
    pd_print(text, "inputs %ld\n", pd_point_count(polytope));
    for (slong point = 0; point < pd_point_count(polytope); point++) {
        pd_locate_point(polytope, point, vector);
        pd_print(text, "input");
        for (int k = 1; k <= polytope->ambient; k++) {
            fmpq_set_fmpz_frac(entry, vector + k, vector);
            pd_print_rational(text, " ", entry);
        }
        pd_print(text, "\n");
    }
    fmpq_clear(entry);
    _fmpz_vec_clear(vector, polytope->ambient + 1);
}

void pd_state_polytope(pd_bytes *text, const pd_polytope *polytope) {
    static const char *const starts[] = {[PD_AT_LEAST_0] = "constraint >=",
                                         [PD_ABOVE_0] = "constraint >",
                                         [PD_EQUALS_0] = "constraint ="};
    const fmpz_mat_struct *rows = polytope->constraints;
    pd_print(text, "problem %s\ncoordinates %d\n", rows ? "region" : "volume", polytope->ambient);
    if (!rows) {
        print_inputs(text, polytope);
        return;
    }
    pd_print(text, "constraints %ld\n", pd_row_count(rows));
    for (slong row = 0; row < pd_row_count(rows); row++)
        pd_print_row(text, starts[polytope->relations[row]], pd_row_at(rows, row),
                     pd_column_count(rows));
}

/* The user's points over their least common denominator. With `text`, also shows that they are the
 * vertices of the constraints. */
static pd_status make_whole(pd_bytes *text, const pd_polytope *polytope, pd_moved_points *whole,
                            pd_error *error) {
    *whole = polytope->moved;
    if (!polytope->constraints && !polytope->own.denominators)
        return PD_OK;
    slong count = pd_point_count(polytope), length = polytope->ambient + 1;
    fmpz_mat_struct *vectors = pd_arena_matrix(polytope->arena, count, length);
    PD_ARENA_OK(polytope->arena, error);
    for (slong point = 0; point < count; point++) {
        pd_locate_point(polytope, point, pd_row_at(vectors, point));
        pd_make_primitive(pd_row_at(vectors, point), length);
    }

    if (text && polytope->constraints) {
        fmpz *multipliers;
        PD_TRY(pd_find_multipliers(polytope, vectors, &multipliers, error));
        pd_print_row(text, "multipliers", multipliers, pd_row_count(polytope->constraints));
        print_inputs(text, polytope);
    }
    pd_fraction_rows rows = pd_rows_of_vectors(count ? pd_row_at(vectors, 0) : NULL, count, length);
    return pd_move_points(polytope->arena, polytope->runner, &rows, true, whole, error);
}

pd_status pd_prove_span(pd_bytes *text, const pd_polytope *polytope, pd_stated_points *stated,
                        pd_error *error) {
    pd_moved_points whole;
    pd_span span = {0};
    PD_TRY(make_whole(text, polytope, &whole, error));
    if (polytope->dimension >= 0)
        PD_TRY(pd_linear_span(polytope->arena, whole.points.numerators, &span, error));
    PD_TRY(pd_polytope_of_lattice_points(polytope->arena, polytope->runner, span.coordinates,
                                         &stated->polytope, error));
    if (polytope->dimension < 0)
        return PD_OK;

    stated->scale = whole.scale;
    stated->basis_change = span.basis_change;
    fmpz_pow_ui(stated->polytope->unit, whole.scale, (ulong)polytope->dimension);
    if (text) {
        pd_print_row(text, "scale", whole.scale, 1);
        pd_print(text, "span %d\n", polytope->dimension);
        print_matrix(text, "U", span.basis_change);
    }
    return PD_OK;
}

static void print_points(pd_bytes *text, const fmpz_mat_t points) {
    pd_print(text, "dimension %ld\npoints %ld\n", pd_column_count(points), pd_row_count(points));
    print_matrix(text, "point", points);
}

/* A stated point is y = s U (x - x0), so b + a x is a multiple of s (b + a x0) + a U^-1 y. */
static pd_status restate_facets(const pd_polytope *polytope, const pd_stated_points *stated,
                                const fmpz_mat_struct **facets, pd_error *error) {
    const fmpz_mat_struct *given = *facets;
    int ambient = polytope->ambient, dimension = polytope->dimension;
    fmpz_mat_struct *rows = pd_arena_matrix(polytope->arena, pd_row_count(given), dimension + 1);
    fmpz_mat_struct *inverse = pd_arena_matrix(polytope->arena, ambient, ambient);
    fmpz *first = pd_arena_integers(polytope->arena, (size_t)ambient + 2),
         *sign = first + ambient + 1;
    PD_ARENA_OK(polytope->arena, error);
    pd_locate_point(polytope, 0, first);
    (void)fmpz_mat_inv(inverse, sign, stated->basis_change);
    fmpz_mat_scalar_divexact_fmpz(inverse, inverse, sign);
    fmpz_mat_transpose(inverse, inverse);

    for (slong facet = 0; facet < pd_row_count(given); facet++) {
        fmpz *row = pd_row_at(rows, facet);
        pd_dot(row, pd_row_at(given, facet), first, ambient + 1);
        fmpz_mul(row, row, stated->scale);
        fmpz_divexact(row, row, first);
        for (int k = 0; k < dimension; k++)
            pd_dot(row + 1 + k, pd_row_at(given, facet) + 1, pd_row_at(inverse, k), ambient);
        pd_make_primitive(row, dimension + 1);
    }
    *facets = rows;
    return PD_OK;
}

pd_status pd_state_facets(pd_bytes *text, const pd_polytope *polytope,
                          const pd_stated_points *stated, const pd_convex_hull *hull,
                          const fmpq_t volume, pd_error *error) {
    slong count = 0;
    fmpz_t total = {0};
    if (polytope->dimension >= 0) {
        const fmpz_mat_struct *facets = hull->facets;
        if (stated->scale && polytope->dimension > 0)
            PD_TRY(restate_facets(polytope, stated, &facets, error));
        print_points(text, stated->polytope->moved.points.numerators);
        print_matrix(text, "facet", facets);
        if (polytope->dimension == 0) /* whose one facet is the empty face */
            pd_print(text, "facet 1\n");
        count = FLINT_MAX(1, pd_row_count(facets));
        fmpz_mul(total, fmpq_numref(volume), stated->polytope->unit);
        fmpz_fdiv_q(total, total, fmpq_denref(volume));
    }
    pd_print(text, "facets %ld\n", count);
    pd_print_row(text, "total", total, 1);
    fmpz_clear(total);
    PD_ALLOCATED(!text->failed, error);
    return PD_OK;
}

void pd_state_points(pd_bytes *text, const pd_configuration *configuration) {
    print_points(text, configuration->points);
    pd_print(text, "lifting");
    for (slong point = 0; point < pd_row_count(configuration->points); point++)
        pd_print(text, " %ld", (long)configuration->lifting[point]);
    pd_print(text, "\n");
}

/* The labelled points come first. An apex is in every cell, so any positive weight will do. */
void pd_state_tree(pd_bytes *text, const pd_configuration *configuration) {
    enum { UNLABELLED = -1 };
    const pd_labels *labels = &configuration->labels;
    int count = (int)pd_row_count(configuration->points);
    int32_t *weights = malloc((size_t)count * sizeof *weights);
    text->failed |= !weights;
    if (!weights)
        return;
    for (int point = 0; point < count; point++)
        weights[point] = UNLABELLED;

    pd_print(text, "order");
    for (int label = 0; label < labels->count; label++) {
        pd_print(text, " %d", labels->point[label]);
        weights[labels->point[label]] = labels->weight[label];
    }
    for (int point = 0; point < count; point++)
        if (weights[point] == UNLABELLED) {
            pd_print(text, " %d", point);
            weights[point] = 0;
        }

    for (int k = 0; k < configuration->apex_count; k++)
        weights[configuration->apexes[k]] = 1;
    pd_print(text, "\nweights");
    for (int point = 0; point < count; point++)
        pd_print(text, " %d", weights[point]);
    pd_print(text, "\n");
    free(weights);
}
