#include "core/store/journal.h"

#include "core/base/machine.h"
#include "core/store/cell_codec.h"
#include "core/store/certificate.h"

#include <inttypes.h>
#include <unistd.h>

bool pd_names_compact_file(const char *path) {
    return path && strlen(path) >= 4 && strcmp(path + strlen(path) - 4, ".zst") == 0;
}

static bool is_compact(const pd_journal *journal, int file) {
    return file == PD_CERTIFICATE_FILE && pd_names_compact_file(journal->paths[file]);
}

/* The bytes are a piece for each file, each after its length. */
static pd_status encode(void *sink, pd_outcome *outcome, pd_error *error) {
    const pd_journal *journal = sink;
    pd_bytes *bytes = &outcome->bytes;
    for (int file = 0; file < PD_STREAMED_FILES; file++) {
        uint64_t length = 0;
        pd_put(bytes, &length, sizeof length);
        size_t start = bytes->count;
        if (journal->paths[file])
            (is_compact(journal, file) ? pd_encode_block : pd_encode_lines)(
                bytes, journal->state.configuration, outcome);
        if (is_compact(journal, file))
            pd_compress_tail(bytes, start);
        PD_ALLOCATED(!bytes->failed, error);
        length = bytes->count - start;
        memcpy(bytes->items + start - sizeof length, &length, sizeof length);
    }
    return PD_OK;
}

/* The lengths move only when every file has its piece, so a checkpoint never counts half of one. */
static pd_status commit(void *sink, const pd_outcome *outcome, pd_error *error) {
    pd_journal *journal = sink;
    uint64_t lengths[PD_STREAMED_FILES] = {0}, length;
    int file = 0;
    for (size_t at = 0; at < outcome->bytes.count; file = (file + 1) % PD_STREAMED_FILES) {
        memcpy(&length, outcome->bytes.items + at, sizeof length);
        pd_bytes piece = {.items = outcome->bytes.items + at + sizeof length, .count = length};
        if (journal->outputs[file])
            PD_TRY(pd_output_write(journal->outputs[file], &piece, error));
        lengths[file] += length;
        at += sizeof length + length;
    }
    for (file = 0; file < PD_STREAMED_FILES; file++)
        journal->state.lengths[file] += lengths[file];
    return PD_OK;
}

static pd_status save(void *sink, const pd_tally *state, pd_error *error) {
    pd_journal *journal = sink;
    double start = pd_seconds();
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (journal->outputs[file])
            PD_TRY(pd_output_sync(journal->outputs[file], error));
    PD_TRY(pd_checkpoint_save(journal->checkpoint_path, &journal->state, state, error));
    journal->saves++;
    journal->save_seconds += pd_seconds() - start;
    return PD_OK;
}

void pd_journal_attach(pd_journal *journal, pd_search *search) {
    enum { MOST_WORDS_IN_FLIGHT = 1 << 20 };
    search->sink = journal;
    search->save = journal->checkpoint_path ? save : NULL;
    if (journal->paths[PD_CERTIFICATE_FILE] || journal->paths[PD_CELLS_FILE]) {
        search->encode = encode;
        search->commit = commit;
        search->most_steps =
            1 + MOST_WORDS_IN_FLIGHT / (uint64_t)journal->state.configuration->root.size;
    }
}

static pd_status write_text(pd_journal *journal, int file, pd_bytes *text, pd_error *error) {
    if (is_compact(journal, file))
        pd_compress_tail(text, 0);
    pd_status status = pd_output_write(journal->outputs[file], text, error);
    journal->state.lengths[file] += text->count;
    pd_array_clear(text);
    return status;
}

static pd_status write_heading(pd_journal *journal, int file, const pd_bytes *proof,
                               pd_error *error) {
    pd_bytes text = {.failed = proof->failed};
    pd_print(&text, "polydeg-%s 1\n",
             file == PD_CELLS_FILE       ? "cells"
             : is_compact(journal, file) ? "compact-certificate"
                                         : "certificate");
    if (file == PD_CERTIFICATE_FILE)
        pd_put(&text, proof->items, proof->count);
    if (journal->state.configuration)
        pd_state_points(&text, journal->state.configuration);
    return write_text(journal, file, &text, error);
}

static pd_status resume(pd_journal *journal, pd_tally *tally, pd_error *error) {
    static const char *const flags[] = {"--certificate", "--cells"};
    bool compact = journal->state.compact;
    PD_TRY(pd_checkpoint_load(journal->checkpoint_path, &journal->state, tally, error));
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (!journal->paths[file] != !journal->state.lengths[file])
            return PD_FAIL(
                error, PD_BAD_INPUT, "%s: this checkpoint was made %s `%s`, and must go on so",
                journal->checkpoint_path, journal->paths[file] ? "without" : "with", flags[file]);
    if (compact != journal->state.compact)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this checkpoint was made with a %s certificate",
                       journal->checkpoint_path, compact ? "text" : "compact");
    journal->resumed = true;
    return PD_OK;
}

pd_status pd_journal_begin(pd_arena *arena, pd_journal *journal, const pd_bytes *proof,
                           pd_tally *tally, pd_error *error) {
    const pd_configuration *configuration = journal->state.configuration;
    const char *checkpoint = configuration ? journal->checkpoint_path : NULL;
    journal->state.compact = is_compact(journal, PD_CERTIFICATE_FILE);
    if (checkpoint)
        PD_TRY(pd_file_lock(arena, checkpoint, error));
    if (checkpoint && access(checkpoint, F_OK) == 0)
        PD_TRY(resume(journal, tally, error));
    else if (configuration)
        PD_ALLOCATED(PD_APPEND(&tally->jobs, configuration->root.basis, configuration->root.size),
                     error);
    for (int file = 0; file < PD_STREAMED_FILES; file++) {
        if (!journal->paths[file])
            continue;
        pd_status status = pd_output_open(arena, journal->paths[file], journal->state.lengths[file],
                                          journal->outputs + file, error);
        if (status == PD_BAD_INPUT && !tally->jobs.count &&
            access(journal->paths[file], F_OK) == 0) {
            journal->outputs[file] = NULL; /* the run had already ended, and named its file */
            continue;
        }
        PD_TRY(status);
        if (!journal->resumed)
            PD_TRY(write_heading(journal, file, proof, error));
    }
    if (checkpoint && !journal->resumed)
        PD_TRY(save(journal, tally, error));
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (journal->outputs[file])
            journal->outputs[file]->keep = checkpoint != NULL;
    return PD_OK;
}

pd_status pd_journal_finish(pd_journal *journal, const pd_tally *tally, pd_error *error) {
    for (int file = 0; file < PD_STREAMED_FILES; file++) {
        if (!journal->outputs[file])
            continue;
        pd_bytes text = {0};
        fmpz_t total = {0};
        if (journal->state.configuration)
            fmpz_mul(total, &tally->sum, journal->state.configuration->index);
        pd_print(&text, "cells %" PRIu64 "\n", tally->cells);
        pd_print_row(&text, "total", total, 1);
        fmpz_clear(total);
        PD_TRY(write_text(journal, file, &text, error));
        PD_TRY(pd_output_finish(journal->outputs[file], error));
    }
    return PD_OK;
}
