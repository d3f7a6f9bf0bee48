/* Hidden diagonals and sandpile groups, beside PARI's matsnf. */
#include "bench/parts/matrices.h"

#include "core/base/random.h"

typedef void filler(int side, int size, int64_t *entries);

/* Small factors, mixed by 8 n additions of rows or columns. */
static void hidden_diagonal(int side, int size, int64_t *entries) {
    (void)side;
    pd_random random = {1};
    size_t n = (size_t)size;
    for (size_t k = 0; k < n; k++)
        entries[k * n + k] = (const int[]){1, 2, 3, 4, 5, 6, 12, 60}[pd_random_below(&random, 8)];
    for (size_t step = 0; n > 1 && step < 8 * n; step++) {
        size_t target = pd_random_below(&random, n),
               source = (target + 1 + pd_random_below(&random, n - 1)) % n;
        size_t across = pd_random_below(&random, 2) ? n : 1, along = n + 1 - across;
        int64_t sign = pd_random_below(&random, 2) ? 1 : -1;
        for (size_t k = 0; k < n; k++)
            entries[target * across + k * along] += sign * entries[source * across + k * along];
    }
}

static void add_edge(int size, int a, int b, int64_t *laplacian) {
    laplacian[a * size + b] = laplacian[b * size + a] = -1;
    laplacian[a * size + a]++;
    laplacian[b * size + b]++;
}

static void cube_laplacian(int side, int size, int64_t *entries) {
    for (int vertex = 0; vertex < size; vertex++)
        for (int k = 0; k < side; k++)
            if (vertex >> k & 1)
                add_edge(size, vertex, vertex ^ 1 << k, entries);
}

static void grid_laplacian(int side, int size, int64_t *entries) {
    for (int vertex = 0; vertex < size; vertex++) {
        if (vertex % side)
            add_edge(size, vertex, vertex - 1, entries);
        if (vertex >= side)
            add_edge(size, vertex, vertex - side, entries);
    }
}

static void prepare_matrix(bench *self, filler *fill, int side, int size) {
    int64_t *entries = calloc((size_t)size * (size_t)size, sizeof *entries);
    pd_bytes text = {.failed = !entries};
    if (entries)
        fill(side, size, entries);
    for (int k = 0; entries && k < size * size; k++)
        pd_print(&text, "%lld%c", (long long)entries[k], (k + 1) % size ? ' ' : '\n');
    free(entries);
    prepare_file(self, "matrix.txt", &text);
    prepare(self, "{ printf 'A=['; tr ' \\n' ',;' < matrix.txt | sed 's/;$//'; echo "
                  "'];print(\"rank \",#select(x->x,matsnf(A)))'; } > snf.gp");
}

void compare_dense_smith_forms(bench *self) {
    static const struct {
        const char *name;
        filler *fill;
        int side[2], size[2], nullity; /* full, and quick */
    } cases[] = {{"a hidden diagonal", hidden_diagonal, {0, 0}, {160, 20}, 0},
                 {"a hidden diagonal", hidden_diagonal, {0, 0}, {240, 40}, 0},
                 {"the Laplacian of a cube", cube_laplacian, {9, 5}, {512, 32}, 1},
                 {"the Laplacian of a grid", grid_laplacian, {40, 6}, {1600, 36}, 1}};
    begin_table(self, "Smith forms that turn dense",
                "matrix|rows|seconds|PARI, seconds|times as fast");
    for (size_t k = 0; k < PD_COUNT(cases); k++) {
        int size = cases[k].size[self->quick];
        char expected[32];
        prepare_matrix(self, cases[k].fill, cases[k].side[self->quick], size);
        (void)snprintf(expected, sizeof expected, "rank=%d", size - cases[k].nullity);
        timing ours = time_polydeg(self, expected, "snf matrix.txt");
        expected[strlen("rank")] = ' ';
        timing theirs =
            time_peer(self, "gp", expected, "gp -q -f -D nbthreads=1 -s 4000000000 < snf.gp");
        begin_row(self, "%s", cases[k].name);
        put_text(self, "%d", size);
        put_time(self, ours);
        put_time(self, theirs);
        put_ratio(self, theirs, ours);
    }
}
