/* The benchmark `peers`. */
#include "bench/harness/harness.h"

#include "bench/parts/master_spaces.h"
#include "bench/parts/peer_hulls.h"
#include "bench/parts/peer_lists.h"
#include "bench/parts/peer_volumes.h"

static timing time_normaliz(bench *self, master_space space, int threads) {
    prepare(self, "\"$POLYDEG\" generate master-space %s --to normaliz > cone.in", space.size);
    return time_peer(self, "normaliz", space.degree,
                     "normaliz -x=%d -v cone.in && grep multiplicity cone.out", threads);
}

static void against_normaliz(bench *self, master_space space) {
    timing theirs = time_normaliz(self, space, 1);
    begin_row(self, "%s, 1 thread", space.size);
    put_comparison(self, "Normaliz", theirs, time_degree(self, space, "--backend cpu --threads 1"));

    char expected[64];
    (void)snprintf(expected, sizeof expected, "degree=%s", space.degree);
    prepare_shuffled_master_space(self, space.size, "shuffled.txt");
    begin_row(self, "%s renamed and shuffled, 1 thread", space.size);
    put_comparison(self, "Normaliz", theirs,
                   time_polydeg(self, expected, "degree shuffled.txt --backend cpu --threads 1"));
    begin_row(self, "%s, walk, 1 thread", space.size);
    put_comparison(self, "Normaliz", theirs,
                   time_degree(self, space, "--backend cpu --threads 1 --method walk"));
    begin_row(self, "%s, walk without vectors, 1 thread", space.size);
    put_comparison(
        self, "Normaliz", theirs,
        time_degree(self, space, "--backend cpu --threads 1 --method walk --vectors portable"));
    theirs = time_normaliz(self, space, self->threads);
    begin_row(self, "%s, %d threads", space.size, self->threads);
    put_comparison(self, "Normaliz", theirs, time_degree(self, space, "--backend cpu"));
    begin_row(self, "%s, walk on %s", space.size, device_kind(self));
    put_comparison(self, "Normaliz", theirs,
                   time_degree(self, space, "--method walk %s", self->on_device));
    begin_row(self, "%s, graph, %d threads", space.size, self->threads);
    put_comparison(self, "Normaliz", theirs,
                   time_degree(self, space, "--backend cpu --method graph"));
}

static void against_lrs(bench *self, master_space space) {
    char euclidean[128];
    char expected[64];
    prepare(self,
            "\"$POLYDEG\" generate master-space %s --to ext > points.ext && \"$POLYDEG\" volume "
            "points.ext --json",
            space.size);

    timing theirs = time_peer(self, "lrs", answer_text(self, "euclidean_volume", euclidean),
                              "lrs points.ext | grep Volume");
    begin_row(self, "%s, 1 thread", space.size);
    put_comparison(self, "lrs", theirs, time_degree(self, space, "--backend cpu --threads 1"));
    begin_row(self, "%s, graph, 1 thread", space.size);
    put_comparison(self, "lrs", theirs,
                   time_degree(self, space, "--backend cpu --threads 1 --method graph"));
    prepare(self, "\"$POLYDEG\" degree --master-space %s --certificate proof.zst", space.size);
    (void)snprintf(expected, sizeof expected, "value=%s", space.degree);
    begin_row(self, "%s, verify --glpk off, 1 thread", space.size);
    put_comparison(self, "lrs", theirs,
                   time_polydeg(self, expected, "verify proof.zst --glpk off --threads 1"));
}

/* The walk of 4x6 would take minutes, so its time is scaled from a smaller one by the cells. */
static void against_own_walk(bench *self, master_space small, master_space large) {
    timing walk = time_degree(self, small, "--backend cpu --threads 1 --method walk");
    double scale = strtod(large.degree, NULL) / strtod(small.degree, NULL);
    walk.median *= scale;
    walk.low *= scale;
    walk.high *= scale;

    char expected[64];
    (void)snprintf(expected, sizeof expected, "degree=%s", large.degree);
    prepare_shuffled_master_space(self, large.size, "shuffled.txt");
    speedup threads = compare_threads(self, expected, 2, "degree shuffled.txt --backend cpu");
    begin_row(self, "%s renamed and shuffled, 1 thread", large.size);
    put_comparison(self, "the walk, at its rate on a smaller one", walk, threads.slow);
    begin_row(self, "%s renamed and shuffled, 2 threads", large.size);
    put_comparison(self, "polydeg, 1 thread", threads.slow, threads.fast);
}

static void against_pari(bench *self, int side, int larger) {
    /* Row i of the matrix is the gradient of the two terms that hold variable i. */
    pd_bytes script = {0};
    pd_print(
        &script,
        "m=%d;n=m^2;v(a,i,j)=a*n+(i%%m)*m+j%%m+1;\nA=matrix(3*n,3*n);\n"
        "{for(i=0,m-1,for(j=0,m-1,foreach([[1,v(0,i,j),v(1,i+1,j),v(2,i+1,j+1)],[-1,v(1,i,j),v(0,i,"
        "j+1),v(2,i+1,j+1)]],t,\n"
        "for(a=2,4,for(b=2,4,A[t[a],t[b]]+=t[1])))))}\nprint(\"rank \",#select(x->x,matsnf(A)))\n",
        side);
    prepare_file(self, "snf.gp", &script);

    char expected[32];
    (void)snprintf(expected, sizeof expected, "rank %d", 2 * side * side - 2);
    timing theirs =
        time_peer(self, "gp", expected, "gp -q -f -D nbthreads=1 -s 1000000000 < snf.gp");
    for (int size = side; size <= larger; size += larger - side) {
        (void)snprintf(expected, sizeof expected, "rank=%d", 2 * size * size - 2);
        begin_row(self, size == side ? "structure of %dx%d" : "structure of %dx%d, against %dx%d",
                  size, size, side, side);
        put_comparison(self, "PARI", theirs,
                       time_polydeg(self, expected, "structure --master-space %dx%d", size, size));
    }
}

static void run(bench *self) {
    const master_space small = {"3x4", "26762"};
    const master_space square = {"4x4", "1169876"};
    begin_table(self, "Against other programs",
                "work|peer|peer, seconds|polydeg, seconds|times as fast|polydeg, MB");
    plot_table(self, "4", "times as fast as the peer", true);
    against_normaliz(self, self->quick ? small : (master_space){"3x6", "7029180"});
    against_lrs(self, self->quick ? small : square);

    against_own_walk(self, self->quick ? small : (master_space){"4x5", "50467100"},
                     self->quick ? square : (master_space){"4x6", "2147783648"});
    compare_volumes(self);
    compare_walks(self);
    compare_hulls(self);
    compare_lists(self);
    against_pari(self, self->quick ? 8 : 20, self->quick ? 20 : 50);

    if (!self->quick) {
        timing theirs = time_normaliz(self, square, 1);
        begin_row(self, "6x6 by trees, against 4x4");
        put_comparison(
            self, "Normaliz", theirs,
            time_degree(self, (master_space){"6x6", "191045735414100"}, "--method trees"));
    }

    add_note(self,
             "Both sides had the same input and threads, and agreed; the points are at 1 thread. A "
             "peer that is not installed is not measured, and one that runs too long is stopped.");
    compare_default_with_walk(self);
    compare_vector_paths(self);
}

const benchmark peers_benchmark = {"peers", "polydeg beside Normaliz, lrs, qconvex, PALP and PARI",
                                   run};
