#include "backends/ledger.h"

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

static bool check_memory(pd_ledger *ledger, bool fits) {
    pd_error error;
    if (!fits)
        pd_ledger_fail(ledger, PD_NO_MEMORY(&error), &error);
    return fits;
}

int pd_ledger_seat(pd_ledger *ledger) {
    if (!check_memory(ledger, PD_PUSH(&ledger->holdings, (pd_words){0})))
        return -1;
    ledger->workers++;
    return (int)ledger->holdings.count - 1;
}

bool pd_ledger_closed(const pd_ledger *ledger) {
    return ledger->status != PD_OK || (!ledger->tally->jobs.count && !ledger->busy);
}

double pd_ledger_grant(pd_ledger *ledger, int seat, size_t appetite, double latency,
                       pd_words *jobs) {
    pd_words *queue = &ledger->tally->jobs, *held = ledger->holdings.items + seat;
    size_t width = (size_t)ledger->search->job_width;
    if (ledger->status != PD_OK || !queue->count)
        return 0;
    pd_grant grant =
        pd_plan_grant(queue->count / width, ledger->workers, ledger->busy, appetite, latency);
    size_t words = grant.jobs * width;
    const int32_t *top = queue->items + queue->count - words;
    if (!check_memory(ledger, PD_APPEND(jobs, top, words) && PD_APPEND(held, top, words)))
        return 0;
    queue->count -= words;
    ledger->busy++;
    return grant.seconds;
}

static void release(pd_ledger *ledger, pd_words *held) {
    ledger->busy -= held->count > 0;
    held->count = 0;
    wake_all(ledger);
}

void pd_ledger_settle(pd_ledger *ledger, int seat, const pd_outcome *outcome) {
    const pd_search *search = ledger->search;
    const pd_words *left = &outcome->tally.jobs;
    pd_error error;
    pd_status status = PD_RESERVE(&ledger->tally->jobs, left->count) ? PD_OK : PD_NO_MEMORY(&error);
    /* After a failed write, nothing more may be added behind the damage. */
    if (ledger->status != PD_OK && ledger->status != PD_INCOMPLETE)
        status = ledger->status;
    if (status == PD_OK && search->commit)
        status = search->commit(search->sink, outcome, &error);
    if (status != PD_OK) {
        pd_ledger_retire(ledger, seat, false, status, &error);
        return;
    }
    (void)PD_APPEND(&ledger->tally->jobs, left->items, left->count);
    pd_tally_add(ledger->tally, &outcome->tally);
    release(ledger, ledger->holdings.items + seat);
}

void pd_ledger_retire(pd_ledger *ledger, int seat, bool expendable, pd_status status,
                      const pd_error *error) {
    pd_words *held = ledger->holdings.items + seat;
    if (expendable && ledger->workers > 1 && ledger->status == PD_OK) {
        pd_tell(ledger->notes, "%s; the other workers take over its jobs", error->message);
        ledger->workers--;
    } else {
        pd_ledger_fail(ledger, status, error);
    }
    /* If they cannot be queued they stay with the seat, where a save still finds them. */
    if (check_memory(ledger, PD_APPEND(&ledger->tally->jobs, held->items, held->count)))
        release(ledger, held);
}

void pd_ledger_save(pd_ledger *ledger) {
    pd_words *queue = &ledger->tally->jobs;
    size_t queued = queue->count;
    bool fits = true;
    for (size_t seat = 0; fits && seat < ledger->holdings.count; seat++)
        fits = PD_APPEND(queue, ledger->holdings.items[seat].items,
                         ledger->holdings.items[seat].count);
    pd_error error;
    if (check_memory(ledger, fits))
        pd_ledger_fail(ledger, ledger->search->save(ledger->search->sink, ledger->tally, &error),
                       &error);
    queue->count = queued;
}
