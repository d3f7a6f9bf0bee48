/* The benchmark `solve`. */
#include "bench/harness/harness.h"

#include "core/base/random.h"

static void compare_with_phc(bench *self) {
    static const char *const systems[][2] = {{"cyclic 5", "70"},   {"noon 4", "73"},
                                             {"eco 8", "64"},      {"cyclic 6", "156"},
                                             {"katsura 8", "256"}, {"cyclic 7", "924"}};
    begin_table(
        self, "Solving, with certification",
        "system|solutions|1 thread, seconds|all threads, seconds|phc -b, 1 thread|times as fast");

    for (size_t k = 0; k < (self->quick ? 2 : PD_COUNT(systems)); k++) {
        char expected[64];
        (void)snprintf(expected, sizeof expected, "count=%s certified_count=%s", systems[k][1],
                       systems[k][1]);
        prepare(self, "\"$POLYDEG\" generate %s > system.txt", systems[k][0]);
        timing one = time_polydeg(self, expected, "solve system.txt --threads 1");
        timing phc = time_peer(self, "phc", systems[k][1],
                               "cp system.txt in; rm -f out; phc -b -0 in out && sed -n '/THE "
                               "SOLUTIONS/{n;p;n;p}' in");
        begin_row(self, "%s", systems[k][0]);
        put_text(self, "%s", systems[k][1]);
        put_time(self, one);
        put_time(self, time_polydeg(self, expected, "solve system.txt"));
        put_time(self, phc);
        put_ratio(self, phc, one);
    }

    add_note(self,
             "All threads are %d. polydeg's times include the proof of every solution, and phc's "
             "do not.",
             self->threads);
}

static void print_linear_form(pd_bytes *text, pd_random *random, int n, int bound) {
    for (int v = 0; v < n; v++) {
        int size = 1 + (int)pd_random_below(random, (uint64_t)bound);
        pd_print(text, "%+d*x[%d] ", pd_random_below(random, 2) ? size : -size, v);
    }
    pd_print(text, "%+d", 1 + (int)pd_random_below(random, (uint64_t)bound));
}

static void time_own_system(bench *self, const char *name, pd_bytes *text, int count) {
    char expected[64];
    (void)snprintf(expected, sizeof expected, "count=%d certified_count=%d", count, count);
    prepare_file(self, "system.txt", text);
    text->count = 0;
    begin_row(self, "%s", name);
    put_text(self, "%d", count);
    put_time(self, time_polydeg(self, expected, "solve system.txt --threads 1"));
}

static void time_dense_systems(bench *self) {
    pd_bytes text = {0};
    pd_random random = {1};
    begin_table(self, "Dense systems, with certification", "system|solutions|1 thread, seconds");
    for (int i = 0; i < 100; i++) {
        print_linear_form(&text, &random, 100, 99);
        pd_print(&text, ";\n");
    }
    time_own_system(self, "100 linear equations", &text, 1);

    int n = self->quick ? 3 : 6;
    for (int i = 0; i < n; i++) {
        pd_print(&text, "(");
        print_linear_form(&text, &random, n, 9);
        pd_print(&text, ")^%d + x[%d]^%d;\n", 3 + i % 3, i, 3 + i % 3);
    }
    time_own_system(self, "(a linear form)^k + x[i]^k, for k = 3, 4, 5 in turn", &text,
                    self->quick ? 60 : 3600);
    pd_array_clear(&text);
}

static void compare_with_pari(bench *self) {
    static const char *const polynomials[][3] = {{"Wilkinson 40", "prod(k=1,40,x-k)", "40"},
                                                 {"Legendre 80", "pollegendre(80)", "80"}};
    if (!is_installed("gp"))
        return;
    begin_table(self, "One variable, with certification",
                "polynomial|seconds|PARI's polroots, seconds|times as fast");
    for (size_t k = 0; k < PD_COUNT(polynomials); k++) {
        char expected[64];
        (void)snprintf(expected, sizeof expected, "count=%s real_count=%s", polynomials[k][2],
                       polynomials[k][2]);
        prepare(self,
                "echo 'print(%s)' | gp -q -f > system.txt; echo "
                "'print(#polroots(read(\"system.txt\")))' > roots.gp",
                polynomials[k][1]);
        timing own = time_polydeg(self, expected, "solve system.txt --threads 1");
        timing pari =
            time_peer(self, "gp", polynomials[k][2], "gp -q -f -D nbthreads=1 < roots.gp");
        begin_row(self, "%s", polynomials[k][0]);
        put_time(self, own);
        put_time(self, pari);
        put_ratio(self, pari, own);
    }
}

static void run(bench *self) {
    compare_with_phc(self);
    time_dense_systems(self);
    compare_with_pari(self);
}

const benchmark solve_benchmark = {"solve", "the certified solver beside phc and PARI", run};
