/* The ways in which a list is cut into entries. The start of the list settles the way. */
#pragma once

#include "core/base/intern_table.h"
#include "core/io/list/entries.h"
#include "core/io/list/window.h"

/* Fills the entry, which comes empty, and slides the window past it. False without memory. */
typedef bool pd_cutter(pd_list *list, pd_list_entry *entry);

typedef struct {
    pd_bytes text;
    int64_t line;
} pd_row_group;

struct pd_list {
    pd_window *window;
    const pd_reading *reading;
    pd_purpose purpose;
    pd_cutter *cut; /* NULL until the start has been seen */

    pd_bytes heading;  /* a table's header */
    pd_bytes ring;     /* the declarations that hold */
    bool has_passed;   /* over a line that is in no entry */
    int level, items;  /* the brackets that are open, and those around the entries */
    int key_column;    /* of the names that group a table's rows */
    const char *doubt; /* why they cannot be trusted; or NULL */
    pd_intern_table names;
    PD_ARRAY(pd_row_group) groups;
    size_t groups_taken;
};

/* Each sets list->cut if the list is of its kind. The window starts at the first content. */
void pd_try_items(pd_list *list);
void pd_try_sized_blocks(pd_list *list);
bool pd_try_groups(pd_list *list);
/* Takes any list. */
bool pd_choose_by_lines(pd_list *list, const char *head);

bool pd_starts_with(const char *line, const char *word);
/* Whether it is the first line of a format that says so. */
bool pd_opens_entry(const char *line);
/* Whether the line is a heading that starts as the list's first did. */
bool pd_is_next_heading(const pd_list *list, const char *line);
/* A blank line, a rule, or one of comment. */
bool pd_is_gap(const char *line);
/* The first place from this one on that is no such line. */
size_t pd_past_gaps(pd_window *window, size_t place);
/* Makes the window's text up to this place the rest of the entry. */
bool pd_cut_at(pd_list *list, size_t end, pd_list_entry *entry);
