/* Looks symbols up. */
#include "core/base/library.h"

#include <dlfcn.h>
#include <stddef.h>
#include <string.h>

const char *pd_find_symbols(void *library, const pd_entry_point *symbols) {
    for (; symbols->name; symbols++) {
        void *address = dlsym(library, symbols->name);
        if (!address)
            return symbols->name;
        memcpy(symbols->pointer, &address, sizeof address);
    }
    return NULL;
}
