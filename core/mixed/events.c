/* Finds which point first sinks to a mixed cell as t grows. Each point has a slack at t = 0 and a
 * speed, and one that sinks does so at t = slack / -speed. Doubles, with a bound on their error,
 * leave few points to compare exactly. */
#include "core/base/simd.h"
#include "core/base/vector.h"
#include "core/mixed/regeneration.h"

#include <math.h>

static const double NEVER = 1e300;

static bool rises(const pd_regeneration *plan, int level, int point) {
    return point >= plan->own_count && plan->level_of[plan->support_of[point]] == level;
}

/* The relation among a point and the cell's ends: its members, their coefficients, and after those
 * the slack and the speed that it gives. */
static void find_circuit(pd_mixed_tools *tools, const pd_mixed_cell *cell, int point,
                         int32_t *members, fmpz *circuit) {
    const pd_regeneration *plan = tools->plan;
    int last = 2 * plan->n;
    pd_locate(tools, cell, point);
    for (int k = 0; k < last; k++) {
        members[k] = cell->job[1 + k];
        fmpz_mul_si(circuit + k, tools->along + k / 2, k % 2 ? -1 : 1);
    }

    fmpz *start = circuit + 2 * (size_t)plan->support_of[point];
    fmpz *slack = circuit + last + 1;
    fmpz *speed = slack + 1;
    fmpz_sub(start, start, cell->determinant);
    members[last] = point;
    fmpz_set(circuit + last, cell->determinant);
    _fmpz_vec_zero(slack, 2);

    for (int k = 0; k <= last; k++) {
        fmpz_set(tools->vector, plan->heights + members[k]);
        if (rises(plan, cell->job[0], members[k])) {
            fmpz_mul(tools->vector, tools->vector, plan->scales + plan->support_of[members[k]]);
            fmpz_add(speed, speed, circuit + k);
        }
        fmpz_addmul(slack, circuit + k, tools->vector);
    }
}

/* Whether circuit 1 comes before circuit 0. A tie goes to the eps of the lowest point. */
static bool comes_first(pd_mixed_tools *tools) {
    int last = 2 * tools->plan->n;
    const fmpz *best = tools->circuits[0];
    const fmpz *other = tools->circuits[1];
    const fmpz *best_speed = best + last + 2;
    const fmpz *other_speed = other + last + 2;
    int sign = pd_cross_sign(best + last + 1, other_speed, other + last + 1, best_speed);

    if (sign)
        return sign < 0;
    int32_t lowest = FLINT_MIN(tools->members[0][last], tools->members[1][last]);
    bool first = lowest == tools->members[0][last];
    for (int k = 0; k < last; k++)
        if (tools->members[0][k] < lowest &&
            (sign = pd_cross_sign(best + k, other_speed, other + k, best_speed))) {
            lowest = tools->members[0][k];
            first = sign < 0;
        }
    return first;
}

/* The earlier of two points, by exact arithmetic. `best` may be -1. */
static int earlier_point(pd_mixed_tools *tools, const pd_mixed_cell *cell, int best, int point) {
    find_circuit(tools, cell, point, tools->members[1], tools->circuits[1]);
    if (fmpz_sgn(tools->circuits[1] + 2 * (size_t)tools->plan->n + 2) >= 0)
        return best;
    if (best >= 0)
        find_circuit(tools, cell, best, tools->members[0], tools->circuits[0]);
    return best < 0 || comes_first(tools) ? point : best;
}

static double height_at(const pd_regeneration *plan, int level, int point) {
    double height = (double)plan->heights[point];
    return rises(plan, level, point) ? height * pd_to_double(plan->scales + plan->support_of[point])
                                     : height;
}

/* Sets the cell's inner normal and its rate of change, times D. Returns a bound on the terms of any
 * slack; speeds are then exact. Returns 0 if the numbers are too large for that. */
PD_CLONED static double find_normals(pd_mixed_tools *tools, const pd_mixed_cell *cell) {
    const pd_regeneration *plan = tools->plan;
    int n = plan->n;
    int level = cell->job[0];
    double *normal = tools->normals + 1;
    double *turning = normal + plan->corner_places;
    double determinant = (double)*cell->determinant;
    double tallest = 0;
    uint64_t excess = pd_excess(*cell->determinant);
    uint64_t bits = 0;

    for (int k = 0; k < n * n; k++) {
        excess |= pd_excess(cell->inverse[k]);
        bits |= (uint64_t)(cell->inverse[k] ^ (cell->inverse[k] >> 63));
    }

    if (excess || plan->reach > 0x1p24)
        return 0;
    memset(normal, 0, (size_t)n * sizeof *normal);
    for (int k = 0; k < n; k++) {
        const fmpz *row = cell->inverse + (size_t)k * (size_t)n;
        double start = height_at(plan, level, cell->job[1 + 2 * k]);
        double end = height_at(plan, level, cell->job[2 + 2 * k]);
        for (int v = 0; v < n; v++)
            normal[v] += (start - end) * (double)(int32_t)row[v];
        tallest += start + end;
    }

    int edge = plan->order[level];
    int change =
        rises(plan, level, cell->job[1 + 2 * edge]) - rises(plan, level, cell->job[2 + 2 * edge]);
    for (int v = 0; v < n; v++)
        turning[v] = change * (double)cell->inverse[edge * n + v];
    for (int v = n; v + 1 < plan->corner_places; v++) {
        normal[v] = normal[n - 1];
        turning[v] = turning[n - 1];
    }
    return tallest * (double)(bits + 1) * plan->reach + determinant * plan->tallest + 1;
}

