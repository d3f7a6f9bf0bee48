/* Rounds and sorts solutions. */
#include "core/solve/solutions.h"

#include "core/base/machine.h"

pd_status pd_solutions_init(pd_arena *arena, pd_solutions *solutions, pd_error *error) {
    *solutions = (pd_solutions){.isolated = PD_NEW_ARRAY(arena, pd_solution_list),
                                .nonisolated = PD_NEW_ARRAY(arena, pd_solution_list)};
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

/* Coordinates that agree to about seven digits count as equal, until nothing else decides. */
static int compare_solutions(const void *left, const void *right) {
    const pd_solution *a = left;
    const pd_solution *b = right;
    int n = a->length;
    int order = (b->reality == PD_REAL) - (a->reality == PD_REAL);
    for (int k = 0; !order && k < 4 * n; k++) {
        double x = ((const double *)a->point)[k % (2 * n)];
        double y = ((const double *)b->point)[k % (2 * n)];
        if (k < 2 * n) {
            x = rint(asinh(x) * 1e7);
            y = rint(asinh(y) * 1e7);
        }
        order = (x > y) - (x < y);
    }
    for (int v = 0; !order && a->enclosure && b->enclosure && v < n; v++) {
        arb_srcptr x = acb_realref(a->enclosure + v), y = acb_realref(b->enclosure + v);
        order = arb_gt(x, y) - arb_lt(x, y);
    }
    return order;
}

void pd_sort_solutions(pd_solution_list *list, int n) {
    for (size_t k = 0; k < list->count; k++)
        list->items[k].length = n;
    if (list->count)
        qsort(list->items, list->count, sizeof *list->items, compare_solutions);
}

pd_status pd_check_room_for_points(const fmpz_t count, int n, const char *remedy, pd_error *error) {
    double bytes = fmpz_bits(count) > 900
                       ? INFINITY
                       : fmpz_get_d(count) * (800 + 500.0 * n); /* with its proof and its JSON */
    if (bytes < 1e8 || (bytes < pd_memory() && fmpz_cmp_si(count, INT32_MAX) < 0))
        return PD_OK;

    pd_bytes text = {0};
    pd_print_integer(&text, "", count);
    pd_describe(error, "%.60s points would need about %.3g GB, and %.3g GB are here%s",
                pd_bytes_text(&text), bytes / 1e9, pd_memory() / 1e9, remedy);
    pd_array_clear(&text);
    return PD_FAILED;
}

void pd_solution_of_enclosure(pd_solution *solution, acb_srcptr enclosure, int n) {
    solution->enclosure = enclosure;
    for (int v = 0; v < n; v++)
        solution->point[v] = pd_ball_value(enclosure + v);
}

void pd_round_solution(pd_solution *solution, int n, double tolerance, bool torus) {
    solution->reality = PD_REAL;
    for (int v = 0; v < n; v++) {
        pd_complex x = solution->point[v];
        double least = tolerance * (pd_size_of(x) + !torus);
        solution->point[v] = pd_make_complex(fabs(creal(x)) < least ? 0 : creal(x),
                                             fabs(cimag(x)) < least ? 0 : cimag(x));
        if (cimag(solution->point[v]) != 0)
            solution->reality = PD_NOT_REAL;
    }
}

pd_status pd_check_range(const pd_solution *solution, int n, pd_error *error) {
    for (int v = 0; v < n; v++)
        if (!isfinite(pd_size_of(solution->point[v])))
            return PD_FAIL(
                error, PD_BAD_INPUT,
                "a solution has a coordinate past the range of doubles; rescale variable %d",
                v + 1);
    return PD_OK;
}

pd_status pd_set_residual(pd_certifier *certifier, pd_solution *solution, pd_error *error) {
    PD_TRY(pd_check_range(solution, certifier->n, error));
    pd_certifier_set(certifier, solution->point, NULL);
    solution->residual = pd_residual(certifier);
    return PD_OK;
}

size_t pd_count_reality(const pd_solution_list *list, pd_reality reality) {
    size_t count = 0;
    for (size_t k = 0; k < list->count; k++)
        count += list->items[k].reality == reality;
    return count;
}

size_t pd_count_certified(const pd_solution_list *list) {
    size_t count = 0;
    for (size_t k = 0; k < list->count; k++)
        count += list->items[k].certified;
    return count;
}
