/* Linear combinations and comparisons of integer vectors. */
#include "core/base/vector.h"

#include <stdlib.h>

void pd_wide_dot(fmpz_t result, const fmpz *x, const fmpz *y, slong count) {
    fmpz_zero(result);
    for (slong i = 0; i < count; i++)
        fmpz_addmul(result, x + i, y + i);
}

void pd_dot_all(fmpz *results, const fmpz *rows, slong count, const fmpz *vector, slong length) {
    enum { MOST_TERMS = 64 };
    slong places[MOST_TERMS + 1], terms = 0;
    uint64_t own_excess = 0;
    for (slong k = 0; k < length && terms <= MOST_TERMS; k++) {
        places[terms] = k;
        terms += vector[k] != 0;
        own_excess |= pd_excess(vector[k]);
    }

    for (const fmpz *row = rows, *end = results + count; results < end; results++, row += length) {
        uint64_t sum = 0, excess = own_excess | pd_excess(*results) | (terms > MOST_TERMS);
        for (slong k = 0; k < terms; k++) {
            sum += (uint64_t)row[places[k]] * (uint64_t)vector[places[k]];
            excess |= pd_excess(row[places[k]]);
        }
        if (excess)
            pd_dot(results, row, vector, length);
        else
            *results = (slong)sum;
    }
}

static void wide_combine(fmpz *target, const fmpz_t a, const fmpz *x, const fmpz_t b, const fmpz *y,
                         const fmpz_t divisor, slong count) {
    fmpz_t sum = {0};
    for (slong i = 0; i < count; i++) {
        fmpz_fmma(sum, a, x + i, b, y + i);
        assert(!divisor || fmpz_divisible(sum, divisor));
        if (divisor)
            fmpz_divexact(target + i, sum, divisor);
        else
            fmpz_swap(target + i, sum);
    }
    fmpz_clear(sum);
}

void pd_combine(fmpz *target, const fmpz_t a, const fmpz *x, const fmpz_t b, const fmpz *y,
                const fmpz_t divisor, slong count) {
    assert(!divisor || pd_sign(divisor) > 0);
    slong down = divisor ? *divisor : 1;
    uint64_t excess = pd_excess(*a) | pd_excess(*b) | pd_excess(down);
    for (slong i = 0; i < count; i++)
        excess |= pd_excess(x[i]) | pd_excess(y[i]) | (uint64_t)COEFF_IS_MPZ(target[i]);

    if (excess) {
        wide_combine(target, a, x, b, y, divisor, count);
        return;
    }

    int twos = __builtin_ctzl((ulong)down);
    uint64_t inverse = down >> twos == 1 ? 1 : pd_odd_inverse((uint64_t)down >> twos);
    uint64_t scaled_a = (uint64_t)*a * inverse;
    uint64_t scaled_b = (uint64_t)*b * inverse;
    for (slong i = 0; i < count; i++)
        target[i] = (slong)(scaled_a * (uint64_t)x[i] + scaled_b * (uint64_t)y[i]) >> twos;
}

int pd_cross_sign(const fmpz_t a, const fmpz_t b, const fmpz_t c, const fmpz_t d) {
    if (!COEFF_IS_MPZ(*a) && !COEFF_IS_MPZ(*b) && !COEFF_IS_MPZ(*c) && !COEFF_IS_MPZ(*d)) {
        __int128_t difference = (__int128_t)*a * *b - (__int128_t)*c * *d;
        return (difference > 0) - (difference < 0);
    }
    fmpz_t difference = {0};
    fmpz_fmms(difference, a, b, c, d);
    int sign = fmpz_sgn(difference);
    fmpz_clear(difference);
    return sign;
}

void pd_make_primitive(fmpz *vector, slong count) {
    for (slong i = 0; i < count; i++)
        if (vector[i] == 1 || vector[i] == -1)
            return;
    fmpz_t content = {0};
    for (slong i = 0; i < count && *content != 1; i++)
        if (vector[i])
            fmpz_gcd(content, content, vector + i);
    if (*content != 0 && *content != 1)
        _fmpz_vec_scalar_divexact_fmpz(vector, vector, count, content);
    fmpz_clear(content);
}

int pd_compare_vectors(const fmpz *x, const fmpz *y, slong count) {
    for (slong i = 0; i < count; i++) {
        int order = x[i] == y[i] ? 0 : fmpz_cmp(x + i, y + i);
        if (order)
            return order;
    }
    return 0;
}
