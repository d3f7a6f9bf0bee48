/* The standard output of `--each`: whole lines only, and a count of those that really went out. */
#pragma once

#include <polydeg/polydeg.h>

/* `wants_stop` ends the wait for a reader. From then on, as after a failed write, lines are lost.
 */
void begin_lines(uint64_t first_entry, bool (*wants_stop)(void));
void put_line(const char *line);
/* Unless another thread is writing. Returns whether no line is lost. */
bool flush_lines(void);
/* The errno of a failed write, or 0. */
int line_failure(void);
/* These two are safe in a signal handler. The first stops all writing, unless some is under way. */
bool seize_lines(void);
uint64_t next_entry(void);
