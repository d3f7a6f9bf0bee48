/* Asks polydeg for the count of trees. */
#include "bench/parts/tree_count.h"

const char *degree_by_trees(bench *self, const char *size, char room[static 128]) {
    prepare(self, "\"$POLYDEG\" degree --master-space %s --method trees --json", size);
    return answer_text(self, "degree", room);
}
