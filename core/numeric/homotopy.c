/* Compiles the terms of a homotopy for evaluation. */
#include "core/numeric/homotopy.h"

#include "core/base/intern_table.h"
#include "core/base/simd.h"

typedef struct {
    int n;
    pd_intern_table *monomials; /* a monomial's number is its node */
    pd_words *factors;
} compiler;

static int find_or_make(compiler *self, int32_t *exponents);

static int find_with(compiler *self, int32_t *exponents, int variable, int32_t exponent) {
    int32_t old = exponents[variable];
    exponents[variable] = exponent;
    int node = pd_intern_find(self->monomials, exponents, (size_t)self->n * sizeof *exponents);
    exponents[variable] = old;
    return node;
}

/* Takes one variable off if that leaves a known monomial; otherwise halves, or peels the last. */
static bool split(compiler *self, int32_t *exponents, int32_t *pair) {
    int last = 0, used = 0;
    for (int v = 0; v < self->n; v++) {
        if (!exponents[v])
            continue;
        pair[1] = exponents[v] > 0 ? 1 + v : 1 + self->n + v;
        if ((pair[0] = find_with(self, exponents, v, exponents[v] + (exponents[v] > 0 ? -1 : 1))) >=
            0)
            return true;
        last = v;
        used++;
    }

    int32_t whole = exponents[last];
    int32_t *part = calloc((unsigned)self->n, sizeof *part);
    if (!part)
        return false;
    part[last] = used > 1 ? whole : whole / 2;
    exponents[last] -= part[last];
    pair[0] = find_or_make(self, exponents);
    pair[1] = find_or_make(self, part);
    exponents[last] = whole;
    free(part);
    return pair[0] >= 0 && pair[1] >= 0;
}

static int find_or_make(compiler *self, int32_t *exponents) {
    size_t size = (size_t)self->n * sizeof *exponents;
    int node = pd_intern_find(self->monomials, exponents, size);
    int32_t pair[2];
    if (node >= 0)
        return node;
    return split(self, exponents, pair) && PD_APPEND(self->factors, pair, 2)
               ? pd_intern_add(self->monomials, exponents, size)
               : -1;
}

static pd_status compile_terms(compiler *build, const pd_supports *supports, int32_t *exponents,
                               pd_homotopy *homotopy, pd_error *error) {
    int n = homotopy->n;
    for (int i = 0; i < n; i++)
        for (int term = homotopy->first_term[i]; term < homotopy->first_term[i + 1]; term++) {
            for (int v = 0; v < n; v++) {
                const fmpz *exponent =
                    fmpz_mat_entry(supports->matrices[i], term - homotopy->first_term[i], v);
                if (fmpz_bits(exponent) > 30)
                    return PD_FAIL(error, PD_BAD_INPUT,
                                   "an exponent is past 2^30, the limit for path tracking");
                homotopy->exponents[(size_t)term * (size_t)homotopy->stride + (size_t)v] =
                    exponents[v] = (int32_t)*exponent;
                homotopy->reach[v] = fmax(homotopy->reach[v], fmax(1, abs(exponents[v])));
                homotopy->laurent |= exponents[v] < 0;
            }
            homotopy->node_of_term[term] = find_or_make(build, exponents);
            PD_ALLOCATED(homotopy->node_of_term[term] >= 0, error);
        }
    return PD_OK;
}

pd_status pd_compile_homotopy(pd_arena *arena, const pd_supports *supports, pd_homotopy *homotopy,
                              pd_error *error) {
    int n = supports->variables;
    int terms = 0;
    int *first_term = PD_NEW(arena, int, n + 1);
    int stride = (n + 2 + PD_SIMD_LANES - 1) / PD_SIMD_LANES * PD_SIMD_LANES;
    for (int i = 0; first_term && i < n; i++)
        first_term[i + 1] = terms += (int)pd_row_count(supports->matrices[i]);
    *homotopy = (pd_homotopy){.n = n,
                              .terms = terms,
                              .stride = stride,
                              .first_term = first_term,
                              .node_of_term = PD_NEW(arena, int32_t, terms),
                              .exponents = PD_NEW(arena, double, (size_t)terms *(size_t)stride),
                              .reach = PD_NEW(arena, double, n),
                              .start = PD_NEW(arena, pd_complex, terms),
                              .target = PD_NEW(arena, pd_complex, terms),
                              .target_rest = PD_NEW(arena, pd_complex, terms),
                              .exact_target = PD_NEW(arena, struct pd_exact_coefficient, terms)};

    compiler build = {n, PD_OWNED(arena, pd_intern_table, 1, pd_intern_clear),
                      PD_NEW_ARRAY(arena, pd_words)};
    int32_t *exponents = PD_NEW(arena, int32_t, n + 1);
    PD_ARENA_OK(arena, error);

    for (int node = 0; node <= 2 * n; node++) {
        int v = node ? (node - 1) % n : n;
        exponents[v] = node <= n ? 1 : -1;
        PD_ALLOCATED(pd_intern_add(build.monomials, exponents, (size_t)n * sizeof *exponents) >=
                             0 &&
                         PD_APPEND(build.factors, ((int32_t[]){0, 0}), 2),
                     error);
        exponents[v] = 0;
    }

    PD_TRY(compile_terms(&build, supports, exponents, homotopy, error));
    homotopy->nodes = pd_intern_count(build.monomials);
    homotopy->factors = build.factors->items;
    return PD_OK;
}
