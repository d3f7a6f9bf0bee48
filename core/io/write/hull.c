/* The files of cdd and lrs, of Normaliz, and OFF. */
#include "core/io/write/hull.h"

#include "core/polytope/polygons.h"

void pd_print_vertex(pd_bytes *text, const pd_convex_hull *hull, slong vertex,
                     const char *separator) {
    const fmpz *vector = pd_row_at(hull->vertices, vertex);
    fmpq_t entry = {{0, 1}};
    for (int k = 1; k <= hull->ambient; k++) {
        fmpq_set_fmpz_frac(entry, vector + k, vector);
        pd_print_rational(text, k > 1 ? separator : "", entry);
    }
    fmpq_clear(entry);
}

static void print_vertices(pd_bytes *text, const pd_convex_hull *hull, const char *start) {
    for (slong vertex = 0; vertex < pd_row_count(hull->vertices); vertex++) {
        pd_put(text, start, strlen(start));
        pd_print_vertex(text, hull, vertex, " ");
        pd_put(text, "\n", 1);
    }
}

static void write_ext(pd_bytes *text, const pd_convex_hull *hull) {
    pd_print(text, "polytope\nV-representation\nbegin\n%ld %d rational\n",
             pd_row_count(hull->vertices), hull->ambient + 1);
    print_vertices(text, hull, "1 ");
    pd_print(text, "end\n");
}

static void write_ine(pd_bytes *text, const pd_convex_hull *hull) {
    slong equations = pd_row_count(hull->equations), count = equations + pd_row_count(hull->facets);
    pd_print(text, "polytope\nH-representation\n");
    if (equations)
        pd_print(text, "linearity %ld", equations);
    for (slong row = 1; row <= equations; row++)
        pd_print(text, " %ld%s", row, row == equations ? "\n" : "");
    pd_print(text, "begin\n%ld %d integer\n", count, hull->ambient + 1);
    for (slong row = 0; row < count; row++)
        pd_print_row(text, "",
                     row < equations ? pd_row_at(hull->equations, row)
                                     : pd_row_at(hull->facets, row - equations),
                     hull->ambient + 1);
    pd_print(text, "end\n");
}

static void write_normaliz(pd_bytes *text, const pd_convex_hull *hull) {
    pd_print(text, "amb_space %d\npolytope %ld\n", hull->ambient + 1, pd_row_count(hull->vertices));
    print_vertices(text, hull, "");
}

/* Exact if the decimal ends, and otherwise to at least 17 digits. Returns whether it is exact. */
static bool print_decimal(pd_arena *arena, pd_bytes *text, fmpq_t value) {
    enum { DIGITS = 17 };
    fmpz_t rest = {0};
    fmpz *digits = fmpq_numref(value), *denominator = fmpq_denref(value);
    slong twos = fmpz_remove(rest, denominator, &(fmpz){2}),
          fives = fmpz_remove(rest, rest, &(fmpz){5});
    bool is_exact = fmpz_is_one(rest);
    slong zeros = (slong)fmpz_sizeinbase(denominator, 10) - (slong)fmpz_sizeinbase(digits, 10) + 1;
    slong places = is_exact ? FLINT_MAX(twos, fives) : DIGITS + FLINT_MAX(0, zeros);

    pd_print(text, "%s", fmpz_sgn(digits) < 0 ? "-" : "");
    fmpz_abs(digits, digits);
    fmpz_pow_ui(rest, &(fmpz){10}, (ulong)places);
    fmpz_mul(digits, digits, rest);
    fmpz_ndiv_qr(digits, rest, digits, denominator);
    fmpz_clear(rest);

    const char *all = pd_arena_decimal(arena, digits);
    slong whole = (slong)strlen(all) - places;
    pd_print(text, "%.*s%s", (int)FLINT_MAX(whole, 1), whole > 0 ? all : "0", places ? "." : "");
    for (; whole < 0; whole++)
        pd_put(text, "0", 1);
    pd_print(text, "%s", all + whole);
    return is_exact;
}

static pd_status write_off(pd_arena *arena, pd_bytes *text, const pd_convex_hull *hull,
                           pd_error *error) {
    pd_lists *faces;
    PD_TRY(pd_list_polygons(arena, hull, &faces, error));
    size_t edges = faces->members.count / (hull->dimension == 3 ? 2 : 1);
    pd_print(text, "OFF\n%ld %zu %zu\n", pd_row_count(hull->vertices), faces->ends.count, edges);

    bool is_exact = true;
    fmpq_t entry = {{0, 1}};
    for (slong vertex = 0; vertex < pd_row_count(hull->vertices); vertex++) {
        const fmpz *vector = pd_row_at(hull->vertices, vertex);
        for (int k = 1; k <= hull->ambient; k++) {
            fmpq_set_fmpz_frac(entry, vector + k, vector);
            is_exact &= print_decimal(arena, text, entry);
            pd_print(text, "%s", k < hull->ambient ? " " : k == 2 ? " 0\n" : "\n");
        }
    }
    fmpq_clear(entry);

    for (slong face = 0; face < (slong)faces->ends.count; face++) {
        pd_print(text, "%d", pd_list_length(faces, face));
        for (int k = 0; k < pd_list_length(faces, face); k++)
            pd_print(text, " %d", pd_list_at(faces, face)[k]);
        pd_put(text, "\n", 1);
    }
    if (!is_exact)
        pd_print(text, "# Fractions are rounded to 17 digits or more.\n");
    return PD_OK;
}

pd_status pd_check_hull_format(const char *format, const pd_polytope *polytope, pd_error *error) {
    bool is_mesh = strcmp(format, "off") == 0;
    if ((is_mesh || strcmp(format, "svg") == 0) &&
        (polytope->dimension < 2 || polytope->dimension > 3))
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--to %s` needs a polytope of dimension 2 or 3, and this one has %d; `--to "
                       "ext` and `--to ine` take any",
                       format, polytope->dimension);
    if (is_mesh && polytope->ambient > 3)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "`--to off` needs at most 3 coordinates, and here are %d; `--to svg` draws "
                       "the polytope within its span",
                       polytope->ambient);
    return PD_OK;
}

pd_status pd_write_hull(pd_arena *arena, const char *format, const pd_convex_hull *hull,
                        pd_drawing drawing, pd_bytes *text, pd_error *error) {
    if (strcmp(format, "svg") == 0)
        return pd_draw_hull(arena, hull, drawing, text, error);
    if (strcmp(format, "off") == 0)
        return write_off(arena, text, hull, error);
    if (strcmp(format, "ext") == 0)
        write_ext(text, hull);
    else if (strcmp(format, "ine") == 0)
        write_ine(text, hull);
    else
        write_normaliz(text, hull);
    return PD_OK;
}
