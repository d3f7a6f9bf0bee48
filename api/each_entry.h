/* One entry of a list: from its text to its line. */
#pragma once

#include "api/call.h"
#include "core/io/list/entries.h"

typedef struct {
    const pd_command *command;
    const pd_options *options; /* of the whole run */
    bool as_json, has_several_files;
    pd_options for_entry; /* borrows their texts */
    const char *columns;
} pd_entry_plan;

typedef struct {
    pd_list_entry entry;
    uint64_t number;
    const char *path;
    pd_status status; /* if the list failed here; the entry's text then says why */
} pd_numbered_entry;

/* Each line and each note ends in a zero byte. */
typedef struct {
    pd_bytes text, notes;
    uint64_t failures;
    pd_status worst;
} pd_entry_lines;

/* Checks the options, and fills in the plan from `for_entry` on. */
pd_status pd_plan_entries(pd_call *call, pd_entry_plan *plan);
/* Adds the entry's line, unless `halt` stopped it: then it returns false. */
bool pd_compute_entry(const pd_entry_plan *plan, const pd_numbered_entry *listed,
                      const atomic_bool *halt, pd_entry_lines *lines);
void pd_entry_lines_clear(pd_entry_lines *lines);
