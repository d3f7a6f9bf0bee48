/* A list of allocations, freed from the newest to the oldest. */
#include "core/base/arena.h"

#include "core/base/machine.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* glibc's calloc passes by the thread's cache of small blocks. */
enum { ALIGNMENT = 64, SMALL = 860 };

struct pd_holding {
    struct pd_holding *previous;
    pd_destructor *destroy;
    char *items;
    size_t count, size;
};

void *pd_arena_take(pd_arena *arena, size_t count, size_t size, pd_destructor *destroy) {
    struct pd_holding *holding = NULL;
    /* The second ALIGNMENT keeps other threads' memory off the last cache line. */
    size_t bytes = count * size, room = sizeof *holding + 2 * (size_t)ALIGNMENT + bytes;
    bool is_small = bytes < SMALL;
    if (size == 0 || count <= SIZE_MAX / 4 / size)
        holding = is_small ? malloc(room) : calloc(1, room);
    if (!holding) {
        arena->failed = true;
        return NULL;
    }

    char *items = (char *)(holding + 1);
    items += ALIGNMENT - (uintptr_t)items % ALIGNMENT;
    if (is_small)
        memset(items, 0, bytes);
    *holding = (struct pd_holding){arena->last, destroy, items, count, size};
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
        for (size_t i = 0; holding->destroy && i < holding->count; i++)
            holding->destroy(holding->items + i * holding->size);
        free(holding);
    }
    arena->failed = false;
}
