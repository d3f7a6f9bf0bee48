#pragma once

#include "cli/command.h"

typedef struct {
    const char *name, *value, *help; /* a switch has no value */
} flag;

extern const flag flags[]; /* ends in a NULL name */

bool takes_flag(const command *chosen, const char *name);
/* What the flag's value may be for this command, or NULL for a switch. */
const char *flag_value(const command *chosen, const flag *option);
/* The arguments after the command's name. */
pd_status parse_arguments(int count, char **arguments, invocation *call, pd_error *error);
