/* Asks the system for the time, the cores and the memory. */
#include "core/base/machine.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

double pd_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void pd_pause(double seconds) {
    struct timespec span = {(time_t)seconds, (long)(1e9 * (seconds - floor(seconds)))};
    nanosleep(&span, NULL);
}

int pd_cores(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

double pd_memory(void) {
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur);

    FILE *group = fopen("/sys/fs/cgroup/memory.max", "re");
    if (group) {
        char line[32];
        if (fgets(line, sizeof line, group) && strtod(line, NULL) > 0)
            bytes = fmin(bytes, strtod(line, NULL));
        (void)fclose(group);
    }
    return bytes;
}

uint64_t pd_memory_limit(uint64_t asked) {
    return asked ? asked : (uint64_t)(pd_memory() / 2);
}
