/* Near its end a path is a Puiseux series in exp(-s), so dz/ds tends to its leading exponents: 0
 * for a coordinate with a limit other than 0, above that for one that grows without bound. */
#include "core/numeric/endgame.h"

enum {
    SAMPLES = 8,
    MOST_WINDINGS = 40,
    MOST_CONFIRMATIONS = 3,
    STEPS_WHILE_LEAVING = 40,
    STEPS_IN_A_STRIDE = 600
};
static const double STRIDE = 2.5, LATE = 10, SLOW = 0.02, ARRIVED = 1e-14;

void pd_endgame_init(pd_arena *arena, int n, pd_endgame *endgame) {
    endgame->slopes = PD_NEW(arena, pd_complex, n);
    endgame->saved = PD_NEW(arena, pd_complex, 3 * n);
    endgame->trial = PD_NEW(arena, pd_complex, n);
    endgame->deepest = pd_balls(arena, (size_t)n);
}

/* The size of a change of z: relative in the torus, and otherwise absolute for small coordinates.
 */
static double size_of_change(const pd_endgame *self, int n, const pd_complex *z,
                             const pd_complex *change) {
    double size = 0;
    for (int v = 0; v < n; v++)
        size = fmax(size, pd_size_of(change[v]) *
                              (self->torus || creal(z[v]) > 0 ? 1 : exp(creal(z[v]))));
    return size;
}

/* x becomes x (1 + change), which is Newton's step in x, and can bring a coordinate close to zero.
 */
static pd_complex logarithm_of_one_plus(pd_complex x) {
    const double for_zero = -40;
    if (pd_size_of(x) < 1e-6)
        return x - x * x / 2;
    return pd_size_of(1 + x) > 0 ? clog(1 + x) : for_zero;
}

static void move_affinely(int n, pd_complex *z, const pd_complex *change) {
    for (int v = 0; v < n; v++) {
        double floor = fmin(creal(z[v]), -60);
        z[v] += logarithm_of_one_plus(change[v]);
        z[v] = pd_make_complex(fmax(creal(z[v]), floor), cimag(z[v]));
    }
}

/* A regular end lies where the tangent points, and Newton's method finds it at once. */
static bool converges(pd_endgame *self, pd_tracker *tracker, pd_complex *x) {
    pd_evaluator *evaluator = &tracker->evaluator;
    int n = evaluator->homotopy->n;
    double size = size_of_change(self, n, tracker->z, tracker->tangent);
    double floor = evaluator->precise ? 1e-13 : 1e-10;
    if (size > SLOW)
        return false;
    memcpy(self->trial, tracker->z, (size_t)n * sizeof *x);
    move_affinely(n, self->trial, tracker->tangent);

    for (int turn = 0; turn == 0 || size > floor; turn++) {
        if (!pd_linearize(evaluator, self->trial, INFINITY))
            return false;
        double next = size_of_change(self, n, self->trial, evaluator->step);
        if (next > 0.03 * size + floor / 100)
            return false;
        size = next;
        move_affinely(n, self->trial, evaluator->step);
    }

    for (int v = 0; v < n; v++)
        x[v] = pd_exp(self->trial[v]);
    return true;
}

/* Whether some slope is clearly outward, and within `drift` of its value one stride before. */
static bool is_leaving(const pd_endgame *self, const pd_tracker *tracker, double least,
                       double drift) {
    for (int v = 0; v < tracker->evaluator.homotopy->n; v++) {
        double slope = creal(tracker->tangent[v]);
        double outward = self->torus ? fabs(slope) : slope;
        if (outward > least && pd_size_of(tracker->tangent[v] - self->slopes[v]) < drift * outward)
            return true;
    }
    return false;
}

