/* `--verify` without a file: the verifier reads the cells as they are found. */
#pragma once

#include "api/call.h"
#include "core/store/run_files.h"

/* The check starts with the first bytes that the tap takes, and is abandoned with the call's arena.
 */
pd_status pd_prepare_live_check(pd_call *call, bool volume, pd_tap **tap);
/* After the last bytes: waits for the verdict, and reports it. */
pd_status pd_finish_live_check(pd_call *call, pd_tap *tap, json_t *verdict);
