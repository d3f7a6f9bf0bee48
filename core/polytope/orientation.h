/* On which side of a simplex's hyperplane a point lies. Floating point decides where its error
 * bound allows, and exact arithmetic elsewhere, so every sign is true. */
#pragma once

#include "core/polytope/points.h"

#include <stdint.h>

enum { PD_MOST_CLOUD_DIMENSION = 14 }; /* a hyperplane costs d 2^(d-1) products */

typedef struct {
    const pd_points *points;
    int32_t count;
    int dimension;
    double *rounded; /* each coordinate divided by a power of two, into [-1, 1] */
    double unit;     /* what a determinant of 1 is, after that; 0 unless the points are whole */
    double *minors;
    fmpz_mat_struct *edges;
    fmpz *determinant;
} pd_cloud;

/* A hyperplane is this many doubles: its normal, its offset, and the error of a height above it. */
static inline size_t pd_plane_size(const pd_cloud *cloud) {
    return (size_t)cloud->dimension + 2;
}

static inline const double *pd_rounded_point(const pd_cloud *cloud, int point) {
    return cloud->rounded + (size_t)point * (size_t)cloud->dimension;
}

pd_status pd_round_cloud(pd_arena *arena, const pd_points *points, pd_cloud *cloud,
                         pd_error *error);
/* The height of p is `sign` times det(v1 - v0, ..., v(d-1) - v0, p - v0). */
void pd_find_plane(pd_cloud *cloud, const int32_t *vertices, int sign, double *plane);
/* The sign of that determinant. */
int pd_exact_side(pd_cloud *cloud, const int32_t *vertices, int point);

static inline double pd_height(const pd_cloud *cloud, const double *plane, int point) {
    const double *coordinates = pd_rounded_point(cloud, point);
    double height = -plane[cloud->dimension];
    for (int k = 0; k < cloud->dimension; k++)
        height += plane[k] * coordinates[k];
    return height;
}
