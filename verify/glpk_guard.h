/* Keeps GLPK quiet, and from ending the process on an error of its own. */
#pragma once

#include "verify/reader.h"

#define VF_MOST_GLPK_COLUMNS 100000000

/* Returns what `use` does. The thread must be the verifier's own, and end in glp_free_env. */
bool vf_with_glpk(vf_verdict *verdict, bool (*use)(void *context), void *context);
