/* Runs a benchmark in a scratch folder, and writes its record. */
#include "benchmark_list.h"
#include "build_facts.h"

#include "bench/harness/harness.h"
#include "bench/harness/process.h"
#include "bench/report/render.h"
#include "core/base/machine.h"
#include "core/base/output.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define DECLARE(name) extern const benchmark name##_benchmark;
#define ADDRESS(name) &name##_benchmark,
BENCHMARKS(DECLARE)
static const benchmark *const benchmarks[] = {BENCHMARKS(ADDRESS) NULL};

static bool is_backend(const json_t *device, const char *backend) {
    return strcmp(json_string_value(json_object_get(device, "backend")), backend) == 0;
}

const char *device_kind(const bench *self) {
    if (json_is_true(json_object_get(json_array_get(self->devices, 0), "gpu")))
        return "a GPU";
    return strcmp(self->backend, "cpu") == 0 ? "the CPU" : "OpenCL on a CPU";
}

static void choose_devices(bench *self, const json_t *all) {
    const char *named = self->settings->backend;
    const char *device = self->settings->device;
    self->backend = named && strcmp(named, "auto") != 0 ? named : "cpu";
    bool has_gpu = false;
    for (size_t k = 0; self->backend != named && k < json_array_size(all); k++) {
        bool gpu = json_is_true(json_object_get(json_array_get(all, k), "gpu"));
        if (gpu || !has_gpu)
            self->backend = is_backend(json_array_get(all, k), "cuda")     ? "cuda"
                            : is_backend(json_array_get(all, k), "opencl") ? "opencl"
                                                                           : "cpu";
        has_gpu |= gpu;
    }

    if (device && device[strspn(device, "0123456789,")])
        bench_fail(self, PD_BAD_INPUT, "`--device` needs numbers such as 0,1");
    /* With more threads, they would walk beside a GPU. */
    (void)snprintf(self->on_device, sizeof self->on_device, "--backend %s%s%.100s%s", self->backend,
                   device ? " --device " : "", device ? device : "",
                   strcmp(self->backend, "cpu") ? " --threads 1" : "");
    self->devices = json_array();

    char wanted[128];
    char number[32];
    (void)snprintf(wanted, sizeof wanted, ",%.100s,", device ? device : "");
    for (int gpu = 1; gpu >= 0; gpu--)
        for (size_t k = 0; k < json_array_size(all); k++) {
            json_t *each = json_array_get(all, k);
            (void)snprintf(number, sizeof number, ",%d,",
                           (int)json_integer_value(json_object_get(each, "index")));
            if (is_backend(each, self->backend) &&
                json_is_true(json_object_get(each, "gpu")) == gpu &&
                (!device || strstr(wanted, number)))
                json_array_append(self->devices, each);
        }

    if (!json_array_size(self->devices))
        bench_fail(self, PD_FAILED, "the %s backend has no such device; `polydeg devices` says why",
                   self->backend);
}

static void begin_record(bench *self, const benchmark *chosen) {
    prepare(self, "\"$POLYDEG\" devices --json");
    const json_t *all = json_object_get(self->answer, "devices");
    choose_devices(self, all);
    char date[16];
    struct tm today;
    (void)strftime(date, sizeof date, "%Y-%m-%d", gmtime_r(&(time_t){time(NULL)}, &today));
    self->record = json_pack(
        "{ss si ss ss sb ss s{ss ss ss ss} s{sO? si sf} ss ss sO? si ss ss s[]}", "format",
        "polydeg-benchmark", "version", 1, "name", chosen->name, "title", chosen->title, "quick",
        self->quick, "date", date, "build", "version", pd_version(), "commit", BUILD_COMMIT,
        "compiler", BUILD_COMPILER, "flags", BUILD_FLAGS, "machine", "cpu",
        json_object_get(json_array_get(all, 0), "name"), "cores", pd_cores(), "memory_gb",
        round(pd_memory() / 1e9), "backend", self->backend, "device_kind", device_kind(self),
        "devices", self->devices, "threads", self->threads, "seed",
        self->settings->seed ? self->settings->seed : "1", "method",
        "Times are of whole processes: the median, with the least and the greatest, of up to 7 "
        "repeats after a warm-up. "
        "A run of a second or more is its own warm-up, and one of ten is not repeated. "
        "A speedup by threads or ranks is the median of 7 pairs of runs in turn, or 3 long ones. "
        "Devices are timed within one process, without the set-up, and by their cells a second. "
        "Every answer is checked before its time counts.",
        "tables");
    if (!self->record || !self->device_owner)
        bench_fail(self, PD_FAILED, "out of memory");
}

