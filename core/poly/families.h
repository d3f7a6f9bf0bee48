/* The benchmark families of the papers. */
#pragma once

#include "core/poly/system.h"

typedef struct {
    int m, k; /* both 0 unless the system is a master space */
} pd_grid;

pd_status pd_family(const char *family, const char *size, pd_system *system, pd_grid *grid,
                    pd_error *error);
