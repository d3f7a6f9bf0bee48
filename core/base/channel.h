/* Bytes on their way from one thread to another, with a bound on how many wait. */
#pragma once

#include "core/base/array.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pd_bytes bytes;
    size_t taken;
    bool closed, is_awaited; /* the reader waits for more */
} pd_channel;

#define PD_NEW_CHANNEL ((pd_channel){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER})

void pd_channel_clear(pd_channel *channel);
/* Returns when at most `most` bytes wait, when it is closed, or soon after `halt`, if given, is
 * set. */
void pd_channel_wait(pd_channel *channel, size_t most, const atomic_bool *halt);
/* Likewise, but until the reader has dealt with all bytes, and asks for more. */
void pd_channel_wait_for_reader(pd_channel *channel, const atomic_bool *halt);
/* False without memory. What is written to a closed channel is dropped. */
bool pd_channel_write(pd_channel *channel, const pd_bytes *bytes);
/* Waits for some bytes. Gives 0 once the channel is closed and empty. */
size_t pd_channel_read(pd_channel *channel, unsigned char *buffer, size_t size);
/* Either end may close it. */
void pd_channel_close(pd_channel *channel);
