/* A tree of boxes lets a form pass over the points that lie far behind it. GMP decides whatever is
 * within the error of 0.
 *
 * Each number is off by a relative 2^-52, and each product and sum by 2^-53. So a value is off by
 * less than (d + 5) 2^-52 M, where M bounds the sum of its terms' sizes. With M below 2^52 nothing
 * is rounded at all. */
#include "verify/fast/signs.h"

#include <math.h>
#include <stdlib.h>

enum { LEAF = 16, MOST_BITS = 450 }; /* so that no product overflows */

typedef struct {
    double key;
    uint32_t point;
} keyed_point;

static double rough(const mpz_t number, bool *fits) {
    *fits &= mpz_sizeinbase(number, 2) <= MOST_BITS;
    return *fits ? mpz_get_d(number) : 0;
}

static int compare_keys(const void *left, const void *right) {
    double a = ((const keyed_point *)left)->key, b = ((const keyed_point *)right)->key;
    return (a > b) - (a < b);
}

static void build_box(vf_signs *self, size_t box, size_t first, size_t count, keyed_point *room) {
    double *least = self->boxes + 2 * box * self->size, *largest = least + self->size;
    uint32_t *points = self->order + first;
    size_t widest = 0;
    for (size_t k = 0; k < self->size; k++) {
        least[k] = largest[k] = self->vectors[*points * self->size + k];
        for (size_t j = 1; j < count; j++) {
            double x = self->vectors[points[j] * self->size + k];
            least[k] = x < least[k] ? x : least[k];
            largest[k] = x > largest[k] ? x : largest[k];
        }
        widest = largest[k] - least[k] > largest[widest] - least[widest] ? k : widest;
    }
    if (count <= LEAF)
        return;

    for (size_t j = 0; j < count; j++)
        room[j] = (keyed_point){self->vectors[points[j] * self->size + widest], points[j]};
    qsort(room, count, sizeof *room, compare_keys);
    for (size_t j = 0; j < count; j++)
        points[j] = room[j].point;
    build_box(self, 2 * box + 1, first, count / 2, room);
    build_box(self, 2 * box + 2, first + count / 2, count - count / 2, room);
}

static void round_forms(vf_signs *self, const vf_numbers *forms, bool points_fit) {
    const double *least = self->boxes, *largest = least + self->size;
    for (size_t form = 0; form < forms->count / self->size; form++) {
        bool fits = points_fit;
        double most = 0, *row = self->forms + form * self->size;
        for (size_t k = 0; k < self->size; k++) {
            row[k] = rough(forms->items[form * self->size + k], &fits);
            most += fabs(row[k]) * (largest[k] > -least[k] ? largest[k] : -least[k]);
        }
        self->errors[form] = !fits           ? INFINITY
                             : most < 0x1p52 ? 0
                                             : (double)(self->size + 4) * 0x1p-51 * most;
    }
}

vf_signs *vf_signs_new(const vf_descent *descent) {
    const vf_points *points = descent->points;
    vf_signs *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    size_t size = points->size, count = points->count, boxes = 4 * (count / LEAF + 1);
    *self = (vf_signs){size,
                       count,
                       calloc(count * size, sizeof(double)),
                       calloc(descent->forms.count + 1, sizeof(double)),
                       calloc(descent->forms.count / size + 1, sizeof(double)),
                       calloc(count, sizeof(uint32_t)),
                       calloc(2 * boxes * size, sizeof(double))};
    keyed_point *room = calloc(count, sizeof *room);
    if (room && self->vectors && self->forms && self->errors && self->order && self->boxes) {
        bool fits = true;
        for (size_t k = 0; k < count * size; k++)
            self->vectors[k] = rough(points->vectors.items[k], &fits);
        for (uint32_t point = 0; point < count; point++)
            self->order[point] = point;
        build_box(self, 0, 0, count, room);
        round_forms(self, &descent->forms, fits);
    } else {
        vf_signs_free(self);
        self = NULL;
    }
    free(room);
    return self;
}

void vf_signs_free(vf_signs *signs) {
    if (!signs)
        return;
    free(signs->vectors);
    free(signs->forms);
    free(signs->errors);
    free(signs->order);
    free(signs->boxes);
    free(signs);
}

typedef struct {
    vf_verdict *verdict;
    const vf_descent *descent;
    uint32_t form, *negative;
    mpz_ptr value;
    vf_indices *zeros;
} search;

static bool search_box(const search *self, size_t box, size_t first, size_t count) {
    const vf_signs *signs = self->descent->signs;
    const double *row = signs->forms + self->form * signs->size;
    const double *corners = signs->boxes + 2 * box * signs->size;
    double least = 0, error = signs->errors[self->form];
    for (size_t k = 0; k < signs->size; k++)
        least += row[k] * corners[row[k] < 0 ? signs->size + k : k];
    if (least > error)
        return true;
    if (count > LEAF)
        return search_box(self, 2 * box + 1, first, count / 2) &&
               search_box(self, 2 * box + 2, first + count / 2, count - count / 2);

    for (const uint32_t *point = signs->order + first; point < signs->order + first + count;
         point++) {
        double value = vf_rough_value(signs, self->form, *point);
        if (error > 0 && value <= error) {
            vf_evaluate(self->descent, self->value, self->form, *point);
            value = mpz_sgn(self->value);
        }
        if (value < 0)
            *self->negative = *point;
        if (value == 0 && !vf_append_index(self->verdict, self->zeros, *point))
            return false;
    }
    return true;
}

bool vf_list_zeros_quickly(vf_verdict *verdict, const vf_descent *descent, uint32_t form,
                           mpz_t value, vf_indices *zeros, uint32_t *negative) {
    size_t before = zeros->count;
    if (!search_box(&(search){verdict, descent, form, negative, value, zeros}, 0, 0,
                    descent->signs->count))
        return false;
    qsort(zeros->items + before, zeros->count - before, sizeof(uint32_t), vf_compare_indices);
    return true;
}
