/* Barber, Dobkin and Huhdanpaa's Quickhull. Each simplex keeps the points that see it. The highest
 * of them replaces all that it sees by a cone over their horizon, which inherits their points. */
#include "core/polytope/quickhull.h"

#include "core/base/machine.h"
#include "core/base/random.h"
#include "core/lattice/span.h"

#include <math.h>

enum { NONE = -1 };

/* A ridge of a new simplex, until the other new simplex at it is found. */
typedef struct pd_open_ridge {
    uint64_t hash;
    int32_t simplex; /* plus one */
    int32_t slot;
} open_ridge;

static double *plane_of(const pd_quickhull *self, int32_t simplex) {
    return self->planes.items + (size_t)simplex * pd_plane_size(&self->cloud);
}

static void clear_hull(void *hull) {
    pd_quickhull *self = hull;
    void *arrays[] = {&self->simplices, &self->links,   &self->planes, &self->unused,
                      &self->waiting,   &self->visible, &self->fresh,  &self->ridges};
    for (size_t k = 0; k < PD_COUNT(arrays); k++)
        pd_array_clear(arrays[k]);
}

/* A single point may see a million simplices, so stops are checked within its step. */
static inline bool may_go_on(pd_quickhull *self, size_t steps) {
    enum { BETWEEN_CHECKS = 64 };
    if ((self->steps += steps) >= BETWEEN_CHECKS && self->status == PD_OK) {
        self->steps = 0;
        self->status = self->runner->check(self->runner, "facets", self->created, 0, self->error);
    }
    return self->status == PD_OK;
}

static inline int side_of(pd_quickhull *self, int32_t simplex, int32_t point, double *height) {
    const double *plane = plane_of(self, simplex);
    double error = plane[self->cloud.dimension + 1];
    *height = pd_height(&self->cloud, plane, point);
    if (fabs(*height) > error)
        return *height > 0 ? 1 : -1;
    if (2 * error < self->cloud.unit)
        return 0; /* a whole number below 1 */
    return self->simplices.items[simplex].sign *
           pd_exact_side(&self->cloud, pd_simplex_vertices(self, simplex), point);
}

bool pd_is_flat_at(pd_quickhull *hull, int32_t simplex, int slot) {
    int32_t neighbour = pd_simplex_neighbours(hull, simplex)[slot];
    int back = 0;
    while (pd_simplex_neighbours(hull, neighbour)[back] != simplex)
        back++;
    double height;
    return side_of(hull, simplex, pd_simplex_vertices(hull, neighbour)[back], &height) == 0;
}

/* Its links and its plane are still to be set. */
static bool add_simplex(pd_quickhull *self, int8_t sign, int32_t *simplex) {
    size_t links = 2 * (size_t)self->cloud.dimension;
    size_t doubles = pd_plane_size(&self->cloud);
    if (self->unused.count) {
        *simplex = self->unused.items[--self->unused.count];
    } else if (self->simplices.count < INT32_MAX - 1 && PD_RESERVE(&self->simplices, 1) &&
               PD_RESERVE(&self->links, links) && PD_RESERVE(&self->planes, doubles)) {
        *simplex = (int32_t)self->simplices.count++;
        self->links.count += links;
        self->planes.count += doubles;
    } else {
        return false;
    }
    self->simplices.items[*simplex] = (pd_simplex){.outside = NONE, .tested = NONE, .sign = sign};
    self->created++;
    return PD_PUSH(&self->fresh, *simplex);
}

/* Gives the point to the first new simplex that it sees. If there is none, it is inside for good.
 */
static void assign(pd_quickhull *self, int32_t point) {
    for (size_t k = 0; k < self->fresh.count; k++) {
        int32_t number = self->fresh.items[k];
        double height;
        if (side_of(self, number, point, &height) <= 0)
            continue;

        pd_simplex *simplex = self->simplices.items + number;
        if (simplex->outside == NONE || height > simplex->greatest_height) {
            simplex->farthest = point;
            simplex->greatest_height = height;
        }
        self->next_outside[point] = simplex->outside;
        simplex->outside = point;
        return;
    }
    self->settled++;
}

static bool queue_fresh(pd_quickhull *self) {
    for (size_t k = 0; k < self->fresh.count; k++)
        if (self->simplices.items[self->fresh.items[k]].outside != NONE &&
            !PD_PUSH(&self->waiting, self->fresh.items[k]))
            return false;
    return true;
}

