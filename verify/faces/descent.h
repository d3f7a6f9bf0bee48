/* The descent through the listed faces, which shows the list complete and gives the volume. */
#pragma once

#include "verify/faces/face.h"
#include "verify/faces/table.h"
#include "verify/problem.h"
#include "verify/threads.h"

#define VF_SHORT_LIST "completeness: the faces do not reach the full rank, so a facet is missing"

typedef struct {
    const vf_points *points;
    vf_numbers forms; /* rows (B, A), none negative on any point */
    vf_face whole;
    struct vf_signs *signs; /* NULL unless the fast paths may be used */
    vf_table *table;
    bool is_shared; /* among several threads */
    _Atomic uint64_t
        names; /* the last that was given to a face, so that they can share its terms */
    vf_progress progress;
} vf_descent;

void vf_evaluate(const vf_descent *descent, mpz_t value, uint32_t form, uint32_t point);
/* `simplices` is the number of those in the triangulation that the descent stands for. */
bool vf_descend(vf_reader *reader, vf_descent *descent, mpz_t volume, mpz_t simplices);

/* Every thread does the whole descent, and meets the others in the table. Each starts a list at
 * another member, so that they seldom work on one face at once. */
static inline size_t vf_first_member(uint64_t *turn, size_t count) {
    *turn *= 0xD1342543DE82EF95U; /* 0 for the first thread */
    return (size_t)(*turn >> 33) % count;
}
