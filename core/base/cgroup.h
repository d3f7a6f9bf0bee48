/* The limits of this process's control group, which is where Slurm, systemd and containers put
 * them. Each is the least over the group and its ancestors, in version 1 or 2, or else infinite.
 * `root` is put before /proc and /sys, and is "" but in tests. */
#pragma once

double pd_cgroup_bytes(const char *root);
/* The share of processor time, in cores. It need not be whole. */
double pd_cgroup_cores(const char *root);
