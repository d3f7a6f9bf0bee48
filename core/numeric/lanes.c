/* The evaluation and elimination of evaluate.c, with a path for each lane, and so with no work
 * across lanes. */
#include "core/numeric/lanes.h"

#define INLINE static inline __attribute__((always_inline))

typedef int64_t lane_bits __attribute__((vector_size(sizeof(pd_simd))));

/* Adding this rounds to an integer, which the low bits then hold. */
static const double ROUNDER = 0x1.8p52;

/* Macros, since a function that passes vectors would depend on the instruction set. */
#define CHOOSE(mask, yes, no) ((pd_simd)(((mask) & (lane_bits)(yes)) | (~(mask) & (lane_bits)(no))))
#define MAGNITUDE(x) ((pd_simd)((lane_bits)(x)&INT64_MAX))
#define SIZE_OF(z) (MAGNITUDE((z).re) + MAGNITUDE((z).im))
#define PRODUCT(a, b)                                                                              \
    ((pd_lane_complex){(a).re * (b).re - (a).im * (b).im, (a).re * (b).im + (a).im * (b).re})

void pd_lanes_init(pd_arena *arena, const pd_homotopy *homotopy, pd_lanes *lanes) {
    size_t n = (size_t)homotopy->n, terms = (size_t)homotopy->terms, uses = 0;
    for (size_t k = 0; k < terms * (size_t)homotopy->stride; k++)
        uses += homotopy->exponents[k] != 0;
    *lanes = (pd_lanes){.homotopy = homotopy,
                        .first_use = PD_NEW(arena, int32_t, n * n + 1),
                        .using_terms = PD_NEW(arena, int32_t, uses),
                        .use_exponents = PD_NEW(arena, double, uses),
                        .powers = PD_NEW(arena, pd_simd, terms),
                        .factors = PD_NEW(arena, pd_simd, terms),
                        .left = PD_NEW(arena, pd_simd, 1),
                        .monomials = PD_NEW(arena, pd_lane_complex, homotopy->nodes),
                        .values = PD_NEW(arena, pd_lane_complex, terms),
                        .matrix = PD_NEW(arena, pd_lane_complex, n * (n + 2))};

    int32_t use = 0;
    for (size_t entry = 0; !arena->failed && entry < n * n; lanes->first_use[++entry] = use)
        for (int first = homotopy->first_term[entry / n], term = first;
             term < homotopy->first_term[entry / n + 1]; term++) {
            double exponent =
                homotopy->exponents[(size_t)term * (size_t)homotopy->stride + entry % n];
            if (exponent == 0)
                continue;
            lanes->using_terms[use] = term - first;
            lanes->use_exponents[use++] = exponent;
        }
}

void pd_forget_powers(pd_lanes *lanes) {
    memset((void *)lanes->known_powers, 0, sizeof lanes->known_powers);
}

/* In place, to about one unit in the last place. Gives 0 below e^-700, and infinity above e^700. */
INLINE void take_exponential(pd_simd *value) {
    static const double series[] = {1 / 6227020800.0,
                                    1 / 479001600.0,
                                    1 / 39916800.0,
                                    1 / 3628800.0,
                                    1 / 362880.0,
                                    1 / 40320.0,
                                    1 / 5040.0,
                                    1 / 720.0,
                                    1 / 120.0,
                                    1 / 24.0,
                                    1 / 6.0,
                                    0.5,
                                    1,
                                    1};
    pd_simd x = *value, shifted = x * 1.4426950408889634 + ROUNDER, doublings = shifted - ROUNDER;
    pd_simd rest = x - doublings * 0x1.62e42feep-1 - doublings * 0x1.a39ef35793c76p-33, sum = {0};
#pragma GCC unroll 16
    for (size_t k = 0; k < PD_COUNT(series); k++)
        sum = sum * rest + series[k];
    sum *= (pd_simd)((((lane_bits)shifted + 1023) & 2047) << 52);
    *value = CHOOSE(x > 700, (pd_simd){0} + INFINITY, (lane_bits)sum & ~(x < -700));
}

/* From the angle, in `im`. */
INLINE void take_turn(pd_lane_complex *turn) {
    pd_simd shifted = turn->im * 0.3183098861837907 + ROUNDER, halves = shifted - ROUNDER;
    pd_simd rest = turn->im - halves * 0x1.921fb544p+1 - halves * 0x1.0b4611a626331p-33;
    pd_simd square = rest * rest, cosine = {0}, sine = {0};
#pragma GCC unroll 16
    for (int k = 22; k > 0; k -= 2) {
        cosine = (cosine + 1) * (square * (-1.0 / (k * (k - 1))));
        sine = (sine + 1) * (square * (-1.0 / (k * (k + 1))));
    }
    lane_bits flip = (((lane_bits)shifted & 1) != 0) & INT64_MIN;
    turn->re = (pd_simd)((lane_bits)(cosine + 1) ^ flip);
    turn->im = (pd_simd)((lane_bits)(rest + rest * sine) ^ flip);
}

