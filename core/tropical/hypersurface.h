/* A tropical hypersurface, cut into disjoint half-open cones, one for each edge of its polytope.
 *
 * Order the vertices lexicographically. A vector belongs to the edge from the first vertex of the
 * face where it is least to that vertex's first neighbour in the face. */
#pragma once

#include "core/tropical/cone.h"

typedef struct {
    int vertex, neighbour; /* the latter as a position in `neighbours` */
} pd_edge;

typedef struct {
    fmpz_mat_struct *vertices;
    int *first_neighbour, *neighbours; /* ascending for each vertex */
    fmpz_mat_struct *directions;       /* from a vertex to each neighbour */
    pd_edge *edges;
    int edge_count, most_neighbours;
} pd_hypersurface;

pd_status pd_hypersurface_of(pd_arena *arena, const fmpz_mat_t support, pd_hypersurface *surface,
                             pd_error *error);
/* Intersects the cone with an edge's. Returns whether anything is left. */
bool pd_cut_by_edge(pd_cone *cone, const pd_hypersurface *surface, int edge);
