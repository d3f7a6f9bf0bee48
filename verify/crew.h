/* Reads and checks all cells, on several threads, and balances the ledger. */
#pragma once

#include "verify/cells.h"

/* Leaves the total in the source's sum. */
bool vf_check_cells(vf_cell_source *source, vf_tree *tree);
