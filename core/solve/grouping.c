/* Near points have near projections, so only neighbours in that order are compared. */
#include "core/solve/grouping.h"

/* Fewer than this, and doubles show the difference. */
enum { SHARED_BITS = 48 };

typedef struct {
    double low, high;
    size_t index;
} projected;

typedef bool relation(const void *context, size_t a, size_t b);

static int compare_lows(const void *left, const void *right) {
    const projected *a = left;
    const projected *b = right;
    return (a->low > b->low) - (a->low < b->low);
}

static size_t find_leader(size_t *leaders, size_t index) {
    while (leaders[index] != index)
        index = leaders[index] = leaders[leaders[index]];
    return index;
}

/* Joins the related among those whose intervals meet. */
static void sweep(projected *order, size_t used, relation *related, const void *context,
                  size_t *leaders, size_t count) {
    for (size_t index = 0; index < count; index++)
        leaders[index] = index;
    qsort(order, used, sizeof *order, compare_lows);
    for (size_t k = 0; k < used; k++)
        for (size_t other = k + 1; other < used && order[other].low <= order[k].high; other++) {
            size_t a = find_leader(leaders, order[k].index);
            size_t b = find_leader(leaders, order[other].index);
            if (a != b && related(context, order[other].index, order[k].index))
                leaders[FLINT_MAX(a, b)] = FLINT_MIN(a, b);
        }
    for (size_t index = 0; index < count; index++)
        leaders[index] = find_leader(leaders, index);
}

static bool are_near(const void *context, size_t a, size_t b) {
    const pd_grouping *grouping = context;
    const pd_complex *x = grouping->points + a * (size_t)grouping->n;
    const pd_complex *y = grouping->points + b * (size_t)grouping->n;
    for (int v = 0; v < grouping->n; v++)
        if (pd_size_of(x[v] - y[v]) > grouping->tolerance * (1 + pd_size_of(x[v])))
            return false;
    return !grouping->same || grouping->same(grouping->context, a, b);
}

bool pd_group_points(const pd_grouping *grouping, size_t *leaders) {
    projected *order = calloc(grouping->count + 1, sizeof *order);
    if (!order)
        return false;
    size_t used = 0;
    for (size_t index = 0; index < grouping->count; index++) {
        const pd_complex *x = grouping->points + index * (size_t)grouping->n;
        pd_random random = {0};
        double key = 0;
        for (int v = 0; v < grouping->n; v++)
            key += (pd_random_real(&random) * creal(x[v]) + pd_random_real(&random) * cimag(x[v])) /
                   (1 + pd_size_of(x[v]));
        order[used] = (projected){key, key + 4 * grouping->n * grouping->tolerance, index};
        used += isnan(key) == 0;
    }
    sweep(order, used, are_near, grouping, leaders, grouping->count);
    free(order);
    return true;
}

typedef struct {
    const acb_srcptr *enclosures;
    int n;
} enclosure_list;

static bool overlap(const void *context, size_t a, size_t b) {
    const enclosure_list *list = context;
    for (int v = 0; v < list->n; v++)
        if (!acb_overlaps(list->enclosures[a] + v, list->enclosures[b] + v))
            return false;
    return true;
}

static bool look_alike(const void *context, size_t a, size_t b) {
    const enclosure_list *list = context;
    return pd_shared_bits(list->enclosures[a], list->enclosures[b], list->n, SHARED_BITS) ==
           SHARED_BITS;
}

/* The geometric mean of a coordinate, where it is not zero. */
static double typical_size(const enclosure_list *list, size_t count, int v) {
    double total = 0, used = 0;
    for (size_t index = 0; index < count; index++)
        if (list->enclosures[index] && !acb_contains_zero(list->enclosures[index] + v)) {
            total +=
                fmax(-600, fmin(600, log(pd_size_of(pd_ball_centre(list->enclosures[index] + v)))));
            used++;
        }
    return exp(total / fmax(used, 1));
}

/* Adds the image of a real ball under an increasing map whose slope is at most 1 / size. */
static void project(arb_srcptr part, double size, double weight, projected *interval) {
    double centre = fmax(-1e300, fmin(1e300, arf_get_d(arb_midref(part), ARF_RND_NEAR)));
    double image = centre / (size + fabs(centre)),
           radius = fmin(2, mag_get_d(arb_radref(part)) / size);
    interval->low += weight * (image - radius - 1e-12);
    interval->high += weight * (image + radius + 1e-12);
}

static bool group_enclosures(const enclosure_list *list, size_t count, relation *related,
                             size_t *leaders) {
    projected *order = calloc(count + 1, sizeof *order);
    if (!order)
        return false;
    size_t used = 0;
    for (size_t index = 0; index < count; index++)
        if (list->enclosures[index])
            order[used++].index = index;

    pd_random random = {0};
    for (int v = 0; v < list->n; v++) {
        double size = typical_size(list, count, v);
        double real_weight = pd_random_real(&random), imaginary_weight = pd_random_real(&random);
        for (size_t k = 0; k < used; k++) {
            project(acb_realref(list->enclosures[order[k].index] + v), size, real_weight,
                    order + k);
            project(acb_imagref(list->enclosures[order[k].index] + v), size, imaginary_weight,
                    order + k);
        }
    }
    sweep(order, used, related, list, leaders, count);
    free(order);
    return true;
}

bool pd_group_enclosures(const acb_srcptr *enclosures, size_t count, int n, size_t *leaders) {
    return group_enclosures(&(enclosure_list){enclosures, n}, count, overlap, leaders);
}

static void tell_apart(pd_solution *a, pd_solution *b, int n) {
    slong bits = pd_shared_bits(a->enclosure, b->enclosure, n, INT32_MAX);
    int digits = bits < INT32_MAX ? (int)FLINT_MAX(18, bits * 30103 / 100000 + 4) : 0;
    a->digits = FLINT_MAX(a->digits, digits);
    b->digits = FLINT_MAX(b->digits, digits);
}

bool pd_choose_digits(pd_solution_list *list, int n) {
    acb_srcptr *enclosures = calloc(list->count + 1, sizeof(acb_srcptr));
    size_t *leaders = calloc(list->count + 1, sizeof *leaders);
    for (size_t k = 0; enclosures && k < list->count; k++)
        enclosures[k] = list->items[k].enclosure;
    bool fits =
        enclosures && leaders &&
        group_enclosures(&(enclosure_list){enclosures, n}, list->count, look_alike, leaders);

    for (size_t k = 0; fits && k < list->count; k++)
        for (size_t other = leaders[k]; other < k; other++)
            if (leaders[other] == leaders[k])
                tell_apart(list->items + k, list->items + other, n);
    free((void *)enclosures);
    free(leaders);
    return fits;
}
