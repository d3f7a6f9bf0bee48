/* Lifted points and their first cell: all that a backend needs to find every cell.
 *
 * Dictionaries leave out the points that are in no cell, because they were raised, and the apexes,
 * which are in all. The others get labels, and a cell is the labels of its points. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/dictionary.h"
#include "core/triangulation/interior.h"
#include "core/triangulation/observer.h"

typedef struct {
    const fmpz_mat_struct *points;
    int64_t *lifting; /* of every point */
    int apex_count;
    int32_t *apexes;
    fmpz *index; /* a cell's volume is this times its dictionary's determinant */
    pd_labels labels;
    pd_dictionary root;
    pd_inner_search inner_search; /* up to date during the set-up */
    pd_observed observed;         /* all NULL unless the walk is, which is then on the CPU */
} pd_configuration;

/* The points must span their space. Heights are below `range`, or a default if that is 0.
 * The runner, which may be NULL, can stop it. */
pd_status pd_configure(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t points,
                       uint64_t seed, int64_t range, pd_configuration *configuration,
                       pd_error *error);
/* For the generators of a pointed cone that span their space, whose cells are observed as cones. */
pd_status pd_configure_cone(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t vectors,
                            uint64_t seed, pd_configuration *configuration, pd_error *error);
/* Pushes the first cell, whose subtree is the whole walk. */
pd_status pd_push_first_cell(const pd_configuration *configuration, pd_words *jobs,
                             pd_error *error);
/* The numbers of a cell's points, ascending; one more than the dimension. */
void pd_cell_points(const pd_configuration *configuration, const int32_t *cell, int32_t *points);
/* Sets the dictionary to that of the cell. `marks` has a false for each label, before and after. */
bool pd_load_cell(const pd_configuration *configuration, const int32_t *cell, bool *marks,
                  pd_dictionary *dictionary);
