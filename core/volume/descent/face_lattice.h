/* The lattices of a chain of faces, each cut out of the one before by a form. Few heights need a
 * lattice, so each is found only when it is asked for, and kept while the chain begins alike. */
#pragma once

#include "core/polytope/dual_cone.h"

typedef struct {
    const pd_dual_cone *forms;
    pd_words cuts;     /* the chain */
    pd_words solved;   /* the start of a chain, whose lattices are in `bases` */
    pd_integers bases; /* one after another, each of one vector less */
    pd_integers values;
} pd_face_lattices;

void pd_face_lattices_clear(void *lattices);
/* The greatest common divisor of a form's values on the lattice at the end of the chain. False
 * without memory. */
bool pd_gcd_on_face(pd_face_lattices *self, int form, fmpz_t divisor);
