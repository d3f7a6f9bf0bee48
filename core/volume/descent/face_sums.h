/* The sums of a descent, as faces finish in any order and on any thread.
 *
 * A face's volume is a sum of terms, one for each facet that misses its apex. A term is a height
 * times the volumes of some smaller faces. Where one of those is still open, the term waits for it,
 * and no thread does. So no face is worked on twice, unless it was forgotten. */
#pragma once

#include "core/volume/descent/face_table.h"
#include "core/volume/descent/half_open.h"

#include <stdatomic.h>

typedef struct pd_open_face pd_open_face;
typedef struct pd_face_term pd_face_term;

struct pd_open_face {
    pd_face *face;
    PD_ARRAY(pd_face_term *) waiting; /* for it */
    int unfinished;                   /* of its terms */
    double share;                     /* of the whole descent, for each term; only for progress */

    /* These are constant, and are freed once every term has been begun. */
    atomic_int unbegun;
    pd_incidence incidence;
    pd_words missing; /* the facets that miss the apex */
    int apex;
    int rank; /* of a compressed face: one more than its dimension */
    pd_words vertices,
        forms; /* in the polytope, of its points and facets; none for a compressed face */
    pd_form_values values; /* of its facets, if it is half-open */

    /* Where a face that is not compressed was first met, which gives its lattice. */
    const pd_open_face *parent;
    int32_t cut;
};

typedef struct {
    pd_face_table *table;
    fmpz volume, cells; /* of the polytope, once nothing is open */
} pd_face_sums;

/* A term while one thread gathers its factors. */
typedef struct {
    pd_open_face *owner; /* NULL for the polytope itself */
    fmpz volume, cells;
    pd_face_term *shared; /* once it waits for something */
} pd_term_draft;

pd_face_sums *pd_face_sums_new(pd_arena *arena, uint64_t most_bytes);
/* Multiplies the term by the face of this key, now or when that is known. If the face is new,
 * *opened is it, to be filled in and then begun; with `opened` NULL, it is left alone.
 * Sets *found unless it was left alone. False without memory. */
bool pd_multiply_by_face(pd_face_sums *sums, pd_term_draft *term, uint64_t hash,
                         const pd_bit_words *key, pd_open_face **opened, bool *found);
/* After its last factor, or after a failure. */
void pd_end_term(pd_face_sums *sums, pd_term_draft *term);
/* Counts terms that will never be begun as 0, which leaves a lower bound. */
void pd_abandon_terms(pd_face_sums *sums, pd_open_face *owner, int count);
/* While no thread is at work. */
double pd_most_cells_so_far(const pd_face_sums *sums);
