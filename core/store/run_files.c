/* Opens, resumes, saves and ends the files of an enumeration. */
#include "core/store/run_files.h"

#include "core/base/machine.h"
#include "core/base/vector.h"
#include "core/store/cell_codec.h"
#include "core/store/certificate.h"
#include "core/store/partial.h"

#include <inttypes.h>
#include <unistd.h>

enum { VERSION_BY_CELLS = 2, VERSION_BY_FACES = 3 };
static const char *const roles[PD_STREAMED_FILES] = {"certificate", "cells"}; /* also the flags */

bool pd_names_compact_file(const char *path) {
    return path && strlen(path) >= 4 && strcmp(path + strlen(path) - 4, ".zst") == 0;
}

static bool is_compressed(const pd_run_files *files, int file) {
    return file == PD_CERTIFICATE_FILE && pd_names_compact_file(files->paths[file]);
}

static bool is_tapped(const pd_run_files *files, int file) {
    return file == PD_CERTIFICATE_FILE && files->tap;
}

static bool is_compact(const pd_run_files *files, int file) {
    return is_compressed(files, file) || is_tapped(files, file);
}

static pd_status write_piece(pd_run_files *files, int file, const pd_bytes *piece,
                             pd_error *error) {
    if (is_tapped(files, file))
        return files->tap->write(files->tap, piece, error);
    return files->outputs[file] ? pd_output_write(files->outputs[file], piece, error) : PD_OK;
}

/* The bytes are a piece for each file, each after its length. */
static pd_status encode(void *sink, pd_outcome *outcome, pd_error *error) {
    const pd_run_files *files = sink;
    pd_bytes *bytes = &outcome->bytes;
    for (int file = 0; file < PD_STREAMED_FILES; file++) {
        uint64_t length = 0;
        pd_put(bytes, &length, sizeof length);
        size_t start = bytes->count;
        if (is_compact(files, file))
            pd_encode_block(bytes, files->state.configuration, outcome);
        else if (files->paths[file])
            pd_encode_lines(bytes, files->state.configuration, outcome);
        if (is_compressed(files, file))
            pd_compress_tail(bytes, start);
        PD_ALLOCATED(!bytes->failed, error);
        if (is_tapped(files, file) && files->tap->takes_turns) {
            PD_TRY(files->tap->write(
                files->tap, &(pd_bytes){bytes->items + start, bytes->count - start}, error));
            bytes->count = start;
        }
        length = bytes->count - start;
        memcpy(bytes->items + start - sizeof length, &length, sizeof length);
    }
    if (files->tap)
        files->tap->wait(files->tap, outcome->halt);
    return PD_OK;
}

/* Once the cells so far would take the verifier some ten seconds. */
static void offer_faces(pd_run_files *files, uint64_t cells) {
    const fmpz_mat_struct *points = files->state.configuration->points;
    uint64_t many =
        1 + 300000000 / (uint64_t)(pd_row_count(points) * (pd_column_count(points) + 1));
    if (files->paths[PD_CERTIFICATE_FILE] && files->cells < many && files->cells + cells >= many)
        pd_tell(files->notes, "this proof by cells is long; one by faces, from `--method descent "
                              "--certificate FILE`, is mostly far shorter");
    files->cells += cells;
}

/* The digests move only when every file has its piece, so a checkpoint never counts half of one. */
static pd_status commit(void *sink, const pd_outcome *outcome, pd_error *error) {
    pd_run_files *files = sink;
    pd_digest written[PD_STREAMED_FILES];
    memcpy(written, files->written, sizeof written);

    int file = 0;
    for (size_t at = 0; at < outcome->bytes.count; file = (file + 1) % PD_STREAMED_FILES) {
        uint64_t length;
        memcpy(&length, outcome->bytes.items + at, sizeof length);
        pd_bytes piece = {.items = outcome->bytes.items + at + sizeof length, .count = length};
        PD_TRY(write_piece(files, file, &piece, error));
        if (files->checkpoint_path)
            pd_digest_add(written + file, piece.items, piece.count);
        at += sizeof length + length;
    }
    memcpy(files->written, written, sizeof written);
    offer_faces(files, outcome->tally.cells);
    return PD_OK;
}

static pd_status save(void *sink, const pd_tally *state, pd_error *error) {
    pd_run_files *files = sink;
    if (files->keeps_checkpoint_as_is)
        return PD_OK;

    double start = pd_seconds();
    for (int file = 0; file < PD_STREAMED_FILES; file++) {
        pd_output *output = files->outputs[file];
        if (!output)
            continue;
        PD_TRY(pd_output_sync(output, error));
        const pd_digest *written = files->written + file;
        files->state.files[file] = (pd_saved_file){written->length, pd_digest_value(written),
                                                   output->ordinal, output->target};
    }
    PD_TRY(pd_checkpoint_save(files->checkpoint_path, &files->state, state, error));
    files->saves++;
    files->save_seconds += pd_seconds() - start;
    return PD_OK;
}

