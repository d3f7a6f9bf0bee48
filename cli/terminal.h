/* The process's side of a run: signals, progress, notes, and running out of memory. */
#pragma once

#include <polydeg/polydeg.h>

/* A helper rank leaves stopping to rank 0, and keeps quiet. */
void attach_terminal(pd_options *options, bool helper);
/* For commands that keep nothing worth saving. */
void restore_signals(void);
void clear_progress(void);
