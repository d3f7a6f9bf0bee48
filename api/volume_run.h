/* What `degree` and `volume` share: from the options to a task, and from its result to the keys. */
#pragma once

#include "api/call.h"
#include "core/volume/methods.h"

typedef struct {
    const char *key; /* under which the value goes */
    pd_volume_task task;
    pd_volume_result *result;
} pd_volume_run;

/* Refuses options that contradict each other, picks the method, and names the files. */
pd_status pd_begin_volume_run(pd_call *call, const char *key, pd_volume_run *run);
/* For `--verify` without a file. The problem must have been found to be of the command's kind. */
pd_status pd_attach_verifier(pd_call *call, pd_volume_run *run);
/* Reports on a task that ended with this status, and verifies its result if that is asked for. */
pd_status pd_finish_volume_run(pd_call *call, pd_volume_run *run, pd_status status);