/* These two set the slack and the speed of each point of the level, before its support's are taken
 * away. */
PD_CLONED static void measure_corners(pd_mixed_tools *tools, int level, double determinant) {
    const pd_regeneration *plan = tools->plan;
    int vectors = plan->corner_places / PD_SIMD_LANES;
    const pd_simd *normal = (const pd_simd *)tools->normals, *turning = normal + vectors;
    const pd_simd *heights = (const pd_simd *)plan->place_heights;
    pd_simd *slacks = (pd_simd *)tools->slacks, *speeds = (pd_simd *)tools->speeds;
    double scale = pd_to_double(plan->scales + plan->order[level]), rise = determinant;
    for (int at = level * vectors; at < plan->n * vectors; at += vectors) {
        for (int k = 0; k < vectors; k++) {
            slacks[at + k] = (normal[k] + determinant * heights[at + k]) * scale;
            speeds[at + k] = turning[k] * scale + rise;
        }
        scale = 1;
        rise = 0;
    }
}

PD_CLONED static void measure_own_points(pd_mixed_tools *tools, int level, double determinant) {
    enum { BLOCKS = 4 };
    const pd_regeneration *plan = tools->plan;
    const double *normal = tools->normals + 1, *turning = normal + plan->corner_places;
    int corners = plan->n * plan->corner_places;
    for (int first = corners; first < plan->level_ends[level]; first += PD_SIMD_LANES * BLOCKS) {
        const double *table = plan->coordinates + (first - corners);
        pd_simd slack[BLOCKS], speed[BLOCKS] = {{0}};
        for (int k = 0; k < BLOCKS; k++)
            slack[k] = ((const pd_simd *)(plan->place_heights + first))[k] * determinant;
        for (int v = 0; v < plan->n; v++, table += plan->stride)
            for (int k = 0; k < BLOCKS; k++) {
                slack[k] += ((const pd_simd *)table)[k] * normal[v];
                speed[k] += ((const pd_simd *)table)[k] * turning[v];
            }
        memcpy(tools->slacks + first, slack, sizeof slack);
        memcpy(tools->speeds + first, speed, sizeof speed);
    }
}

/* Replaces each slack by the time at which its point sinks, or by NEVER. Returns the earliest. */
PD_CLONED static double find_times(pd_mixed_tools *tools, const pd_mixed_cell *cell) {
    typedef int64_t mask __attribute__((vector_size(sizeof(pd_simd))));
    const pd_regeneration *plan = tools->plan;
    int level = cell->job[0];
    const int *places = plan->place_of, *points = plan->point_at;
    double *slacks = tools->slacks;
    double *speeds = tools->speeds;
    double *bases = tools->bases;

    for (size_t k = 0; k < (size_t)plan->n;
         k++) { /* each support is taken relative to the start of its edge */
        bases[2 * k] = slacks[places[cell->job[1 + 2 * k]]];
        bases[2 * k + 1] = speeds[places[cell->job[1 + 2 * k]]];
    }

    pd_simd never = (pd_simd){0} + NEVER;
    pd_simd earliest = never;
    for (int place = level * plan->corner_places; place < plan->level_ends[level];
         place += PD_SIMD_LANES) {
        const double *base = bases + 2 * (size_t)plan->support_of[points[place]];
        pd_simd *time = (pd_simd *)(slacks + place);
        pd_simd sinking = base[1] - *(pd_simd *)(speeds + place);
        mask sinks = sinking > 0;
        *time = (pd_simd)(((mask)((*time - base[0]) / sinking) & sinks) | ((mask)never & ~sinks));
        mask earlier = *time < earliest;
        earliest = (pd_simd)(((mask)*time & earlier) | ((mask)earliest & ~earlier));
    }

    double least = NEVER;
    for (int lane = 0; lane < PD_SIMD_LANES; lane++)
        if (earliest[lane] < least)
            least = earliest[lane];
    return least;
}

int pd_next_event(pd_mixed_tools *tools, const pd_mixed_cell *cell, const pd_runner *runner,
                  pd_error *error) {
    const pd_regeneration *plan = tools->plan;
    int level = cell->job[0];
    int best = -1;
    int edge = plan->order[level];

    /* With no corner on it, the cell stands still and the corners only rise away. */
    if (!rises(plan, level, cell->job[1 + 2 * edge]) &&
        !rises(plan, level, cell->job[2 + 2 * edge]))
        return -1;

    int first = level * plan->corner_places, end = plan->level_ends[level];
    double terms = find_normals(tools, cell);
    if (terms == 0) {
        for (int place = first; place < end; place++) {
            if (plan->point_at[place] != best)
                best = earlier_point(tools, cell, best, plan->point_at[place]);
            if (pd_check_stop(runner, error) != PD_OK)
                return PD_STOPPED;
        }
        return best;
    }

    measure_corners(tools, level, (double)*cell->determinant);
    measure_own_points(tools, level, (double)*cell->determinant);
    double earliest = find_times(tools, cell);
    if (earliest == NEVER)
        return -1;
    earliest +=
        terms * (plan->n + 4) * 0x1p-49; /* twice the error of a time, since speeds are whole */

    for (int place = first, previous = -1; place < end; place++)
        if (tools->slacks[place] <= earliest && plan->point_at[place] != previous) {
            previous = plan->point_at[place];
            best = best < 0 ? previous : earlier_point(tools, cell, best, previous);
        }
    return best;
}
