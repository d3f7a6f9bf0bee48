/* Calls of a library that is loaded at run time. */
#pragma once

typedef struct {
    const char *name;
    void *pointer; /* the address of the pointer to set */
} pd_entry_point;

/* The list ends with a NULL name. Returns the first name that the library lacks, or NULL. */
const char *pd_find_symbols(void *library, const pd_entry_point *symbols);
