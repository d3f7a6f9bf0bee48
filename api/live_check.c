/* The verifier on a thread of its own, behind a channel. */
#include "api/live_check.h"

#include "api/verify.h"
#include "core/base/channel.h"
#include "core/base/machine.h"
#include "core/base/thread.h"

/* Workers wait for room before they report. What other ranks report can only wait in the write. */
enum { ROOM = 1 << 20, MOST_WAITING = 1 << 24 };

typedef struct {
    pd_tap tap;
    pd_channel channel;
    pd_bytes statement;
    vf_request request;
    vf_verdict verdict; /* the thread's, until it has ended */
    pthread_t thread;
    bool started;
    atomic_bool abandoned, ended;
    _Atomic uint64_t checked;
    const char *_Atomic unit;
} live_check;

static long read_bytes(void *context, unsigned char *buffer, size_t size) {
    return (long)pd_channel_read(&((live_check *)context)->channel, buffer, size);
}

static bool is_the_problem(void *context, bool volume, const char *statement) {
    (void)volume;
    return pd_is_statement(&((live_check *)context)->statement, statement);
}

static bool note_progress(void *context, const char *unit, double done) {
    live_check *self = context;
    self->unit = unit;
    self->checked = (uint64_t)done;
    return self->abandoned;
}

static void *run_verifier(void *context) {
    live_check *self = context;
    self->verdict = vf_verify(&self->request);
    self->ended = true;
    pd_channel_close(&self->channel);
    return NULL;
}

static pd_status write_bytes(pd_tap *tap, const pd_bytes *bytes, pd_error *error) {
    live_check *self = (live_check *)tap;
    if (!self->started)
        PD_TRY(pd_start_quiet_thread(&self->thread, run_verifier, self, error));
    self->started = true;
    pd_channel_wait(&self->channel, MOST_WAITING, NULL);
    PD_ALLOCATED(pd_channel_write(&self->channel, bytes), error);
    return PD_OK;
}

static void wait_for_room(pd_tap *tap, const atomic_bool *halt) {
    pd_channel *channel = &((live_check *)tap)->channel;
    if (tap->takes_turns)
        pd_channel_wait_for_reader(channel, halt);
    else
        pd_channel_wait(channel, ROOM, halt);
}

static void clear(void *item) {
    live_check *self = item;
    self->abandoned = true;
    if (self->started) {
        pd_channel_close(&self->channel);
        pthread_join(self->thread, NULL);
    }
    vf_verdict_clear(&self->verdict);
    pd_array_clear(&self->statement);
    pd_channel_clear(&self->channel);
}

pd_status pd_prepare_live_check(pd_call *call, bool volume, pd_tap **tap) {
    live_check *self = PD_OWNED(call->arena, live_check, 1, clear);
    PD_ARENA_OK(call->arena, call->error);
    self->tap = (pd_tap){write_bytes, wait_for_room,
                         call->runner->threads == 1 && !call->runner->in_cluster};
    self->channel = PD_NEW_CHANNEL;
    self->request = (vf_request){self, read_bytes, is_the_problem, note_progress};
    pd_complete_request(call, &self->request);
    self->unit = "cells checked";
    *tap = &self->tap;
    return pd_state_problem(call, volume, &self->statement);
}

pd_status pd_finish_live_check(pd_call *call, pd_tap *tap, json_t *verdict) {
    live_check *self = (live_check *)tap;
    assert(self->started);
    pd_channel_close(&self->channel);
    for (long pause = 50000; !self->ended; pause += pause < 4000000 ? pause / 8 : 0) {
        PD_TRY(
            call->runner->check(call->runner, self->unit, (double)self->checked, 0, call->error));
        pd_pause(1e-9 * (double)pause);
    }
    return pd_report_verdict(call, &self->verdict, verdict);
}
