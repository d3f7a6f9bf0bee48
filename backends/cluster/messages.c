/* Packs and unpacks reports and answers. */
#include "backends/cluster/messages.h"

#include <math.h>

/* Followed by the jobs, the bytes, the sum in decimal and the text; the last two end in zeros. */
typedef struct {
    uint64_t status, expendable, hungry, last, workers, kept, fingerprint;
    uint64_t cells, steps, host_cells, job_words, byte_count;
} report_head;

/* Followed by the jobs. */
typedef struct {
    uint64_t jobs, wanted;
    double seconds;
} answer_head;

void pd_pack_report(pd_bytes *message, const pd_report *report, const pd_tally *tally,
                    const pd_bytes *bytes, const char *text) {
    report_head head = {report->status,  report->expendable, report->hungry,      report->last,
                        report->workers, report->kept,       report->fingerprint, tally->cells,
                        tally->steps,    tally->host_cells,  tally->jobs.count,   bytes->count};
    message->count = 0;
    pd_put(message, &head, sizeof head);
    pd_put(message, tally->jobs.items, tally->jobs.count * sizeof(int32_t));
    pd_put(message, bytes->items, bytes->count);
    pd_print_sum(message, &tally->sum);
    pd_put(message, "", 1);
    pd_put(message, text, strlen(text) + 1);
}

bool pd_unpack_report(const char *data, size_t size, pd_report *report, pd_outcome *outcome,
                      const char **text) {
    report_head head;
    if (size <= sizeof head || data[size - 1])
        return false;
    memcpy(&head, data, sizeof head);
    if (head.job_words > size / sizeof(int32_t) || head.byte_count > size ||
        head.kept > head.job_words ||
        sizeof head + head.job_words * sizeof(int32_t) + head.byte_count >= size)
        return false;

    const char *jobs = data + sizeof head;
    const char *bytes = jobs + head.job_words * sizeof(int32_t);
    const char *sum = bytes + head.byte_count;
    *text = sum + strlen(sum) + 1;
    *report = (pd_report){(pd_status)head.status, head.expendable, head.hungry,     head.last,
                          head.workers,           head.kept,       head.fingerprint};
    pd_outcome_reset(outcome);
    outcome->tally.cells = head.cells;
    outcome->tally.steps = head.steps;
    outcome->tally.host_cells = head.host_cells;
    pd_put(&outcome->bytes, bytes, head.byte_count);
    return *text < data + size && pd_parse_sum(sum, &outcome->tally.sum) &&
           PD_APPEND(&outcome->tally.jobs, jobs, head.job_words) && !outcome->bytes.failed;
}

void pd_pack_answer(pd_bytes *message, const pd_supply *supply, const pd_words *jobs) {
    answer_head head = {supply->jobs, supply->wanted, supply->seconds};
    message->count = 0;
    pd_put(message, &head, sizeof head);
    pd_put(message, jobs->items, jobs->count * sizeof(int32_t));
}

bool pd_unpack_answer(const char *data, size_t size, pd_supply *supply, pd_words *jobs) {
    answer_head head;
    if (size < sizeof head)
        return false;
    memcpy(&head, data, sizeof head);
    *supply = (pd_supply){head.jobs, head.seconds, head.wanted};
    return PD_APPEND(jobs, data + sizeof head, (size - sizeof head) / sizeof(int32_t));
}

double pd_polling_rest(double silence) {
    return fmin(2e-5 + silence / 4, 2e-3); /* each wake-up takes a core from a worker */
}
