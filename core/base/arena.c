/* A list of allocations, freed from the newest to the oldest. */
#include "core/base/arena.h"

#include "core/base/machine.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Small items share blocks, since malloc took a quarter of a small problem's time. The sanitizers
 * would not see past the end of such an item, so there each has its own. */
#ifdef PD_SANITIZED
enum { SMALL = 0 };
#else
enum { SMALL = 860 };
#endif
enum { ALIGNMENT = 64, FIRST_BLOCK = 1000, LARGEST_BLOCK = 16000 };

struct pd_holding {
    struct pd_holding *previous;
    pd_destructor *destroy;
    void *block; /* to free with it; NULL if an older item brought its block */
    size_t count, size;
};

/* An item follows its holding at once, and no other item shares its last cache line. */
static size_t room_for(size_t bytes) {
    return ALIGNMENT + (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static char *aligned(char *block) {
    return block + (ALIGNMENT - (uintptr_t)block % ALIGNMENT) % ALIGNMENT;
}

static char *take_small(pd_arena *arena, size_t bytes, void **block) {
    size_t room = room_for(bytes);
    if (room > arena->spare_bytes) {
        size_t size = FLINT_MAX(FLINT_MIN(2 * arena->block_bytes, LARGEST_BLOCK),
                                FLINT_MAX(FIRST_BLOCK, room + ALIGNMENT));
        if (!(*block = malloc(size)))
            return NULL;
        arena->block_bytes = size;
        arena->spare = aligned(*block);
        arena->spare_bytes = size - ALIGNMENT;
    }
    char *items = arena->spare + ALIGNMENT;
    arena->spare += room;
    arena->spare_bytes -= room;
    return memset(items, 0, bytes);
}

void *pd_arena_take(pd_arena *arena, size_t count, size_t size, pd_destructor *destroy) {
    void *block = NULL;
    char *items = NULL;
    if (size == 0 || count <= SIZE_MAX / 4 / size) {
        if ((ptrdiff_t)(count * size) < SMALL)
            items = take_small(arena, count * size, &block);
        else if ((block = calloc(1, room_for(count * size) + ALIGNMENT)))
            items = aligned(block) + ALIGNMENT;
    }
    if (!items) {
        arena->failed = true;
        return NULL;
    }
    struct pd_holding *holding = (struct pd_holding *)(void *)items - 1;
    *holding = (struct pd_holding){arena->last, destroy, block, count, size};
    arena->last = holding;
    return items;
}

static void destroy_integer(void *item) {
    fmpz_clear(item);
}

fmpz *pd_arena_integers(pd_arena *arena, size_t count) {
    return PD_OWNED(arena, fmpz, count, destroy_integer);
}

static void destroy_matrix(void *item) {
    fmpz_mat_clear(item);
}

/* FLINT aborts when it gets no memory, so a large request is tried here first. */
static bool could_allocate(double bytes) {
    if (bytes < 1 << 24)
        return true;
    void *volatile trial = bytes < pd_memory() ? malloc((size_t)bytes) : NULL;
    bool fits = trial != NULL;
    free(trial);
    return fits;
}

fmpz_mat_struct *pd_arena_matrix(pd_arena *arena, slong rows, slong columns) {
    if (!could_allocate((double)rows * (double)(columns + 1) * sizeof(fmpz))) {
        arena->failed = true;
        return NULL;
    }
    fmpz_mat_struct *matrix = PD_OWNED(arena, fmpz_mat_struct, 1, destroy_matrix);
    if (matrix)
        fmpz_mat_init(matrix, rows, columns);
    return matrix;
}

char *pd_arena_text(pd_arena *arena, const char *text, size_t length) {
    char *copy = PD_NEW(arena, char, length + 1);
    if (copy && length)
        memcpy(copy, text, length);
    return copy;
}

char *pd_arena_format(pd_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    size_t size = length < 0 ? SIZE_MAX : (size_t)length + 1;
    char *text = PD_NEW(arena, char, size);
    if (!text)
        return NULL;
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

const char *pd_arena_decimal(pd_arena *arena, const fmpz_t value) {
    char *text = PD_NEW(arena, char, fmpz_sizeinbase(value, 10) + 2);
    return text ? fmpz_get_str(text, 10, value) : "?";
}

void pd_arena_clear(pd_arena *arena) {
    while (arena->last) {
        struct pd_holding *holding = arena->last;
        arena->last = holding->previous;
        arena->spare_bytes = 0; /* its block may be gone */
        for (size_t i = 0; holding->destroy && i < holding->count; i++)
            holding->destroy((char *)(holding + 1) + i * holding->size);
        free(holding->block);
    }
    *arena = (pd_arena){0};
}
