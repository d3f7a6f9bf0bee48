/* Runs a command on every entry of some lists. Each thread takes a batch of entries in its turn,
 * computes them alone, and leaves their lines to be given out in the order of the input. */
#include "api/call.h"
#include "api/each_entry.h"
#include "core/base/machine.h"

#include <pthread.h>

enum {
    MOST_BATCH = 512,
    MOST_BATCH_BYTES = 1 << 18,
    MOST_WAITING_BYTES = 1 << 24,
    MOST_NOTES = 10,
    JOBS_PER_THREAD = 8 /* since a thread may be granted several */
};

typedef struct {
    uint64_t first, count;
    pd_entry_lines lines;
} finished_batch;

typedef struct {
    pd_entry_plan plan;
    const char *const *paths;
    size_t path_count;

    pthread_mutex_t input_lock;
    pd_arena list_arena;
    pd_list *list;
    size_t paths_opened;
    uint64_t next_read;
    pd_reading reading; /* its notes go through the output */

    pthread_mutex_t output_lock;
    pd_listener lines;
    PD_ARRAY(finished_batch) waiting;
    atomic_size_t waiting_bytes;
    uint64_t next_written, notes, failures;
    pd_status worst;
} list_run;

typedef struct {
    pd_worker worker;
    list_run *run;
    pd_numbered_entry entries[MOST_BATCH];
} list_worker;

/* Needs the output's lock. */
static void pass_note(list_run *run, const char *line) {
    if (run->notes++ < MOST_NOTES)
        pd_tell(&run->plan.options->reading.notes, "%s", line);
}

static void note_on_list(void *context, const char *line) {
    list_run *run = context;
    pthread_mutex_lock(&run->output_lock);
    pass_note(run, line);
    pthread_mutex_unlock(&run->output_lock);
}

/* A list that cannot be read on ends in one more entry, which holds the failure. Sets *found to
 * false after the last list. Needs the input's lock. */
static pd_status take_entry(list_run *run, const atomic_bool *halt, pd_numbered_entry *taken,
                            bool *found, pd_error *error) {
    pd_status status = PD_OK;
    for (*found = false; !*found && (run->list || run->paths_opened < run->path_count);) {
        bool is_new = !run->list;
        taken->path = run->paths[run->paths_opened - !is_new];
        run->paths_opened += is_new;
        taken->entry.line = 0;
        taken->entry.name.count = 0;
        *found = !run->plan.command->compute; /* certificates are whole files */
        if (*found)
            break;

        if (is_new)
            status = pd_open_list(&run->list_arena, taken->path, &run->reading,
                                  run->plan.command->purpose, &run->list, error);
        if (status == PD_OK)
            status = pd_next_entry(run->list, halt, &taken->entry, error);
        if (status == PD_OK && is_new && !taken->entry.line)
            status = PD_FAIL(error, PD_BAD_INPUT, "%s: the list is empty", pd_list_name(run->list));
        *found = status != PD_OK || taken->entry.line;
        if (status != PD_OK || !*found) {
            run->list = NULL;
            pd_arena_clear(&run->list_arena);
        }
    }
    if (status == PD_INCOMPLETE) {
        run->paths_opened = run->path_count;
        return status;
    }
    taken->number = run->next_read;
    run->next_read += *found;
    taken->status = status;
    if (status != PD_OK) {
        taken->entry.text.count = 0;
        pd_print(&taken->entry.text, "%s", error->message);
    }
    return PD_OK;
}

/* `steps` counts the entries that `--skip` passes too. */
static pd_status take_batch(list_worker *self, uint64_t budget, pd_outcome *outcome, size_t *count,
                            bool *found, pd_error *error) {
    list_run *run = self->run;
    for (size_t bytes = 0;
         *count < MOST_BATCH && bytes < MOST_BATCH_BYTES && pd_has_budget(outcome, budget);
         outcome->tally.steps++) {
        pd_numbered_entry *next = self->entries + *count;
        if (*count && run->list && pd_list_may_wait(run->list))
            break;
        if (next->entry.text.capacity > MOST_BATCH_BYTES)
            pd_list_entry_clear(&next->entry);
        PD_TRY(take_entry(run, outcome->halt, next, found, error));
        if (!*found)
            break;
        if (next->number >= run->plan.options->skip) {
            bytes += next->entry.text.count;
            ++*count;
        }
    }
    return PD_OK;
}

static void write_batch(list_run *run, finished_batch *batch) {
    const pd_entry_lines *lines = &batch->lines;
    for (size_t at = 0; at < lines->notes.count; at += strlen(lines->notes.items + at) + 1)
        pass_note(run, lines->notes.items + at);
    for (size_t at = 0; at < lines->text.count; at += strlen(lines->text.items + at) + 1)
        run->lines.callback(run->lines.context, lines->text.items + at);
    run->next_written += batch->count;
    run->failures += lines->failures;
    run->worst = FLINT_MAX(run->worst, lines->worst);
    run->waiting_bytes -= lines->text.count;
    pd_entry_lines_clear(&batch->lines);
}

