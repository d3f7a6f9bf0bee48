/* The file of `mixed-volume --cells`; docs/solving.md specifies it. */
#pragma once

#include "core/base/output.h"
#include "core/mixed/mixed.h"
#include "core/triangulation/configuration.h"

typedef struct {
    pd_mixed_problem problem;
    const pd_configuration *unmixed; /* if the walk finds the cells */
    pd_output *file;
} pd_mixed_cell_file;

/* Makes the file the search's sink. Other ranks of a cluster need only this. */
void pd_mixed_cells_attach(pd_mixed_cell_file *self, pd_search *search);
pd_status pd_mixed_cells_begin(pd_arena *arena, pd_mixed_cell_file *self, pd_error *error);
pd_status pd_mixed_cells_finish(pd_arena *arena, const pd_mixed_cell_file *self,
                                const pd_tally *tally, pd_error *error);
