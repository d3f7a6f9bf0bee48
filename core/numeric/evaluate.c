/* The homotopy and its Jacobian in doubles. A row holds the real parts of the Jacobian in z, of the
 * value and of the derivative in s, and then their imaginary parts. */
#include "core/base/simd.h"
#include "core/numeric/homotopy.h"

void pd_evaluator_init(pd_arena *arena, const pd_homotopy *homotopy, pd_evaluator *evaluator) {
    size_t n = (size_t)homotopy->n;
    *evaluator = (pd_evaluator){.homotopy = homotopy,
                                .step = PD_NEW(arena, pd_complex, n),
                                .tangent = PD_NEW(arena, pd_complex, n),
                                .coefficients = PD_NEW(arena, pd_complex, homotopy->terms),
                                .rates = PD_NEW(arena, pd_complex, homotopy->terms),
                                .monomials = PD_NEW(arena, pd_complex, homotopy->nodes),
                                .matrix = PD_NEW(arena, double, 2 * n * (size_t)homotopy->stride),
                                .rows = PD_NEW(arena, double *, n),
                                .values = PD_NEW(arena, pd_complex, homotopy->terms),
                                .precise_room = pd_double_double_room(arena, homotopy)};
}

void pd_choose_stage(pd_evaluator *evaluator, const double *powers) {
    evaluator->powers = powers;
    evaluator->time_is_known = false;
}

void pd_set_time(pd_evaluator *evaluator, pd_complex s) {
    const pd_homotopy *homotopy = evaluator->homotopy;
    if (evaluator->time_is_known && evaluator->known_time == s)
        return;
    evaluator->time_is_known = true;
    evaluator->known_time = s;

    pd_complex left = pd_exp(-s);
    for (int term = 0; !evaluator->powers && term < homotopy->terms; term++) {
        evaluator->rates[term] = (homotopy->target[term] - homotopy->start[term]) * left;
        evaluator->coefficients[term] = homotopy->target[term] - evaluator->rates[term];
    }

    /* Where the equations share one support, they share the exponentials too. */
    int period = homotopy->unmixed ? homotopy->first_term[1] : homotopy->terms;
    for (int first = 0; evaluator->powers && first < period; first++) {
        double decay = evaluator->powers[first] * creal(left);
        double factor = decay > 700 ? 0 : decay > 0 ? exp(-decay) : 1;
        for (int term = first; term < homotopy->terms; term += period) {
            evaluator->coefficients[term] = homotopy->start[term] * factor;
            evaluator->rates[term] = evaluator->coefficients[term] * decay;
        }
    }
}

PD_CLONED static void evaluate(pd_evaluator *self, const pd_complex *z) {
    const pd_homotopy *homotopy = self->homotopy;
    const size_t n = (size_t)homotopy->n;
    const size_t blocks = (size_t)homotopy->stride / PD_SIMD_LANES;
    pd_complex *restrict monomials = self->monomials;
    pd_complex *restrict values = self->values;
    monomials[0] = 1;

    for (size_t v = 0; v < n; v++) {
        monomials[1 + v] = pd_exp(z[v]);
        monomials[1 + n + v] =
            homotopy->laurent ? conj(monomials[1 + v]) * exp(-2 * creal(z[v])) : 0;
    }

    for (size_t node = 2 * n + 1; node < (size_t)homotopy->nodes; node++)
        monomials[node] =
            monomials[homotopy->factors[2 * node]] * monomials[homotopy->factors[2 * node + 1]];
    for (size_t i = 0; i < n; i++) {
        const size_t first = (size_t)homotopy->first_term[i];
        const size_t end = (size_t)homotopy->first_term[i + 1];
        pd_complex value = 0, rate = 0;
        double size = 0;
        double *row = self->rows[i] = self->matrix + 2 * i * blocks * PD_SIMD_LANES;
        for (size_t term = first; term < end; term++) {
            pd_complex monomial = monomials[homotopy->node_of_term[term]];
            value += values[term] = self->coefficients[term] * monomial;
            rate += self->rates[term] * monomial;
            size += pd_size_of(values[term]);
        }
        double scale = 1 / size;
        for (size_t block = 0; block < blocks; block++) {
            pd_simd re = {0}, im = {0};
            for (size_t term = first; term < end && block * PD_SIMD_LANES < n; term++) {
                pd_simd exponents = ((const pd_simd *)homotopy->exponents)[term * blocks + block];
                re += exponents * creal(values[term]);
                im += exponents * cimag(values[term]);
            }
            ((pd_simd *)row)[block] = re * scale;
            ((pd_simd *)row)[blocks + block] = im * scale;
        }
        row[n] = -creal(value) * scale;
        row[n + 1] = -creal(rate) * scale;
        row[blocks * PD_SIMD_LANES + n] = -cimag(value) * scale;
        row[blocks * PD_SIMD_LANES + n + 1] = -cimag(rate) * scale;
    }
}

/* Gauss-Jordan elimination, since its whole rows suit vectors better than back substitution does.
 */
PD_CLONED static void eliminate(pd_evaluator *self) {
    const size_t n = (size_t)self->homotopy->n;
    const size_t stride = (size_t)self->homotopy->stride;
    const size_t blocks = stride / PD_SIMD_LANES;
    double **rows = self->rows;
    self->weakest_pivot = INFINITY;

    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        double largest = 0;
        for (size_t row = k; row < n; row++) {
            double size = fabs(rows[row][k]) + fabs(rows[row][stride + k]);
            best = size > largest ? row : best;
            largest = size > largest ? size : largest;
        }
        double *pivot = rows[best];
        rows[best] = rows[k];
        rows[k] = pivot;
        self->weakest_pivot = largest < self->weakest_pivot ? largest : self->weakest_pivot;
        pd_complex unit = pd_make_complex(pivot[k], pivot[stride + k]) * (1 / largest);
        pd_complex inverse = self->step[k] =
            conj(unit) * (1 / ((creal(unit) * creal(unit) + cimag(unit) * cimag(unit)) * largest));
        const pd_simd *source = (const pd_simd *)pivot;
        for (size_t row = 0; row < n; row++) {
            pd_simd *target = (pd_simd *)rows[row];
            pd_complex factor =
                row == k ? 0 : pd_make_complex(rows[row][k], rows[row][stride + k]) * inverse;
            for (size_t block = (k + 1) / PD_SIMD_LANES; block < blocks; block++) {
                pd_simd re = source[block];
                pd_simd im = source[blocks + block];
                target[block] -= re * creal(factor) - im * cimag(factor);
                target[blocks + block] -= re * cimag(factor) + im * creal(factor);
            }
        }
    }

    for (size_t k = 0; k < n; k++) {
        self->tangent[k] = pd_make_complex(rows[k][n + 1], rows[k][stride + n + 1]) * self->step[k];
        self->step[k] *= pd_make_complex(rows[k][n], rows[k][stride + n]);
    }
}

bool pd_linearize(pd_evaluator *evaluator, const pd_complex *z, pd_complex s) {
    pd_set_time(evaluator, s);
    if (evaluator->precise) {
        pd_linearize_precisely(evaluator, z, s);
    } else {
        evaluate(evaluator, z);
        eliminate(evaluator);
    }
    return pd_is_linearized(evaluator);
}

bool pd_is_linearized(const pd_evaluator *evaluator) {
    double total = 0;
    for (int v = 0; v < evaluator->homotopy->n; v++)
        total += pd_size_of(evaluator->step[v]) + pd_size_of(evaluator->tangent[v]);
    return isfinite(total);
}