void pd_run_files_attach(pd_run_files *files, pd_search *search) {
    enum { MOST_WORDS_IN_FLIGHT = 1 << 20 };
    search->sink = files;
    search->save = files->checkpoint_path ? save : NULL;
    search->save_every = files->save_every;
    if (pd_run_files_want_cells(files)) {
        search->encode = encode;
        search->commit = commit;
        search->most_steps =
            1 + MOST_WORDS_IN_FLIGHT / (uint64_t)files->state.configuration->root.size;
    }
}

/* Also compresses the text, where the file is compact. */
static pd_status write_text(pd_run_files *files, int file, pd_bytes *text, pd_error *error) {
    if (is_compressed(files, file))
        pd_compress_tail(text, 0);
    PD_TRY(write_piece(files, file, text, error));
    pd_digest_add(files->written + file, text->items, text->count);
    return PD_OK;
}

static pd_status make_heading(pd_arena *arena, const pd_run_files *files, int file, int version,
                              pd_bytes **text, pd_error *error) {
    *text = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    if (file == PD_CELLS_FILE) {
        pd_print(*text, "polydeg-cells 1\n");
    } else {
        pd_print(*text, "polydeg-%scertificate %d\n", is_compact(files, file) ? "compact-" : "",
                 version);
        pd_put(*text, files->proof->items, files->proof->count);
    }

    if (files->state.configuration)
        pd_state_points(*text, files->state.configuration);
    if (files->state.configuration && file == PD_CERTIFICATE_FILE && version > 1)
        pd_state_tree(*text, files->state.configuration);
    PD_ALLOCATED(!(*text)->failed && !files->proof->failed, error);
    return PD_OK;
}

static pd_status begin_file(pd_arena *arena, pd_run_files *files, int file, pd_error *error) {
    pd_bytes *heading;
    PD_TRY(make_heading(arena, files, file, VERSION_BY_CELLS, &heading, error));
    if (files->outputs[file])
        PD_TRY(pd_output_create(files->outputs[file], error));
    return write_text(files, file, heading, error);
}

/* A run that had ended has already given the file its name, and then it is left as it is. */
static pd_status resume_file(pd_arena *arena, pd_run_files *files, int file, bool ended,
                             pd_error *error) {
    const pd_saved_file *saved = files->state.files + file;
    pd_output *output = files->outputs[file];
    pd_partial_name partial = pd_name_partial(output->target, saved->ordinal);
    pd_bytes *heading;
    bool matches;
    /* Only a checkpoint of version 1 goes by the heading, and its certificate has that version. */
    PD_TRY(make_heading(arena, files, file, 1, &heading, error));
    PD_TRY(pd_is_saved_file(partial.text, saved, heading, files->written + file, &matches, error));
    if (matches)
        return pd_output_resume(output, saved->ordinal, saved->length, error);

    if (ended && (uint64_t)pd_identify(output->target).size > saved->length)
        PD_TRY(pd_is_saved_file(output->target, saved, heading, files->written + file, &matches,
                                error));
    if (matches) {
        files->outputs[file] = NULL;
        return PD_OK;
    }
    return PD_FAIL(error, PD_BAD_INPUT,
                   "%s: %s, so %s cannot be finished; nothing was changed\n  Without `--%s`, the "
                   "checkpoint still gives the count.",
                   partial.text,
                   pd_identify(partial.text).known
                       ? "cut short, or not the file that this checkpoint was made with"
                       : "missing",
                   output->path, roles[file]);
}

/* The next save forgets the file. If that was only moved, a copy of the checkpoint still fits it.
 */
static pd_status go_on_without(pd_arena *arena, pd_run_files *files, int file, pd_error *error) {
    pd_saved_file *saved = files->state.files + file;
    bool is_there = false;
    pd_partial_name partial = pd_name_partial(saved->path ? saved->path : "", saved->ordinal);
    if (saved->path)
        PD_TRY(pd_is_saved_file(partial.text, saved, NULL, &(pd_digest){0}, &is_there, error));
    if (is_there)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: this checkpoint was made with `--%s %s`; add that, or remove %s to go "
                       "on without it",
                       files->checkpoint_path, roles[file], saved->path, partial.text);

    const char *copy = NULL;
    for (int number = 1; !copy || pd_identify(copy).known; number++) {
        copy = pd_arena_format(arena, "%s.with-%s.%d", files->checkpoint_path, roles[file], number);
        PD_ARENA_OK(arena, error);
    }
    pd_bytes *text = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_file_read(files->checkpoint_path, SIZE_MAX, text, NULL, error));
    PD_TRY(pd_file_replace(NULL, copy, text, error));
    pd_tell(files->notes,
            "going on without the %s; the checkpoint that goes with that is kept as %s",
            roles[file], copy);
    *saved = (pd_saved_file){0};
    return PD_OK;
}

