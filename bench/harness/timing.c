/* The method: a warm-up, then repeats, each with its answer checked before its time counts. */
#include "bench/harness/harness.h"
#include "bench/harness/process.h"
#include "core/base/output.h"

#include <ctype.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_REPEATS = 7, LONGEST_ARGUMENTS = 1024, LONGEST_COMMAND = 2048 };
enum { PEER_LIMIT = 120, QUICK_PEER_LIMIT = 10 };

void bench_fail(bench *self, pd_status status, const char *format, ...) {
    if (self->status != PD_OK)
        return;
    self->status = status;
    FORMAT_INTO(self->error->message, format);
}

static const json_t *answer_at(const bench *self, const char *key) {
    const json_t *object = self->answer;
    for (const char *dot; (dot = strchr(key, '.')); key = dot + 1) {
        char name[64];
        (void)snprintf(name, sizeof name, "%.*s", (int)(dot - key), key);
        object = json_object_get(object, name);
    }
    return json_object_get(object, key);
}

const char *answer_text(const bench *self, const char *key, char room[static 128]) {
    const json_t *value = answer_at(self, key);
    if (json_is_number(value))
        (void)snprintf(room, 128, "%.15g", json_number_value(value));
    else
        (void)snprintf(room, 128, "%s",
                       json_is_string(value) ? json_string_value(value)
                       : json_is_true(value) ? "true"
                                             : "none");
    return room;
}

double answer_number(const bench *self, const char *key) {
    char room[128];
    return answer_at(self, key) ? strtod(answer_text(self, key, room), NULL) : NAN;
}

bool is_installed(const char *program) {
    const char *path = getenv("PATH");
    for (; path && *path; path += *path == ':') {
        char name[4096];
        size_t length = strcspn(path, ":");
        (void)snprintf(name, sizeof name, "%.*s/%s", (int)length, path, program);
        if (access(name, X_OK) == 0)
            return true;
        path += length;
    }
    return false;
}

double file_size(const char *name) {
    struct stat facts;
    return stat(name, &facts) == 0 ? (double)facts.st_size : NAN;
}

void check_answer(bench *self, const char *command, const char *expected) {
    char key[64];
    char value[128];
    char room[128];
    for (int used = 0; sscanf(expected, " %63[^=]=%127s%n", key, value, &used) == 2;
         expected += used)
        if (strcmp(answer_text(self, key, room), value) != 0)
            bench_fail(self, PD_REJECTED, "wrong value: `%s` gave %s %s, and it is %s", command,
                       key, room, value);
}

static bool holds_word(const char *text, const char *word) {
    for (const char *at = text; word && (at = strstr(at, word)); at++)
        if ((at == text || !isdigit((unsigned char)at[-1])) &&
            !isdigit((unsigned char)at[strlen(word)]))
            return true;
    return false;
}

/* Returns whether the run gave a time. */
static bool run_once(bench *self, const char *command, const char *expected, bool peer,
                     process_end *end) {
    if (self->status != PD_OK)
        return false;
    if (!run_shell(command, !peer ? 0 : self->quick ? QUICK_PEER_LIMIT : PEER_LIMIT, end)) {
        bench_fail(self, PD_FAILED, "cannot start `%s`", command);
        return false;
    }

    pd_bytes text = {0};
    bool failed = end->exit_code != 0 && !end->cut_off,
         excused = !expected && end->exit_code == PD_FAILED;
    (void)pd_file_read(failed ? "errors" : "output", SIZE_MAX, &text, NULL, NULL);
    if (!peer) {
        json_decref(self->answer);
        self->answer = json_loads(pd_bytes_text(&text), 0, NULL);
    }

    if (failed && !excused)
        bench_fail(self,
                   !peer && (end->exit_code == PD_REJECTED || end->exit_code == PD_INCOMPLETE)
                       ? PD_REJECTED
                       : PD_FAILED,
                   "`%s` failed: %.500s", command, pd_bytes_text(&text));
    else if (peer && !end->cut_off && !holds_word(pd_bytes_text(&text), expected))
        bench_fail(self, PD_REJECTED, "the answers differ: `%s` did not print %s", command,
                   expected);
    else if (!peer && expected)
        check_answer(self, command, expected);
    pd_array_clear(&text);
    return self->status == PD_OK && !failed;
}

typedef struct {
    double seconds[MOST_REPEATS], compute[MOST_REPEATS];
    timing summary;
} samples;

