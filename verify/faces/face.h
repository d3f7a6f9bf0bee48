/* A face as a set of points, with the list of its own faces that the certificate gives it. */
#pragma once

#include "verify/reader.h"

#define VF_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }
/* Keeps the items that it had. False without memory. */
#define VF_RESIZE(verdict, array, length)                                                          \
    (vf_grow(verdict, &(array)->items, &(array)->capacity, (length) + 1,                           \
             sizeof *(array)->items) &&                                                            \
     ((array)->count = (length), true))

typedef VF_ARRAY(uint32_t) vf_indices;

/* The points of a face on which one form is 0, by their places in that face. */
typedef struct {
    uint32_t *places; /* ascending */
    uint32_t size, form;
    uint64_t residues; /* of the places modulo 64, which refute most inclusions */
} vf_member;

typedef struct {
    size_t start, count;
} vf_range;

typedef struct {
    vf_indices points; /* their numbers in the certificate, ascending */
    VF_ARRAY(vf_member) list;
    vf_indices places;         /* the members' */
    VF_ARRAY(vf_range) held;   /* for each place, its part of `holders` */
    vf_indices holders, slots; /* the members that hold each place; and zeros, as room */
} vf_face;

/* Leaves in the list its distinct, largest proper faces, in an order that depends on nothing else.
 * Needs the points, and each member's places, size and form. */
bool vf_reduce_list(vf_verdict *verdict, vf_face *face);
/* A member of a reduced list, as a face: its list is the largest of its intersections with the
 * other members. */
bool vf_take_member(vf_verdict *verdict, const vf_face *parent, size_t member, vf_face *face);
bool vf_holds(const vf_member *member, uint32_t place);
void vf_face_clear(vf_face *face);
int vf_compare_indices(const void *left, const void *right);
bool vf_append_index(vf_verdict *verdict, vf_indices *indices, uint32_t index);
