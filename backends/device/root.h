/* The first cell, in the form that the kernels take. */
#pragma once

#include "backends/device/launcher.h"
#include "core/triangulation/configuration.h"

/* Whether the exact kernels can hold the first cell's numbers. */
bool pd_root_fits_device(const pd_configuration *configuration);
/* Puts it in its buffer, with the narrowest entries that it may keep to, or else with `wide` ones.
 * Fails if its shape is too large for the kernels. */
pd_status pd_upload_root(pd_launcher *launcher, const pd_configuration *configuration, bool wide,
                         pd_error *error);
/* Whether narrow entries have overflowed too often to be worth keeping. */
bool pd_should_widen(const pd_launcher *launcher, uint64_t overflows, uint64_t cells);
/* Lowers the groups of a launch until that many pieces of this size fit a buffer. */
void pd_limit_groups(pd_launcher *launcher, size_t bytes_each);
