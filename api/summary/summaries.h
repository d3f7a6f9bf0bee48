/* A result as text for people, with a function for each command. */
#pragma once

#include "api/summary/fields.h"

pd_summarizer pd_summarize_structure, pd_summarize_degree, pd_summarize_components,
    pd_summarize_volume, pd_summarize_hull, pd_summarize_ehrhart, pd_summarize_hilbert,
    pd_summarize_snf, pd_summarize_verdict, pd_summarize_mixed_volume, pd_summarize_prevariety,
    pd_summarize_solve, pd_summarize_witness, pd_summarize_precondition, pd_summarize_multiplicity,
    pd_summarize_devices;