static void end_record(bench *self, const benchmark *chosen) {
    pd_bytes path = {0}, text = {0};
    char *json = json_dumps(self->record, JSON_REAL_PRECISION(6) | JSON_INDENT(1));
    pd_print(&path, "%s/%s.json", self->settings->out, chosen->name);
    pd_print(&text, "%s\n", json ? json : "");
    text.failed |= !json || path.failed;
    self->status = pd_file_replace(NULL, pd_bytes_text(&path), &text, self->error);
    text.count = 0;
    pd_arena arena = {0};
    joined_tables tables = {0};
    if (self->status == PD_OK && !self->settings->json)
        self->status = join_tables(&arena, &(run_list){(recorded_run[]){{"", self->record}}, 1, 1},
                                   chosen->name, &tables, self->error);
    if (self->status == PD_OK)
        render_markdown(&text, &tables, chosen->name);
    pd_arena_clear(&arena);
    (void)fputs(pd_bytes_text(&text), stdout);
    free(json);
    pd_array_clear(&path);
    pd_array_clear(&text);
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

static pd_status run_in(const char *scratch, const benchmark *chosen,
                        const bench_settings *settings, pd_error *error) {
    char home[PATH_MAX];
    char program[PATH_MAX] = "";
    if (!find_own_program(program, sizeof program) || setenv("POLYDEG", program, 1) != 0 ||
        !getcwd(home, sizeof home) || chdir(scratch) != 0)
        return PD_FAIL(error, PD_FAILED, "cannot set up the benchmark: %s", strerror(errno));

    bench self = {.settings = settings,
                  .quick = settings->quick,
                  .threads =
                      settings->threads ? (int)strtol(settings->threads, NULL, 10) : pd_cores(),
                  .device_owner = pd_options_new(),
                  .program = program,
                  .error = error};

    begin_record(&self, chosen);
    if (self.status == PD_OK)
        chosen->run(&self);
    if (chdir(home) != 0)
        bench_fail(&self, PD_FAILED, "cannot return to the working folder: %s", strerror(errno));
    if (self.status == PD_OK)
        end_record(&self, chosen);
    json_decref(self.record);
    json_decref(self.answer);
    json_decref(self.devices);
    pd_options_free(self.device_owner);
    return self.status;
}

/* A process for each, so that a driver that one loads is not in the next one's memory. */
static pd_status run_apart(const benchmark *chosen, const bench_settings *settings,
                           pd_error *error) {
    char scratch[PATH_MAX];
    const char *folder = getenv("TMPDIR");
    (void)snprintf(scratch, sizeof scratch, "%s/polydeg-XXXXXX",
                   folder && *folder ? folder : "/tmp");
    if (fflush(stdout) != 0 || !mkdtemp(scratch))
        return PD_FAIL(error, PD_FAILED, "cannot make a temporary folder: %s", strerror(errno));

    pid_t child = fork();
    if (child == 0) {
        pd_status status = run_in(scratch, chosen, settings, error);
        if (status != PD_OK)
            (void)fprintf(stderr, "polydeg: %s\n", error->message);
        _exit(fflush(stdout) == 0 ? (int)status : PD_FAILED);
    }

    int end = 0;
    bool ended = child > 0 && waitpid(child, &end, 0) == child && WIFEXITED(end);
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    pd_status status = ended ? (pd_status)WEXITSTATUS(end) : PD_FAILED;
    return status == PD_OK ? PD_OK
                           : PD_FAIL(error, status, "the benchmark `%s` failed, and has no record",
                                     chosen->name);
}

static bool is_chosen(const benchmark *candidate, const char *name) {
    return strcmp(name, "list") == 0 ||
           (strcmp(name, "all") == 0 ? !candidate->only_by_name
                                     : strcmp(name, candidate->name) == 0);
}

pd_status bench_by_name(const char *name, const bench_settings *settings, pd_error *error) {
    bool list = strcmp(name, "list") == 0, found = false;
    for (const benchmark *const *each = benchmarks; *each; each++) {
        found |= is_chosen(*each, name);
        if (list && !settings->json)
            printf("%-15s%s%s\n", (*each)->name, (*each)->title,
                   (*each)->only_by_name ? " (not in `all`)" : "");
        if (!list && is_chosen(*each, name)) {
            PD_TRY(pd_make_folder(settings->out, error));
            PD_TRY(run_apart(*each, settings, error));
        }
    }

    if (!found)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "there is no benchmark `%s`; `polydeg bench list` names them", name);
    int count = 0;
    for (const benchmark *const *each = benchmarks; settings->json && *each; each++)
        if (is_chosen(*each, name))
            printf("%s\"%s\"", count++ ? ", " : "{\"benchmarks\": [", (*each)->name);
    printf("%s", settings->json ? "]}\n" : "");
    return PD_OK;
}
