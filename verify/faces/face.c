/* Members meet only through the lists of their points, so a cloud costs what its incidence does. */
#include "verify/faces/face.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static int compare_members(const void *left, const void *right) {
    const vf_member *a = left, *b = right;
    if (a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return memcmp(a->places, b->places, a->size * sizeof *a->places);
}

static bool is_subset(const vf_member *part, const vf_member *whole) {
    if (part->residues & ~whole->residues)
        return false;
    uint32_t found = 0;
    for (uint32_t k = 0; k < whole->size && found < part->size; k++)
        found += whole->places[k] == part->places[found];
    return found == part->size;
}

/* Whatever holds the member holds its rarest point. */
static bool is_covered(const vf_face *face, const vf_member *member) {
    if (!member->size)
        return face->list.count > 0;
    vf_range rarest = face->held.items[*member->places];
    for (uint32_t k = 1; k < member->size; k++)
        if (face->held.items[member->places[k]].count < rarest.count)
            rarest = face->held.items[member->places[k]];
    for (size_t k = 0; k < rarest.count; k++)
        if (is_subset(member, face->list.items + face->holders.items[rarest.start + k]))
            return true;
    return false;
}

/* Gives each place room for all members that hold it, and no holder yet. */
static bool make_room_for_holders(vf_verdict *verdict, vf_face *face) {
    if (!VF_RESIZE(verdict, &face->held, face->points.count))
        return false;
    memset(face->held.items, 0, face->held.count * sizeof(vf_range));
    for (vf_member *member = face->list.items; member < face->list.items + face->list.count;
         member++) {
        member->residues = 0;
        for (uint32_t k = 0; k < member->size; k++) {
            assert(member->places[k] < face->points.count &&
                   (!k || member->places[k - 1] < member->places[k]));
            face->held.items[member->places[k]].count++;
            member->residues |= (uint64_t)1 << member->places[k] % 64;
        }
    }
    size_t total = 0;
    for (vf_range *range = face->held.items; range < face->held.items + face->held.count; range++) {
        range->start = total;
        total += range->count;
        range->count = 0;
    }
    return VF_RESIZE(verdict, &face->holders, total);
}

bool vf_reduce_list(vf_verdict *verdict, vf_face *face) {
    size_t candidates = face->list.count;
    if (!make_room_for_holders(verdict, face))
        return false;
    qsort(face->list.items, candidates, sizeof(vf_member), compare_members);

    face->list.count = 0;
    for (size_t next = 0; next < candidates; next++) { /* the largest come first */
        vf_member member = face->list.items[next];
        if (member.size == face->points.count || is_covered(face, &member))
            continue;
        for (uint32_t k = 0; k < member.size; k++) {
            vf_range *range = face->held.items + member.places[k];
            face->holders.items[range->start + range->count++] = (uint32_t)face->list.count;
        }
        face->list.items[face->list.count++] = member;
    }
    return true;
}

/* Goes through the points that the member shares with each other one. The first pass lists those
 * and counts the points, and the second writes them. A slot holds a position in the list, plus 1.
 */
static size_t intersect(const vf_face *parent, size_t member, vf_face *face, bool writes) {
    const vf_member *own = parent->list.items + member;
    size_t total = 0;
    for (uint32_t place = 0; place < own->size; place++) {
        vf_range range = parent->held.items[own->places[place]];
        for (size_t k = 0; k < range.count; k++) {
            uint32_t other = parent->holders.items[range.start + k];
            if (other == member)
                continue;
            if (!face->slots.items[other]) {
                face->list.items[face->list.count++] = (vf_member){.form = other};
                face->slots.items[other] = (uint32_t)face->list.count;
            }
            vf_member *shared = face->list.items + face->slots.items[other] - 1;
            if (writes)
                shared->places[shared->size] = place;
            shared->size++;
            total++;
        }
    }
    return total;
}

bool vf_take_member(vf_verdict *verdict, const vf_face *parent, size_t member, vf_face *face) {
    const vf_member *own = parent->list.items + member;
    size_t members = parent->list.count, zeros = face->slots.count;
    if (!VF_RESIZE(verdict, &face->points, own->size) ||
        !VF_RESIZE(verdict, &face->list, members) ||
        !VF_RESIZE(verdict, &face->slots, members > zeros ? members : zeros))
        return false;
    memset(face->slots.items + zeros, 0, (face->slots.count - zeros) * sizeof(uint32_t));
    for (uint32_t k = 0; k < own->size; k++)
        face->points.items[k] = parent->points.items[own->places[k]];

    face->list.count = 0;
    size_t total = intersect(parent, member, face, false);
    if (!VF_RESIZE(verdict, &face->places, total))
        return false;
    uint32_t *next = face->places.items;
    for (vf_member *shared = face->list.items; shared < face->list.items + face->list.count;
         shared++) {
        shared->places = next;
        next += shared->size;
        shared->size = 0;
    }
    intersect(parent, member, face, true);
    for (vf_member *shared = face->list.items; shared < face->list.items + face->list.count;
         shared++) {
        face->slots.items[shared->form] = 0;
        shared->form = parent->list.items[shared->form].form;
    }

    if (!face->list.count && members > 1) /* every other member meets it in the empty face */
        face->list.items[face->list.count++] =
            (vf_member){next, 0, parent->list.items[!member].form};
    return vf_reduce_list(verdict, face);
}

bool vf_holds(const vf_member *member, uint32_t place) {
    return bsearch(&place, member->places, member->size, sizeof place, vf_compare_indices) != NULL;
}

int vf_compare_indices(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void vf_face_clear(vf_face *face) {
    free(face->points.items);
    free(face->list.items);
    free(face->places.items);
    free(face->held.items);
    free(face->holders.items);
    free(face->slots.items);
}

bool vf_append_index(vf_verdict *verdict, vf_indices *indices, uint32_t index) {
    size_t count = indices->count;
    if (!VF_RESIZE(verdict, indices, count + 1))
        return false;
    indices->items[count] = index;
    return true;
}
