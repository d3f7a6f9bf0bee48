/* Reads folders of records, and writes the files of the report. */
#include "bench/report/report.h"

#include "bench/harness/harness.h"
#include "bench/report/page.h"
#include "bench/report/peers.h"
#include "bench/report/plot.h"
#include "bench/report/render.h"
#include "bench/report/scores.h"
#include "core/base/output.h"

#include <dirent.h>
#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pd_arena *arena;
    const char *out;
    run_list *runs;
    pd_bytes *path, *text, *page, *tables;
    json_t **files;
    bool can_plot;
    pd_error *error;
    pd_claims *records;
} reporter;

static void clear_runs(void *item) {
    run_list *runs = item;
    for (size_t k = 0; k < runs->count; k++)
        json_decref(runs->items[k].record);
    free(runs->items);
}

static void clear_json(void *item) {
    json_decref(*(json_t **)item);
}

static const char *path_of(reporter *self, const char *folder, const char *name) {
    self->path->count = 0;
    pd_print(self->path, "%s/%s", folder, name);
    return pd_bytes_text(self->path);
}

/* The name becomes part of file names, so it may hold nothing but letters, digits and dashes. */
static pd_status read_record(reporter *self, const char *machine, const char *path) {
    const char *kept_path = pd_arena_text(self->arena, path, strlen(path));
    PD_ARENA_OK(self->arena, self->error);
    PD_TRY(pd_claim_input(self->records, "record", kept_path, pd_identify(path), self->error));

    json_error_t problem;
    json_t *record = json_load_file(path, 0, &problem);
    if (!record)
        return PD_FAIL(self->error, PD_BAD_INPUT, "%s:%d: not a benchmark record: %s", path,
                       problem.line, problem.text);
    if (!PD_PUSH(self->runs, (recorded_run){machine, record})) {
        json_decref(record);
        return PD_NO_MEMORY(self->error);
    }
    const char *name = text_in(record, "name");
    if (strcmp(text_in(record, "format"), "polydeg-benchmark") != 0)
        return PD_FAIL(self->error, PD_BAD_INPUT, "%s: not a benchmark record", path);
    if (json_integer_value(json_object_get(record, "version")) != 1)
        return PD_FAIL(
            self->error, PD_BAD_INPUT,
            "%s: this record's format version is unknown here; it may need a newer polydeg", path);
    if (!*name || strlen(name) > 60 ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")] ||
        !json_is_array(json_object_get(record, "tables")))
        return PD_FAIL(self->error, PD_BAD_INPUT,
                       "%s: this record is damaged: it has no valid name, or no tables", path);
    return PD_OK;
}

static int is_json_file(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return dot && strcmp(dot, ".json") == 0;
}

static pd_status read_folder(reporter *self, const char *folder) {
    size_t end = strlen(folder);
    size_t start;
    while (end > 1 && folder[end - 1] == '/')
        end--;
    for (start = end; start && folder[start - 1] != '/';)
        start--;

    char *machine = PD_NEW(self->arena, char, end - start + 32);
    PD_ARENA_OK(self->arena, self->error);
    memcpy(machine, folder + start, end - start);
    for (size_t k = 0; k < self->runs->count; k++) /* two folders may have one name */
        if (strcmp(self->runs->items[k].machine, machine) == 0)
            (void)snprintf(machine + end - start, 32, " (%zu)", self->runs->count);

    struct dirent **entries;
    int count = scandir(folder, &entries, is_json_file, alphasort);
    if (count < 0)
        return PD_FAIL(self->error, PD_BAD_INPUT, "%s: cannot open: %s", folder, strerror(errno));

    pd_status status =
        count ? PD_OK
              : PD_FAIL(self->error, PD_BAD_INPUT,
                        "%s: holds no benchmark records; `polydeg bench` writes them", folder);
    for (int k = 0; k < count; k++) {
        if (status == PD_OK)
            status = read_record(self, machine, path_of(self, folder, entries[k]->d_name));
        free(entries[k]);
    }
    free(entries);
    return status;
}

static pd_status write_file(reporter *self, const char *name, pd_bytes *content) {
    PD_TRY(pd_file_replace(self->records, path_of(self, self->out, name), content, self->error));
    content->count = 0;
    return json_array_append_new(*self->files, json_string(name)) == 0 ? PD_OK
                                                                       : PD_NO_MEMORY(self->error);
}

