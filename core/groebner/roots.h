/* The roots of a squarefree integer polynomial, each in a ball that is proven to hold it alone. */
#pragma once

#include "core/groebner/effort.h"
#include "core/groebner/polynomials.h"
#include "core/numeric/balls.h"

enum { PD_HIGHEST_ROOT_DEGREE = 1500 };

typedef struct {
    acb_t ball;  /* with no imaginary part if the root is real */
    acb_t reach; /* holds no other root */
    slong lost;  /* the bits that evaluation near it has been seen to lose */
} pd_root;

typedef struct {
    const fmpz_poly_struct *polynomial;
    fmpz_poly_struct *derivative;
    slong count;
    pd_root *roots;
} pd_roots;

pd_status pd_isolate_roots(pd_arena *arena, const fmpz_poly_t polynomial, pd_effort *effort,
                           pd_roots *roots, pd_error *error);
/* Shrinks a ball to this relative accuracy. */
pd_status pd_refine_root(const pd_roots *roots, slong index, slong bits, pd_effort *effort,
                         pd_error *error);
void pd_evaluate_polynomial(acb_t value, const fmpz_poly_t polynomial, const acb_t x,
                            slong precision, pd_effort *effort);
