/* A racer's search: on its own thread while it is young or the turns are short, and otherwise on
 * all threads, a turn at a time. */
#pragma once

#include "core/search/race.h"

/* The `run` of a race's runner. */
pd_status pd_run_in_turns(const pd_runner *runner, const pd_search *search, pd_tally *tally,
                          pd_error *error);
