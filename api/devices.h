/* Picks a backend, and opens its devices. */
#pragma once

#include "api/call.h"
#include "backends/device/graph.h"

/* The devices that the options name, self-tested; for the cpu backend, one for each thread. */
pd_status pd_open_fleet(pd_call *call, int backend, pd_fleet *fleet);
/* Cheap, and wrong only in saying yes. */
bool pd_may_have_gpu(void);
/* Every GPU of the first backend that has one that works; perhaps none. */
void pd_open_gpus(pd_call *call, int *backend, pd_fleet *fleet);
/* Sets the keys `backend` and `device`. */
void pd_report_fleet(pd_call *call, int backend, pd_fleet fleet);
/* The backend that `auto` and `--device` come to, where no GPU is looked for. */
pd_status pd_named_backend(pd_call *call, int *backend);
