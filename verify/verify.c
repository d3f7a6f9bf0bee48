/* The chain of the proof, from the first line to the value. */
#include "verify/cells/proof.h"
#include "verify/faces/proof.h"

#include <stdlib.h>
#include <string.h>

bool vf_confirm_problem(vf_reader *reader) {
    const vf_request *request = reader->request;
    reader->echoing = false;
    return !request->is_the_problem ||
           request->is_the_problem(request->context, reader->verdict->volume, reader->echo) ||
           vf_reject(reader->verdict, "input: the certificate is about another problem");
}

static bool read_heading(vf_reader *reader) {
    vf_verdict *verdict = reader->verdict;
    if (!vf_start_line(reader))
        return false;
    reader->compact = strcmp(reader->word, "polydeg-compact-certificate") == 0;
    if (!reader->compact && strcmp(reader->word, "polydeg-certificate") != 0)
        return vf_reject(verdict, "line 1: this is not a polydeg certificate");
    if (!vf_read_count(reader, INT32_MAX, &reader->version) || !vf_end_line(reader))
        return false;

    if (reader->version < 1 || reader->version > 3)
        return vf_reject(verdict,
                         "line 1: format version %d is unknown here; it may need a newer polydeg",
                         (int)reader->version);

    verdict->by_faces = reader->version == 3;
    reader->echoing = true;
    if (!vf_expect(reader, "problem") || !vf_read_word(reader))
        return false;
    verdict->region = reader->version > 1 && strcmp(reader->word, "region") == 0;
    verdict->volume = verdict->region || strcmp(reader->word, "volume") == 0;
    return (verdict->volume || strcmp(reader->word, "degree") == 0 ||
            vf_reject(verdict, "line %zu: unknown problem `%.40s`", reader->line, reader->word)) &&
           vf_end_line(reader);
}

static bool check_listed_points(vf_reader *reader, vf_points *points, mpz_t number) {
    size_t count;
    if (!vf_read_size(reader, "dimension", &reader->verdict->dimension) ||
        !vf_read_size(reader, "points", &count))
        return false;
    if (count != points->count || reader->verdict->dimension + 1 != points->size)
        return vf_reject(reader->verdict, "points: the problem gives %zu points in dimension %zu",
                         points->count, points->size - 1);

    for (size_t point = 0; point < count; point++) {
        if (!vf_expect(reader, "point"))
            return false;
        for (size_t k = 1; k < points->size; k++)
            if (!vf_read_integer(reader, number) ||
                mpz_cmp(number, points->vectors.items[point * points->size + k]) != 0)
                return vf_reject(reader->verdict,
                                 "points: point %zu is not the one that the problem gives", point);
        if (!vf_end_line(reader))
            return false;
    }
    return true;
}

static bool write_number(vf_verdict *verdict, const mpz_t numerator, const mpz_t denominator,
                         char **text) {
    mpq_t value;
    mpq_init(value);
    mpq_set_num(value, numerator);
    if (denominator)
        mpq_set_den(value, denominator);
    mpq_canonicalize(value);
    *text =
        malloc(mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3);
    if (*text)
        mpq_get_str(*text, 10, value);
    mpq_clear(value);
    return *text || vf_no_memory(verdict);
}

static bool check_cells(vf_reader *reader, vf_points *points, mpz_t total) {
    vf_tree tree = {.shape = vf_shape_of(0, 0)};
    bool holds = reader->verdict->empty ||
                 (vf_read_matrix(reader, "lifting", 1, points->count, &points->lifting) &&
                  vf_read_tree(reader, points, &tree));
    if (holds) {
        vf_cell_source source;
        holds = vf_cell_source_init(&source, reader, &tree) && vf_check_cells(&source, &tree);
        mpz_set(total, source.sum);
        vf_cell_source_clear(&source);
    }
    vf_tree_clear(&tree);
    return holds;
}

static bool prove(vf_reader *reader, vf_points *points, mpz_t total, mpz_t simplices) {
    vf_verdict *verdict = reader->verdict;
    if (!read_heading(reader) ||
        !(verdict->volume ? vf_check_polytope(reader, points) : vf_check_system(reader, points)) ||
        (!verdict->empty && !check_listed_points(reader, points, total)))
        return false;
    if (verdict->by_faces ? !vf_check_faces(reader, points, total, simplices) ||
                                !write_number(verdict, simplices, NULL, &verdict->simplices)
                          : !check_cells(reader, points, total))
        return false;

    if (verdict->empty)
        mpz_set_ui(points->components, 0);
    mpz_pow_ui(points->scale, points->scale, verdict->dimension);
    return write_number(verdict, total, points->scale, &verdict->value) &&
           write_number(verdict, points->components, NULL, &verdict->components);
}

void vf_verdict_clear(vf_verdict *verdict) {
    free(verdict->value);
    free(verdict->components);
    free(verdict->simplices);
}

vf_verdict vf_verify(const vf_request *request) {
    vf_verdict verdict = {.outcome = VF_VERIFIED};
    vf_reader *reader = calloc(1, sizeof *reader);
    if (!reader) {
        vf_no_memory(&verdict);
        return verdict;
    }

    reader->request = request;
    reader->verdict = &verdict;
    reader->line = 1;
    vf_points points = {0};
    mpz_t total, simplices;
    mpz_inits(total, simplices, NULL);
    mpz_init_set_ui(points.scale, 1);
    mpz_init_set_ui(points.components, 1);
    if (!prove(reader, &points, total, simplices))
        vf_reject(&verdict, "the proof is not complete"); /* a step that gave no reason */
    mpz_clears(total, simplices, points.scale, points.components, NULL);
    vf_numbers_clear(&points.vectors);
    vf_numbers_clear(&points.lifting);
    free(points.loose);
    free(reader->word);
    free(reader->echo);
    free(reader);
    return verdict;
}
