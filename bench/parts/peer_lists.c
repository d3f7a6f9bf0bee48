/* The reflexive polytopes of dimension 3, beside PALP, which also makes the list. Both sides write
 * a line for each, and must agree on a checksum of the volumes. */
#include "bench/parts/peer_lists.h"

#include "bench/parts/peer_volumes.h"

#define CHECKSUM "| cksum | sed 's/\\(.*\\) .*/{\"checksum\": \"\\1\"}/'"
#define VOLUMES "\"$POLYDEG\" volume --each %s --threads %d 2> notes.txt | cut -f 3 " CHECKSUM

static void on_repeated_list(bench *self, int times) {
    char commands[2][300], checksum[128], expected[160];
    prepare(self,
            "for k in $(seq %d); do cat list.txt; done | gzip > long.gz && "
            "for k in $(seq %d); do cat volumes.txt; done " CHECKSUM,
            times, times);
    (void)snprintf(expected, sizeof expected, "checksum=%s",
                   answer_text(self, "checksum", checksum));
    for (int k = 0; k < 2; k++)
        (void)snprintf(commands[k], sizeof commands[k], VOLUMES, "long.gz", k + 1);
    speedup threads =
        self->threads > 1 ? compare_commands(self, expected, commands[0], commands[1]) : NO_SPEEDUP;
    begin_row(self, "that list %d times over, compressed, 2 threads", times);
    put_comparison(self, "polydeg, 1 thread", threads.slow, threads.fast);
}

void compare_lists(bench *self) {
    const char *label = "volumes of the 4319 reflexive 3-polytopes, 1 thread", *peer = "poly.x -B";
    if (!is_installed("class.x")) {
        begin_row(self, "%s", label);
        put_comparison(self, peer, NOT_MEASURED, NOT_MEASURED);
        return;
    }

    /* All but one lie in the polytope of a weight system, and that one is a quotient. */
    char checksum[128], expected[160];
    prepare(
        self,
        "{ cws.x -w3; cws.x -c3; echo '4 1 1 1 1 /Z2: 1 1 0 0'; } | grep -v '#' > weights.txt && "
        "class.x -po list.bin weights.txt | grep -q ' 4319+' && "
        "class.x -b -pi list.bin | grep -v = > list.txt && poly.x -B list.txt | "
        "cut -d , -f 1 | cut -c 5- | tee volumes.txt " CHECKSUM);
    (void)snprintf(expected, sizeof expected, "checksum=%s",
                   answer_text(self, "checksum", checksum));
    timing theirs = time_peer(self, "poly.x", checksum,
                              "poly.x -B list.txt | cut -d , -f 1 | cut -c 5- " CHECKSUM);
    begin_row(self, "%s", label);
    put_comparison(self, peer, theirs, time_command(self, expected, VOLUMES, "list.txt", 1));
    on_repeated_list(self, self->quick ? 2 : 250);
}
