/* The table of options: each one's name, help, values and commands. */
#pragma once

#include "api/commands.h"

#include <stdint.h>

enum { PD_MOST_OPTIONS = 96 };

typedef enum {
    PD_SWITCH,       /* a bool */
    PD_WHOLE_NUMBER, /* a uint64_t from `least` to `most` */
    PD_REAL_NUMBER,  /* a double, not negative; with `least` 1, positive */
    PD_BYTE_SIZE,    /* a uint64_t, written with K, M, G or T */
    PD_TEXT,
    PD_CHOICE,      /* an int: the position among the names that `value` lists */
    PD_TABLE_NAME,  /* a text: one of the names that `names` gives, or NULL for `auto` */
    PD_COMMAND_LINE /* a flag of the command that the library does not take */
} pd_option_kind;

typedef struct {
    const char *name;
    const char *value; /* as the help shows it; NULL for a switch */
    const char *help;
    unsigned traits; /* it is for the commands with one of these, and for those that name it */

    pd_option_kind kind;
    size_t offset; /* in pd_options */
    uint64_t least, most;
    pd_choices (*names)(const pd_command *command);
    const char *heading; /* of the group in the help that begins with it */
} pd_option;

/* NULL past the last. */
const pd_option *pd_option_at(size_t index);
bool pd_option_applies(const pd_option *option, const pd_command *command);
/* What the option's value may be for this command; empty for a switch. */
pd_choices pd_option_values(const pd_option *option, const pd_command *command);
