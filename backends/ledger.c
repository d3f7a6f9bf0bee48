#include "backends/ledger.h"

pd_ledger pd_ledger_new(const pd_search *search, pd_tally *tally, const pd_listener *notes) {
    return (pd_ledger){.search = search,
                       .tally = tally,
                       .notes = notes,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .work = PTHREAD_COND_INITIALIZER,
                       .events = PTHREAD_COND_INITIALIZER};
}

void pd_ledger_clear(pd_ledger *ledger) {
    for (size_t seat = 0; seat < ledger->holdings.count; seat++)
        pd_array_clear(ledger->holdings.items + seat);
    pd_array_clear(&ledger->holdings);
}

void pd_ledger_wait(pd_ledger *ledger, double seconds) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += (long)(seconds * 1e9);
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_cond_timedwait(&ledger->events, &ledger->lock, &until);
}

static void wake_all(pd_ledger *ledger) {
    pthread_cond_broadcast(&ledger->work);
    if (pd_ledger_closed(ledger))
        pthread_cond_signal(&ledger->events);
}

void pd_ledger_fail(pd_ledger *ledger, pd_status status, const pd_error *error) {
    if (status == PD_OK ||
        (ledger->status != PD_OK && (ledger->status != PD_INCOMPLETE || status == PD_INCOMPLETE)))
        return;
    ledger->status = status;
    ledger->error = *error;
    wake_all(ledger);
}

bool pd_ledger_check_memory(pd_ledger *ledger, bool fits) {
    pd_error error;
    if (!fits)
        pd_ledger_fail(ledger, PD_NO_MEMORY(&error), &error);
    return fits;
}

int pd_ledger_seat(pd_ledger *ledger) {
    if (!pd_ledger_check_memory(ledger, PD_PUSH(&ledger->holdings, (pd_words){0})))
        return -1;
    ledger->workers++;
    return (int)ledger->holdings.count - 1;
}

size_t pd_ledger_queued(const pd_ledger *ledger) {
    return ledger->tally->jobs.count / (size_t)ledger->search->job_width;
}

bool pd_ledger_closed(const pd_ledger *ledger) {
    return ledger->status != PD_OK ||
           (!ledger->uplink && !ledger->tally->jobs.count && !ledger->busy);
}

bool pd_ledger_hand_out(pd_ledger *ledger, int seat, size_t count, pd_words *jobs) {
    pd_words *queue = &ledger->tally->jobs, *held = ledger->holdings.items + seat;
    size_t words = count * (size_t)ledger->search->job_width;
    if (!count)
        return true;
    const int32_t *top = queue->items + queue->count - words;
    if (!pd_ledger_check_memory(ledger, PD_APPEND(jobs, top, words) && PD_APPEND(held, top, words)))
        return false;
    queue->count -= words;
    ledger->busy += held->count == words;
    return true;
}

double pd_ledger_grant(pd_ledger *ledger, int seat, size_t appetite, pd_words *jobs) {
    const pd_uplink *uplink = ledger->uplink;
    size_t queued = pd_ledger_queued(ledger);
    if (ledger->status != PD_OK || !queued ||
        (uplink && uplink->unreported.count >= PD_MOST_UNREPORTED))
        return 0;
    pd_grant grant =
        pd_plan_grant(queued, ledger->workers, appetite, uplink ? &uplink->terms : NULL);
    return pd_ledger_hand_out(ledger, seat, grant.jobs, jobs) ? grant.seconds : 0;
}

/* The seat must have room for the jobs. */
static void replace_held(pd_ledger *ledger, pd_words *held, const int32_t *jobs, size_t words) {
    ledger->busy -= held->count > 0;
    held->count = 0;
    (void)PD_APPEND(held, jobs, words);
    ledger->busy += held->count > 0;
    wake_all(ledger);
}

static pd_status commit(pd_ledger *ledger, const pd_outcome *outcome, pd_error *error) {
    const pd_search *search = ledger->search;
    if (!search->commit)
        return PD_OK;
    if (!ledger->uplink)
        return search->commit(search->sink, outcome, error);
    pd_put(&ledger->uplink->unreported, outcome->bytes.items, outcome->bytes.count);
    PD_ALLOCATED(!ledger->uplink->unreported.failed, error);
    return PD_OK;
}

void pd_ledger_settle(pd_ledger *ledger, int seat, const pd_outcome *outcome, size_t kept) {
    const pd_words *left = &outcome->tally.jobs;
    pd_words *queue = &ledger->tally->jobs, *held = ledger->holdings.items + seat;
    size_t returned = left->count - kept;
    pd_error error;
    pd_status status =
        PD_RESERVE(queue, returned) && PD_RESERVE(held, kept) ? PD_OK : PD_NO_MEMORY(&error);
    /* After a failed write, nothing more may be added behind the damage. */
    if (ledger->status != PD_OK && ledger->status != PD_INCOMPLETE)
        status = ledger->status;
    if (status == PD_OK)
        status = commit(ledger, outcome, &error);
    if (status != PD_OK) {
        pd_ledger_retire(ledger, seat, false, status, &error);
        return;
    }
    (void)PD_APPEND(queue, left->items, returned);
    pd_tally_add(ledger->tally, &outcome->tally);
    replace_held(ledger, held, kept ? left->items + returned : NULL, kept);
}

void pd_ledger_retire(pd_ledger *ledger, int seat, bool expendable, pd_status status,
                      const pd_error *error) {
    pd_words *held = ledger->holdings.items + seat;
    if (expendable && ledger->workers > 1 && ledger->status == PD_OK) {
        pd_tell(ledger->notes, "%s; the other workers take over its jobs", error->message);
        ledger->workers--;
    } else {
        if (ledger->uplink && ledger->status == PD_OK)
            ledger->uplink->expendable = expendable;
        pd_ledger_fail(ledger, status, error);
    }
    /* If they cannot be queued they stay with the seat, where a save still finds them. */
    if (pd_ledger_check_memory(ledger, PD_APPEND(&ledger->tally->jobs, held->items, held->count)))
        replace_held(ledger, held, NULL, 0);
}

bool pd_ledger_list_held(pd_ledger *ledger, pd_words *jobs) {
    bool fits = true;
    for (size_t seat = 0; fits && seat < ledger->holdings.count; seat++)
        fits =
            PD_APPEND(jobs, ledger->holdings.items[seat].items, ledger->holdings.items[seat].count);
    return pd_ledger_check_memory(ledger, fits);
}

void pd_ledger_save(pd_ledger *ledger) {
    pd_words *queue = &ledger->tally->jobs;
    size_t queued = queue->count;
    pd_error error;
    if (pd_ledger_list_held(ledger, queue))
        pd_ledger_fail(ledger, ledger->search->save(ledger->search->sink, ledger->tally, &error),
                       &error);
    queue->count = queued;
}
