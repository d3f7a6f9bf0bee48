/* Handles signals, and draws the line of progress. */
#include "cli/terminal.h"

#include "cli/lines.h"

#include <flint/flint.h>
#include <gmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define PATIENCE 0.8
#define TIME_IS_UP "stopped at the time limit of %g s"

static atomic_int stop_asked, stop_seen;
static atomic_bool line_shown;
static double last_shown, between_log_lines;
static double time_limit;
static char time_is_up[80];
static double deadline; /* on the clock of `now`; 0 for none */
static const char *volatile last_result;
static atomic_bool is_in_list;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void set_alarm(double seconds) {
    time_t whole = (time_t)seconds;
    struct itimerval timer = {.it_value = {whole, (suseconds_t)(1e6 * (seconds - (double)whole))}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

static _Noreturn void leave(const char *message, pd_status status) {
    ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    _exit((int)status);
}

/* A signal handler has no printf. */
static _Noreturn void leave_list(void) {
    static const char ending[] = "` goes on from there\n", start[] = "\npolydeg: stopped; `--skip ";
    char message[sizeof start + 20 + sizeof ending], *at = message + sizeof start + 20;
    memcpy(at, ending, sizeof ending);
    uint64_t rest = next_entry();
    do
        *--at = (char)('0' + rest % 10);
    while (rest /= 10);
    at -= sizeof start - 1;
    leave(memcpy(at, start, sizeof start - 1), PD_INCOMPLETE);
}

/* Work that reports progress stops by itself, and saves. Anything else has nothing to lose. */
static void on_alarm(int signal_number) {
    (void)signal_number;
    if (is_in_list && seize_lines())
        leave_list();
    if (is_in_list)
        set_alarm(PATIENCE);
    if (is_in_list || stop_seen)
        return;
    if (last_result && write(STDOUT_FILENO, last_result, strlen(last_result)) < 0)
        leave("polydeg: cannot write the result\n", PD_FAILED);
    leave(stop_asked ? "\npolydeg: interrupted\n" : time_is_up, PD_INCOMPLETE);
}

static void on_stop(int signal_number) {
    (void)signal_number;
    if (!stop_asked)
        set_alarm(PATIENCE);
    stop_asked = 1;
}

void watch_clock(double limit, const char *result) {
    const double longest = 1e9;
    last_result = result;
    if (limit <= 0 || limit >= longest)
        return;
    time_limit = limit;
    deadline = now() + limit;
    snprintf(time_is_up, sizeof time_is_up, "polydeg: " TIME_IS_UP "\n", limit);
    set_alarm(limit + PATIENCE);
}

void stop_watching_clock(pd_status status, pd_error *error) {
    stop_seen = 1;
    is_in_list = false;
    if (status == PD_INCOMPLETE && !stop_asked && strcmp(error->message, "interrupted") == 0)
        snprintf(error->message, sizeof error->message, TIME_IS_UP, time_limit);
}

static void handle(int signal_number, void (*handler)(int)) {
    struct sigaction action = {.sa_flags = SA_RESTART};
    action.sa_handler = handler;
    sigaction(signal_number, &action, NULL);
}

/* A terminal that closes sends SIGHUP, and batch systems warn of their time limit with SIGUSR1. A
 * run under nohup, which has SIGHUP ignored, goes on ignoring it. */
static void handle_stops(void (*handler)(int)) {
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        handle(SIGHUP, handler);
    handle(SIGINT, handler);
    handle(SIGTERM, handler);
    handle(SIGUSR1, handler);
}

void restore_signals(void) {
    handle_stops(SIG_DFL);
}

/* GMP and FLINT cannot report a failed allocation, and would abort. */
static void *or_leave(void *memory, size_t size) {
    if (!memory && size)
        leave("polydeg: out of memory\n", PD_FAILED);
    return memory;
}

static void *allocate(size_t size) {
    return or_leave(malloc(size), size);
}

static void *allocate_zeros(size_t count, size_t size) {
    return or_leave(calloc(count, size), count && size);
}

static void *reallocate(void *memory, size_t size) {
    return or_leave(realloc(memory, size), size);
}

static void *reallocate_sized(void *memory, size_t old_size, size_t size) {
    (void)old_size;
    return reallocate(memory, size);
}

void clear_progress(void) {
    if (atomic_exchange(&line_shown, false))
        fputs("\r\033[K", stderr);
}

static void print_duration(double seconds) {
    static const struct {
        double length;
        const char *name;
    } units[] = {
        {365.25 * 86400, "years"}, {86400, "days"}, {3600, "hours"}, {60, "min"}, {1, "s"}};
    size_t unit = 0;
    while (units[unit].length > 1 && seconds < 2 * units[unit].length)
        unit++;
    fprintf(stderr, seconds / units[unit].length < 1e4 ? "%.0f %s" : "%.0e %s",
            seconds / units[unit].length, units[unit].name);
}

/* The library's own time limit leaves out the reading. */
static bool wants_stop(void) {
    return stop_asked || (deadline > 0 && now() >= deadline);
}

static void show_progress(const pd_progress *progress) {
    const bool is_log = between_log_lines > 0;
    if (progress->done <= 0 ||
        progress->seconds - last_shown <= (is_log ? between_log_lines : 0.25) ||
        (!is_log && (progress->seconds <= 1 || !isatty(STDERR_FILENO))))
        return;
    last_shown = progress->seconds;
    line_shown = !is_log;
    if (is_log)
        fprintf(stderr, "polydeg: after %.1f s, ", progress->seconds);
    fprintf(stderr, "%s%.0f %s, %.3g a second", is_log ? "" : "\r\033[K", progress->done,
            progress->unit, progress->rate);
    /* What ends sooner may be only one step of the work. */
    if (progress->rate > 0 && progress->expected - progress->done > 2 * progress->rate) {
        fprintf(stderr, ", about %.0f%%, ", 100 * progress->done / progress->expected);
        print_duration((progress->expected - progress->done) / progress->rate);
        fputs(" left", stderr);
    }
    fputs(is_log ? "\n" : "", stderr);
}

static bool on_progress(void *context, const pd_progress *progress) {
    (void)context;
    show_progress(progress);
    if (wants_stop())
        stop_seen = 1;
    return (is_in_list && !flush_lines()) || stop_seen;
}

void begin_list(uint64_t first) {
    begin_lines(first, wants_stop);
    is_in_list = true;
}

void print_entry(void *context, const char *line) {
    (void)context;
    if (line_shown && isatty(STDOUT_FILENO))
        clear_progress();
    put_line(line);
    if (stop_seen)
        (void)flush_lines();
}

pd_status end_list(pd_status status, pd_error *error) {
    if (flush_lines())
        return status;
    clear_progress();
    fprintf(stderr, "polydeg: entry %llu comes next; `--skip %llu` goes on from there\n",
            (unsigned long long)next_entry(), (unsigned long long)next_entry());
    if (line_failure())
        snprintf(error->message, sizeof error->message, "cannot write the result: %s",
                 strerror(line_failure()));
    else
        snprintf(error->message, sizeof error->message, "interrupted");
    return line_failure() ? PD_FAILED : PD_INCOMPLETE;
}

/* Once a line is lost, the library's notes are about lines that nobody got. */
static void on_note(void *context, const char *line) {
    (void)context;
    if (is_in_list && !flush_lines())
        return;
    clear_progress();
    fprintf(stderr, "polydeg: %s\n", line);
}

void attach_terminal(pd_options *options, bool helper, double log_every) {
    between_log_lines = log_every;
    mp_set_memory_functions(allocate, reallocate_sized, NULL);
    __flint_set_memory_functions(allocate, allocate_zeros, reallocate, free);
    handle_stops(helper ? SIG_IGN : on_stop);
    handle(SIGALRM, on_alarm);
    handle(SIGXFSZ, SIG_IGN); /* so that the write fails instead */
    if (!helper) {
        pd_options_on_progress(options, on_progress, NULL);
        pd_options_on_note(options, on_note, NULL);
    }
}

void print_shortened(const char *text) {
    enum { LONGEST = 400, SHOWN = 20 };
    bool is_shortened = false;
    while (*text) {
        size_t digits = strspn(text, "0123456789"),
               length = digits ? digits : strcspn(text, "0123456789");
        if (digits > LONGEST && isatty(STDOUT_FILENO)) {
            printf("%.*s...%.*s (%zu digits)", SHOWN, text, SHOWN, text + digits - SHOWN, digits);
            is_shortened = true;
        } else {
            (void)fwrite(text, 1, length, stdout);
        }
        text += length;
    }
    if (is_shortened)
        puts("Long numbers are shortened on a terminal; a file, a pipe or `--json` gets them "
             "whole.");
}
