/* The one list of commands. The help, the man page and the completion come from it and the options.
 */
#pragma once

#include "api/summary/fields.h"
#include "core/io/account.h"

/* Names joined by "|". */
typedef struct {
    char text[400];
} pd_choices;

/* Each trait brings the options that all commands with it take. */
typedef enum {
    PD_READS_INPUT = 1 << 0,
    PD_READS_SYSTEM = 1 << 1,
    PD_FINDS_VOLUME = 1 << 2,
    PD_SHARED_BY_RANKS = 1 << 3,
    PD_HAS_LOWER_BOUND = 1 << 4, /* when it is stopped */
    PD_TAKES_SYMBOLS = 1 << 5,   /* parameters without a value */
    PD_ANY_COMMAND = 1 << 6      /* every command has it */
} pd_trait;

typedef struct {
    const char *name, *operands, *summary, *example;
    unsigned traits;
    const char *options;           /* that it takes besides those of its traits */
    pd_purpose purpose;            /* what it reads rows of numbers as */
    const char *methods, *outputs; /* its values of --method and --to, unless a table has them */
    const char *columns;           /* the keys in a row of `--each` */
    pd_computation *compute;       /* NULL for one that takes more or less than one problem */
    pd_summarizer *summarize;
} pd_command;

/* NULL past the last. */
const pd_command *pd_command_at(size_t index);
/* NULL if there is none. */
const pd_command *pd_command_named(const char *name);

pd_choices pd_methods_of(const pd_command *command);
pd_choices pd_outputs_of(const pd_command *command);
pd_choices pd_input_formats(void);

/* Adds those that are new. */
void pd_add_choices(pd_choices *choices, const char *names);
/* The position of the name, or -1. */
int pd_find_choice(const char *choices, const char *name);
pd_choices pd_choice_at(const char *choices, int position);