PD_CLONED static void find_factors(pd_lanes *self) {
    const pd_homotopy *homotopy = self->homotopy;
    take_exponential(self->left);
    int period = homotopy->unmixed ? homotopy->first_term[1] : homotopy->terms;
    for (int term = 0; self->is_polyhedral && term < period; term++) {
        self->factors[term] = -self->powers[term] * *self->left;
        take_exponential(self->factors + term);
    }
}

void pd_set_lane_times(pd_lanes *lanes, pd_evaluator *const *evaluators, const double *s) {
    const pd_homotopy *homotopy = lanes->homotopy;
    int period = homotopy->unmixed ? homotopy->first_term[1] : homotopy->terms;
    lanes->is_polyhedral = evaluators[0]->powers != NULL;
    for (int lane = 0; lane < PD_SIMD_LANES; lane++) {
        const double *powers = evaluators[lane]->powers;
        assert((powers != NULL) == lanes->is_polyhedral);
        (*lanes->left)[lane] = -s[lane];
        for (int term = 0; powers && powers != lanes->known_powers[lane] && term < period; term++)
            lanes->powers[term][lane] = powers[term];
        lanes->known_powers[lane] = powers;
    }
    find_factors(lanes);
}

/* From z, in the nodes of the variables. */
INLINE void find_monomials(const pd_lanes *self) {
    const pd_homotopy *homotopy = self->homotopy;
    const size_t n = (size_t)homotopy->n;
    pd_lane_complex *restrict monomials = self->monomials;
    monomials[0].re = (pd_simd){0} + 1;
    for (size_t v = 1; v <= n; v++) {
        pd_simd size = monomials[v].re;
        take_exponential(&size);
        take_turn(monomials + v);
        if (homotopy->laurent)
            monomials[n + v] = (pd_lane_complex){monomials[v].re / size, -monomials[v].im / size};
        monomials[v] = (pd_lane_complex){monomials[v].re * size, monomials[v].im * size};
    }
    for (size_t node = 2 * n + 1; node < (size_t)homotopy->nodes; node++)
        monomials[node] = PRODUCT(monomials[homotopy->factors[2 * node]],
                                  monomials[homotopy->factors[2 * node + 1]]);
}

/* Sets the values of one equation's terms, and in `sums` their sum and its derivative in s. */
INLINE void find_terms(const pd_lanes *self, size_t i, pd_lane_complex *sums, pd_simd *total_size) {
    const pd_homotopy *homotopy = self->homotopy;
    const int first = homotopy->first_term[i], end = homotopy->first_term[i + 1];
    const int shared = homotopy->unmixed ? first : 0;
    const pd_simd left = *self->left;
    pd_lane_complex *restrict values = self->values, sum = {0}, rate = {0};
    pd_simd size = {0};
    for (int term = first; term < end; term++) {
        pd_lane_complex monomial = self->monomials[homotopy->node_of_term[term]], value;
        struct {
            double re, im;
        } start = {creal(homotopy->start[term]), cimag(homotopy->start[term])},
          target = {creal(homotopy->target[term]), cimag(homotopy->target[term])};
        pd_lane_complex at_start = PRODUCT(monomial, start);
        if (self->is_polyhedral) {
            pd_simd factor = self->factors[term - shared], power = self->powers[term - shared];
            value = (pd_lane_complex){at_start.re * factor, at_start.im * factor};
            rate = (pd_lane_complex){rate.re + value.re * power, rate.im + value.im * power};
        } else {
            pd_lane_complex at_target = PRODUCT(monomial, target);
            rate = (pd_lane_complex){rate.re + (at_target.re - at_start.re),
                                     rate.im + (at_target.im - at_start.im)};
            value = (pd_lane_complex){at_target.re * (1 - left) + at_start.re * left,
                                      at_target.im * (1 - left) + at_start.im * left};
        }
        values[term - first] = value;
        sum = (pd_lane_complex){sum.re + value.re, sum.im + value.im};
        size += SIZE_OF(value);
    }
    sums[0] = sum;
    sums[1] = (pd_lane_complex){rate.re * left, rate.im * left};
    *total_size = size;
}

PD_CLONED static void evaluate(const pd_lanes *self) {
    const size_t n = (size_t)self->homotopy->n;
    find_monomials(self);
    for (size_t i = 0; i < n; i++) {
        pd_lane_complex *row = self->matrix + i * (n + 2);
        pd_simd size;
        find_terms(self, i, row + n, &size);
        pd_simd scale = 1 / size;
        for (size_t v = 0; v < n; v++) {
            pd_lane_complex sum = {0};
            for (int32_t use = self->first_use[i * n + v]; use < self->first_use[i * n + v + 1];
                 use++) {
                sum.re += self->values[self->using_terms[use]].re * self->use_exponents[use];
                sum.im += self->values[self->using_terms[use]].im * self->use_exponents[use];
            }
            row[v] = (pd_lane_complex){sum.re * scale, sum.im * scale};
        }
        for (size_t k = n; k < n + 2; k++)
            row[k] = (pd_lane_complex){row[k].re * -scale, row[k].im * -scale};
    }
}

