/* Near x, write the system as g(d) = f(x exp(d)), whose term t is a_t exp(e_t d). Let S_i be the
 * sum of the |a_t| of equation i, D the degree, and Y nearly the inverse of g'(0). For |d| <= r and
 * D r <= 1/2, row i of g'(d) is within 2 D^2 r S_i of that of g'(0). So d - Y g(d) has the
 * Lipschitz constant
 *
 *     k = |1 - Y g'(0)| + 2 D^2 r C,  where C is the largest entry of |Y| S,
 *
 * and if it maps the ball into itself, that holds exactly one solution. Sizes are taken as |re| +
 * |im|, which is never too small, and every bound is at least doubled, which covers the rounding in
 * the bounds themselves. */
#include "core/numeric/quick_proof.h"

#include "core/base/simd.h"
#include "core/numeric/double_double.h"

/* Between these, no product of two numbers overflows or loses digits to underflow. */
static const double SMALLEST = 1e-120, LARGEST = 1e120;

void pd_quick_prover_init(pd_arena *arena, const pd_homotopy *homotopy, const int *shifts,
                          bool real_system, bool torus, pd_quick_prover *prover) {
    size_t n = (size_t)homotopy->n;
    *prover = (pd_quick_prover){.homotopy = homotopy,
                                .shifts = shifts,
                                .real_system = real_system,
                                .torus = torus,
                                .monomials = PD_NEW(arena, number, homotopy->nodes),
                                .values = PD_NEW(arena, pd_complex, n),
                                .jacobian = PD_NEW(arena, pd_complex, n * n),
                                .inverse = PD_NEW(arena, pd_complex, 2 * n * n),
                                .step = PD_NEW(arena, pd_complex, n),
                                .sizes = PD_NEW(arena, double, n),
                                .monomial_sizes = PD_NEW(arena, double, homotopy->nodes),
                                .correction = pd_balls(arena, 1)};
    for (size_t term = 0; term < (size_t)homotopy->terms; term++) {
        double degree = 0, size = pd_size_of(homotopy->target[term]);
        for (size_t v = 0; v < n; v++)
            degree += fabs(homotopy->exponents[term * (size_t)homotopy->stride + v]);
        prover->degree = size == 0 || (size > SMALLEST && size < LARGEST)
                             ? fmax(prover->degree, degree)
                             : INFINITY;
    }
}

/* Sets the values, and with `fully` the Jacobian and the sizes. False if a monomial is out of
 * range. */
PD_CLONED static bool evaluate(pd_quick_prover *self, const pd_complex *x, bool fully) {
    const pd_homotopy *homotopy = self->homotopy;
    const size_t n = (size_t)homotopy->n;
    for (size_t v = 0; v < n; v++)
        self->monomials[1 + v] = self->monomials[1 + n + v] = widen(x[v]);
    find_monomials(homotopy, self->monomials);
    for (int node = 0; node < homotopy->nodes; node++) {
        double size = pd_size_of(narrow(self->monomials[node]));
        if (!(size > SMALLEST && size < LARGEST))
            return false;
    }

    for (size_t i = 0; i < n; i++) {
        number value = widen(0);
        pd_complex *row = self->jacobian + i * n;
        if (fully) {
            memset(row, 0, n * sizeof *row);
            self->sizes[i] = 0;
        }
        for (int term = homotopy->first_term[i]; term < homotopy->first_term[i + 1]; term++) {
            number own =
                product(target_of(homotopy, term), self->monomials[homotopy->node_of_term[term]]);
            value = sum(value, own);
            if (!fully)
                continue;
            self->sizes[i] += pd_size_of(narrow(own));
            for (size_t v = 0; v < n; v++)
                row[v] +=
                    narrow(own) * homotopy->exponents[(size_t)term * (size_t)homotopy->stride + v];
        }
        self->values[i] = narrow(value);
    }
    return true;
}

/* Leaves the inverse in the right halves of rows of length 2 n. Its accuracy is checked later. */
PD_CLONED static void invert(pd_quick_prover *self) {
    const size_t n = (size_t)self->homotopy->n, width = 2 * n;
    pd_complex *matrix = self->inverse;
    for (size_t i = 0; i < n; i++)
        for (size_t v = 0; v < n; v++) {
            matrix[i * width + v] = self->jacobian[i * n + v] * (1 / self->sizes[i]);
            matrix[i * width + n + v] = i == v ? 1 / self->sizes[i] : 0;
        }

    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t row = k + 1; row < n; row++)
            best = pd_size_of(matrix[row * width + k]) > pd_size_of(matrix[best * width + k])
                       ? row
                       : best;
        pd_complex scale = 1 / matrix[best * width + k];
        for (size_t column = k; column < width; column++) {
            pd_complex entry = matrix[best * width + column] * scale;
            matrix[best * width + column] = matrix[k * width + column];
            matrix[k * width + column] = entry;
        }
        for (size_t row = 0; row < n; row++) {
            pd_complex factor = row == k ? 0 : matrix[row * width + k];
            for (size_t column = k; column < width; column++)
                matrix[row * width + column] -= factor * matrix[k * width + column];
        }
    }
}

