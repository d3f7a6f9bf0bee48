/* The entries of a list, one after the other, each as a text that can be read alone. */
#pragma once

#include "core/io/account.h"

#include <stdatomic.h>

typedef struct pd_list pd_list;

typedef struct {
    pd_bytes text;
    pd_bytes name;      /* that its rows share, if they do */
    int64_t line;       /* of the list, where it begins; 0 past the last entry */
    int borrowed_lines; /* the text starts with these, which stand elsewhere in the list */
    const char *format; /* if the list settles it; otherwise NULL */
    const char *fault;  /* why it is no problem at all; or NULL */
    bool has_header;
    bool was_indexed; /* its name is what `--index-column` meant */
} pd_list_entry;

/* Borrows the reading. Nothing is read yet. */
pd_status pd_open_list(pd_arena *arena, const char *path, const pd_reading *reading,
                       pd_purpose purpose, pd_list **list, pd_error *error);
const char *pd_list_name(const pd_list *list);
/* Reuses the entry's memory. `halt` ends the wait for a pipe, and may be NULL. After a failure,
 * nothing more can be read. */
pd_status pd_next_entry(pd_list *list, const atomic_bool *halt, pd_list_entry *entry,
                        pd_error *error);
/* Whether the next entry needs more input, which a pipe may be slow to give. */
bool pd_list_may_wait(const pd_list *list);
void pd_list_entry_clear(void *entry);
/* Reads the entry of the list with this name. Places in messages are those in the list. */
pd_status pd_load_entry(const char *list_name, const pd_list_entry *entry, pd_reading reading,
                        pd_problem **problem, pd_error *error);
