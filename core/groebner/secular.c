/* Sweeps over the roots until each has all the digits that doubles can give. */
#include "core/groebner/secular.h"

enum { MOST_SWEEPS = 60 };

static inline pd_complex reciprocal(pd_complex z) {
    return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z)));
}

/* Near root i the polynomial is (W_i / s_i + d sum) times the product of the 1 + nearness d.
 * Returns whether the root is to move again. */
static bool improve(const pd_secular *equation, size_t i) {
    size_t count = equation->count;
    const pd_complex *nearness = equation->nearness + i * count,
                     *weights = equation->weights + i * count;
    pd_complex offset = equation->offsets[i], sum = 1, slope = 0, repulsion = 0;
    double size = 1;
    for (size_t j = 0; j < count; j++) {
        if (j == i)
            continue;
        pd_complex to_node = 1 + nearness[j] * offset, factor = reciprocal(to_node);
        pd_complex term = weights[j] * factor;
        pd_complex shift = equation->nearness[j * count + i] * equation->offsets[j];
        sum += term;
        size += pd_size_of(term);
        slope -= term * nearness[j] * factor;
        repulsion += nearness[j] * factor * shift * reciprocal(to_node + shift);
    }

    pd_complex value = weights[i] + offset * sum;
    double scale = pd_size_of(weights[i]) + pd_size_of(offset) * size;
    if (pd_size_of(value) <= 0x1p-50 * scale)
        return false;
    pd_complex step = value / scale / ((sum + offset * slope) / scale + value / scale * repulsion);
    if (!isfinite(pd_size_of(step)))
        return false;
    equation->offsets[i] -= step;
    return pd_size_of(step) > 0x1p-48 * pd_size_of(offset);
}

double pd_solve_secular(const pd_secular *equation) {
    size_t count = equation->count, steps = 0;
    for (size_t i = 0; i < count; i++)
        equation->offsets[i] = 0;
    for (size_t sweep = 0, before = 1; sweep < MOST_SWEEPS && before != steps; sweep++) {
        before = steps;
        for (size_t i = 0; i < count; i++)
            if (equation->moves[i]) {
                equation->moves[i] = improve(equation, i);
                steps++;
            }
    }
    return 12.0 * (double)steps * (double)count;
}
