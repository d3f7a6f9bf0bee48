/* The polytope whose volume is a system's degree, for Normaliz and for lrs. */
#include "core/io/convert.h"
#include "core/io/write/writers.h"
#include "core/lattice/span.h"

static bool is_homogeneous(const pd_binomials *binomials) {
    fmpz_t degree = {0};
    for (int j = 0; j < binomials->equations && fmpz_is_zero(degree); j++)
        for (size_t k = 0; k < binomials->exponents.rows[j].count; k++)
            fmpz_add(degree, degree, &binomials->exponents.rows[j].items[k].value);
    bool homogeneous = fmpz_is_zero(degree);
    fmpz_clear(degree);
    return homogeneous;
}

/* Where the points other than the origin lie at lattice distance 1 from it, they have that volume
 * alone, and other programs are faster without it. */
static pd_status find_points(pd_arena *arena, const pd_problem *problem, const char *option,
                             const fmpz_mat_struct **points, pd_error *error) {
    pd_binomials binomials;
    PD_TRY(pd_as_binomials(arena, problem, option, NULL, &binomials, error));
    PD_TRY(pd_binomials_analyse(arena, &binomials, PD_RIGHT_TRANSFORM, error));
    if (!binomials.consistent)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: the system has no solution, and so no polytope",
                       problem->name);
    *points = pd_binomials_points(arena, &binomials);
    PD_ARENA_OK(arena, error);
    if (!is_homogeneous(&binomials) || pd_column_count(*points) < 2)
        return PD_OK;

    fmpz_mat_t others;
    fmpz_mat_window_init(others, *points, 1, 0, pd_row_count(*points), pd_column_count(*points));
    pd_span span = {0};
    pd_status status = pd_affine_span(arena, others, &span, error);
    fmpz_mat_window_clear(others);
    *points = span.coordinates;
    return status;
}

static void print_points(pd_bytes *text, const fmpz_mat_t points) {
    for (slong row = 0; row < pd_row_count(points); row++)
        pd_print_row(text, "1", pd_row_at(points, row), pd_column_count(points));
}

pd_status pd_write_normaliz(pd_arena *arena, const pd_problem *problem, pd_bytes *text,
                            pd_error *error) {
    const fmpz_mat_struct *points;
    PD_TRY(find_points(arena, problem, "--to normaliz", &points, error));
    pd_print(text, "amb_space %ld\ncone %ld\n", pd_column_count(points) + 1, pd_row_count(points));
    print_points(text, points);
    pd_print(text, "grading\nunit_vector 1\nMultiplicity\n");
    return PD_OK;
}

pd_status pd_write_ext(pd_arena *arena, const pd_problem *problem, pd_bytes *text,
                       pd_error *error) {
    const fmpz_mat_struct *points;
    PD_TRY(find_points(arena, problem, "--to ext", &points, error));
    pd_print(text, "polytope\nV-representation\nbegin\n%ld %ld integer\n", pd_row_count(points),
             pd_column_count(points) + 1);
    print_points(text, points);
    pd_print(text, "end\nvolume\n");
    return PD_OK;
}
