/* The homotopy and its Jacobian in about 32 digits. */
#include "core/numeric/double_double.h"

#include "core/base/simd.h"

number *pd_double_double_room(pd_arena *arena, const pd_homotopy *homotopy) {
    return PD_NEW(arena, number,
                  (size_t)homotopy->nodes + (size_t)homotopy->n * (size_t)(homotopy->n + 2));
}

PD_CLONED static void evaluate(const pd_evaluator *self, const pd_complex *z, pd_complex s,
                               number *matrix) {
    const pd_homotopy *homotopy = self->homotopy;
    const size_t n = (size_t)homotopy->n;
    number *monomials = self->precise_room;
    number left = widen(pd_exp(-s));
    for (size_t v = 0; v < n; v++)
        monomials[1 + v] = widen(pd_exp(z[v]));
    find_monomials(homotopy, monomials);

    for (size_t i = 0; i < n; i++) {
        number *row = memset(matrix + i * (n + 2), 0, (n + 2) * sizeof *row);
        double size = 0;
        for (int term = homotopy->first_term[i]; term < homotopy->first_term[i + 1]; term++) {
            number monomial = monomials[homotopy->node_of_term[term]];
            number coefficient = widen(self->coefficients[term]);
            number rate = widen(self->rates[term]);
            if (!self->powers) {
                number target = target_of(homotopy, term);
                rate = product(sum(target, widen(-homotopy->start[term])), left);
                coefficient = sum(target, negative(rate));
            }
            number value = product(coefficient, monomial);
            const double *exponents = homotopy->exponents + (size_t)term * (size_t)homotopy->stride;
            for (size_t v = 0; v < n; v++)
                if (exponents[v] != 0)
                    row[v] = sum(row[v], scaled(value, exponents[v]));
            row[n] = sum(row[n], value);
            row[n + 1] = sum(row[n + 1], product(rate, monomial));
            size += pd_size_of(narrow(value));
        }
        for (size_t column = 0; column < n + 2; column++)
            row[column] = scaled(row[column], 1 / size);
    }
}

PD_CLONED static void eliminate(pd_evaluator *self, number *matrix) {
    const size_t n = (size_t)self->homotopy->n;
    const size_t width = n + 2;
    self->weakest_pivot = INFINITY;
    for (size_t k = 0; k < n; k++) {
        size_t best = k;
        for (size_t row = k + 1; row < n; row++)
            if (pd_size_of(narrow(matrix[row * width + k])) >
                pd_size_of(narrow(matrix[best * width + k])))
                best = row;
        self->weakest_pivot =
            fmin(self->weakest_pivot, pd_size_of(narrow(matrix[best * width + k])));
        number scale = inverse(matrix[best * width + k]);
        for (size_t column = k; column < width; column++) {
            number entry = product(matrix[best * width + column], scale);
            matrix[best * width + column] = matrix[k * width + column];
            matrix[k * width + column] = entry;
        }
        for (size_t row = k + 1; row < n; row++) {
            number factor = negative(matrix[row * width + k]);
            for (size_t column = k + 1; column < width; column++)
                matrix[row * width + column] =
                    sum(matrix[row * width + column], product(factor, matrix[k * width + column]));
        }
    }

    for (size_t k = n; k-- > 0;) {
        for (size_t entry = 0; entry < 2 * k; entry++) {
            number *target = matrix + entry / 2 * width;
            target[n + entry % 2] =
                sum(target[n + entry % 2],
                    product(negative(target[k]), matrix[k * width + n + entry % 2]));
        }
        self->step[k] = -narrow(matrix[k * width + n]);
        self->tangent[k] = -narrow(matrix[k * width + n + 1]);
    }
}

void pd_linearize_precisely(pd_evaluator *evaluator, const pd_complex *z, pd_complex s) {
    number *matrix = evaluator->precise_room + evaluator->homotopy->nodes;
    evaluate(evaluator, z, s, matrix);
    eliminate(evaluator, matrix);
}
