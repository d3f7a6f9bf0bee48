#include "core/store/checkpoint.h"

#include "core/base/file.h"
#include "core/base/random.h"
#include "core/store/certificate.h"

#include <inttypes.h>
#include <stdio.h>

#define MAGIC "polydeg-checkpoint "
enum { VERSION = 1, CHECKSUM_LINE = sizeof "checksum 0123456789abcdef\n" - 1 };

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
             MAGIC "%d\nproblem %" PRIu64 "\nseed %" PRIu64 "\ntree %" PRIu64
                   "\ncompact %d\ncertificate-bytes %" PRIu64 "\ncells-bytes %" PRIu64
                   "\ncells %" PRIu64 "\nhost-cells %" PRIu64 "\njobs %zu\n",
             VERSION, checkpoint->problem, checkpoint->seed, tree, checkpoint->compact,
             checkpoint->lengths[0], checkpoint->lengths[1], tally->cells, tally->host_cells,
             tally->jobs.count / width);
    for (size_t k = 0; k < tally->jobs.count; k++)
        pd_print(&text, "%d%c", tally->jobs.items[k], (k + 1) % width ? ' ' : '\n');
    pd_print_row(&text, "sum", &tally->sum, 1);
    pd_print(&text, "checksum %016" PRIx64 "\n", pd_hash(0, text.items, text.count));
    pd_status status = pd_file_replace(path, &text, error);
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
    return fmpz_set_str(&tally->sum, *at + 4, 10) == 0;
}

static pd_status parse(const char *path, const pd_bytes *text, pd_checkpoint *checkpoint,
                       pd_tally *tally, pd_error *error) {
    char *at = text->items, checksum[CHECKSUM_LINE + 1];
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
        !read_field(&at, "certificate-bytes ", checkpoint->lengths) ||
        !read_field(&at, "cells-bytes ", checkpoint->lengths + 1) ||
        !read_field(&at, "cells ", &tally->cells) ||
        !read_field(&at, "host-cells ", &tally->host_cells) || !read_field(&at, "jobs ", &jobs) ||
        !read_jobs(&at, jobs, checkpoint->configuration, tally))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: this checkpoint is damaged", path);
    checkpoint->compact = compact;
    tally->steps = tally->cells;
    return PD_OK;
}

pd_status pd_checkpoint_load(const char *path, pd_checkpoint *checkpoint, pd_tally *tally,
                             pd_error *error) {
    pd_bytes text = {0};
    pd_status status = pd_file_read(path, (size_t)1 << 32, &text, error);
    if (status == PD_OK)
        status = parse(path, &text, checkpoint, tally, error);
    pd_array_clear(&text);
    return status;
}
