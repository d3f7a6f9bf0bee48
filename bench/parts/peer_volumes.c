/* Volumes beside Normaliz's best method for each, and beside qconvex. */
#include "bench/parts/peer_volumes.h"

#include "bench/parts/polytopes.h"
#include "bench/parts/regions.h"
#include "core/base/machine.h"
#include "core/base/random.h"

/* Points, the points of a quick run, the dimension, and the range of the coordinates. */
static const int random_polytopes[][5] = {
    {40, 24, 10, -3, 3}, {36, 24, 14, 0, 1}, {200, 40, 7, -50, 50}, {30, 20, 12, -1000, 1000}};

void put_comparison(bench *self, const char *peer, timing theirs, timing ours) {
    put_text(self, "%s", peer);
    put_time(self, theirs);
    put_time(self, ours);
    put_ratio(self, theirs, ours);
    put_number(self, ours.megabytes);
}

void prepare_shuffled_master_space(bench *self, const char *size, const char *file) {
    prepare(self,
            "\"$POLYDEG\" generate master-space %s | sed 1d | tr xyz_ pqra | rev | sort | rev > %s",
            size, file);
}

static void prepare_normaliz(bench *self, const char *method) {
    prepare(self, "rm -f peer.out; { cat body.in; echo Volume %s; } > peer.in", method);
}

/* Each method has one try, for as long as the best before it took. */
static const char *best_of_normaliz(bench *self) {
    static const char *const methods[] = {"Descent ExploitIsosMult", "SignedDec", "Descent", ""};
    const char *best = "";
    double least = 15;
    for (size_t k = 0; k < PD_COUNT(methods) && is_installed("normaliz") && !self->quick; k++) {
        prepare_normaliz(self, methods[k]);
        double start = pd_seconds();
        prepare(self, "timeout -s KILL %.3f normaliz -x=1 peer.in || rm -f peer.out", least);
        double seconds = pd_seconds() - start;
        if (file_size("peer.out") > 0 && seconds < least) {
            least = seconds;
            best = methods[k];
        }
    }
    return best;
}

/* Ends the row, and returns the logarithm of its ratio. Normaliz's input is in body.in. */
static double against_normaliz(bench *self, const char *input, const char *flags, bool try_all) {
    char volume[128], expected[160], peer[64];
    const char *method = try_all ? best_of_normaliz(self) : "";
    prepare_normaliz(self, method);
    prepare(self, "\"$POLYDEG\" volume %s --seed 99 --json", input);
    (void)snprintf(expected, sizeof expected, "volume=%s", answer_text(self, "volume", volume));

    timing ours =
        time_polydeg(self, expected, "volume %s --backend cpu --threads 1 %s", input, flags);
    /* Of a long answer, the harness keeps only the start. */
    timing theirs = time_peer(
        self, "normaliz", volume,
        "normaliz -x=1 peer.in && sed -n 's/.*lattice normalized) = //p' peer.out | cut -c1-127");
    (void)snprintf(peer, sizeof peer, "Normaliz%s%s", *method ? ", " : "", method);
    put_comparison(self, peer, theirs, ours);
    return log(theirs.median / ours.median);
}

static double on_points(bench *self, int count, int columns, const char *flags, bool try_all) {
    prepare(self, "{ echo amb_space %d; echo polytope %d; cat points.txt; } > body.in", columns + 1,
            count);
    return against_normaliz(self, "points.txt", flags, try_all);
}

