/* Maximises t, with the mean of the points plus t r in their hull. An optimal basis has d points of
 * the facet that the ray meets. GLPK gets rounded numbers, so a ray counts only once GMP has seen
 * that its points span a facet. */
#include "verify/faces/rays.h"

#include "verify/glpk_guard.h"
#include "verify/tableau.h"

#include <glpk.h>
#include <stdlib.h>

typedef struct {
    vf_descent *descent;
    vf_verdict verdict;
    size_t rays;
    glp_prob *problem;
    int *rows;      /* 1, 2, ... from position 1 on, as GLPK wants them */
    double *values; /* likewise */
    double *sums;
    size_t *bits;
    uint32_t *named;
} ray_check;

/* Each coordinate is scaled into [-1, 1]. */
static void build_problem(ray_check *self) {
    const vf_points *points = self->descent->points;
    size_t size = points->size;
    for (size_t k = 0; k < points->vectors.count; k++)
        if (mpz_sizeinbase(points->vectors.items[k], 2) > self->bits[k % size])
            self->bits[k % size] = mpz_sizeinbase(points->vectors.items[k], 2);

    glp_add_rows(self->problem, (int)size);
    glp_add_cols(self->problem, (int)points->count + 1);
    for (size_t j = 0; j < points->count; j++) {
        for (size_t k = 0; k < size; k++) {
            long exponent;
            double mantissa = mpz_get_d_2exp(&exponent, points->vectors.items[j * size + k]);
            exponent -= (long)self->bits[k];
            self->rows[k + 1] = (int)k + 1;
            self->values[k + 1] =
                exponent < -60 ? 0 : mantissa / (double)((uint64_t)1 << -exponent);
            self->sums[k] += self->values[k + 1] / (double)points->count;
        }
        glp_set_mat_col(self->problem, (int)j + 1, (int)size, self->rows, self->values);
        glp_set_col_bnds(self->problem, (int)j + 1, GLP_LO, 0, 0);
    }
    for (size_t k = 0; k < size; k++)
        glp_set_row_bnds(self->problem, (int)k + 1, GLP_FX, self->sums[k], self->sums[k]);
    glp_set_col_bnds(self->problem, (int)points->count + 1, GLP_FR, 0, 0);
    glp_set_obj_coef(self->problem, (int)points->count + 1, -1);
}

/* False unless the optimum names d points. */
static bool find_exit(ray_check *self, uint64_t *random) {
    const vf_points *points = self->descent->points;
    for (size_t k = 0; k < points->size; k++) {
        *random = *random * 0xD1342543DE82EF95U + 1;
        self->values[k + 1] = k ? (double)(*random >> 11) / 0x1p52 - 1 : 0;
    }
    glp_set_mat_col(self->problem, (int)points->count + 1, (int)points->size, self->rows,
                    self->values);
    glp_std_basis(self->problem);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.it_lim = 1000 + 100 * (int)points->size;
    if (glp_simplex(self->problem, &settings) != 0 || glp_get_status(self->problem) != GLP_OPT)
        return false;

    size_t count = 0;
    for (uint32_t j = 0; j < points->count && count < points->size; j++)
        if (glp_get_col_stat(self->problem, (int)j + 1) == GLP_BS)
            self->named[count++] = j;
    return count + 1 == points->size;
}

static bool is_listed(const ray_check *self) {
    const vf_face *whole = &self->descent->whole;
    size_t count = self->descent->points->size - 1;
    vf_range range = whole->held.items[*self->named];
    for (size_t k = 0; k < range.count; k++) {
        size_t held = 0;
        while (held < count && vf_holds(whole->list.items + whole->holders.items[range.start + k],
                                        self->named[held]))
            held++;
        if (held == count)
            return true;
    }
    return false;
}

/* With d independent points in the basis, the row that is left holds the form through them. For
 * points that a listed face holds, it is enough that they are independent. */
static bool spans_facet(ray_check *self, bool are_listed) {
    const vf_points *points = self->descent->points;
    size_t size = points->size, count = are_listed ? size - 1 : points->count;
    vf_tableau tableau;
    bool spans =
        vf_tableau_init(&self->verdict, &tableau, size, count, points->vectors.items, NULL);
    for (uint32_t j = 0; spans && are_listed && j < count; j++) {
        for (size_t k = 0; k < size; k++)
            mpz_set(VF_ENTRY(&tableau, k, j), points->vectors.items[self->named[j] * size + k]);
        self->named[j] = j;
    }
    spans = spans && vf_tableau_enter(&tableau, self->named, size - 1);

    bool seen[3] = {false};
    for (size_t row = 0; spans && row < size; row++)
        for (size_t j = 0; tableau.basis[row] < 0 && j < count; j++)
            seen[1 + mpz_sgn(VF_ENTRY(&tableau, row, j))] = true;
    vf_tableau_clear(&tableau);
    return spans && !(seen[0] && seen[2]);
}

static bool shoot(void *context) {
    ray_check *self = context;
    uint64_t random = 1;
    self->problem = glp_create_prob();
    build_problem(self);
    for (size_t ray = 0; ray < self->rays && !self->descent->progress.stop; ray++) {
        if (!find_exit(self, &random))
            continue;
        bool are_listed = is_listed(self);
        if (!spans_facet(self, are_listed))
            continue;
        if (!are_listed)
            return vf_reject(&self->verdict,
                             "completeness: GLPK finds a facet at point %u that is missing",
                             *self->named);
        self->verdict.glpk_rays++;
    }
    return true;
}

static void work(void *item) {
    ray_check *self = item;
    (void)vf_with_glpk(&self->verdict, shoot, self);
    glp_free_env();
}

/* Fewer rays for a large program, so that the opinion costs less than the proof. */
bool vf_shoot_rays(vf_reader *reader, vf_descent *descent) {
    const vf_points *points = descent->points;
    vf_glpk_mode mode = reader->request->glpk;
    if (mode == VF_GLPK_OFF || points->size == 1 || points->count >= VF_MOST_GLPK_COLUMNS)
        return true;
    size_t most = mode == VF_GLPK_ALL ? 64 : 8, rays = 2 + 100000 / points->vectors.count;
    ray_check self = {descent,
                      .rays = rays < most ? rays : most,
                      .rows = calloc(points->size + 1, sizeof(int)),
                      .values = calloc(points->size + 1, sizeof(double)),
                      .sums = calloc(points->size, sizeof(double)),
                      .bits = calloc(points->size, sizeof(size_t)),
                      .named = calloc(points->size, sizeof(uint32_t))};
    bool holds = self.rows && self.values && self.sums && self.bits && self.named
                     ? vf_run_threads(reader, &descent->progress, work, &self, 1, 0) &&
                           vf_adopt(reader->verdict, &self.verdict)
                     : vf_no_memory(reader->verdict);
    reader->verdict->glpk_rays = self.verdict.glpk_rays;
    free(self.rows);
    free(self.values);
    free(self.sums);
    free(self.bits);
    free(self.named);
    return holds;
}