/* A batch that was stopped leaves a gap, behind which nothing is written. */
static bool hand_in(list_run *run, finished_batch batch) {
    pthread_mutex_lock(&run->output_lock);
    bool fits = PD_PUSH(&run->waiting, batch);
    run->waiting_bytes += batch.lines.text.count;
    for (size_t k = 0; k < run->waiting.count;) {
        finished_batch *next = run->waiting.items + k++;
        if (next->first != run->next_written)
            continue;
        write_batch(run, next);
        *next = run->waiting.items[--run->waiting.count];
        k = 0;
    }
    pthread_mutex_unlock(&run->output_lock);
    return fits;
}

/* A job is only the right to take the next batch. */
static pd_status work(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    list_worker *self = (list_worker *)worker;
    list_run *run = self->run;
    while (run->waiting_bytes > MOST_WAITING_BYTES && pd_has_budget(outcome, budget))
        pd_pause(1e-3); /* for one slow entry */

    size_t count = 0;
    bool has_more = true;
    pthread_mutex_lock(&run->input_lock);
    pd_status status = take_batch(self, budget, outcome, &count, &has_more, error);
    pthread_mutex_unlock(&run->input_lock);

    finished_batch batch = {self->entries->number};
    while (batch.count < count &&
           pd_compute_entry(&run->plan, self->entries + batch.count, outcome->halt, &batch.lines))
        batch.count++;
    bool fits = !batch.lines.text.failed && !batch.lines.notes.failed;
    if (!fits || !batch.count || !(fits = hand_in(run, batch)))
        pd_entry_lines_clear(&batch.lines);
    PD_ALLOCATED(fits, error);
    if (!has_more && batch.count == count)
        outcome->tally.jobs.count = 0;
    return status;
}

static void clear_worker(void *worker) {
    for (size_t k = 0; k < MOST_BATCH; k++)
        pd_list_entry_clear(&((list_worker *)worker)->entries[k].entry);
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    (void)index;
    list_worker *self = PD_OWNED(arena, list_worker, 1, clear_worker);
    PD_ARENA_OK(arena, error);
    self->worker.run = work;
    self->run = context;
    *worker = &self->worker;
    return PD_OK;
}

static void clear_run(void *object) {
    list_run *run = object;
    for (size_t k = 0; k < run->waiting.count; k++)
        pd_entry_lines_clear(&run->waiting.items[k].lines);
    pd_array_clear(&run->waiting);
    pd_arena_clear(&run->list_arena);
}

static pd_status conclude(const list_run *run, pd_status status, pd_error *error) {
    const pd_listener *notes = &run->plan.options->reading.notes;
    unsigned long long next = run->next_written, skip = run->plan.options->skip;
    if (run->notes > MOST_NOTES)
        pd_tell(notes, "%llu more notes are not shown; with `--json`, each entry has its own",
                (unsigned long long)(run->notes - MOST_NOTES));
    if (status != PD_OK) {
        pd_tell(notes, "entry %llu comes next; `--skip %llu` goes on from there", next, next);
        return status;
    }
    if (run->next_read == 1 && run->worst == PD_OK)
        pd_tell(notes, "all of the input was taken as one entry; blank lines would part it");
    if (skip > run->next_read)
        return PD_FAIL(error, PD_BAD_INPUT, "`--skip %llu` is past the last entry, which is %llu",
                       skip, (unsigned long long)run->next_read - 1);
    if (run->worst == PD_OK)
        return PD_OK;
    return PD_FAIL(error, run->worst, "%llu of %llu entries have an error",
                   (unsigned long long)run->failures, next - skip);
}

static pd_status run_lists(pd_arena *arena, list_run *run, pd_error *error) {
    pd_call call;
    PD_TRY(pd_begin_call(&call, arena, run->plan.options, error));
    PD_TRY(pd_plan_entries(&call, &run->plan));
    run->reading = run->plan.options->reading;
    run->reading.notes = (pd_listener){note_on_list, run};
    run->next_written = run->plan.options->skip;

    pd_tally *tally = PD_OWNED(arena, pd_tally, 1, pd_tally_clear);
    PD_ARENA_OK(arena, error);
    for (int k = 0; k < JOBS_PER_THREAD * call.runner->threads; k++)
        PD_ALLOCATED(PD_PUSH(&tally->jobs, 0), error);
    pd_search search = {
        .unit = "entries", .job_width = 1, .context = run, .create_worker = create_worker};
    return conclude(run, call.runner->run(call.runner, &search, tally, error), error);
}

pd_status pd_each(const char *command, const char *const *paths, size_t count, bool as_json,
                  const pd_options *options, pd_line_callback callback, void *context,
                  pd_error *error) {
    const pd_command *row = pd_command_named(command);
    if (!row || !row->columns)
        return PD_FAIL(error, PD_BAD_INPUT, "`%s` is no command that takes a list", command);
    if (!count || !callback)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--each` needs a list: files, or - for standard input");

    list_run run = {.plan = {row, pd_options_or_defaults(options), as_json, count > 1},
                    .paths = paths,
                    .path_count = count,
                    .input_lock = PTHREAD_MUTEX_INITIALIZER,
                    .output_lock = PTHREAD_MUTEX_INITIALIZER,
                    .lines = {callback, context}};
    pd_arena arena = {0};
    pd_error unwanted;
    pd_status status = run_lists(&arena, &run, error ? error : &unwanted);
    clear_run(&run);
    pd_arena_clear(&arena);
    return status;
}
