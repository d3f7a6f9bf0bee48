/* The benchmark suite, as the command sees it. */
#pragma once

#include <polydeg/polydeg.h>

/* The texts are as the user gave them, or NULL. */
typedef struct {
    const char *out, *backend, *device, *threads, *seed;
    bool quick, json;
    double fit; /* seconds, for a benchmark that fits its size to the device */
} bench_settings;

/* Runs the benchmark and writes its record; or runs `all`, or prints the `list`. */
pd_status bench_by_name(const char *name, const bench_settings *settings, pd_error *error);
