/* The test that a device must pass before its first use. */
#pragma once

#include "backends/device/device.h"

/* Runs every kernel on problems with known answers. Those for global memory are a program of their
 * own, which may take long to build, so they are tested before their first launch. The listener
 * must last. */
pd_status pd_admit_device(pd_device *device, const pd_listener *notes, pd_error *error);