static bool run_gnuplot(const char *folder, const char *script) {
    pid_t child = fork();
    if (child == 0) {
        if (chdir(folder) == 0 && freopen("/dev/null", "w", stderr))
            execlp("gnuplot", "gnuplot", "--default-settings", script, (char *)NULL);
        _exit(127);
    }
    int end = 1;
    return child > 0 && waitpid(child, &end, 0) == child && end == 0;
}

static pd_status write_table(reporter *self, const joined_table *table, const char *stem,
                             size_t number) {
    char name[3][96];
    for (int k = 0; k < 3; k++)
        (void)snprintf(name[k], sizeof name[k], "%s%s-%zu.%s", k == 1 && *stem == '-' ? "./" : "",
                       stem, number, (const char *[]){"csv", "gp", "svg"}[k]);

    render_csv(self->text, table);
    PD_TRY(write_file(self, name[0], self->text));
    if (has_plot(table)) {
        render_plot_script(self->text, table, name[2]);
        PD_TRY(write_file(self, name[1], self->text));
        /* gnuplot opens its output by itself, so the name is tried on an empty file first. */
        PD_TRY(pd_file_replace(self->records, path_of(self, self->out, name[2]), self->text,
                               self->error));
        /* gnuplot fails where nothing was measured, and then there is no plot. */
        if (self->can_plot && run_gnuplot(self->out, name[1]))
            PD_TRY(pd_file_read(path_of(self, self->out, name[2]), SIZE_MAX, self->text, NULL,
                                self->error));
        else
            unlink(path_of(self, self->out, name[2]));
        PD_ALLOCATED(!self->text->count ||
                         json_array_append_new(*self->files, json_string(name[2])) == 0,
                     self->error);
    }

    render_html_table(self->page, table, self->text);
    self->text->count = 0;
    return PD_OK;
}

static pd_status report(pd_arena *arena, const char *const *folders, size_t count, const char *out,
                        bool json, pd_error *error) {
    reporter self = {arena,
                     out,
                     PD_OWNED(arena, run_list, 1, clear_runs),
                     PD_NEW_ARRAY(arena, pd_bytes),
                     PD_NEW_ARRAY(arena, pd_bytes),
                     PD_NEW_ARRAY(arena, pd_bytes),
                     PD_NEW_ARRAY(arena, pd_bytes),
                     PD_OWNED(arena, json_t *, 1, clear_json),
                     is_installed("gnuplot"),
                     error,
                     PD_NEW_ARRAY(arena, pd_claims)};
    PD_ARENA_OK(arena, error);

    *self.files = json_array();
    for (size_t k = 0; k < count; k++)
        PD_TRY(read_folder(&self, folders[k]));
    PD_TRY(pd_make_folder(out, error));
    if (!self.can_plot)
        (void)fputs(
            "polydeg: gnuplot is not installed, so the plots are written as scripts alone\n",
            stderr);

    begin_page(self.page);
    render_scores(self.page, self.runs);
    render_peers(self.page, self.runs);
    render_published_speedups(self.page);
    pd_print(self.page, "<h2>Tables</h2>\n");
    render_machines(self.page, self.runs);
    pd_print(self.tables, "# polydeg benchmarks\n\nA dash is a figure that was not measured.\n\n");
    for (const json_t *record = NULL; (record = next_benchmark(self.runs, record));) {
        const char *name = text_in(record, "name");
        joined_tables tables;
        PD_TRY(join_tables(arena, self.runs, name, &tables, error));
        render_markdown(self.tables, &tables, name);
        begin_section(self.page, record);
        for (size_t k = 0; k < tables.count; k++)
            PD_TRY(write_table(&self, tables.items + k, name, k + 1));
        end_section(self.page);
    }

    PD_TRY(write_file(&self, "tables.md", self.tables));
    PD_TRY(write_file(&self, "index.html", self.page));
    if (!json) {
        printf("Wrote %zu files. Open %s/index.html.\n", json_array_size(*self.files), out);
        return PD_OK;
    }

    printf("{\"files\": ");
    json_dumpf(*self.files, stdout, 0);
    printf("}\n");
    return PD_OK;
}

pd_status write_report(const char *const *folders, size_t count, const char *out, bool json,
                       pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, report(&arena, folders, count, out, json, error));
}
