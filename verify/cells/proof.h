/* Reads and checks all cells, on several threads, and requires every balance to be 0. */
#pragma once

#include "verify/cells/listing.h"

/* Leaves the total in the source's sum. */
bool vf_check_cells(vf_cell_source *source, vf_tree *tree);
