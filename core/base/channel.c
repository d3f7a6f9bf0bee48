/* A queue of bytes under one lock. */
#include "core/base/channel.h"

#include <time.h>

void pd_channel_clear(pd_channel *channel) {
    pd_array_clear(&channel->bytes);
}

static void announce_and_unlock(pd_channel *channel) {
    pthread_cond_broadcast(&channel->changed);
    pthread_mutex_unlock(&channel->lock);
}

static void wait_for(pd_channel *channel, size_t most, bool reader, const atomic_bool *halt) {
    pthread_mutex_lock(&channel->lock);
    while ((channel->bytes.count - channel->taken > most || (reader && !channel->is_awaited)) &&
           !channel->closed && !(halt && *halt)) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += 50000000;
        until.tv_sec += until.tv_nsec / 1000000000;
        until.tv_nsec %= 1000000000;
        pthread_cond_timedwait(&channel->changed, &channel->lock, &until);
    }
    pthread_mutex_unlock(&channel->lock);
}

void pd_channel_wait(pd_channel *channel, size_t most, const atomic_bool *halt) {
    wait_for(channel, most, false, halt);
}

void pd_channel_wait_for_reader(pd_channel *channel, const atomic_bool *halt) {
    wait_for(channel, 0, true, halt);
}

bool pd_channel_write(pd_channel *channel, const pd_bytes *bytes) {
    pthread_mutex_lock(&channel->lock);
    pd_bytes *queue = &channel->bytes;
    if (channel->taken > queue->count / 2) {
        queue->count -= channel->taken;
        memmove(queue->items, queue->items + channel->taken, queue->count);
        channel->taken = 0;
    }
    if (!channel->closed)
        pd_put(queue, bytes->items, bytes->count);
    bool fits = !queue->failed && !bytes->failed;
    announce_and_unlock(channel);
    return fits;
}

size_t pd_channel_read(pd_channel *channel, unsigned char *buffer, size_t size) {
    pthread_mutex_lock(&channel->lock);
    while (channel->taken == channel->bytes.count && !channel->closed) {
        channel->is_awaited = true;
        pthread_cond_broadcast(&channel->changed);
        pthread_cond_wait(&channel->changed, &channel->lock);
    }
    channel->is_awaited = false;
    size_t waiting = channel->bytes.count - channel->taken, count = waiting < size ? waiting : size;
    if (count)
        memcpy(buffer, channel->bytes.items + channel->taken, count);
    channel->taken += count;
    announce_and_unlock(channel);
    return count;
}

void pd_channel_close(pd_channel *channel) {
    pthread_mutex_lock(&channel->lock);
    channel->closed = true;
    announce_and_unlock(channel);
}
