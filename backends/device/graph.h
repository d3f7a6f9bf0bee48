/* The method of Chen and Mehta: Extend seeds a queue of cells, Pivot finds their neighbours on all
 * devices, and CheckUniq, on the first, queues those that are new. */
#pragma once

#include "backends/device/root.h"
#include "core/search/search.h"

typedef struct {
    pd_device **devices;
    int count;
    size_t threads; /* work-items in a launch, or 0 */
} pd_fleet;

/* Of `output`, only the sink and its calls are used. The tally starts empty. */
pd_status pd_explore_graph(const pd_runner *runner, pd_fleet fleet,
                           const pd_configuration *configuration, const pd_search *output,
                           pd_tally *tally, pd_error *error);
