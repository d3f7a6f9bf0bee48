/* The points meet the constraints, and multipliers show which of those are equations. */
#include "verify/region.h"

#include "verify/tableau.h"

#include <stdlib.h>
#include <string.h>

bool vf_read_region(vf_reader *reader, vf_region *region) {
    vf_verdict *verdict = reader->verdict;
    region->width = verdict->ambient + 1;
    if (!vf_read_size(reader, "constraints", &region->count))
        return false;
    verdict->constraints = region->count;
    for (size_t row = 0; row < region->count; row++) {
        if (!vf_expect(reader, "constraint") || !vf_read_word(reader) ||
            !vf_grow(verdict, &region->relations, &region->relation_capacity, row + 1, 1))
            return false;
        bool is_weak = strcmp(reader->word, ">=") == 0;
        if (!is_weak && strcmp(reader->word, ">") != 0 && strcmp(reader->word, "=") != 0)
            return vf_reject(verdict, "line %zu: expected `>=`, `>` or `=`", reader->line);
        region->relations[row] = (char)(is_weak ? '+' : *reader->word);
        if (!vf_read_numbers(reader, region->width, false, &region->rows) || !vf_end_line(reader))
            return false;
    }
    return vf_confirm_problem(reader) &&
           vf_read_matrix(reader, "multipliers", 1, region->count, &region->multipliers);
}

void vf_region_clear(vf_region *region) {
    vf_numbers_clear(&region->rows);
    vf_numbers_clear(&region->multipliers);
    free(region->relations);
}

/* The multiples must add up to a constant. Gives its sign, and whether a `>` takes part. */
static bool add_up(vf_verdict *verdict, const vf_region *region, int *sign, bool *is_strict) {
    *sign = 0;
    *is_strict = false;
    for (size_t row = 0; row < region->count; row++) {
        int multiplier = mpz_sgn(region->multipliers.items[row]);
        if (multiplier < 0 && region->relations[row] != '=')
            return vf_reject(verdict, "multipliers: that of inequality %zu is negative", row);
        *is_strict |= multiplier && region->relations[row] == '>';
    }

    mpz_t sum;
    mpz_init(sum);
    size_t k = region->count ? region->width : 0;
    while (k > 0 && !*sign) {
        k--;
        for (size_t row = 0; row < region->count; row++)
            mpz_addmul(sum, region->multipliers.items[row],
                       region->rows.items[row * region->width + k]);
        *sign = mpz_sgn(sum);
    }
    mpz_clear(sum);
    return k == 0 || vf_reject(verdict, "multipliers: coordinate %zu does not cancel", k - 1);
}

bool vf_check_empty_region(vf_verdict *verdict, const vf_region *region) {
    int sign;
    bool is_strict;
    return add_up(verdict, region, &sign, &is_strict) &&
           (sign < 0 || (sign == 0 && is_strict) ||
            vf_reject(verdict, "multipliers: they give no contradiction"));
}

/* Notes at which points the constraint is not tight. A `>` may be tight on the boundary alone. */
static bool check_constraint(vf_verdict *verdict, const vf_region *region, size_t row,
                             mpz_t *scaled, vf_points *points, mpz_t value) {
    mpz_t *entries = region->rows.items + row * region->width;
    bool is_loose = false;
    for (size_t point = 0; point < points->count; point++) {
        mpz_mul(value, entries[0], points->scale);
        for (size_t k = 0; k < verdict->ambient; k++)
            mpz_addmul(value, entries[k + 1], scaled[2 * (point * verdict->ambient + k)]);
        if (mpz_sgn(value) < 0 || (mpz_sgn(value) && region->relations[row] == '='))
            return vf_reject(verdict, "constraints: given point %zu violates constraint %zu", point,
                             row);
        points->loose[point * points->loose_words + row / 64] |= (uint64_t)mpz_sgn(value)
                                                                 << row % 64;
        is_loose |= mpz_sgn(value) > 0;
    }
    return is_loose || region->relations[row] != '>' ||
           vf_reject(verdict, "constraints: no given point meets the strict constraint %zu", row);
}

/* The equations, and the inequalities that add up to 0, must leave no more than the span. */
static bool check_span(vf_verdict *verdict, const vf_region *region, size_t dimension) {
    vf_tableau tableau = {0};
    uint32_t *chosen = calloc(region->count + 1, sizeof *chosen);
    if (!chosen)
        return vf_no_memory(verdict);

    size_t rank = 0;
    bool holds =
        vf_tableau_init(verdict, &tableau, region->width, region->count, region->rows.items, NULL);
    for (uint32_t row = 0; holds && row < region->count; row++) {
        chosen[rank] = row;
        rank += (region->relations[row] == '=' || mpz_sgn(region->multipliers.items[row])) &&
                vf_tableau_enter(&tableau, chosen, rank + 1);
    }
    vf_tableau_clear(&tableau);
    free(chosen);
    return holds &&
           (rank + dimension == verdict->ambient ||
            vf_reject(verdict,
                      "constraints: their equations leave %zu dimensions, and the span has %zu",
                      verdict->ambient - rank, dimension));
}

bool vf_check_vertices(vf_verdict *verdict, const vf_region *region, const vf_numbers *scaled,
                       vf_points *points) {
    points->loose_words = region->count / 64 + 1;
    points->loose = calloc(points->count, points->loose_words * sizeof *points->loose);
    if (!points->loose)
        return vf_no_memory(verdict);

    mpz_t value;
    mpz_init(value);
    bool holds = true, is_strict;
    int sign;
    for (size_t row = 0; holds && row < region->count; row++)
        holds = check_constraint(verdict, region, row, scaled->items, points, value);
    mpz_clear(value);
    return holds && add_up(verdict, region, &sign, &is_strict) &&
           (sign == 0 || vf_reject(verdict, "multipliers: the constraints do not add up to 0")) &&
           check_span(verdict, region, points->size - 1);
}

bool vf_lies_in_constraint(const vf_points *points, const uint32_t *facet, size_t count,
                           uint32_t off) {
    for (size_t word = 0; word < points->loose_words; word++) {
        uint64_t fitting = points->loose[off * points->loose_words + word];
        for (size_t k = 0; fitting && k < count; k++)
            fitting &= ~points->loose[facet[k] * points->loose_words + word];
        if (fitting)
            return true;
    }
    return !points->loose || points->size == 1;
}
