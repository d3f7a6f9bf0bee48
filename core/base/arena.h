/* An arena owns everything that one task allocates, and frees it in one call. A failed allocation
 * returns NULL and is remembered, so that a group of them needs one check. Not thread-safe. */
#pragma once

#include "core/base/error.h"
#include "core/base/integers.h"

typedef struct {
    struct pd_holding *last;
    char *spare; /* the unused end of the last block of small items */
    size_t spare_bytes, block_bytes;
    bool failed;
} pd_arena;

typedef void pd_destructor(void *item);

/* Zeroed, and aligned for any vector register. `destroy`, if any, is run on each item. */
void *pd_arena_take(pd_arena *arena, size_t count, size_t size, pd_destructor *destroy);
fmpz *pd_arena_integers(pd_arena *arena, size_t count);
fmpz_mat_struct *pd_arena_matrix(pd_arena *arena, slong rows, slong columns);
char *pd_arena_text(pd_arena *arena, const char *text, size_t length);
char *pd_arena_format(pd_arena *arena, const char *format, ...) PD_PRINTF(2);
/* Valid until the arena is cleared; "?" if memory ran out. */
const char *pd_arena_decimal(pd_arena *arena, const fmpz_t value);
void pd_arena_clear(pd_arena *arena);

#define PD_NEW(arena, type, count)                                                                 \
    ((type *)pd_arena_take(arena, (size_t)(count), sizeof(type), NULL))
#define PD_OWNED(arena, type, count, destroy)                                                      \
    ((type *)pd_arena_take(arena, (size_t)(count), sizeof(type), destroy))
#define PD_ARENA_OK(arena, error) PD_ALLOCATED(!(arena)->failed, error)

/* Runs `call`, which uses the fresh arena `name`, and returns its status. */
#define PD_RETURN_WITH_ARENA(name, call)                                                           \
    do {                                                                                           \
        pd_arena name = {0};                                                                       \
        pd_status outcome_of_call = (call);                                                        \
        pd_arena_clear(&(name));                                                                   \
        return outcome_of_call;                                                                    \
    } while (0)
