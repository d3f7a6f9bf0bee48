/* Predicts, corrects, and controls the step. */
#include "core/numeric/tracker.h"

enum { MOST_STEPS = 4000, PRECISE_CARE = 2, FIRST_UNLIMITED_PRECISION = 192 };

void pd_tracker_init(pd_arena *arena, const pd_homotopy *homotopy, pd_tracker *tracker) {
    int n = homotopy->n;
    *tracker = (pd_tracker){.z = PD_NEW(arena, pd_complex, n),
                            .tangent = PD_NEW(arena, pd_complex, n),
                            .earlier_tangent = PD_NEW(arena, pd_complex, n),
                            .trial = PD_NEW(arena, pd_complex, n),
                            .last_move = PD_NEW(arena, pd_complex, n),
                            .trial_move = PD_NEW(arena, pd_complex, n),
                            .long_z = pd_balls(arena, (size_t)n),
                            .long_trial = pd_balls(arena, (size_t)n)};
    pd_evaluator_init(arena, homotopy, &tracker->evaluator);
}

/* Takes the evaluator's step. Returns its size, as the monomials feel it. */
static double apply_step(pd_tracker *self, pd_complex *z) {
    const pd_homotopy *homotopy = self->evaluator.homotopy;
    double size = 0;
    for (int v = 0; v < homotopy->n; v++) {
        double felt = pd_size_of(self->evaluator.step[v]) * homotopy->reach[v];
        size = felt > size ? felt : size;
        z[v] += self->evaluator.step[v];
        self->trial_move[v] += self->evaluator.step[v];
    }
    return size;
}

/* Of z or the trial. Returns the size of the correction, or infinity. */
static double correct(pd_tracker *self, pd_complex *z, pd_complex s) {
    bool is_finite =
        self->is_unlimited
            ? pd_correct_without_limit(self->unlimited, &self->evaluator,
                                       z == self->z ? self->long_z : self->long_trial, s)
            : pd_linearize(&self->evaluator, z, s);
    return is_finite ? apply_step(self, z) : INFINITY;
}

/* Corrections below this say nothing about the distance to other paths. */
static double noise(const pd_tracker *self) {
    if (self->is_unlimited)
        return ldexp(1, (int)FLINT_MAX(-1000, -self->unlimited->precision * 3 / 4));
    double reach = 1;
    for (int v = 0; v < self->evaluator.homotopy->n; v++)
        reach = fmax(reach, self->evaluator.homotopy->reach[v] * (1 + pd_size_of(self->z[v])));
    return fmax(self->evaluator.precise ? 0 : 1e-9, 2e-15 * reach);
}

static bool settle(pd_tracker *self) {
    double size = INFINITY;
    double floor = self->is_unlimited ? 1e-30 : noise(self);
    for (int turn = 0; turn < (self->is_unlimited ? 12 : 6) && size > floor; turn++)
        size = correct(self, self->z, self->s);
    memcpy(self->tangent, self->evaluator.tangent,
           (size_t)self->evaluator.homotopy->n * sizeof(pd_complex));
    self->has_earlier = false;
    return size <= 1e3 * floor;
}

static bool go_precise(pd_tracker *self) {
    if (self->evaluator.precise || self->keeps_to_doubles)
        return false;
    self->evaluator.precise = true;
    self->step_size = 0.01;
    return settle(self);
}

bool pd_go_unlimited(pd_tracker *tracker) {
    if (tracker->is_unlimited || !tracker->unlimited)
        return false;
    size_t n = (size_t)tracker->evaluator.homotopy->n;
    memcpy(tracker->trial, tracker->z, n * sizeof *tracker->z);
    memcpy(tracker->last_move, tracker->tangent, n * sizeof *tracker->z);
    for (size_t v = 0; v < n; v++)
        acb_set_d_d(tracker->long_z + v, creal(tracker->z[v]), cimag(tracker->z[v]));
    tracker->is_unlimited = true;
    tracker->unlimited->precision = FIRST_UNLIMITED_PRECISION;
    tracker->step_size = 0.1;
    if (settle(tracker))
        return true;
    memcpy(tracker->z, tracker->trial, n * sizeof *tracker->z);
    memcpy(tracker->tangent, tracker->last_move, n * sizeof *tracker->z);
    tracker->is_unlimited = false;
    return false;
}

bool pd_tracker_start(pd_tracker *tracker, const double *powers, pd_complex s) {
    pd_choose_stage(&tracker->evaluator, powers);
    tracker->evaluator.precise = tracker->care >= PRECISE_CARE;
    tracker->is_unlimited = false;
    tracker->s = s;
    tracker->step_size = powers ? 0.2 : 0.02;
    for (int v = 0; v < tracker->evaluator.homotopy->n; v++)
        tracker->z[v] = pd_principal(tracker->z[v]);
    return settle(tracker) || go_precise(tracker) || pd_go_unlimited(tracker);
}