/* Cauchy's formula: the end is the mean of x over the loops in s after which the path closes. */
static bool average_around(pd_endgame *self, pd_tracker *tracker, pd_complex *x) {
    int n = tracker->evaluator.homotopy->n;
    pd_complex start = tracker->s;
    double speed = 0;
    for (int v = 0; v < n; v++) {
        self->trial[v] = tracker->z[v];
        speed = fmax(speed, pd_size_of(tracker->tangent[v]));
        x[v] = 0;
    }

    for (int sample = 1; sample <= SAMPLES * MOST_WINDINGS; sample++) {
        if (!pd_track_within(tracker, start + pd_make_complex(0, sample * PD_TAU / SAMPLES),
                             STEPS_IN_A_STRIDE / 4))
            return false;
        double gap = 0;
        for (int v = 0; v < n; v++) {
            x[v] += (pd_exp(tracker->z[v]) - x[v]) / sample;
            gap = fmax(gap, pd_size_of(pd_principal(tracker->z[v] - self->trial[v])));
        }
        if (sample % SAMPLES == 0 && gap <= 1e-12 + 1e-3 * speed)
            return true;
    }
    return false;
}

/* When strict, a singular end must have been approached more closely than the input's digits could
 * part two. */
static double closing_speed(const pd_endgame *self) {
    return self->is_strict ? exp(LATE - self->depth) : SLOW;
}

/* Loops at the last depth that gave the tracker no trouble, and must land near the deepest point.
 */
static pd_path_end finish_singular(pd_endgame *self, pd_tracker *tracker, double loop_depth,
                                   pd_complex *x) {
    int n = tracker->evaluator.homotopy->n;
    double speed = self->speed = size_of_change(self, n, tracker->z, tracker->tangent);
    if (speed > closing_speed(self) || self->is_first_look)
        return PD_PATH_FAILED;
    pd_tracker_point(tracker, self->deepest);
    if (!tracker->is_unlimited)
        self->speed += 1e-15;

    bool closed = false;
    if (speed > ARRIVED && loop_depth > 0) {
        int care = tracker->care;
        memcpy(tracker->z, self->saved, (size_t)n * sizeof *x);
        tracker->care = FLINT_MAX(care, 2);
        closed = pd_tracker_start(tracker, NULL, loop_depth) && average_around(self, tracker, x);
        tracker->care = care;
    }
    double distance = 0;
    for (int v = 0; closed && v < n; v++)
        distance = fmax(distance, pd_size_of(x[v] - pd_ball_centre(self->deepest + v)) /
                                      (1 + pd_size_of(x[v])));
    if (closed && distance <= 2 * MOST_WINDINGS * speed + 1e-10)
        return PD_PATH_SINGULAR;
    for (int v = 0; v < n; v++)
        x[v] = pd_ball_centre(self->deepest + v);
    return speed < 1e-7 ? PD_PATH_SINGULAR : PD_PATH_FAILED;
}

/* Only towards a regular end does the tangent shrink as fast as exp(-s). */
static bool slows_regularly(const pd_endgame *self, const pd_tracker *tracker) {
    int n = tracker->evaluator.homotopy->n;
    double speed = size_of_change(self, n, tracker->z, tracker->tangent);
    return speed < SLOW &&
           speed < exp(-0.9 * STRIDE) * size_of_change(self, n, tracker->z, self->slopes);
}

static bool has_regular_end(pd_endgame *self, pd_tracker *tracker, int *tries, pd_complex *x) {
    if (tracker->is_unlimited) {
        /* A path into a larger component slows like that too, so each try waits longer. */
        bool is_due = slows_regularly(self, tracker) && creal(tracker->s) >= self->next_deep_try;
        if (is_due)
            self->next_deep_try = 1.3 * creal(tracker->s);
        return is_due && self->confirm_deep(self->context, tracker, x);
    }
    if (*tries >= MOST_CONFIRMATIONS || !converges(self, tracker, x))
        return false;
    ++*tries;
    return self->confirm(self->context, x);
}

