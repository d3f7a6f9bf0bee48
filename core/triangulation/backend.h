/* What the methods of volume need of a backend. The API picks one. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/configuration.h"

typedef struct pd_backend pd_backend;
struct pd_backend {
    const pd_runner *runner;
    const pd_listener *notes;

    /* Sets up the tuned walk on the CPU, as a search with nothing to keep its cells yet. A job is a
     * cell. With `recording`, the workers list the cells that they find. */
    pd_status (*plan_walk)(pd_backend *backend, pd_arena *arena,
                           const pd_configuration *configuration, bool recording, pd_search *search,
                           pd_error *error);
    /* Opens the devices that the user named. The graph method also needs the CPU as one. */
    pd_status (*open_devices)(pd_backend *backend, bool for_graph, pd_error *error);
    /* Where the choice of devices is left open: runs a planned walk on the CPU until GPUs would
     * pay, and adds those that there are to its workers. The walk may end before that. */
    pd_status (*await_gpus)(pd_backend *backend, pd_search *search, pd_tally *tally,
                            bool *have_joined, pd_error *error);
    /* Runs the rest of it, with the devices that were named or have joined. */
    pd_status (*run_walk)(pd_backend *backend, pd_search *search, pd_tally *tally, pd_error *error);
    /* Chen and Mehta's search. Of `output`, only the sink and its calls are used. */
    pd_status (*explore_graph)(pd_backend *backend, const pd_configuration *configuration,
                               const pd_search *output, pd_tally *tally, pd_error *error);
};