/* Each corner is the point farthest from the span of those before, in floating point. */
static void choose_wide_corners(const pd_cloud *cloud, int32_t *corners) {
    const int dimension = cloud->dimension;
    double basis[PD_MOST_CLOUD_DIMENSION][PD_MOST_CLOUD_DIMENSION] = {{0}};
    corners[0] = 0;
    for (int32_t point = 0; point < cloud->count; point++)
        if (*pd_rounded_point(cloud, point) < *pd_rounded_point(cloud, corners[0]))
            corners[0] = point;

    /* The rows of `basis` from `corner` on are an orthonormal basis of what the span lacks. */
    for (int k = 0; k < dimension; k++)
        basis[k][k] = 1;
    const double *base = pd_rounded_point(cloud, corners[0]);
    for (int corner = 0; corner < dimension; corner++) {
        double greatest = -1, best[PD_MOST_CLOUD_DIMENSION] = {0},
               along[PD_MOST_CLOUD_DIMENSION] = {0};
        for (int32_t point = 0; point < cloud->count; point++) {
            double squares = 0;
            for (int row = corner; row < dimension; row++) {
                along[row] = 0;
                for (int k = 0; k < dimension; k++)
                    along[row] += basis[row][k] * (pd_rounded_point(cloud, point)[k] - base[k]);
                squares += along[row] * along[row];
            }
            if (squares > greatest) {
                greatest = squares;
                corners[corner + 1] = point;
                memcpy(best, along, sizeof best);
            }
        }

        for (int row = corner + 1; row < dimension; row++) { /* Givens rotations */
            double length = hypot(best[corner], best[row]);
            for (int k = 0; length > 0 && k < dimension; k++) {
                double upper = basis[corner][k], lower = basis[row][k];
                basis[corner][k] = (best[corner] * upper + best[row] * lower) / length;
                basis[row][k] = (best[corner] * lower - best[row] * upper) / length;
            }
            best[corner] = length;
        }
    }
}

static pd_status choose_corners(pd_arena *arena, pd_cloud *cloud, int32_t *corners,
                                pd_error *error) {
    choose_wide_corners(cloud, corners);
    if (pd_exact_side(cloud, corners, corners[cloud->dimension]) != 0)
        return PD_OK;

    int *rows;
    const fmpz_mat_struct *edges = pd_edges_from_first(arena, cloud->points);
    PD_ARENA_OK(arena, error);
    int rank = pd_independent_rows(arena, edges, &rows);
    PD_ARENA_OK(arena, error);
    assert(rank == cloud->dimension);
    corners[0] = 0;
    for (int k = 0; k < rank; k++)
        corners[k + 1] = rows[k];
    return PD_OK;
}

pd_status pd_begin_quickhull(pd_arena *arena, const pd_runner *runner, const pd_points *points,
                             pd_quickhull **hull, pd_error *error) {
    pd_quickhull *self = PD_OWNED(arena, pd_quickhull, 1, clear_hull);
    PD_ARENA_OK(arena, error);
    self->runner = runner;
    self->next_outside = PD_NEW(arena, int32_t, pd_row_count(points->numerators));
    self->marks = PD_NEW(arena, uint64_t, pd_row_count(points->numerators));
    PD_TRY(pd_round_cloud(arena, points, &self->cloud, error));
    int32_t corners[PD_MOST_CLOUD_DIMENSION + 1] = {0};
    PD_TRY(choose_corners(arena, &self->cloud, corners, error));

    /* Simplex k leaves out corner k, and so is the neighbour opposite that corner. */
    const int dimension = self->cloud.dimension;
    for (int32_t missing = 0, simplex; missing <= dimension; missing++) {
        PD_ALLOCATED(add_simplex(self, 1, &simplex), error);
        int32_t *vertices = pd_simplex_vertices(self, simplex);
        for (int32_t slot = 0; slot < dimension; slot++) {
            int32_t corner = slot + (slot >= missing);
            vertices[slot] = corners[corner];
            pd_simplex_neighbours(self, simplex)[slot] = corner;
        }
        int sign = -pd_exact_side(&self->cloud, vertices, corners[missing]);
        self->simplices.items[simplex].sign = (int8_t)sign;
        pd_find_plane(&self->cloud, vertices, sign, plane_of(self, simplex));
    }

    for (int corner = 0; corner <= dimension; corner++)
        self->marks[corners[corner]] = ++self->mark;
    for (int32_t point = 0; point < pd_row_count(points->numerators); point++) {
        if (!self->marks[point])
            assign(self, point);
        PD_TRY(pd_check_stop_at(runner, (size_t)point, error));
    }
    PD_ALLOCATED(queue_fresh(self), error);
    *hull = self;
    return PD_OK;
}

/* Replaces the vertex in this slot by the point, which keeps the orientation. */
static bool add_over_horizon(pd_quickhull *self, int32_t visible, int slot, int32_t point) {
    const int dimension = self->cloud.dimension;
    int32_t simplex;
    if (!add_simplex(self, self->simplices.items[visible].sign, &simplex))
        return false;
    int32_t *vertices = pd_simplex_vertices(self, simplex);
    int32_t beyond = pd_simplex_neighbours(self, visible)[slot];
    for (int k = 0; k < dimension; k++) {
        vertices[k] = k == slot ? point : pd_simplex_vertices(self, visible)[k];
        pd_simplex_neighbours(self, simplex)[k] = k == slot ? beyond : NONE;
        if (pd_simplex_neighbours(self, beyond)[k] == visible)
            pd_simplex_neighbours(self, beyond)[k] = simplex;
    }
    pd_find_plane(&self->cloud, vertices, self->simplices.items[simplex].sign,
                  plane_of(self, simplex));
    return true;
}

