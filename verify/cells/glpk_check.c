/* Minimises the sum of w[j] x[j] over x >= 0 with the sum of x[j] v[j] equal to that of the cell's
 * vectors. The cell is a lower facet exactly if x = 1 on it is optimal. */
#include "verify/cells/glpk_check.h"

#include "verify/glpk_guard.h"

#include <glpk.h>
#include <stdlib.h>
#include <string.h>

bool vf_glpk_allows_threads(void) {
    return glp_config("TLS") != NULL;
}

bool vf_glpk_can_check(const vf_points *points) {
    size_t sum_bits = 0;
    while ((size_t)1 << sum_bits < points->size)
        sum_bits++;
    for (size_t k = 0; k < points->vectors.count; k++)
        if (mpz_sizeinbase(points->vectors.items[k], 2) + sum_bits > 53)
            return false;
    for (size_t k = 0; k < points->count; k++)
        if (mpz_sizeinbase(points->lifting.items[k], 2) > 53)
            return false;
    return points->count < VF_MOST_GLPK_COLUMNS;
}

static void build_problem(vf_glpk_check *self) {
    const vf_points *points = self->points;
    glp_term_out(GLP_OFF);
    self->problem = glp_create_prob();
    glp_add_rows(self->problem, (int)points->size);
    glp_add_cols(self->problem, (int)points->count);

    for (size_t j = 0; j < points->count; j++) {
        for (size_t k = 0; k < points->size; k++) {
            self->indices[k + 1] = (int)k + 1;
            self->values[k + 1] = self->vectors[j * points->size + k] =
                mpz_get_d(points->vectors.items[j * points->size + k]);
        }
        glp_set_mat_col(self->problem, (int)j + 1, (int)points->size, self->indices, self->values);
        glp_set_col_bnds(self->problem, (int)j + 1, GLP_LO, 0, 0);
        glp_set_obj_coef(self->problem, (int)j + 1, mpz_get_d(points->lifting.items[j]));
    }
}

static size_t read_basis(const vf_glpk_check *self) {
    size_t count = 0;
    for (size_t j = 0; j < self->points->count && count < self->points->size; j++)
        if (glp_get_col_stat(self->problem, (int)j + 1) == GLP_BS)
            self->basis[count++] = (uint32_t)j;
    return count;
}

/* Solves GLPK's basis again in GMP: it must be feasible, and cost what the cell does. */
static bool costs_the_same(vf_verdict *verdict, vf_glpk_check *self, size_t count,
                           const uint32_t *cell) {
    const vf_points *points = self->points;
    vf_tableau *tableau = &self->tableau;
    if (count < points->size) /* the unit vectors are needed again */
        vf_tableau_clear(tableau);
    if (!tableau->basis && !vf_tableau_init(verdict, tableau, points->size, points->count,
                                            points->vectors.items, points->lifting.items))
        return false;

    bool same = vf_tableau_enter(tableau, self->basis, count);
    mpz_ptr sum = tableau->scalars.items[2];
    for (size_t row = 0; same && row <= points->size; row++) {
        mpz_set_ui(sum, 0);
        for (size_t k = 0; k < points->size; k++)
            mpz_add(sum, sum, VF_ENTRY(tableau, row, cell[k]));
        same =
            row < points->size && tableau->basis[row] >= 0 ? mpz_sgn(sum) >= 0 : mpz_sgn(sum) == 0;
    }
    return same;
}

static bool basis_fits(vf_verdict *verdict, vf_glpk_check *self, const uint32_t *cell, bool tie) {
    if (glp_get_status(self->problem) != GLP_OPT)
        return false;
    size_t count = read_basis(self);
    if (count == self->points->size && memcmp(self->basis, cell, count * sizeof *cell) == 0)
        return true;
    return tie && costs_the_same(verdict, self, count, cell);
}

static void offer_basis(vf_glpk_check *self, const uint32_t *cell) {
    for (size_t j = 0, member = 0; j < self->points->count; j++) {
        bool in_cell = member < self->points->size && cell[member] == j;
        member += in_cell;
        glp_set_col_stat(self->problem, (int)j + 1, in_cell ? GLP_BS : GLP_NL);
    }
    for (size_t row = 0; row < self->points->size; row++)
        glp_set_row_stat(self->problem, (int)row + 1, GLP_NS);
}

/* GLPK factors the cell's basis and prices every point. If that is not optimal in its eyes, it
 * looks for the optimum, and its exact arithmetic has the last word. */
static bool solve(vf_verdict *verdict, vf_glpk_check *self, const uint32_t *cell, bool tie) {
    const vf_points *points = self->points;
    if (!self->problem)
        build_problem(self);
    for (size_t row = 0; row < points->size; row++) {
        double sum = 0;
        for (size_t k = 0; k < points->size; k++)
            sum += self->vectors[cell[k] * points->size + row];
        glp_set_row_bnds(self->problem, (int)row + 1, GLP_FX, sum, sum);
    }

    offer_basis(self, cell);
    if (glp_warm_up(self->problem) == 0 && glp_get_status(self->problem) == GLP_OPT)
        return true;

    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = GLP_DUALP;
    settings.it_lim = 1000 + 100 * (int)points->size;
    if (glp_simplex(self->problem, &settings) == 0 && basis_fits(verdict, self, cell, tie))
        return true;
    settings.it_lim = 1000000;

    if (glp_exact(self->problem, &settings) != 0) {
        glp_std_basis(self->problem);
        if (glp_exact(self->problem, &settings) != 0)
            return false;
    }
    return basis_fits(verdict, self, cell, tie);
}

typedef struct {
    vf_verdict *verdict;
    vf_glpk_check *glpk;
    const uint32_t *cell;
    bool tie;
} question;

static bool answer(void *context) {
    const question *asked = context;
    return solve(asked->verdict, asked->glpk, asked->cell, asked->tie);
}

bool vf_glpk_agrees(vf_verdict *verdict, vf_glpk_check *glpk, const uint32_t *cell, bool tie) {
    if (!glpk->used) {
        size_t length = glpk->points->size + 1;
        glpk->basis = calloc(length, sizeof(uint32_t));
        glpk->indices = calloc(length, sizeof(int));
        glpk->values = calloc(length, sizeof(double));
        glpk->vectors = calloc(glpk->points->vectors.count, sizeof(double));
        glpk->used = true;
    }

    if (!glpk->basis || !glpk->indices || !glpk->values || !glpk->vectors)
        return vf_no_memory(verdict);
    return vf_with_glpk(verdict, answer, &(question){verdict, glpk, cell, tie});
}

void vf_glpk_check_clear(vf_glpk_check *glpk) {
    if (glpk->used)
        glp_free_env();
    vf_tableau_clear(&glpk->tableau);
    free(glpk->basis);
    free(glpk->indices);
    free(glpk->values);
    free(glpk->vectors);
}