static void on_inequalities(bench *self) {
    static const char *const public_files[] = {"CondEffPlur", "strictBorda"};
    double logarithms = 0;
    int count = 0;
    for (; count < REGIONS; count++) {
        const region_family *family = &studied_regions[count][self->quick];
        pd_bytes text = {0};
        print_region(family, &text);
        prepare_file(self, "body.in", &text);
        begin_row(self, "%s", family->name);
        logarithms += against_normaliz(self, "body.in", "", true);
    }

    bool has_corpus = getenv("POLYDEG_CORPUS") && !self->quick;
    for (size_t k = 0; has_corpus && k < PD_COUNT(public_files); k++, count++) {
        prepare(self,
                "grep -v Multiplicity \"$POLYDEG_CORPUS/inequalities/normaliz/%s.in\" > body.in",
                public_files[k]);
        begin_row(self, "Normaliz's example %s", public_files[k]);
        logarithms += against_normaliz(self, "body.in", "", true);
    }
    if (has_corpus) {
        speedup threads = compare_threads(self, "", 2, "volume body.in --backend cpu");
        begin_row(self, "strictBorda, 2 threads");
        put_comparison(self, "polydeg, 1 thread", threads.slow, threads.fast);
    }
    if (isfinite(logarithms))
        add_note(self,
                 "On the %d polytopes given by inequalities, it is %.1f. Normaliz's own examples "
                 "are measured where "
                 "POLYDEG_CORPUS names a folder that holds them in inequalities/normaliz.",
                 count, exp(logarithms / count));
}

/* Begins a row. */
static void prepare_random(bench *self, const int shape[static 5]) {
    int count = shape[self->quick], dimension = shape[2], low = shape[3], high = shape[4];
    pd_bytes text = {0};
    pd_random random = {(uint64_t)dimension};
    for (int k = 1; k <= count * dimension; k++)
        pd_print(&text, "%d%c",
                 low + (int)pd_random_below(&random, (uint64_t)high - (uint64_t)low + 1),
                 k % dimension ? ' ' : '\n');
    prepare_file(self, "points.txt", &text);
    begin_row(self, "%d points of [%d,%d]^%d", count, low, high, dimension);
}

static void against_qconvex(bench *self, int count, int dimension, bool on_sphere) {
    pd_bytes text = {0};
    count = self->quick ? 15 + count / 100 : count;
    print_cloud(count, dimension, on_sphere, &text);
    prepare_file(self, "points.txt", &text);
    prepare(self, "{ echo %d; echo %d; cat points.txt; } > peer.txt", dimension, count);
    timing ours = time_polydeg(self, "", "volume points.txt --backend cpu --threads 1");

    /* Its answer is in floating point, and must agree to 9 digits. */
    const char *text_of_volume =
        json_string_value(json_object_get(self->answer, "euclidean_volume"));
    fmpq_t volume;
    fmpq_init(volume);
    if (!text_of_volume || fmpq_set_str(volume, text_of_volume, 10) != 0)
        bench_fail(self, PD_FAILED, "a cloud has no Euclidean volume");
    timing theirs = time_peer(self, "qconvex", "agreed",
                              "qconvex FS < peer.txt | awk 'NR == 2 && ($3 / %.17g - 1) ^ 2 < "
                              "1e-18 { print \"agreed\" }'",
                              fmpq_get_d(volume));
    fmpq_clear(volume);
    begin_row(self, "%d %s in %d dimensions", count,
              on_sphere ? "points of a sphere" : "Gaussian points", dimension);
    put_comparison(self, "qconvex, inexact", theirs, ours);
}

/* Gives the number of points. */
static int prepare_family(bench *self, const polytope_family *family) {
    pd_bytes text = {0};
    int count = print_polytope(family, &text);
    prepare_file(self, "points.txt", &text);
    return count;
}

void compare_volumes(bench *self) {
    double studied = 0, drawn = 0;
    for (size_t k = 0; k < STUDIED_POLYTOPES; k++) {
        const polytope_family *family = &studied_polytopes[k][self->quick];
        int count = prepare_family(self, family);
        begin_row(self, "%s", family->name);
        studied += on_points(self, count, family->columns, "", true) / STUDIED_POLYTOPES;
    }

    for (size_t k = 0; k < PD_COUNT(random_polytopes); k++) {
        const int *shape = random_polytopes[k];
        prepare_random(self, shape);
        drawn += on_points(self, shape[self->quick], shape[2], "", true) / 4;
    }
    prepare_random(self, (const int[]){20000, 500, 4, -1000, 1000});
    (void)on_points(self, self->quick ? 500 : 20000, 4, "", false);

    against_qconvex(self, 20000, 3, true);
    against_qconvex(self, 2000, 5, true);
    against_qconvex(self, 200000, 3, false);
    against_qconvex(self, 50, 8, false);
    if (isfinite(studied + drawn))
        add_note(self,
                 "The geometric mean of the ratios is %.1f on the eight named polytopes, and %.1f "
                 "on the "
                 "first four random ones. On those, Normaliz has the fastest of its four methods.",
                 exp(studied), exp(drawn));
    on_inequalities(self);
}

