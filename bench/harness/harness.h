/* What a benchmark is written with. After the first failure every call here does nothing, so a
 * benchmark needs no checks of its own. Programs run in a scratch folder, where their files are. */
#pragma once

#include "bench/harness/bench.h"
#include "core/base/array.h"

#include <jansson.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
    const bench_settings *settings;
    bool quick;
    int threads;
    const char *backend; /* named, or else the best there is: a GPU, OpenCL on a CPU, or the CPU */
    char on_device[200]; /* the flags that choose it */
    json_t *devices;     /* of that backend */
    pd_options *device_owner; /* keeps open those that calls of the library have used */
    const char *program;
    json_t *record, *table, *row;
    json_t *answer; /* what polydeg printed last */
    pd_status status;
    pd_error *error;
} bench;

typedef struct {
    const char *name, *title;
    void (*run)(bench *self);
    bool only_by_name; /* too long for `all` */
} benchmark;

/* Seconds of whole processes; NaN where nothing was measured. */
typedef struct {
    double median, low, high;
    double compute; /* the median without start and set-up, where polydeg tells it */
    double megabytes;
    int repeats;
    bool cut_off; /* so the time is a lower bound */
} timing;

#define NOT_MEASURED ((timing){NAN, NAN, NAN, NAN, NAN, 0, false})

/* `expected` is "key=value key=value". With NULL any answer passes, and exit code 3 gives no time.
 */
timing time_polydeg(bench *self, const char *expected, const char *arguments, ...) PD_PRINTF(3);
/* The same for a shell command that prints polydeg's JSON; $POLYDEG names the program. */
timing time_command(bench *self, const char *expected, const char *command, ...) PD_PRINTF(3);

/* Two ways to do one piece of work. They run in turn, so that a machine whose speed drifts slows
 * both alike, and the ratio is the median of those of the pairs. */
typedef struct {
    timing slow, fast, ratio;
} speedup;

#define NO_SPEEDUP ((speedup){NOT_MEASURED, NOT_MEASURED, NOT_MEASURED})

speedup compare_commands(bench *self, const char *expected, const char *slow, const char *fast);
/* polydeg at one thread, and at `threads`. The second is measured only if those are several, and
 * allowed. */
speedup compare_threads(bench *self, const char *expected, int threads, const char *arguments, ...)
    PD_PRINTF(4);

/* Not measured if `program` is not installed. The shell command must print `expected`. */
timing time_peer(bench *self, const char *program, const char *expected, const char *command, ...)
    PD_PRINTF(4);
/* Runs a shell command once, untimed. What it prints becomes the answer, if that is JSON. */
void prepare(bench *self, const char *command, ...) PD_PRINTF(2);
void prepare_file(bench *self, const char *name, pd_bytes *content);
/* A value of the last answer, as text, in `room`. A dot leads into an object. */
const char *answer_text(const bench *self, const char *key, char room[static 128]);
double answer_number(const bench *self, const char *key);
bool is_installed(const char *program);
/* NaN if there is no such file. */
double file_size(const char *name);
void bench_fail(bench *self, pd_status status, const char *format, ...) PD_PRINTF(3);

/* Columns are separated by "|". */
void begin_table(bench *self, const char *title, const char *columns);
/* Against the first column. `columns` are positions, such as "2 3". */
void plot_table(bench *self, const char *columns, const char *unit, bool bars);
void add_note(bench *self, const char *format, ...) PD_PRINTF(2);
void begin_row(bench *self, const char *format, ...) PD_PRINTF(2);
void put_text(bench *self, const char *format, ...) PD_PRINTF(2);
void put_number(bench *self, double value);
void put_time(bench *self, timing time);
/* How many times as fast the second is. */
void put_ratio(bench *self, timing slow, timing fast);
/* A published figure, or NULL where the paper has none. */
void put_published(bench *self, const char *figure);

/* "a GPU", "OpenCL on a CPU" or "the CPU". */
const char *device_kind(const bench *self);

/* For the harness itself. */
void check_answer(bench *self, const char *command, const char *expected);
#define FORMAT_INTO(buffer, format)                                                                \
    va_list arguments_of_format;                                                                   \
    va_start(arguments_of_format, format);                                                         \
    (void)vsnprintf(buffer, sizeof(buffer), format, arguments_of_format);                          \
    va_end(arguments_of_format)
