/* An odometer over the group's generators. A step adds a generator and its degree, and each
 * coordinate that passes N takes its weight away again. */
#include "core/series/box_points.h"

#include "core/base/simd.h"

#include <string.h>

enum { LANES = 8, MOST_LEVELS = 62, BETWEEN_ASKING = 1 << 16, FEWEST_FOR_LANES = 3 * LANES };

typedef int32_t lanes __attribute__((vector_size(LANES * 4), may_alias));

typedef struct pd_box_level {
    const int64_t *generator;
    int64_t order, degree;
} level;

void pd_box_walker_init(pd_arena *arena, int most_width, pd_box_walker *walker) {
    walker->levels = PD_NEW(arena, level, MOST_LEVELS);
    walker->points = PD_NEW(arena, int64_t, (MOST_LEVELS + 1) * (size_t)most_width);
    walker->lanes = PD_NEW(arena, int32_t, (size_t)most_width * 3 * LANES);
    walker->until_asking = BETWEEN_ASKING;
}

/* Returns the change of the degree. */
static inline __attribute__((always_inline)) int64_t
take_step(const pd_box_walker *self, const level *step, int64_t *restrict point) {
    const int64_t modulus = self->group->modulus;
    int64_t change = step->degree;
    for (int k = 0; k < self->group->width; k++) {
        int64_t sum = point[k] + step->generator[k], passes = -(int64_t)(sum >= modulus);
        point[k] = sum - (modulus & passes);
        change -= self->weights[k] & passes;
    }
    return change;
}

/* Takes `rounds` times LANES steps. Each lane starts one step after the last, and then takes LANES
 * at once, which is one step of a generator of its own. Returns the degree after them. */
static inline __attribute__((always_inline)) int64_t run_in_lanes(pd_box_walker *self,
                                                                  const level *step, int64_t *point,
                                                                  int64_t degree, int64_t rounds) {
    const int width = self->group->width;
    const int32_t modulus = (int32_t)self->group->modulus;
    lanes *coordinates = (lanes *)self->lanes, *strides = coordinates + width,
          *weights = strides + width;
    lanes degrees = {0};
    for (int lane = 0; lane < LANES; lane++) {
        degrees[lane] = (int32_t)degree;
        for (int k = 0; k < width; k++)
            coordinates[k][lane] = (int32_t)point[k];
        degree += take_step(self, step, point);
    }
    int32_t gain = (int32_t)degree - degrees[0];
    for (int k = 0; k < width; k++) {
        int32_t stride = (int32_t)point[k] - coordinates[k][0];
        gain += stride < 0 ? self->weights[k] : 0;
        strides[k] = (lanes){0} + (stride < 0 ? stride + modulus : stride);
        weights[k] = (lanes){0} + self->weights[k];
    }

    for (uint64_t *counts = self->counts; rounds > 0; rounds--) {
        for (int lane = 0; lane < LANES; lane++)
            counts[degrees[lane]]++;
        degrees += gain;
        for (int k = 0; k < width; k++) {
            lanes sum = coordinates[k] + strides[k], passes = sum >= modulus;
            coordinates[k] = sum - (passes & modulus);
            degrees -= passes & weights[k];
        }
    }
    for (int k = 0; k < width; k++)
        point[k] = coordinates[k][0];
    return degrees[0];
}

PD_CLONED static int64_t count_some(pd_box_walker *self, const level *step, int64_t *point,
                                    int64_t degree, int64_t count) {
    if (count >= FEWEST_FOR_LANES && self->group->modulus < 1 << 30 && !self->see) {
        degree = run_in_lanes(self, step, point, degree, count / LANES);
        count %= LANES;
    }
    for (; count > 0; count--) {
        self->counts[degree]++;
        if (self->see)
            self->see(self, point);
        degree += take_step(self, step, point);
    }
    return degree;
}

static bool count_from(pd_box_walker *self, int depth, int64_t *point, int64_t degree) {
    const level *step = self->levels + depth;
    for (int64_t left = step->order; depth == 0 && left > 0; left -= BETWEEN_ASKING) {
        degree = count_some(self, step, point, degree, FLINT_MIN(left, BETWEEN_ASKING));
        if ((self->until_asking -= FLINT_MIN(left, BETWEEN_ASKING)) > 0)
            continue;
        self->until_asking = BETWEEN_ASKING;
        if (!self->may_go_on(self))
            return false;
    }
    for (int64_t turn = 0; depth > 0 && turn < step->order; turn++) {
        int64_t *inner =
            memcpy(point + self->group->width, point, (size_t)self->group->width * sizeof *point);
        if (!count_from(self, depth - 1, inner, degree))
            return false;
        degree += take_step(self, step, point);
    }
    return true;
}

/* The generator of the largest order comes first. Returns how many there are. */
static int list_levels(pd_box_walker *self) {
    const pd_box_group *group = self->group;
    int count = 0;
    for (int row = 0; row < group->width; row++) {
        if (group->pivots[row] == group->modulus)
            continue;
        level own = {pd_box_row(group, row), group->modulus / group->pivots[row]};
        __int128_t weighted = 0;
        for (int k = row; k < group->width; k++)
            weighted += (__int128_t)own.generator[k] * self->weights[k];
        own.degree = weighted >> 63 ? (int64_t)(weighted / group->modulus)
                                    : (int64_t)weighted / group->modulus;
        assert(weighted == (__int128_t)own.degree * group->modulus);

        bool is_largest = count && own.order > self->levels->order;
        self->levels[count++] = is_largest ? *self->levels : own;
        *self->levels = is_largest ? own : *self->levels;
    }
    return count;
}

bool pd_count_box_points(pd_box_walker *walker) {
    const pd_box_group *group = walker->group;
    assert(group->size == group->modulus && group->modulus > 1);
    int64_t degree = 0;
    for (int k = 0; k < group->width; k++) {
        walker->points[k] = walker->is_open[k] ? group->modulus - 1 : 0;
        degree += walker->is_open[k] ? walker->weights[k] : 0;
    }
    return count_from(walker, list_levels(walker) - 1, walker->points, degree);
}
