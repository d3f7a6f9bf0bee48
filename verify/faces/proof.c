/* Reads the forms, finds the face that each cuts out, and has the descent prove the total. */
#include "verify/faces/proof.h"

#include "verify/faces/rays.h"
#include "verify/fast/signs.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool read_forms(vf_reader *reader, vf_descent *descent, mpz_t total) {
    vf_verdict *verdict = reader->verdict;
    uint64_t stated;
    while (vf_start_line(reader) && strcmp(reader->word, "facet") == 0) {
        if (verdict->empty || verdict->facets++ == INT32_MAX)
            return vf_reject(verdict, "line %zu: one facet too many", reader->line);
        if (!vf_read_numbers(reader, descent->points->size, false, &descent->forms) ||
            !vf_end_line(reader))
            return false;
    }
    if (verdict->outcome != VF_VERIFIED || !vf_is_word(reader, "facets") ||
        !vf_read_count(reader, INT32_MAX, &stated) || !vf_end_line(reader))
        return false;
    if (stated != verdict->facets)
        return vf_reject(verdict, "count: %" PRIu64 " facets are listed, and not %" PRIu64,
                         verdict->facets, stated);
    return vf_read_total(reader, total);
}

/* Appends the points on which the form is 0. Sets *negative to one on which it is less. */
static bool list_zeros(vf_verdict *verdict, const vf_descent *descent, uint32_t form, mpz_t value,
                       vf_indices *zeros, uint32_t *negative) {
    for (uint32_t point = 0; point < descent->points->count; point++) {
        vf_evaluate(descent, value, form, point);
        if (mpz_sgn(value) < 0)
            *negative = point;
        if (mpz_sgn(value) == 0 && !vf_append_index(verdict, zeros, point))
            return false;
    }
    return true;
}

static bool cut_out_faces(vf_verdict *verdict, vf_descent *descent, mpz_t value) {
    vf_face *whole = &descent->whole;
    if (!VF_RESIZE(verdict, &whole->points, descent->points->count) ||
        !VF_RESIZE(verdict, &whole->list, verdict->facets) ||
        !VF_RESIZE(verdict, &whole->places, 0))
        return false;
    for (uint32_t point = 0; point < whole->points.count; point++)
        whole->points.items[point] = point;

    for (uint32_t form = 0; form < whole->list.count; form++) {
        size_t before = whole->places.count;
        uint32_t negative = UINT32_MAX;
        if (!(descent->signs ? vf_list_zeros_quickly : list_zeros)(verdict, descent, form, value,
                                                                   &whole->places, &negative))
            return false;
        if (negative != UINT32_MAX)
            return vf_reject(verdict, "facet %u: it is negative at point %u", form + 1, negative);
        whole->list.items[form] = (vf_member){NULL, (uint32_t)(whole->places.count - before), form};
    }
    uint32_t *next = whole->places.items;
    for (size_t k = 0; k < whole->list.count; next += whole->list.items[k++].size)
        whole->list.items[k].places = next;
    return vf_reduce_list(verdict, whole);
}

static bool check_constraints(vf_verdict *verdict, const vf_descent *descent) {
    const vf_face *whole = &descent->whole;
    for (const vf_member *facet = whole->list.items; facet < whole->list.items + whole->list.count;
         facet++) {
        uint32_t off = 0;
        while (off < facet->size && facet->places[off] == off)
            off++;
        if (!vf_lies_in_constraint(descent->points, facet->places, facet->size, off))
            return vf_reject(
                verdict, "facet %u: it lies in no inequality, so a vertex or a facet is missing",
                facet->form + 1);
    }
    return true;
}

static bool prove(vf_reader *reader, vf_descent *descent, mpz_t total, mpz_t sum, mpz_t simplices) {
    vf_verdict *verdict = reader->verdict;
    const vf_request *request = reader->request;
    if (!read_forms(reader, descent, total))
        return false;
    if (!verdict->empty) {
        descent->table = vf_table_new(request->memory);
        descent->signs = request->plain ? NULL : vf_signs_new(descent);
        if (!descent->table || (!request->plain && !descent->signs))
            return vf_no_memory(verdict);
        if (!cut_out_faces(verdict, descent, sum) || !check_constraints(verdict, descent) ||
            !vf_shoot_rays(reader, descent) || !vf_descend(reader, descent, sum, simplices))
            return false;
    }
    return mpz_cmp(sum, total) == 0 ||
           vf_reject(verdict, "total: it is not the sum of the descent");
}

bool vf_check_faces(vf_reader *reader, const vf_points *points, mpz_t total, mpz_t simplices) {
    vf_descent descent = {points, .progress = {"faces checked"}};
    mpz_t sum;
    mpz_init(sum);
    bool holds = prove(reader, &descent, total, sum, simplices);
    mpz_clear(sum);
    vf_signs_free(descent.signs);
    vf_table_free(descent.table);
    vf_face_clear(&descent.whole);
    vf_numbers_clear(&descent.forms);
    return holds;
}
