/* Lends devices, and takes them back. */
#include "backends/device/pool.h"

#include "backends/device/self_test.h"
#include "core/base/machine.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct handle {
    pd_device_key key;
    pd_arena arena; /* closes the device */
    pd_device *device;
    pd_device_facts facts; /* as the driver gave them; a call may lower the device's own */
    struct handle *next;
} handle;

struct pd_device_pool {
    atomic_int owners, core_quota; /* the latter is 0 until it is read */
    pthread_mutex_t lock;          /* for the next two */
    handle *idle;
    char processor_name[PD_NAME_BYTES];
    /* One thread at a time starts a driver or builds kernels, so the others find them cached. */
    pthread_mutex_t starting;
};

typedef struct {
    pd_device_pool *pool;
    handle *lent;
} loan;

pd_device_pool *pd_pool_new(void) {
    pd_device_pool *pool = malloc(sizeof *pool);
    if (pool)
        *pool = (pd_device_pool){
            .owners = 1, .lock = PTHREAD_MUTEX_INITIALIZER, .starting = PTHREAD_MUTEX_INITIALIZER};
    return pool;
}

pd_device_pool *pd_pool_retain(pd_device_pool *pool) {
    pool->owners++;
    return pool;
}

static void close_handle(handle *own) {
    pd_arena_clear(&own->arena);
    free(own);
}

void pd_pool_release(pd_device_pool *pool) {
    if (!pool || --pool->owners)
        return;
    for (handle *own; (own = pool->idle); close_handle(own))
        pool->idle = own->next;
    free(pool);
}

static bool is_same_device(pd_device_key a, pd_device_key b) {
    return a.driver == b.driver && a.index == b.index;
}

static bool is_alike(pd_device_key a, pd_device_key b) {
    return is_same_device(a, b) && a.arith == b.arith && a.lanes == b.lanes;
}

/* NULL if none matches. */
static handle *take_idle(pd_device_pool *pool, pd_device_key key,
                         bool (*matches)(pd_device_key, pd_device_key)) {
    pthread_mutex_lock(&pool->lock);
    handle **link = &pool->idle;
    while (*link && !matches((*link)->key, key))
        link = &(*link)->next;
    handle *found = *link;
    if (found)
        *link = found->next;
    pthread_mutex_unlock(&pool->lock);
    return found;
}

/* In CUDA all handles to a card share a context, which stays broken until the last is closed. */
static void give_back(void *item) {
    const loan *self = item;
    pd_device_pool *pool = self->pool;
    handle *own = self->lent;
    if (!own)
        return;
    if (own->device->has_failed) {
        for (handle *other; (other = take_idle(pool, own->key, is_same_device));)
            close_handle(other);
        close_handle(own);
        return;
    }
    pthread_mutex_lock(&pool->lock);
    own->next = pool->idle;
    pool->idle = own;
    pthread_mutex_unlock(&pool->lock);
}

pd_status pd_pool_list(pd_device_pool *pool, const pd_driver *driver, pd_device_list *devices,
                       pd_error *error) {
    pthread_mutex_lock(&pool->starting);
    pd_status status = driver->list(devices, error);
    pthread_mutex_unlock(&pool->starting);
    return status;
}

static pd_status open_handle(pd_device_pool *pool, pd_device_key key, const pd_listener *notes,
                             handle **opened, bool *is_busy, pd_error *error) {
    handle *own = calloc(1, sizeof *own);
    PD_ALLOCATED(own, error);
    own->key = key;
    pthread_mutex_lock(&pool->starting);
    pd_status status =
        key.driver->open(&own->arena, key.index, key.arith, key.lanes, &own->device, error);
    if (status == PD_OK)
        status = pd_admit_device(own->device, notes, error);
    pthread_mutex_unlock(&pool->starting);

    if (status == PD_OK) {
        own->facts = own->device->facts;
        *opened = own;
    } else {
        *is_busy = own->device && own->device->is_busy;
        close_handle(own);
    }
    return status;
}

pd_status pd_pool_borrow(pd_device_pool *pool, pd_arena *arena, pd_device_key key,
                         const pd_listener *notes, pd_device **device, bool *is_busy,
                         pd_error *error) {
    *is_busy = false;
    loan *self = PD_OWNED(arena, loan, 1, give_back);
    PD_ARENA_OK(arena, error);
    *self = (loan){pool, take_idle(pool, key, is_alike)};
    if (!self->lent)
        PD_TRY(open_handle(pool, key, notes, &self->lent, is_busy, error));

    pd_device *lent = *device = self->lent->device;
    lent->facts = self->lent->facts;
    lent->notes = notes;
    lent->usage = (pd_device_usage){0};
    return PD_OK;
}

const char *pd_pool_processor_name(pd_device_pool *pool) {
    pthread_mutex_lock(&pool->lock);
    if (!*pool->processor_name)
        pd_name_processor(pool->processor_name);
    pthread_mutex_unlock(&pool->lock);
    return pool->processor_name;
}

int pd_pool_cores(pd_device_pool *pool) {
    if (!pool->core_quota)
        pool->core_quota = pd_core_quota();
    return pd_cores_within(pool->core_quota);
}
