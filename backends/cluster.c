#include "backends/cluster.h"

#include "core/base/machine.h"

enum { LEAVING_CHANNEL = 0 };
static const double EXCHANGE_SECONDS = 3e-4;

struct pd_remote {
    int rank, channel, seat;
    size_t appetite;
};

/* Followed by the jobs, the bytes, and the sum in decimal or the error's message. All ranks run the
 * same build, so the layout is theirs alike. */
typedef struct {
    uint64_t status, expendable, appetite, cells, steps, host_cells, job_words, byte_count;
} report;

static bool unpack(const char *data, size_t size, report *head, pd_outcome *outcome,
                   pd_error *failure) {
    if (size <= sizeof *head || data[size - 1])
        return false;
    memcpy(head, data, sizeof *head);
    if (head->job_words > size / 4 || head->byte_count > size ||
        sizeof *head + 4 * head->job_words + head->byte_count >= size)
        return false;
    const char *jobs = data + sizeof *head, *bytes = jobs + 4 * head->job_words,
               *text = bytes + head->byte_count;
    pd_outcome_reset(outcome);
    outcome->tally.cells = head->cells;
    outcome->tally.steps = head->steps;
    outcome->tally.host_cells = head->host_cells;
    pd_put(&outcome->bytes, bytes, head->byte_count);
    if (head->status != PD_OK)
        pd_describe(failure, "%s", text);
    return (head->status != PD_OK || fmpz_set_str(&outcome->tally.sum, text, 10) == 0) &&
           PD_APPEND(&outcome->tally.jobs, jobs, head->job_words) && !outcome->bytes.failed;
}

/* Keeps the remotes sorted, so that thousands can be found quickly. */
static struct pd_remote *find_remote(pd_coordinator *self, int rank, int channel) {
    size_t low = 0, high = self->remotes.count;
    while (low < high) {
        struct pd_remote *middle = self->remotes.items + (low + high) / 2;
        if (middle->rank == rank && middle->channel == channel)
            return middle;
        if (middle->rank < rank || (middle->rank == rank && middle->channel < channel))
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    }
    int seat = PD_RESERVE(&self->remotes, 1) ? pd_ledger_seat(self->ledger) : -1;
    if (seat < 0)
        return NULL;
    struct pd_remote *remote = self->remotes.items + low;
    memmove(remote + 1, remote, (self->remotes.count++ - low) * sizeof *remote);
    *remote = (struct pd_remote){rank, channel, seat, 0};
    return remote;
}

static bool accept_report(pd_coordinator *self, int rank, int channel, const char *data,
                          size_t size) {
    report head;
    pd_error failure;
    struct pd_remote *remote = find_remote(self, rank, channel);
    if (!remote || !unpack(data, size, &head, &self->outcome, &failure))
        return false;
    remote->appetite = head.appetite;
    if (head.status != PD_OK) {
        pd_describe(&failure, "rank %d: %s", rank, failure.message);
        pd_ledger_retire(self->ledger, remote->seat, head.expendable, (pd_status)head.status,
                         &failure);
        return true;
    }
    if (self->ledger->holdings.items[remote->seat].count)
        pd_ledger_settle(self->ledger, remote->seat, &self->outcome);
    int32_t address[] = {rank, channel};
    return PD_APPEND(&self->waiting, address, 2);
}

static bool answer_waiting(pd_coordinator *self) {
    pd_words *jobs = &self->outcome.tally.jobs;
    for (; self->waiting.count; self->waiting.count -= 2) {
        const int32_t *address = self->waiting.items + self->waiting.count - 2;
        const struct pd_remote *remote = find_remote(self, address[0], address[1]);
        jobs->count = self->reply.count = 0;
        double seconds =
            pd_ledger_grant(self->ledger, remote->seat, remote->appetite, EXCHANGE_SECONDS, jobs);
        if (seconds == 0 && !pd_ledger_closed(self->ledger))
            return true;
        pd_put(&self->reply, &seconds, sizeof seconds);
        pd_put(&self->reply, jobs->items, seconds > 0 ? jobs->count * sizeof(int32_t) : 0);
        if (self->reply.failed ||
            !self->cluster->send(self->cluster->context, remote->rank, remote->channel,
                                 self->reply.items, self->reply.count))
            return false;
    }
    return true;
}

