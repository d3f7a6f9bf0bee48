/* Newton's method in balls, and the Krawczyk test. */
#include "core/numeric/certify.h"

enum { FIRST_PRECISION = 106, ROUGH_PRECISION = 60, DOUBLE_BITS = 53 };

static void clear_magnitude(void *magnitude) {
    mag_clear(magnitude);
}

/* Whether each equation is a multiple of one with real coefficients. Also finds the longest number.
 */
static bool is_real_system(const pd_system *system, size_t *bits) {
    pd_gaussian ratio = PD_GAUSSIAN(0, 0);
    bool real = true;
    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        for (size_t t = 0; t < polynomial->count; t++) {
            pd_gaussian_divide(&ratio, &polynomial->items[t].coefficient,
                               &polynomial->items->coefficient);
            real = real && fmpq_is_zero(&ratio.im);
            *bits = FLINT_MAX(*bits, pd_gaussian_bits(&polynomial->items[t].coefficient));
        }
    }
    pd_gaussian_clear(&ratio);
    return real;
}

void pd_certifier_init(pd_arena *arena, const pd_system *system, const int *units,
                       pd_certifier *certifier) {
    int n = pd_variable_count(system);
    int m = pd_equation_count(system);
    int square = n == m ? n : 0;
    size_t bits = 0;
    bool real = is_real_system(system, &bits);
    *certifier = (pd_certifier){.n = n,
                                .units = units,
                                .real_system = real,
                                .most_precision = 400 + 4 * (slong)bits,
                                .x = pd_balls(arena, (size_t)n),
                                .box = pd_balls(arena, (size_t)n),
                                .conjugate = pd_balls(arena, (size_t)n),
                                .values = pd_ball_matrix(arena, m, 1),
                                .jacobian = pd_ball_matrix(arena, square, square),
                                .inverse = pd_ball_matrix(arena, square, square),
                                .step = pd_ball_matrix(arena, n, 1),
                                .spread = pd_ball_matrix(arena, square, square),
                                .offsets = pd_ball_matrix(arena, n, 1),
                                .image = pd_ball_matrix(arena, n, 1),
                                .sizes = PD_OWNED(arena, mag_struct, m + n + 2, clear_magnitude)};
    pd_ball_system_init(arena, system, &certifier->balls);
}

void pd_certifier_set(pd_certifier *certifier, const pd_complex *x, const int *shifts) {
    for (int v = 0; v < certifier->n; v++) {
        acb_set_d_d(certifier->x + v, creal(x[v]), cimag(x[v]));
        acb_mul_2exp_si(certifier->x + v, certifier->x + v, shifts ? shifts[v] : 0);
    }
}

static void natural_size(const pd_certifier *self, int v, mag_t size) {
    acb_get_mag(size, self->x + v);
    if (self->units && mag_cmp_2exp_si(size, self->units[v]) < 0)
        mag_set_ui_2exp_si(size, 1, self->units[v]);
}

static double find_residual(pd_certifier *certifier, bool is_least) {
    int m = (int)acb_mat_nrows(certifier->values);
    mag_ptr sizes = certifier->sizes;
    mag_ptr work = sizes + m;
    for (int v = 0; v < certifier->n; v++) {
        natural_size(certifier, v, work);
        acb_zero(certifier->box + v);
        arf_set_mag(arb_midref(acb_realref(certifier->box + v)), work);
    }

    pd_ball_evaluate(&certifier->balls, certifier->box, 30, NULL, NULL, sizes);
    pd_ball_evaluate(&certifier->balls, certifier->x, FIRST_PRECISION, certifier->values, NULL,
                     NULL);
    double residual = is_least ? INFINITY : 0;
    for (int i = 0; i < m; i++) {
        acb_get_mid(acb_mat_entry(certifier->values, i, 0), acb_mat_entry(certifier->values, i, 0));
        acb_get_mag(work, acb_mat_entry(certifier->values, i, 0));
        if (!mag_is_zero(work))
            mag_div(work, work, sizes + i);
        residual = is_least ? fmin(residual, mag_get_d(work)) : fmax(residual, mag_get_d(work));
    }
    return residual;
}

double pd_residual(pd_certifier *certifier) {
    return find_residual(certifier, false);
}

double pd_least_residual(pd_certifier *certifier) {
    return find_residual(certifier, true);
}

/* Sets the step Y f(x), and a box a few steps wide. Returns the base-2 logarithm of the step,
 * relative to the natural sizes, or infinity. */
static double prepare_box(pd_certifier *self, slong precision, slong rough) {
    mag_ptr sizes = self->sizes;
    mag_ptr longest = sizes + self->n;
    mag_ptr work = longest + 1;
    pd_ball_evaluate(&self->balls, self->x, precision, self->values, NULL, NULL);
    pd_ball_evaluate(&self->balls, self->x, rough, NULL, self->jacobian, NULL);
    if (!acb_mat_is_finite(self->jacobian) ||
        !acb_mat_approx_inv(self->inverse, self->jacobian, rough))
        return INFINITY;
    acb_mat_get_mid(self->inverse, self->inverse);
    acb_mat_mul(self->step, self->inverse, self->values, precision);
    mag_set_ui_2exp_si(longest, 1, 8 - precision);

    for (int v = 0; v < self->n; v++) {
        natural_size(self, v, sizes + v);
        acb_get_mag(work, acb_mat_entry(self->step, v, 0));
        mag_div(work, work, sizes + v);
        mag_max(longest, longest, work);
    }

    for (int v = 0; v < self->n; v++) {
        mag_mul(work, longest, sizes + v);
        mag_mul_2exp_si(work, work, 2);
        acb_zero(acb_mat_entry(self->offsets, v, 0));
        acb_add_error_mag(acb_mat_entry(self->offsets, v, 0), work);
        acb_add(self->box + v, self->x + v, acb_mat_entry(self->offsets, v, 0), precision + 64);
        acb_sub(acb_mat_entry(self->offsets, v, 0), self->box + v, self->x + v,
                precision + 64); /* covers the rounding */
    }
    return mag_is_finite(longest) ? mag_get_d_log2_approx(longest) : INFINITY;
}