static void predict(pd_tracker *self, pd_complex h) {
    pd_complex back = self->s - self->earlier_s;
    pd_complex ratio = self->has_earlier ? h / back : 0;
    pd_complex square = ratio * ratio;
    pd_complex cube = square * ratio;

    /* The cubic through both points, with both tangents. */
    pd_complex of_move = -(3 * square + 2 * cube);
    pd_complex of_tangent = h + (2 * square + cube) * back;
    pd_complex of_earlier = (square + cube) * back;
    for (int v = 0; v < self->evaluator.homotopy->n; v++) {
        pd_complex move = of_tangent * self->tangent[v];
        if (self->has_earlier)
            move += of_move * self->last_move[v] + of_earlier * self->earlier_tangent[v];
        self->trial_move[v] = move;
        self->trial[v] = self->z[v] + move;
    }

    for (int v = 0; self->is_unlimited && v < self->evaluator.homotopy->n; v++) {
        acb_ptr trial = self->long_trial + v;
        acb_set_d_d(trial, creal(self->trial_move[v]), cimag(self->trial_move[v]));
        acb_add(trial, trial, self->long_z + v, self->unlimited->precision);
        acb_get_mid(trial, trial);
    }
}

static void exchange(pd_complex **a, pd_complex **b) {
    pd_complex *spare = *a;
    *a = *b;
    *b = spare;
}

static void advance(pd_tracker *self) {
    exchange(&self->z, &self->trial);
    exchange(&self->last_move, &self->trial_move);
    exchange(&self->earlier_tangent, &self->tangent);
    exchange(&self->tangent, &self->evaluator.tangent);
    acb_ptr spare = self->long_z;
    self->long_z = self->long_trial;
    self->long_trial = spare;
    self->earlier_s = self->s;
    self->s = self->leg.next;
    self->has_earlier = true;
}

static void begin_leg(pd_tracker *self, pd_complex end, int most_steps) {
    self->leg =
        (pd_leg){.end = end, .steps_left = most_steps * (1 + self->care), .floor = noise(self)};
}

static double length_of(pd_complex z) {
    return cimag(z) == 0 ? fabs(creal(z)) : cabs(z);
}

/* Sets the trial. False if the leg is over, for better or worse. */
static bool plan_step(pd_tracker *self) {
    pd_leg *leg = &self->leg;
    /* In the polyhedral stage, no step may jump over the arrival of a term. */
    if (self->evaluator.powers && self->step_size > 1.5)
        self->step_size = 1.5;
    double left = length_of(leg->end - self->s);
    leg->size = left <= self->step_size ? left : fmin(self->step_size, left / 2);

    /* Doubles that have too few digits left show as steps refused however short they are. */
    if (left == 0 || leg->steps_left-- < 0 || leg->size < 1e-13 * length_of(self->s) + 1e-100 ||
        leg->refused > (self->evaluator.precise ? 30 : 8) ||
        (!self->evaluator.precise && self->evaluator.weakest_pivot < 1e-9 && leg->refused > 1))
        return false;
    if (self->halt && atomic_load_explicit(self->halt, memory_order_relaxed))
        return false;
    leg->next = leg->size == left ? leg->end : self->s + (leg->end - self->s) * (leg->size / left);
    predict(self, leg->next - self->s);
    return true;
}

static double allowance_of(const pd_tracker *self) {
    static const double allowances[] = {0.08, 0.01, 0.003, 0.0005};
    return allowances[FLINT_MIN(self->care, 3)];
}

static bool was_predicted_well(const pd_tracker *self) {
    return self->leg.first_correction <= 2 * allowance_of(self);
}

/* A step stands if the prediction was near, and Newton's method then contracts as it does only well
 * inside the basin of one path. */
static void judge_step(pd_tracker *self, double second_correction) {
    pd_leg *leg = &self->leg;
    double allowance = allowance_of(self), used = leg->first_correction / (2 * allowance);
    if (was_predicted_well(self) && !(second_correction <= leg->floor))
        used = fmax(used, second_correction / (leg->first_correction * allowance));
    used = used < 1e4 ? used : 1e4;

    double factor = used > 0 ? sqrt(sqrt(0.15 / used)) : 2; /* the error is of fourth order */
    if (used > 1) {
        leg->refused++;
        self->step_size = leg->size * fmax(0.2, fmin(0.6, factor));
        return;
    }
    advance(self);
    leg->refused = 0;
    self->step_size = fmax(leg->size * fmin(2, factor), factor >= 1 ? self->step_size : 0);
}

