/* What calls keep of the machine for one another, since it is slow to get: open devices, and two
 * facts about the processor. To open a card takes most of a second, with its self-test.
 *
 * A device serves one call at a time. A call that finds all handles to its device lent out opens
 * one more. Any thread may use a pool. */
#pragma once

#include "backends/device/device.h"

typedef struct pd_device_pool pd_device_pool;

/* NULL without memory. */
pd_device_pool *pd_pool_new(void);
/* Adds an owner. */
pd_device_pool *pd_pool_retain(pd_device_pool *pool);
/* The last owner closes the devices, none of which may be lent then. Takes NULL. */
void pd_pool_release(pd_device_pool *pool);

/* What makes two handles alike. */
typedef struct {
    const pd_driver *driver;
    int index, arith, lanes;
} pd_device_key;

pd_status pd_pool_list(pd_device_pool *pool, const pd_driver *driver, pd_device_list *devices,
                       pd_error *error);
/* A device that has passed its self-test, with nothing counted yet. The arena gives it back, and
 * one that has failed is then closed. After a failure, *is_busy tells whether other programs are
 * the cause. The listener must last as long as the arena. */
pd_status pd_pool_borrow(pd_device_pool *pool, pd_arena *arena, pd_device_key key,
                         const pd_listener *notes, pd_device **device, bool *is_busy,
                         pd_error *error);

/* Lasts as long as the pool. */
const char *pd_pool_processor_name(pd_device_pool *pool);
/* As pd_cores, but the control group is read only once. */
int pd_pool_cores(pd_device_pool *pool);