/* Whether some coordinate's logarithm is past `distance`, and still moving out. */
static bool is_far_out(const pd_endgame *self, const pd_tracker *tracker, double distance) {
    for (int v = 0; v < tracker->evaluator.homotopy->n; v++) {
        double side = self->torus && creal(tracker->z[v]) < 0 ? -1 : 1;
        if (side * creal(tracker->z[v]) > distance &&
            side * creal(tracker->earlier_tangent[v]) > 0.1)
            return true;
    }
    return false;
}

bool pd_has_escaped(const pd_endgame *endgame, const pd_tracker *tracker) {
    return !endgame->is_strict && is_far_out(endgame, tracker, 3 * endgame->depth);
}

static bool is_drifting_out(const pd_endgame *self, const pd_tracker *tracker) {
    double s = creal(tracker->s);
    return s >= self->depth / (self->is_strict ? 1 : 2) &&
           (is_leaving(self, tracker, 0.01, s >= self->depth ? 0.1 : 0.03) ||
            is_far_out(self, tracker, self->depth / 2));
}

static bool is_deep_enough(const pd_endgame *self, const pd_tracker *tracker, double speed) {
    double s = creal(tracker->s);
    if (s < self->singular_depth + (speed <= SLOW ? 0 : 15))
        return false;
    return !self->is_strict || speed > SLOW || speed <= closing_speed(self) ||
           s >= MOST_WINDINGS * self->depth;
}

/* False if it gets stuck. */
static bool take_stride(pd_endgame *self, pd_tracker *tracker, double speed, bool drifting_out) {
    double s = creal(tracker->s);
    memcpy(self->slopes, tracker->tangent,
           (size_t)tracker->evaluator.homotopy->n * sizeof *self->slopes);
    if (self->is_strict && speed < 1e-11) /* doubles would soon not see it move */
        (void)pd_go_unlimited(tracker);
    if (!self->is_strict && s >= self->depth &&
        !tracker->is_unlimited) /* it is past any gap that short numbers allow */
        tracker->unlimited = NULL;
    tracker->keeps_to_doubles = self->is_first_look && s >= LATE;
    /* Towards a component at infinity the steps only get shorter, and tell nothing new. */
    return pd_track_within(tracker, s + STRIDE,
                           drifting_out || tracker->keeps_to_doubles ? STEPS_WHILE_LEAVING
                                                                     : STEPS_IN_A_STRIDE);
}

pd_path_end pd_finish_path(pd_endgame *endgame, pd_tracker *tracker, pd_complex *x) {
    int n = tracker->evaluator.homotopy->n;
    size_t bytes = (size_t)n * sizeof *x;
    double depths[2] = {0, 0}; /* of the saved points */
    memset(endgame->slopes, 0, bytes);
    endgame->next_deep_try = 0;
    for (int tries = 0;;) {
        if (has_regular_end(endgame, tracker, &tries, x))
            return PD_PATH_REGULAR;
        double s = creal(tracker->s),
               speed = size_of_change(endgame, n, tracker->z, tracker->tangent);
        if (s >= endgame->depth && is_leaving(endgame, tracker, 0.01, 0.03))
            return PD_PATH_DIVERGED;
        bool drifting_out = is_drifting_out(endgame, tracker);
        if (endgame->is_first_look && (s > endgame->depth || drifting_out))
            return drifting_out ? PD_PATH_DIVERGED : PD_PATH_FAILED;
        if (is_deep_enough(endgame, tracker, speed))
            return drifting_out ? PD_PATH_DIVERGED
                                : finish_singular(endgame, tracker, depths[0], x);

        if (s <= (endgame->depth + endgame->singular_depth) / 2) {
            memcpy(endgame->saved, endgame->saved + n, bytes);
            memcpy(endgame->saved + n, tracker->z, bytes);
            depths[0] = depths[1];
            depths[1] = s;
        }
        if (!take_stride(endgame, tracker, speed, drifting_out))
            return drifting_out || pd_has_escaped(endgame, tracker)
                       ? PD_PATH_DIVERGED
                       : finish_singular(endgame, tracker, depths[0], x);
    }
}