static bool track(pd_tracker *self, pd_complex end, int most_steps) {
    begin_leg(self, end, most_steps);
    while (plan_step(self)) {
        self->leg.first_correction = correct(self, self->trial, self->leg.next);
        if (self->is_unlimited)
            self->leg.floor = noise(self);
        judge_step(self, was_predicted_well(self) ? correct(self, self->trial, self->leg.next) : 0);
    }
    return self->s == end;
}

bool pd_track_within(pd_tracker *tracker, pd_complex s, int steps) {
    if (track(tracker, s, steps) || (go_precise(tracker) && track(tracker, s, steps)))
        return true;
    /* More digits do not lengthen steps that were merely too many. */
    bool lacks_digits = tracker->leg.steps_left >= 0 || tracker->evaluator.weakest_pivot < 1e-13;
    return lacks_digits && pd_go_unlimited(tracker) && track(tracker, s, steps);
}

bool pd_track(pd_tracker *tracker, pd_complex s) {
    return tracker->s == s || pd_track_within(tracker, s, MOST_STEPS);
}

static double correction_in_lane(pd_tracker *self) {
    return pd_is_linearized(&self->evaluator) ? apply_step(self, self->trial) : INFINITY;
}

/* An empty lane repeats the work of `some`, and its result is dropped. */
static void step_together(pd_lanes *lanes, pd_tracker *const *busy, pd_tracker *some) {
    pd_evaluator *stages[PD_SIMD_LANES], *results[PD_SIMD_LANES];
    const pd_complex *trials[PD_SIMD_LANES];
    double times[PD_SIMD_LANES];
    for (int lane = 0; lane < PD_SIMD_LANES; lane++) {
        pd_tracker *own = busy[lane] ? busy[lane] : some;
        stages[lane] = &own->evaluator;
        results[lane] = busy[lane] ? stages[lane] : NULL;
        trials[lane] = own->trial;
        times[lane] = creal(own->leg.next);
    }
    pd_set_lane_times(lanes, stages, times);
    pd_linearize_lanes(lanes, results, trials);

    for (int lane = 0; lane < PD_SIMD_LANES; lane++)
        if (busy[lane]) {
            busy[lane]->leg.first_correction = correction_in_lane(busy[lane]);
            results[lane] = was_predicted_well(busy[lane]) ? results[lane] : NULL;
        }
    pd_linearize_lanes(lanes, results, trials);
    for (int lane = 0; lane < PD_SIMD_LANES; lane++)
        if (busy[lane])
            judge_step(busy[lane], results[lane] ? correction_in_lane(busy[lane]) : 0);
}

void pd_track_together(pd_lanes *lanes, pd_tracker *const *trackers, const double *ends,
                       size_t count) {
    pd_tracker *busy[PD_SIMD_LANES] = {0};
    pd_forget_powers(lanes);
    for (size_t next = 0;;) {
        pd_tracker *some = NULL;
        for (int lane = 0; lane < PD_SIMD_LANES; lane++) {
            if (busy[lane] && !plan_step(busy[lane]))
                busy[lane] = NULL;
            for (; !busy[lane] && next < count; next++) {
                begin_leg(trackers[next], ends[next], MOST_STEPS);
                if (!trackers[next]->evaluator.precise && plan_step(trackers[next]))
                    busy[lane] = trackers[next];
            }
            some = busy[lane] ? busy[lane] : some;
        }
        if (!some)
            return;
        step_together(lanes, busy, some);
    }
}

bool pd_start_polyhedral(pd_tracker *tracker, const double *powers, double *end) {
    double largest = 1;
    for (int term = 0; term < tracker->evaluator.homotopy->terms; term++)
        largest = fmax(largest, powers[term]);
    /* At first the other terms are damped by e^-20 or more; at last all are within 1e-6 of their
     * size. */
    *end = log(largest) + 14;
    return pd_tracker_start(tracker, powers, -log(20 + 15.0 * tracker->care));
}

void pd_tracker_point(const pd_tracker *tracker, acb_ptr x) {
    for (int v = 0; v < tracker->evaluator.homotopy->n; v++) {
        if (tracker->is_unlimited)
            acb_set(x + v, tracker->long_z + v);
        else
            acb_set_d_d(x + v, creal(tracker->z[v]), cimag(tracker->z[v]));
        acb_exp(x + v, x + v, tracker->is_unlimited ? tracker->unlimited->precision : 64);
        acb_get_mid(x + v, x + v);
    }
}
