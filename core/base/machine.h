/* The clock, and what this process may use. */
#pragma once

#include <stdint.h>

/* On a clock that never jumps. */
double pd_seconds(void);
/* That all threads of this process have run. */
double pd_processor_seconds(void);
void pd_pause(double seconds);
/* The cores that this process may use: the lesser of its affinity and its control group's quota. */
int pd_cores(void);
/* The same in two steps, of which the first reads files. */
int pd_core_quota(void);
int pd_cores_within(int quota);
/* The bytes that this process may use: the least of RAM, its control group and its limits. */
double pd_memory(void);
/* For what a computation remembers: the bytes that were asked for, or with 0 half of all. */
uint64_t pd_memory_limit(uint64_t asked);
