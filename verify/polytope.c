/* The given points, scaled to integers and moved to the origin, become (point, 0) under a
 * unimodular change of coordinates. That keeps the lattice of their span, and so the volume. */
#include "verify/region.h"
#include "verify/tableau.h"

static bool scale_points(vf_verdict *verdict, vf_numbers *given, size_t ambient, mpz_t scale) {
    for (size_t k = 0; k < given->count; k += 2) {
        if (mpz_sgn(scale) <= 0 || !mpz_divisible_p(scale, given->items[k + 1]))
            return vf_reject(
                verdict, "scaling: the scale does not clear the denominators of given point %zu",
                k / 2 / ambient);
        mpz_divexact(given->items[k + 1], scale, given->items[k + 1]);
        mpz_mul(given->items[k], given->items[k], given->items[k + 1]);
    }
    return mpz_sgn(scale) > 0 || vf_reject(verdict, "scaling: the scale is not positive");
}

static bool change_basis(vf_verdict *verdict, vf_numbers *given, const vf_numbers *basis,
                         vf_points *points) {
    size_t ambient = verdict->ambient;
    for (size_t k = given->count / 2; k-- > 0;)
        mpz_sub(given->items[2 * k], given->items[2 * k], given->items[2 * (k % ambient)]);

    for (size_t point = 0; point < points->count; point++) {
        if (!vf_numbers_extend(verdict, &points->vectors, ambient + 1))
            return false;
        mpz_t *vector = points->vectors.items + point * points->size;
        mpz_set_ui(vector[0], 1);
        for (size_t row = 0; row < ambient; row++)
            for (size_t k = 0; k < ambient; k++)
                mpz_addmul(vector[row + 1], basis->items[row * ambient + k],
                           given->items[2 * (point * ambient + k)]);
        while (points->vectors.count > (point + 1) * points->size) {
            if (mpz_sgn(points->vectors.items[points->vectors.count - 1]))
                return vf_reject(verdict, "change of lattice: given point %zu is outside the span",
                                 point);
            mpz_clear(points->vectors.items[--points->vectors.count]);
        }
    }
    return true;
}

static bool check(vf_reader *reader, vf_region *region, vf_numbers *given, vf_numbers *basis,
                  vf_points *points) {
    vf_verdict *verdict = reader->verdict;
    if (!vf_read_size(reader, "coordinates", &verdict->ambient) ||
        (verdict->region && !vf_read_region(reader, region)) ||
        !vf_read_size(reader, "inputs", &verdict->inputs))
        return false;
    for (size_t point = 0; point < verdict->inputs; point++)
        if (!vf_expect(reader, "input") ||
            !vf_read_numbers(reader, verdict->ambient, true, given) || !vf_end_line(reader))
            return false;

    if (!verdict->region && !vf_confirm_problem(reader))
        return false;
    verdict->empty = !verdict->inputs;
    if (verdict->empty)
        return !verdict->region || vf_check_empty_region(verdict, region);

    size_t dimension;
    if (!vf_expect(reader, "scale") || !vf_read_integer(reader, points->scale) ||
        !vf_end_line(reader) || !vf_read_size(reader, "span", &dimension) ||
        !vf_read_matrix(reader, "U", verdict->ambient, verdict->ambient, basis))
        return false;

    if (dimension > verdict->ambient)
        return vf_reject(verdict, "change of lattice: the span is larger than the space");
    points->count = verdict->inputs;
    points->size = dimension + 1;
    return scale_points(verdict, given, verdict->ambient, points->scale) &&
           (!verdict->region || vf_check_vertices(verdict, region, given, points)) &&
           vf_check_unimodular(verdict, basis, verdict->ambient, "change of lattice: U") &&
           change_basis(verdict, given, basis, points);
}

bool vf_check_polytope(vf_reader *reader, vf_points *points) {
    vf_numbers given = {0}, basis = {0};
    vf_region region = {0};
    bool holds = check(reader, &region, &given, &basis, points);
    vf_region_clear(&region);
    vf_numbers_clear(&given);
    vf_numbers_clear(&basis);
    return holds;
}