void compare_walks(bench *self) {
    double logarithms = 0;
    for (size_t k = 0; k < WALKED_POLYTOPES; k++) {
        const polytope_family *family = &walked_polytopes[k][self->quick];
        int count = prepare_family(self, family);
        begin_row(self, "%s, walk", family->name);
        logarithms += on_points(self, count, family->columns, "--method walk", false);
    }
    if (isfinite(logarithms))
        add_note(self,
                 "For the walk on four polytopes with many points, against Normaliz's default, it "
                 "is %.1f.",
                 exp(logarithms / WALKED_POLYTOPES));
}

/* The best of a few tries, each stopped early. NaN where the processor lacks the set. */
static double cost_of_cell(bench *self, const char *size, const char *vectors) {
    double least = NAN;
    for (int turn = 0; turn < (self->quick ? 1 : 5); turn++) {
        prepare(self,
                "\"$POLYDEG\" degree --master-space %s --method walk --backend cpu --threads 1 "
                "--vectors %s --time-limit %g --json | grep . || echo {}",
                size, vectors, self->quick ? 0.1 : 0.4);
        char room[128];
        double cells = strtod(answer_text(self, "cells", room), NULL);
        if (cells > 0)
            least = fmin(least,
                         (answer_number(self, "seconds") - answer_number(self, "setup_seconds")) *
                             1e9 / cells);
    }
    return least;
}

void compare_vector_paths(bench *self) {
    static const char *const sizes[] = {"4x5", "6x6"}, *const sets[] = {"auto", "avx2", "avx512",
                                                                        "portable"};
    begin_table(self, "Nanoseconds for a cell of the walk",
                "master space|default|AVX2|AVX-512|portable");
    for (size_t size = 0; size < PD_COUNT(sizes); size++) {
        begin_row(self, "%s", sizes[size]);
        for (size_t set = 0; set < PD_COUNT(sets); set++)
            put_number(self, cost_of_cell(self, sizes[size], sets[set]));
    }
}

static void against_walk(bench *self, const char *command) {
    char slow[128], fast[128], expected[160], room[128];
    const char *key = *command == 'd' ? "degree" : "volume";
    (void)snprintf(slow, sizeof slow, "exec \"$POLYDEG\" %s --json --threads 1", command);
    (void)snprintf(fast, sizeof fast, "exec \"$POLYDEG\" %s --json --threads 1 --method walk",
                   command);
    prepare(self, "%s", fast);
    (void)snprintf(expected, sizeof expected, "%s=%s", key, answer_text(self, key, room));
    speedup times = compare_commands(self, expected, slow, fast);
    put_time(self, times.fast);
    put_time(self, times.slow);
    put_number(self, times.ratio.median);
}

void compare_default_with_walk(bench *self) {
    begin_table(self, "What the default costs where the walk is best",
                "work, at 1 thread|walk, seconds|default, seconds|times as long");
    for (size_t k = 0; k < PD_COUNT(random_polytopes); k++) {
        prepare_random(self, random_polytopes[k]);
        against_walk(self, "volume points.txt");
    }

    const int variables = 60, binomials = self->quick ? 12 : 24;
    pd_bytes text = {0};
    pd_random random = {1};
    for (int k = 0; k < 4 * binomials; k++)
        pd_print(&text, "x%d%s", (int)pd_random_below(&random, (uint64_t)variables),
                 (const char *[]){"*", " - ", "*", ";\n"}[k % 4]);
    prepare_file(self, "binomials.txt", &text);
    begin_row(self, "%d random binomials in %d variables", binomials, variables);
    against_walk(self, "degree binomials.txt");
}
