/* Facets beside Normaliz and qconvex. Both sides write them all out, and must agree on their
 * number. */
#include "bench/parts/peer_hulls.h"

#include "bench/parts/peer_volumes.h"
#include "bench/parts/polytopes.h"

/* Both get the points without the origin, as Normaliz is faster so. */
static void on_master_space(bench *self, const char *size) {
    char facets[128];
    prepare(self,
            "\"$POLYDEG\" generate master-space %s --to normaliz | "
            "sed s/Multiplicity/SupportHyperplanes/ > cone.in",
            size);
    timing ours = time_polydeg(self, "", "hull cone.in --threads 1");
    timing theirs = time_peer(self, "normaliz", answer_text(self, "facet_count", facets),
                              "normaliz -x=1 cone.in && grep 'support hyperplanes$' cone.out");
    begin_row(self, "hull of %s", size);
    put_comparison(self, "Normaliz, SupportHyperplanes", theirs, ours);
}

static void on_sphere(bench *self, int count, int dimension) {
    char facets[128];
    pd_bytes text = {0};
    print_cloud(count, dimension, true, &text);
    prepare_file(self, "points.txt", &text);
    prepare(self, "{ echo %d; echo %d; cat points.txt; } > peer.txt", dimension, count);
    timing ours = time_polydeg(self, "", "hull points.txt --threads 1");
    timing theirs = time_peer(self, "qconvex", answer_text(self, "facet_count", facets),
                              "qconvex n < peer.txt > peer.out && sed -n '2{p;q}' peer.out");
    begin_row(self, "hull of %d points of a sphere in %d dimensions", count, dimension);
    put_comparison(self, "qconvex n, inexact", theirs, ours);
}

void compare_hulls(bench *self) {
    on_master_space(self, self->quick ? "3x4" : "3x6");
    on_sphere(self, self->quick ? 200 : 20000, 3);
    on_sphere(self, self->quick ? 40 : 2000, 5);
}