/* Each is summed over the rows, which bounds the largest and keeps any NaN. */
typedef struct {
    double defect;    /* |1 - Y g'(0)| as computed */
    double condition; /* C */
    double step;      /* |Y g(0)| as computed */
    double push;      /* |Y| |g(0)| */
} norms;

PD_CLONED static norms find_step(pd_quick_prover *self) {
    const size_t n = (size_t)self->homotopy->n;
    norms total = {0};
    for (size_t v = 0; v < n; v++) {
        const pd_complex *row = self->inverse + (2 * v + 1) * n;
        self->step[v] = 0;
        for (size_t i = 0; i < n; i++) {
            pd_complex entry = i == v ? -1 : 0;
            for (size_t k = 0; k < n; k++)
                entry += row[k] * self->jacobian[k * n + i];
            total.defect += pd_size_of(entry);
            total.condition += pd_size_of(row[i]) * self->sizes[i];
            total.push += pd_size_of(row[i]) * pd_size_of(self->values[i]);
            self->step[v] -= row[i] * self->values[i];
        }
        total.step += pd_size_of(self->step[v]);
    }
    return total;
}

/* How far the solution's d can be from the step; NaN if nothing is proven. The ball has room for
 * the conjugate of a solution that might be real, which is then the solution itself. */
static double bound_error(const pd_quick_prover *self, norms total) {
    double operations = self->homotopy->terms + self->homotopy->n + self->degree + 8;
    double step_error = operations * (0x1p-98 * total.condition + 0x1p-50 * total.push);
    double radius = 4 * (total.step + step_error) + 0x1p-52;
    double contraction = 2 * total.defect + self->degree * total.condition *
                                                (4 * self->degree * radius + operations * 0x1p-49);
    if (!(contraction <= 0.25 && self->degree * radius <= 0.25))
        return NAN;
    return step_error + 2 * contraction * (total.step + step_error);
}

static double find_residual(pd_quick_prover *self, const pd_complex *x) {
    const pd_homotopy *homotopy = self->homotopy;
    const size_t n = (size_t)homotopy->n;
    double *sizes = self->monomial_sizes, residual = 0;
    if (!evaluate(self, x, false))
        return NAN;
    sizes[0] = 1;
    for (size_t v = 0; v < n; v++) {
        sizes[1 + v] = fmax(cabs(x[v]), !self->torus);
        sizes[1 + n + v] = 1 / sizes[1 + v];
    }
    for (size_t node = 2 * n + 1; node < (size_t)homotopy->nodes; node++)
        sizes[node] = sizes[homotopy->factors[2 * node]] * sizes[homotopy->factors[2 * node + 1]];

    for (size_t i = 0; i < n; i++) {
        double size = 0;
        for (int term = homotopy->first_term[i]; term < homotopy->first_term[i + 1]; term++) {
            pd_complex coefficient = homotopy->target[term];
            size +=
                sqrt(creal(coefficient * conj(coefficient))) * sizes[homotopy->node_of_term[term]];
        }
        residual = fmax(residual, cabs(self->values[i]) / size);
    }
    return residual;
}

bool pd_prove_quickly(pd_quick_prover *prover, const pd_complex *x, acb_ptr enclosure,
                      pd_reality *reality, double *residual) {
    if (!evaluate(prover, x, true))
        return false;
    invert(prover);
    norms total = find_step(prover);
    /* x exp(d) is then x + x step, within this share of |x|. */
    double error =
        2 * bound_error(prover, total) + total.step * (2 * total.step + 0x1p-49) + 0x1p-110;
    if (!(error <= 0x1p-62))
        return false;

    bool might_be_real = true;
    mag_t radius;
    mag_init(radius);
    for (int v = 0; v < prover->homotopy->n; v++) {
        pd_complex correction = x[v] * prover->step[v];
        acb_set_d_d(enclosure + v, creal(x[v]), cimag(x[v]));
        acb_set_d_d(prover->correction, creal(correction), cimag(correction));
        acb_add(enclosure + v, enclosure + v, prover->correction, 128);
        mag_set_d(radius, error * pd_size_of(x[v]));
        acb_add_error_mag(enclosure + v, radius);
        might_be_real &= arb_contains_zero(acb_imagref(enclosure + v)) != 0;
        prover->step[v] = pd_ball_value(enclosure + v);
        acb_mul_2exp_si(enclosure + v, enclosure + v, prover->shifts[v]);
    }
    mag_clear(radius);
    *reality = might_be_real ? PD_REAL : PD_NOT_REAL;
    *residual = find_residual(prover, prover->step);
    return !might_be_real || prover->real_system;
}