static bool passes_test(pd_certifier *self, slong precision, slong rough, acb_ptr enclosure) {
    pd_ball_evaluate(&self->balls, self->box, rough, NULL, self->jacobian, NULL);
    acb_mat_mul(self->spread, self->inverse, self->jacobian, rough);
    for (int v = 0; v < self->n; v++)
        acb_sub_ui(acb_mat_entry(self->spread, v, v), acb_mat_entry(self->spread, v, v), 1, rough);
    acb_mat_mul(self->image, self->spread, self->offsets, 30);

    bool inside = true;
    for (int v = 0; v < self->n; v++) {
        acb_sub(enclosure + v, self->x + v, acb_mat_entry(self->step, v, 0), precision + 16);
        acb_sub(enclosure + v, enclosure + v, acb_mat_entry(self->image, v, 0), precision + 16);
        inside = inside && acb_is_finite(self->box + v) &&
                 acb_contains_interior(self->box + v, enclosure + v);
    }
    return inside;
}

/* For a real system the conjugate is a solution too. If that is in the box, it is the same one. */
static pd_reality judge_reality(pd_certifier *self, acb_srcptr enclosure) {
    bool mirrored = self->real_system;
    for (int v = 0; v < self->n; v++) {
        if (!arb_contains_zero(acb_imagref(enclosure + v)))
            return PD_NOT_REAL;
        acb_conj(self->conjugate + v, enclosure + v);
        mirrored = mirrored && acb_contains(self->box + v, self->conjugate + v);
    }
    return mirrored ? PD_REAL : PD_UNDECIDED;
}

static bool is_tight(const pd_certifier *self, acb_srcptr enclosure) {
    for (int v = 0; v < self->n; v++)
        if (acb_rel_accuracy_bits(enclosure + v) < DOUBLE_BITS + 8)
            return false;
    return true;
}

static void take_step(pd_certifier *self, slong precision) {
    for (int v = 0; v < self->n; v++) {
        acb_sub(self->x + v, self->x + v, acb_mat_entry(self->step, v, 0), precision);
        acb_get_mid(self->x + v, self->x + v);
    }
}

bool pd_certify(pd_certifier *certifier, int steps, acb_ptr enclosure, pd_reality *reality) {
    return pd_certify_from(certifier, 0, steps, enclosure, reality);
}

bool pd_certify_from(pd_certifier *certifier, slong least_precision, int steps, acb_ptr enclosure,
                     pd_reality *reality) {
    slong precision = FLINT_MAX(FIRST_PRECISION, least_precision),
          rough = FLINT_MAX(ROUGH_PRECISION, least_precision);
    slong most = FLINT_MAX(certifier->most_precision, 2 * least_precision);
    bool proven = false;
    for (int turn = 0; turn < steps + 12 * proven; turn++) {
        double step = prepare_box(certifier, precision, rough);
        if (step > -2 && turn == 0 && certifier->thorough) {
            precision = rough = most;
            step = prepare_box(certifier, precision, rough);
        }
        if (step > -2)
            return proven;
        if (passes_test(certifier, precision, rough, certifier->conjugate)) {
            _acb_vec_set(enclosure, certifier->conjugate, certifier->n);
            *reality = judge_reality(certifier, enclosure);
            proven = true;
            if ((is_tight(certifier, enclosure) && *reality != PD_UNDECIDED) ||
                -step > (double)most)
                return true;
        } else if (!proven && -step > (double)most / 2) {
            return false;
        }
        take_step(certifier, precision);
        /* Room for the next step's digits, and for a Jacobian that is nearly singular. */
        precision = rough = FLINT_MIN(2 * most, FLINT_MAX(precision, (slong)(-4 * step) + 64));
    }
    return proven;
}

bool pd_certify_within(pd_certifier *certifier, acb_srcptr point, slong precision, slong bits) {
    for (int v = 0; v < certifier->n; v++)
        acb_get_mid(certifier->x + v, point + v);
    return prepare_box(certifier, precision, precision) <= (double)-bits &&
           passes_test(certifier, precision, precision, certifier->conjugate);
}

void pd_shrink_enclosure(pd_certifier *certifier, acb_ptr enclosure) {
    slong precision = 2 * certifier->most_precision;
    for (int v = 0; v < certifier->n; v++)
        acb_get_mid(certifier->x + v, enclosure + v);
    for (int turn = 0; turn < 40; turn++) {
        double step = prepare_box(certifier, precision, precision);
        if (step > -2)
            return;
        if (-step > (double)certifier->most_precision / 2)
            break;
        take_step(certifier, precision);
    }

    /* Both hold one solution, and if one holds the other it is the same. */
    bool is_inside = passes_test(certifier, precision, precision, certifier->conjugate);
    for (int v = 0; v < certifier->n; v++)
        is_inside = is_inside && acb_contains(enclosure + v, certifier->conjugate + v);
    if (is_inside)
        _acb_vec_set(enclosure, certifier->conjugate, certifier->n);
}