/* Each lane has its own pivot, so rows are exchanged under a mask. */
INLINE void bring_up_pivots(pd_lane_complex *matrix, size_t n, size_t k) {
    const size_t width = n + 2;
    pd_lane_complex *pivot = matrix + k * width;
    pd_simd largest = SIZE_OF(pivot[k]) * 8; /* an exchange is costly, so it must gain this much */
    lane_bits best = (lane_bits){0} + (int64_t)k;
    for (size_t row = k + 1; row < n; row++) {
        pd_simd own = SIZE_OF(matrix[row * width + k]);
        lane_bits is_larger = own > largest;
        largest = CHOOSE(is_larger, own, largest);
        best = (is_larger & (int64_t)row) | (~is_larger & best);
    }

    for (int lane = 0; lane < PD_SIMD_LANES; lane++) {
        if (best[lane] == (int64_t)k)
            continue;
        lane_bits is_own = (lane_bits){0, 1, 2, 3} == lane;
        pd_lane_complex *other = matrix + (size_t)best[lane] * width;
        for (size_t column = k; column < width; column++) {
            pd_lane_complex a = pivot[column], b = other[column];
            other[column] =
                (pd_lane_complex){CHOOSE(is_own, a.re, b.re), CHOOSE(is_own, a.im, b.im)};
            pivot[column] =
                (pd_lane_complex){CHOOSE(is_own, b.re, a.re), CHOOSE(is_own, b.im, a.im)};
        }
    }
}

INLINE void subtract_multiple(pd_lane_complex *target, const pd_lane_complex *factor,
                              const pd_lane_complex *source) {
    pd_lane_complex a = *factor, b = *source;
    *target = (pd_lane_complex){target->re - a.re * b.re + a.im * b.im,
                                target->im - a.re * b.im - a.im * b.re};
}

/* Leaves the step and the tangent in the last two columns. */
PD_CLONED static void eliminate(const pd_lanes *self, pd_simd *weakest) {
    const size_t n = (size_t)self->homotopy->n, width = n + 2;
    pd_lane_complex *matrix = self->matrix;
    for (size_t k = 0; k < n; k++) {
        pd_lane_complex *pivot = matrix + k * width;
        bring_up_pivots(matrix, n, k);
        pd_simd size = SIZE_OF(pivot[k]);
        *weakest = k == 0 ? size : CHOOSE(size < *weakest, size, *weakest);
        pd_simd scale = 1 / (pivot[k].re * pivot[k].re + pivot[k].im * pivot[k].im);
        pd_lane_complex inverse = {pivot[k].re * scale, -pivot[k].im * scale};
        for (size_t column = k + 1; column < width; column++)
            pivot[column] = PRODUCT(pivot[column], inverse);
        for (pd_lane_complex *row = pivot + width; row < matrix + n * width; row += width) {
            const pd_lane_complex factor = row[k];
            lane_bits bits = (lane_bits)SIZE_OF(factor);
            if (!(bits[0] | bits[1] | bits[2] | bits[3]))
                continue;
            for (size_t column = k + 1; column < width; column++)
                subtract_multiple(row + column, &factor, pivot + column);
        }
    }

    for (size_t k = n; k-- > 1;)
        for (pd_lane_complex *row = matrix; row < matrix + k * width; row += width) {
            subtract_multiple(row + n, row + k, matrix + k * width + n);
            subtract_multiple(row + n + 1, row + k, matrix + k * width + n + 1);
        }
}

void pd_linearize_lanes(pd_lanes *lanes, pd_evaluator *const *evaluators,
                        const pd_complex *const *z) {
    static_assert(PD_SIMD_LANES == 4, "the lanes are written out");
    const size_t n = (size_t)lanes->homotopy->n;
    for (size_t v = 0; v < n; v++)
        lanes->monomials[1 + v] =
            (pd_lane_complex){{creal(z[0][v]), creal(z[1][v]), creal(z[2][v]), creal(z[3][v])},
                              {cimag(z[0][v]), cimag(z[1][v]), cimag(z[2][v]), cimag(z[3][v])}};
    pd_simd weakest = {0};
    evaluate(lanes);
    eliminate(lanes, &weakest);

    for (int lane = 0; lane < PD_SIMD_LANES; lane++) {
        pd_evaluator *own = evaluators[lane];
        if (!own)
            continue;
        own->weakest_pivot = weakest[lane];
        for (size_t v = 0; v < n; v++) {
            const pd_lane_complex *result = lanes->matrix + v * (n + 2) + n;
            own->step[v] = pd_make_complex(result[0].re[lane], result[0].im[lane]);
            own->tangent[v] = pd_make_complex(result[1].re[lane], result[1].im[lane]);
        }
    }
}
