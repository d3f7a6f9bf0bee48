/* Asks the system for the time, the cores and the memory. */
#include "core/base/machine.h"

#include "core/base/cgroup.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double pd_seconds(void) {
    return read_clock(CLOCK_MONOTONIC);
}

double pd_processor_seconds(void) {
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

void pd_pause(double seconds) {
    struct timespec span = {(time_t)seconds, (long)(1e9 * (seconds - floor(seconds)))};
    nanosleep(&span, NULL);
}

static int allowed_cores(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

int pd_core_quota(void) {
    return (int)fmin(ceil(pd_cgroup_cores("")), INT_MAX);
}

int pd_cores_within(int quota) {
    int allowed = allowed_cores();
    return allowed < quota ? allowed : quota;
}

int pd_cores(void) {
    return pd_cores_within(pd_core_quota());
}

double pd_memory(void) {
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur);
    return fmin(bytes, pd_cgroup_bytes(""));
}

uint64_t pd_memory_limit(uint64_t asked) {
    return asked ? asked : (uint64_t)(pd_memory() / 2);
}
