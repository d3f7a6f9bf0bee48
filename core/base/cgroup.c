/* Each line of /proc/self/cgroup is ID:CONTROLLERS:PATH. Version 2 has one such line, with no
 * controllers, and its groups are folders below /sys/fs/cgroup. Version 1 has a tree of folders for
 * each controller. A container may see only its own part of a tree, and that at the top; the climb
 * through the ancestors then finds nothing until it gets there. */
#include "core/base/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef double limit_reader(const char *folder, bool is_version_2);

/* The file's first two numbers. One that is missing, `max` or -1 is infinite. */
typedef struct {
    double first, second;
} numbers;

static numbers read_numbers(const char *folder, const char *name) {
    char path[PATH_MAX], line[64] = "", *end;
    FILE *file =
        snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
    if (file && !fgets(line, sizeof line, file))
        *line = '\0';
    if (file)
        (void)fclose(file);
    double first = strtod(line, &end), second = strtod(end, NULL);
    return (numbers){first > 0 ? first : INFINITY, second > 0 ? second : INFINITY};
}

static double read_bytes(const char *folder, bool is_version_2) {
    return read_numbers(folder, is_version_2 ? "memory.max" : "memory.limit_in_bytes").first;
}

/* A quota of microseconds in each period. */
static double read_cores(const char *folder, bool is_version_2) {
    numbers quota = read_numbers(folder, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us");
    if (isinf(quota.first))
        return INFINITY;
    double period = is_version_2 ? quota.second : read_numbers(folder, "cpu.cfs_period_us").first;
    return isinf(period) ? INFINITY : quota.first / period;
}

static bool lists(char *controllers, const char *wanted) {
    while (controllers)
        if (strcmp(strsep(&controllers, ","), wanted) == 0)
            return true;
    return false;
}

static double least_on_path(const char *root, const char *tree, char *group, limit_reader *read) {
    double least = INFINITY;
    if (strcmp(group, "/") == 0)
        *group = '\0';
    for (;;) {
        char folder[PATH_MAX], *slash = strrchr(group, '/');
        if (snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, tree, group) < PATH_MAX)
            least = fmin(least, read(folder, !*tree));
        if (!slash)
            return least;
        *slash = '\0';
    }
}

static double least_limit(const char *root, const char *controller, limit_reader *read) {
    char line[PATH_MAX];
    double least = INFINITY;
    (void)snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(line, "re");
    while (groups && fgets(line, sizeof line, groups)) {
        char *group = line;
        line[strcspn(line, "\n")] = '\0';
        (void)strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        bool is_version_2 = group && !*controllers;
        if (is_version_2 || (group && lists(controllers, controller)))
            least = fmin(least, least_on_path(root, is_version_2 ? "" : controller, group, read));
    }
    if (groups)
        (void)fclose(groups);
    return least;
}

double pd_cgroup_bytes(const char *root) {
    return least_limit(root, "memory", read_bytes);
}

double pd_cgroup_cores(const char *root) {
    return least_limit(root, "cpu", read_cores);
}
