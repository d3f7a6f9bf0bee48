/* Whether the generators of a cone generate all its lattice points.
 *
 * They do exactly if each point p other than 0 of each cell's box has a generator a with p - a in
 * the cone, by induction on the degree. Mostly p - a lies in the same cell, which the dictionary
 * shows. The other points are the suspects, and linear programs decide them. */
#pragma once

#include "core/base/intern_table.h"
#include "core/series/cone.h"

typedef enum { PD_MAYBE_NORMAL, PD_NORMAL, PD_NOT_NORMAL } pd_normality;

/* Distinct vectors, each its degree and then its coordinates. All zero is the empty list. */
typedef struct {
    pd_integers entries;
    pd_intern_table seen;
    pd_bytes key;
    bool is_full; /* so some are missing */
} pd_suspects;

void pd_suspects_clear(void *suspects);
/* False without memory. */
bool pd_add_suspect(pd_suspects *suspects, const fmpz *vector, slong length);
pd_status pd_judge_suspects(const pd_runner *runner, const pd_graded_cone *cone,
                            const pd_suspects *suspects, pd_normality *verdict, pd_error *error);
