/* The common part of `degree` and `volume`: from integer points to the sum over their cells. */
#pragma once

#include "api/call.h"

typedef struct {
    const char *key;               /* under which the value goes */
    const fmpz_mat_struct *points; /* NULL for an empty set */
    const fmpz *denominator;       /* of the value */
    pd_bytes *proof; /* the problem's statement, and if wanted the steps to the points */
    size_t statement_length;
    fmpz *total;
} pd_measure;

/* Refuses options that contradict each other. */
pd_status pd_check_measure_options(pd_call *call);
bool pd_wants_proof(const pd_options *options);
/* Sets the total and the value, unless it is only estimated, and the keys that describe the run. */
pd_status pd_take_measure(pd_call *call, const pd_measure *measure);
void pd_report_run(pd_call *call, int method, const pd_tally *tally);