bool pd_coordinate(pd_coordinator *coordinator) {
    const pd_cluster *cluster = coordinator->cluster;
    int rank = -1, channel = -1;
    void *data = NULL;
    size_t size;
    bool sound = cluster->receive(cluster->context, &rank, &channel, &data, &size),
         any = data != NULL;
    if (any && channel == LEAVING_CHANNEL)
        coordinator->ranks_gone++;
    else if (any)
        sound = accept_report(coordinator, rank, channel, data, size);
    free(data);
    if (!sound || !answer_waiting(coordinator)) {
        pd_error error;
        coordinator->broken = true;
        pd_ledger_fail(coordinator->ledger,
                       PD_FAIL(&error, PD_FAILED, "a message between the ranks was lost"), &error);
    }
    return any;
}

bool pd_coordinator_finished(const pd_coordinator *coordinator) {
    return !coordinator->cluster || coordinator->broken ||
           coordinator->ranks_gone == coordinator->cluster->size - 1;
}

void pd_coordinator_clear(pd_coordinator *coordinator) {
    pd_array_clear(&coordinator->remotes);
    pd_array_clear(&coordinator->waiting);
    pd_outcome_clear(&coordinator->outcome);
    pd_array_clear(&coordinator->reply);
}

static bool send_report(const pd_cluster *cluster, pd_caller caller, pd_status status,
                        const pd_error *failure, const pd_outcome *outcome) {
    const pd_tally *tally = &outcome->tally;
    bool good = status == PD_OK;
    report head = {status,
                   caller.expendable,
                   caller.appetite,
                   tally->cells,
                   tally->steps,
                   tally->host_cells,
                   good ? tally->jobs.count : 0,
                   good ? outcome->bytes.count : 0};
    pd_bytes message = {0};
    pd_put(&message, &head, sizeof head);
    pd_put(&message, tally->jobs.items, head.job_words * sizeof(int32_t));
    pd_put(&message, outcome->bytes.items, head.byte_count);
    if (good)
        pd_print_integer(&message, "", &tally->sum);
    else
        pd_print(&message, "%s", failure->message);
    bool sent = !message.failed && cluster->send(cluster->context, 0, caller.channel, message.items,
                                                 message.count + 1);
    pd_array_clear(&message);
    return sent;
}

double pd_trade(const pd_cluster *cluster, pd_caller caller, pd_status status,
                const pd_error *failure, pd_outcome *outcome) {
    pd_error error;
    bool sent = send_report(cluster, caller, status, failure, outcome);
    char *reply = NULL;
    size_t size = 0;
    for (int polls = 0; sent && status == PD_OK && !reply; polls++) {
        int rank = 0;
        pd_pause(polls < 100 ? 2e-5 : 1e-3);
        sent = cluster->receive(cluster->context, &rank, &caller.channel, (void **)&reply, &size);
    }
    double seconds = 0;
    pd_outcome_reset(outcome);
    if (reply && size >= sizeof seconds) {
        memcpy(&seconds, reply, sizeof seconds);
        sent = PD_APPEND(&outcome->tally.jobs, reply + sizeof seconds,
                         (size - sizeof seconds) / sizeof(int32_t));
    }
    free(reply);
    if (sent)
        return seconds;
    (void)send_report(cluster, caller, PD_NO_MEMORY(&error), &error, outcome);
    return 0;
}

bool pd_take_leave(const pd_cluster *cluster) {
    return cluster->send(cluster->context, 0, LEAVING_CHANNEL, "", 1);
}
