/* The tuned CPU walk: a worker that gives each subtree to the narrowest tier that holds it. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/configuration.h"

typedef enum {
    PD_VECTORS_AUTO,
    PD_VECTORS_PORTABLE,
    PD_VECTORS_AVX2,
    PD_VECTORS_AVX512
} pd_vectors;

#define PD_VECTOR_NAMES "auto|portable|avx2|avx512"
#define PD_WIDTH_NAMES "8|32|50|64|128|256|gmp"

typedef struct {
    int vectors;     /* a pd_vectors that pd_choose_vectors has settled */
    int first_tier;  /* a position in PD_WIDTH_NAMES */
    bool may_narrow; /* the set was not named, so AVX2 may take over where it proves faster */
} pd_cpu_tuning;

/* Replaces `auto` by the best that this processor has, and fails on a set that it lacks. */
pd_status pd_choose_vectors(int *vectors, pd_error *error);
pd_status pd_create_cpu_walker(pd_arena *arena, const pd_configuration *configuration,
                               pd_cpu_tuning tuning, bool recording, pd_worker **worker,
                               pd_error *error);
