/* What the half-open cells of a walk add to a series. Each thread has one of these.
 *
 * A cell adds t^degree for each lattice point of its box, over the product of the (1 - t^w) for the
 * degrees w of its vectors. The numerators are gathered by their denominators. */
#pragma once

#include "core/series/box_points.h"
#include "core/series/series.h"
#include "core/series/suspects.h"
#include "core/triangulation/configuration.h"

typedef PD_ARRAY(uint64_t) pd_degree_counts;

typedef struct {
    pd_observer observer;
    pd_box_walker box;
    const pd_graded_cone *cone;
    const pd_configuration *configuration;
    const pd_outcome *outcome; /* that it is working on, for its stops */
    pd_status status;          /* once it is not PD_OK, the counts are of no use */
    pd_error error;

    bool has_one_denominator;
    pd_intern_table denominators; /* each its ascending degrees */
    PD_ARRAY(pd_degree_counts) numerators;
    double bytes_left;
    pd_suspects *suspects; /* optional */

    /* Of the cell in hand, with the apexes last. */
    pd_box_group group;
    int32_t *points, *weights, *sorted;
    bool *is_open;
    fmpz *row;
    int64_t *outside_rows;
    fmpz_mat_struct *vectors, *inverse;
} pd_cell_counter;

/* It belongs to the arena; NULL without memory. */
pd_cell_counter *pd_new_cell_counter(pd_arena *arena, const pd_graded_cone *cone,
                                     const pd_configuration *configuration, bool with_suspects,
                                     double most_bytes);
/* Adds the second's counts and suspects to the first's. */
pd_status pd_merge_cell_counters(pd_cell_counter *total, const pd_cell_counter *part,
                                 pd_error *error);
pd_status pd_terms_of_cells(const pd_cell_counter *counter, pd_series_terms *terms,
                            pd_error *error);
