/* Writes checkpoints, and reads those of every version. */
#include "core/store/checkpoint.h"

#include "core/base/output.h"
#include "core/base/random.h"
#include "core/store/certificate.h"

#include <inttypes.h>
#include <stdio.h>

#define MAGIC "polydeg-checkpoint "
enum { VERSION = 2, CHECKSUM_LINE = sizeof "checksum 0123456789abcdef\n" - 1 };

static const char *const length_keywords[] = {"certificate-bytes ", "cells-bytes "};

/* Jobs mean something only in the tree that the points, labels, lifting and q define. */
static pd_status hash_tree(const pd_configuration *configuration, uint64_t *hash, pd_error *error) {
    pd_bytes text = {0};
    pd_state_points(&text, configuration);
    for (int label = 0; label < configuration->labels.count; label++)
        pd_print(&text, "%d %d\n", configuration->labels.point[label],
                 configuration->labels.weight[label]);
    *hash = pd_hash(0, text.items, text.count);
    bool failed = text.failed;
    pd_array_clear(&text);
    return failed ? PD_NO_MEMORY(error) : PD_OK;
}

pd_status pd_checkpoint_save(const char *path, const pd_checkpoint *checkpoint,
                             const pd_tally *tally, pd_error *error) {
    size_t width = (size_t)checkpoint->configuration->root.size;
    uint64_t tree;
    PD_TRY(hash_tree(checkpoint->configuration, &tree, error));
    pd_bytes text = {0};
    pd_print(&text,
             MAGIC "%d\nproblem %" PRIu64 "\nseed %" PRIu64 "\ntree %" PRIu64 "\ncompact %d\n",
             VERSION, checkpoint->problem, checkpoint->seed, tree, checkpoint->compact);

    for (int file = 0; file < PD_STREAMED_FILES; file++) {
        const pd_saved_file *saved = checkpoint->files + file;
        pd_print(&text, "%s%" PRIu64 "\n", length_keywords[file], saved->length);
        if (saved->length)
            pd_print(&text, "partial %" PRIu64 " %d %zu %s\n", saved->digest, saved->ordinal,
                     strlen(saved->path), saved->path);
    }

    pd_print(&text, "cells %" PRIu64 "\nhost-cells %" PRIu64 "\njobs %zu\n", tally->cells,
             tally->host_cells, tally->jobs.count / width);
    for (size_t k = 0; k < tally->jobs.count; k++)
        pd_print(&text, "%d%c", tally->jobs.items[k], (k + 1) % width ? ' ' : '\n');
    pd_print_row(&text, "sum", pd_constant_of(&tally->sum), 1);
    pd_print(&text, "checksum %016" PRIx64 "\n", pd_hash(0, text.items, text.count));

    pd_status status = pd_file_replace(NULL, path, &text, error);
    pd_array_clear(&text);
    return status;
}

static bool read_field(char **at, const char *keyword, uint64_t *value) {
    if (strncmp(*at, keyword, strlen(keyword)) != 0)
        return false;
    char *start = *at + strlen(keyword);
    *value = strtoull(start, at, 10);
    return *at > start && **at && strchr(" \n", *(*at)++);
}

/* The path stays in the text, where a zero byte replaces its line end. */
static bool read_saved_file(char **at, int version, int file, pd_saved_file *saved) {
    *saved = (pd_saved_file){.ordinal = 1};
    if (!read_field(at, length_keywords[file], &saved->length))
        return false;
    if (version == 1 || !saved->length)
        return true;

    uint64_t ordinal, path_length;
    if (!read_field(at, "partial ", &saved->digest) || !read_field(at, "", &ordinal) ||
        !read_field(at, "", &path_length) || ordinal > INT32_MAX || path_length >= strlen(*at))
        return false;
    saved->ordinal = (int)ordinal;
    saved->path = *at;
    *at += path_length;
    *(*at)++ = '\0';
    return true;
}

static bool read_jobs(char **at, uint64_t count, const pd_configuration *configuration,
                      pd_tally *tally) {
    for (; count > 0; count--)
        for (int k = 0; k < configuration->root.size; k++) {
            uint64_t label;
            if (!read_field(at, "", &label) || label >= (uint64_t)configuration->labels.count ||
                !PD_PUSH(&tally->jobs, (int32_t)label))
                return false;
        }

    char *end = strchr(*at, '\n');
    if (strncmp(*at, "sum ", 4) != 0 || !end)
        return false;
    *end = '\0';
    return fmpz_set_str(pd_term_of(&tally->sum, 0), *at + 4, 10) == 0;
}

static pd_status parse(const char *path, const pd_bytes *text, pd_checkpoint *checkpoint,
                       pd_tally *tally, pd_error *error) {
    char *at = text->items;
    char checksum[CHECKSUM_LINE + 1];
    uint64_t version, problem, seed, tree, own_tree, compact, jobs;
    if (!text->count || !read_field(&at, MAGIC, &version))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: not a polydeg checkpoint, or damaged at its start",
                       path);

    if (version > VERSION)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: this checkpoint has format version %" PRIu64
                       ", and needs a newer polydeg",
                       path, version);

    size_t body = text->count > CHECKSUM_LINE ? text->count - CHECKSUM_LINE : 0;
    (void)snprintf(checksum, sizeof checksum, "checksum %016" PRIx64 "\n",
                   pd_hash(0, text->items, body));
    if (strcmp(text->items + body, checksum) != 0 || !read_field(&at, "problem ", &problem) ||
        !read_field(&at, "seed ", &seed) || !read_field(&at, "tree ", &tree))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this checkpoint is damaged or cut short", path);
    if (problem != checkpoint->problem)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this checkpoint belongs to another problem", path);

    if (seed != checkpoint->seed)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: this checkpoint belongs to another seed; add `--seed %" PRIu64 "`",
                       path, seed);

    PD_TRY(hash_tree(checkpoint->configuration, &own_tree, error));
    if (tree != own_tree)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "%s: this checkpoint belongs to another lifting of the problem", path);
    if (!read_field(&at, "compact ", &compact) ||
        !read_saved_file(&at, (int)version, PD_CERTIFICATE_FILE,
                         checkpoint->files + PD_CERTIFICATE_FILE) ||
        !read_saved_file(&at, (int)version, PD_CELLS_FILE, checkpoint->files + PD_CELLS_FILE) ||
        !read_field(&at, "cells ", &tally->cells) ||
        !read_field(&at, "host-cells ", &tally->host_cells) || !read_field(&at, "jobs ", &jobs) ||
        !read_jobs(&at, jobs, checkpoint->configuration, tally))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this checkpoint is damaged", path);

    checkpoint->compact = compact;
    tally->steps = tally->cells;
    return PD_OK;
}

pd_status pd_checkpoint_load(pd_arena *arena, const char *path, pd_checkpoint *checkpoint,
                             pd_tally *tally, pd_error *error) {
    pd_bytes *text = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_file_read(path, (size_t)1 << 32, text, NULL, error));
    return parse(path, text, checkpoint, tally, error);
}
