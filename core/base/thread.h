/* The library's threads leave signals to the caller's. */
#pragma once

#include "core/base/error.h"

#include <pthread.h>

pd_status pd_start_quiet_thread(pthread_t *thread, void *(*body)(void *), void *argument,
                                pd_error *error);
/* Whether that is what failed. */
bool pd_lacks_threads(pd_status status, const pd_error *error);
