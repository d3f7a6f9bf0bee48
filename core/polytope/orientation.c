/* Normals by expansion in minors, which has no division and so a plain error bound. */
#include "core/polytope/orientation.h"

#include "core/base/vector.h"

#include <math.h>

static double scaled_down(const fmpz *value, slong bits, double scale) {
    if (bits < 900)
        return pd_to_double(value) * scale;
    slong exponent;
    double mantissa = fmpz_get_d_2exp(&exponent, value);
    return ldexp(mantissa, (int)(exponent - bits));
}

static void round_whole_points(pd_cloud *cloud, const slong *bits) {
    double scales[PD_MOST_CLOUD_DIMENSION];
    cloud->unit = 1;
    for (int k = 0; k < cloud->dimension; k++) {
        scales[k] = ldexp(1, -(int)bits[k]);
        cloud->unit *= scales[k];
    }
    double *rounded = cloud->rounded;
    for (slong point = 0; point < cloud->count; point++)
        for (int k = 0; k < cloud->dimension; k++)
            *rounded++ = scaled_down(fmpz_mat_entry(cloud->points->numerators, point, k), bits[k],
                                     scales[k]);
}

/* By way of 60 bits, so that the error is hardly more than that of a whole number. */
static void round_fractions(pd_cloud *cloud, const slong *bits) {
    enum { KEPT = 60 };
    double *rounded = cloud->rounded;
    fmpz *digits = cloud->determinant;
    for (slong point = 0; point < cloud->count; point++)
        for (int k = 0; k < cloud->dimension; k++) {
            pd_round_coordinate(cloud->points, point, k, (ulong)FLINT_MAX(0, KEPT - bits[k]),
                                digits);
            fmpz_fdiv_q_2exp(digits, digits, (ulong)FLINT_MAX(0, bits[k] - KEPT));
            *rounded++ = ldexp(pd_to_double(digits), -KEPT);
        }
}

pd_status pd_round_cloud(pd_arena *arena, const pd_points *points, pd_cloud *cloud,
                         pd_error *error) {
    slong count = pd_row_count(points->numerators), dimension = pd_column_count(points->numerators);
    assert(dimension >= 1 && dimension <= PD_MOST_CLOUD_DIMENSION);
    *cloud = (pd_cloud){.points = points,
                        .count = (int32_t)count,
                        .dimension = (int)dimension,
                        .rounded = PD_NEW(arena, double, (count * dimension)),
                        .minors = PD_NEW(arena, double, (size_t)1 << dimension),
                        .edges = pd_arena_matrix(arena, dimension, dimension),
                        .determinant = pd_arena_integers(arena, 1)};
    PD_ARENA_OK(arena, error);

    /* Each coordinate is below 2^bits. */
    slong bits[PD_MOST_CLOUD_DIMENSION] = {0};
    for (slong k = 0; k < dimension; k++)
        bits[k] = WORD_MIN;
    for (slong point = 0; point < count; point++) {
        slong below = points->denominators ? (slong)fmpz_bits(points->denominators + point) - 1 : 0;
        for (slong k = 0; k < dimension; k++) {
            slong above = (slong)fmpz_bits(fmpz_mat_entry(points->numerators, point, k));
            bits[k] = above ? FLINT_MAX(bits[k], above - below) : bits[k];
        }
    }
    if (points->denominators)
        round_fractions(cloud, bits);
    else
        round_whole_points(cloud, bits);
    return PD_OK;
}

/* An edge is off by at most d 2^-50 in the 1-norm, and a product of 1-norms bounds every sum of
 * products in a determinant. The last row, p - v0, has a norm of at most 2d. The final factor and
 * term cover the rounding of this bound, and underflow. */
static double bound_error(const double *edges, int dimension) {
    const double slip = dimension * 0x1p-50;
    double product = 1, relative = (dimension * dimension + 2 * dimension + 8) * 0x1p-52;
    for (int edge = 0; edge + 1 < dimension; edge++) {
        double norm = slip;
        for (int k = 0; k < dimension; k++)
            norm += fabs(edges[edge * dimension + k]);
        product *= norm;
        relative += slip / norm;
    }
    return 2 * (product * 2 * dimension * relative) + 0x1p-1000;
}

void pd_find_plane(pd_cloud *cloud, const int32_t *vertices, int sign, double *plane) {
    const int dimension = cloud->dimension;
    const double *base = pd_rounded_point(cloud, vertices[0]);
    double edges[PD_MOST_CLOUD_DIMENSION * PD_MOST_CLOUD_DIMENSION];
    for (int edge = 0; edge + 1 < dimension; edge++)
        for (int k = 0; k < dimension; k++)
            edges[edge * dimension + k] = pd_rounded_point(cloud, vertices[edge + 1])[k] - base[k];

    /* The minor of a set of r columns in the first r edges, expanded along the last of them. */
    double *minors = cloud->minors;
    const unsigned all = (1U << dimension) - 1;
    minors[0] = sign;
    for (unsigned columns = 1; columns < all; columns++) {
        const double *edge = edges + (size_t)(__builtin_popcount(columns) - 1) * (size_t)dimension;
        double minor = 0;
        for (unsigned left = columns; left; left &= left - 1)
            minor = edge[__builtin_ctz(left)] * minors[columns ^ (left & -left)] - minor;
        minors[columns] = minor;
    }

    double offset = 0;
    for (int k = 0; k < dimension; k++) {
        double minor = minors[all ^ 1U << k];
        plane[k] = (dimension - 1 - k) % 2 ? -minor : minor;
        offset += plane[k] * base[k];
    }
    plane[dimension] = offset;
    plane[dimension + 1] = bound_error(edges, dimension);
}

int pd_exact_side(pd_cloud *cloud, const int32_t *vertices, int point) {
    for (int edge = 0; edge < cloud->dimension; edge++)
        pd_find_edge(cloud->points, vertices[0],
                     edge + 1 < cloud->dimension ? vertices[edge + 1] : point,
                     pd_row_at(cloud->edges, edge));
    fmpz_mat_det(cloud->determinant, cloud->edges);
    return fmpz_sgn(cloud->determinant);
}