/* Lists the simplices that the point sees, from one of them, and builds the cone over their
 * horizon. */
static bool build_cone(pd_quickhull *self, int32_t first, int32_t point) {
    self->visible.count = self->fresh.count = 0;
    self->simplices.items[first].tested = point;
    self->simplices.items[first].seen = true;
    bool fits = PD_PUSH(&self->visible, first);

    for (size_t k = 0; fits && k < self->visible.count && may_go_on(self, 4); k++)
        for (int slot = 0; fits && slot < self->cloud.dimension; slot++) {
            int32_t number = pd_simplex_neighbours(self, self->visible.items[k])[slot];
            pd_simplex *neighbour = self->simplices.items + number;
            if (neighbour->tested != point) {
                double height;
                int side = side_of(self, number, point, &height);
                neighbour->tested = point;
                neighbour->seen = side > 0;
                self->coplanar += side == 0;
                fits = side <= 0 || PD_PUSH(&self->visible, number);
            }
            if (!neighbour->seen)
                fits = add_over_horizon(self, self->visible.items[k], slot, point);
        }
    return fits && self->status == PD_OK;
}

/* The vertices of the first simplex are marked. */
static bool is_the_ridge(const pd_quickhull *self, const open_ridge *ridge, int32_t left_out) {
    const int32_t *vertices = pd_simplex_vertices(self, ridge->simplex - 1);
    for (int k = 0; k < self->cloud.dimension; k++)
        if (k != ridge->slot && (self->marks[vertices[k]] != self->mark || vertices[k] == left_out))
            return false;
    return true;
}

/* Each ridge through the new point belongs to two new simplices, which a hash table brings
 * together. */
static bool link_cone(pd_quickhull *self) {
    const int dimension = self->cloud.dimension;
    size_t slots = (size_t)2 << FLINT_BIT_COUNT(self->fresh.count * (size_t)dimension / 2);
    if (!PD_RESIZE(&self->ridges, slots))
        return false;
    open_ridge *table = memset(self->ridges.items, 0, slots * sizeof *table);

    for (size_t k = 0; k < self->fresh.count; k++) {
        int32_t simplex = self->fresh.items[k];
        const int32_t *vertices = pd_simplex_vertices(self, simplex);
        uint64_t hashes[PD_MOST_CLOUD_DIMENSION], all = 0;
        self->mark++;
        for (int slot = 0; slot < dimension; slot++) {
            self->marks[vertices[slot]] = self->mark;
            hashes[slot] = pd_mix((uint64_t)vertices[slot] + 1);
            all ^= hashes[slot];
        }

        for (int slot = 0; slot < dimension; slot++) {
            if (pd_simplex_neighbours(self, simplex)[slot] != NONE)
                continue;
            uint64_t hash = all ^ hashes[slot];
            size_t at = hash & (slots - 1);
            while (table[at].simplex &&
                   !(table[at].hash == hash && is_the_ridge(self, table + at, vertices[slot])))
                at = (at + 1) & (slots - 1);
            if (table[at].simplex) {
                pd_simplex_neighbours(self, simplex)[slot] = table[at].simplex - 1;
                pd_simplex_neighbours(self, table[at].simplex - 1)[table[at].slot] = simplex;
            } else {
                table[at] = (open_ridge){hash, simplex + 1, slot};
            }
        }
    }
    return true;
}

static bool add_farthest(pd_quickhull *self, int32_t first) {
    int32_t point = self->simplices.items[first].farthest;
    self->settled++;
    if (!build_cone(self, first, point) || !link_cone(self))
        return false;

    for (size_t k = 0; k < self->visible.count; k++) {
        pd_simplex *gone = self->simplices.items + self->visible.items[k];
        for (int32_t other = gone->outside, next; other != NONE; other = next) {
            next = self->next_outside[other];
            if (!may_go_on(self, 1 + self->fresh.count / 16))
                return false;
            if (other != point)
                assign(self, other);
        }
        *gone = (pd_simplex){.outside = NONE};
    }
    return PD_APPEND(&self->unused, self->visible.items, self->visible.count) && queue_fresh(self);
}

static double bytes_of(const pd_quickhull *self) {
    return (double)(self->simplices.count * sizeof(pd_simplex) +
                    self->links.count * sizeof(int32_t) + self->planes.count * sizeof(double));
}

pd_status pd_finish_quickhull(pd_quickhull *hull, pd_error *error) {
    const double surely_fits = 1 << 27;
    hull->error = error;
    for (double most_bytes = surely_fits; hull->next_waiting < hull->waiting.count;) {
        /* The number may have gone to a later simplex since, which is as good. */
        int32_t simplex = hull->waiting.items[hull->next_waiting++];
        if (hull->simplices.items[simplex].outside == NONE)
            continue;
        bool fits = add_farthest(hull, simplex);
        PD_TRY(hull->status);
        if (bytes_of(hull) > most_bytes) /* its rivals need some memory too */
            most_bytes = pd_memory() / 3;
        PD_ALLOCATED(fits && bytes_of(hull) <= most_bytes, error);
    }
    hull->is_complete = true;
    return PD_OK;
}