static pd_status resume(pd_arena *arena, pd_run_files *files, pd_tally *tally, pd_error *error) {
    const char *checkpoint = files->checkpoint_path;
    PD_TRY(pd_checkpoint_load(arena, checkpoint, &files->state, tally, error));
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (files->paths[file] && !files->state.files[file].length)
            return PD_FAIL(error, PD_BAD_INPUT,
                           "%s: this checkpoint was made without `--%s`, and must go on so",
                           checkpoint, roles[file]);
    if (files->paths[PD_CERTIFICATE_FILE] &&
        files->state.compact != is_compact(files, PD_CERTIFICATE_FILE))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this checkpoint was made with a %s certificate",
                       checkpoint, files->state.compact ? "compact" : "text");

    bool ended = !tally->jobs.count;
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (files->paths[file])
            PD_TRY(resume_file(arena, files, file, ended, error));
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (!files->paths[file] && files->state.files[file].length && !ended)
            PD_TRY(go_on_without(arena, files, file, error));
    files->keeps_checkpoint_as_is = ended;
    files->resumed = true;
    return PD_OK;
}

static pd_status reserve(pd_arena *arena, pd_claims *claims, const pd_run_files *files,
                         const char *role, const char *path, pd_output **output, pd_error *error) {
    if (path && files->checkpoint_path && pd_is_stream(path))
        return PD_FAIL(
            error, PD_BAD_INPUT,
            "%s: a run with `--checkpoint` needs a file for its %s, not a pipe or a device", path,
            role);
    return path ? pd_output_reserve(arena, claims, role, path, output, error) : PD_OK;
}

pd_status pd_run_files_reserve(pd_arena *arena, pd_claims *claims, pd_run_files *files,
                               pd_error *error) {
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        PD_TRY(reserve(arena, claims, files, roles[file], files->paths[file], files->outputs + file,
                       error));
    return PD_OK;
}

pd_status pd_run_files_write_faces(pd_run_files *files, pd_error *error) {
    pd_output *output = files->outputs[PD_CERTIFICATE_FILE];
    if (output)
        PD_TRY(pd_output_create(output, error));
    pd_bytes heading = {0};
    pd_print(&heading, "polydeg-certificate %d\n", VERSION_BY_FACES);
    pd_status status = write_text(files, PD_CERTIFICATE_FILE, &heading, error);
    pd_array_clear(&heading);
    PD_TRY(status);
    PD_TRY(write_text(files, PD_CERTIFICATE_FILE, files->proof, error));
    return output ? pd_output_finish(output, error) : PD_OK;
}

pd_status pd_run_files_begin(pd_arena *arena, pd_claims *claims, pd_run_files *files,
                             pd_tally *tally, pd_error *error) {
    pd_output *checkpoint = NULL;
    PD_TRY(reserve(arena, claims, files, "checkpoint", files->checkpoint_path, &checkpoint, error));
    PD_TRY(pd_run_files_reserve(arena, claims, files, error));

    const pd_configuration *configuration = files->state.configuration;
    bool saves = checkpoint && configuration;
    if (saves && access(files->checkpoint_path, F_OK) == 0)
        return resume(arena, files, tally, error);

    files->state.compact = is_compact(files, PD_CERTIFICATE_FILE);
    if (configuration)
        PD_TRY(pd_push_first_cell(configuration, &tally->jobs, error));
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (files->outputs[file] || is_tapped(files, file))
            PD_TRY(begin_file(arena, files, file, error));
    if (saves)
        PD_TRY(save(files, tally, error));
    for (int file = 0; file < PD_STREAMED_FILES; file++)
        if (files->outputs[file])
            files->outputs[file]->keep = saves;
    return PD_OK;
}

pd_status pd_run_files_finish(pd_run_files *files, const pd_tally *tally, pd_error *error) {
    for (int file = 0; file < PD_STREAMED_FILES; file++) {
        if (!files->outputs[file] && !is_tapped(files, file))
            continue;
        pd_bytes text = {0};
        fmpz_t total = {0};
        if (files->state.configuration)
            fmpz_mul(total, pd_constant_of(&tally->sum), files->state.configuration->index);
        pd_print(&text, "cells %" PRIu64 "\n", tally->cells);
        pd_print_row(&text, "total", total, 1);
        fmpz_clear(total);

        pd_status status = write_text(files, file, &text, error);
        pd_array_clear(&text);
        PD_TRY(status);
        if (files->outputs[file])
            PD_TRY(pd_output_finish(files->outputs[file], error));
    }
    return PD_OK;
}