static void add_sample(const bench *self, samples *taken, const process_end *end, bool peer) {
    double setup = answer_number(self, "setup_seconds");
    timing *summary = &taken->summary;
    taken->seconds[summary->repeats] = end->seconds;
    taken->compute[summary->repeats++] =
        peer ? NAN : answer_number(self, "seconds") - (isnan(setup) ? 0 : setup);
    summary->megabytes = fmax(summary->megabytes, end->megabytes);
    summary->cut_off = end->cut_off;
}

static timing summarize(samples *taken) {
    timing result = taken->summary;
    result.median = pd_median(taken->seconds, result.repeats);
    result.compute = pd_median(taken->compute, result.repeats);
    result.low = taken->seconds[0];
    result.high = taken->seconds[result.repeats - 1];
    return result;
}

static bool is_own_warm_up(const bench *self, double seconds) {
    return seconds >= (self->quick ? 0.1 : 1);
}

/* A long run is repeated less. */
static int repeats_for(const bench *self, double seconds) {
    if (self->quick)
        return seconds < 0.02 ? 2 : 1;
    if (seconds < 0.2)
        return MOST_REPEATS;
    return seconds < 10 ? 3 : 1;
}

static timing time_runs(bench *self, const char *command, const char *expected, bool peer) {
    samples taken = {0};
    for (int run = 0, repeats = 1; taken.summary.repeats < repeats; run++) {
        process_end end;
        if (!run_once(self, command, expected, peer, &end))
            return NOT_MEASURED;
        if (run == 0)
            repeats = repeats_for(self, end.seconds);
        if (run > 0 || is_own_warm_up(self, end.seconds))
            add_sample(self, &taken, &end, peer);
    }
    return summarize(&taken);
}

speedup compare_commands(bench *self, const char *expected, const char *slow, const char *fast) {
    samples taken[3] = {0};
    for (int run = 0, pairs = 1; taken->summary.repeats < pairs; run++) {
        process_end ends[2];
        bool counts = run > 0;
        for (int k = 0; k < 2; k++) {
            if (!run_once(self, k ? fast : slow, expected, false, ends + k))
                return NO_SPEEDUP;
            counts |= is_own_warm_up(self, ends->seconds);
            if (counts)
                add_sample(self, taken + k, ends + k, false);
        }
        if (run == 0 && !self->quick)
            pairs = ends->seconds < 10 ? MOST_REPEATS : 3;
        if (counts)
            taken[2].seconds[taken[2].summary.repeats++] = ends[0].seconds / ends[1].seconds;
    }
    return (speedup){summarize(taken), summarize(taken + 1), summarize(taken + 2)};
}

static void spell_polydeg(const bench *self, int threads, const char *arguments,
                          char command[static LONGEST_COMMAND]) {
    int name = (int)strcspn(arguments, " "); /* the benchmark's own flags come later, and so win */
    (void)snprintf(command, LONGEST_COMMAND,
                   "exec \"$POLYDEG\" %.*s --json --threads %d --seed %s%s", name, arguments,
                   threads, self->settings->seed ? self->settings->seed : "1", arguments + name);
}

speedup compare_threads(bench *self, const char *expected, int threads, const char *arguments,
                        ...) {
    char line[LONGEST_ARGUMENTS];
    char slow[LONGEST_COMMAND];
    char fast[LONGEST_COMMAND];
    FORMAT_INTO(line, arguments);
    spell_polydeg(self, 1, line, slow);
    if (threads < 2 || threads > self->threads)
        return (speedup){time_runs(self, slow, expected, false), NOT_MEASURED, NOT_MEASURED};
    spell_polydeg(self, threads, line, fast);
    return compare_commands(self, expected, slow, fast);
}

timing time_command(bench *self, const char *expected, const char *command, ...) {
    char line[LONGEST_COMMAND];
    FORMAT_INTO(line, command);
    return time_runs(self, line, expected, false);
}

timing time_polydeg(bench *self, const char *expected, const char *arguments, ...) {
    char line[LONGEST_ARGUMENTS];
    char command[LONGEST_COMMAND];
    FORMAT_INTO(line, arguments);
    spell_polydeg(self, self->threads, line, command);
    return time_runs(self, command, expected, false);
}

timing time_peer(bench *self, const char *program, const char *expected, const char *command, ...) {
    char line[LONGEST_COMMAND];
    FORMAT_INTO(line, command);
    return is_installed(program) ? time_runs(self, line, expected, true) : NOT_MEASURED;
}

void prepare(bench *self, const char *command, ...) {
    char line[LONGEST_COMMAND];
    FORMAT_INTO(line, command);
    process_end end;
    (void)run_once(self, line, "", false, &end);
}

void prepare_file(bench *self, const char *name, pd_bytes *content) {
    if (self->status == PD_OK)
        self->status = pd_file_replace(NULL, name, content, self->error);
    pd_array_clear(content);
}
