/* The process's side of a run: signals, progress, notes, and running out of memory. */
#pragma once

#include <polydeg/polydeg.h>

/* A helper rank leaves stopping to rank 0, and keeps quiet. With `log_every` positive, progress
 * takes a new line after so many seconds, on a terminal or not. */
void attach_terminal(pd_options *options, bool helper, double log_every);
/* Ends the process, and prints `result` unless it is NULL, if the library is deaf to a signal or to
 * the time limit for most of a second. The limit is 0 if there is none. */
void watch_clock(double limit, const char *result);
/* Once there is a result to print. */
void stop_watching_clock(pd_status status, pd_error *error);
/* The lines of `--each`, from this entry on. The process then always ends soon after a stop, and
 * says which entry is next. */
void begin_list(uint64_t first);
void print_entry(void *context, const char *line);
/* Gives the status of the list, or that of its output if a line is lost. */
pd_status end_list(pd_status status, pd_error *error);
/* For commands that keep nothing worth saving. */
void restore_signals(void);
void clear_progress(void);
/* To standard output; on a terminal, with the middle of each very long number left out. */
void print_shortened(const char *text);
