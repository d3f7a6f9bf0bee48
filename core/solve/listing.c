/* Points as a table, as JSON and for PHCpack. */
#include "core/solve/listing.h"

#include "core/poly/writer.h"

enum { COLUMN_WIDTH = 47 };

void pd_listing_begin(pd_bytes *text, const pd_listing *listing, size_t count) {
    const pd_system *system = listing->system;
    if (listing->format == PD_AS_PHC)
        pd_print(
            text,
            "THE SOLUTIONS :\n%zu "
            "%zu\n===========================================================================\n",
            count, system->names.count);

    if (listing->format != PD_AS_TABLE || !count)
        return;
    pd_print(text, "%-7s%s", "#", listing->with_verdicts ? "real     certified  mult  " : "");
    for (size_t v = 0; v < system->names.count; v++)
        pd_print(text, "%s%-*s", v ? "  " : " ", v + 1 < system->names.count ? COLUMN_WIDTH : 0,
                 system->names.items[v]);
    pd_print(text, "\n");
}

void pd_print_point(pd_bytes *text, pd_listing_format format, const pd_complex *point, size_t n) {
    for (size_t v = 0; v < n; v++)
        if (format == PD_AS_JSON)
            pd_print(text, "%s[%.17g, %.17g]", v ? ", " : "[", creal(point[v]), cimag(point[v]));
        else
            pd_print(text, "%s% .16e%+.16ei", v ? "  " : "", creal(point[v]), cimag(point[v]));
    if (format == PD_AS_JSON)
        pd_print(text, "%s]", n ? "" : "[");
    else
        pd_print(text, "\n");
}

static void print_part(pd_bytes *text, const char *prefix, arb_srcptr part, int digits) {
    char *written = arb_contains_zero(part) ? NULL : arb_get_str(part, digits, ARB_STR_NO_RADIUS);
    pd_print(text, "%s%s", written && *written == '-' ? "" : prefix, written ? written : "0");
    flint_free(written);
}

void pd_print_digits(pd_bytes *text, const pd_solution *solution, size_t variable,
                     bool is_imaginary) {
    acb_srcptr coordinate = solution->enclosure + variable;
    print_part(text, "", is_imaginary ? acb_imagref(coordinate) : acb_realref(coordinate),
               solution->digits);
}

/* A real solution has no imaginary parts, and one that doubles cannot tell from another has more
 * digits. */
static void print_solution(pd_bytes *text, const pd_solution *solution, size_t n) {
    bool is_real = solution->reality == PD_REAL;
    for (size_t v = 0; v < n; v++) {
        pd_print(text, "%s", v ? "  " : "");
        if (!solution->digits) {
            assert(is_real);
            pd_print(text, "% -*.16e", v + 1 < n ? COLUMN_WIDTH : 0, creal(solution->point[v]));
            continue;
        }
        print_part(text, " ", acb_realref(solution->enclosure + v), solution->digits);
        if (!is_real) {
            print_part(text, "+", acb_imagref(solution->enclosure + v), solution->digits);
            pd_print(text, "i");
        }
    }
    pd_print(text, "\n");
}

static void add_for_phc(pd_bytes *text, const pd_listing *listing, const pd_solution *solution) {
    pd_print(text,
             "t :  1.00000000000000E+00   0.00000000000000E+00\nm : %d\nthe solution for t :\n",
             FLINT_MAX(1, solution->multiplicity));
    for (size_t v = 0; v < listing->system->names.count; v++) {
        pd_print(text, " ");
        pd_print_plain_name(text, listing->system->names.items[v]);
        pd_print(text, " : % .16E  % .16E\n", creal(solution->point[v]), cimag(solution->point[v]));
    }
    pd_print(text, "== err :  0.000E+00 = rco :  0.000E+00 = res : % .3E ==\n", solution->residual);
}

void pd_listing_lead(pd_bytes *text, pd_listing *listing) {
    listing->written++;
    if (listing->format == PD_AS_JSON)
        pd_print(text, "%s\n", listing->written > 1 ? "," : "");
    else
        pd_print(text, listing->format == PD_AS_PHC ? "solution %zu :\n" : "%-6zu ",
                 listing->written);
}

void pd_listing_entry(pd_bytes *text, const pd_listing *listing, const pd_solution *solution) {
    static const char *const realities[] = {
        [PD_NOT_REAL] = "no", [PD_REAL] = "yes", [PD_UNDECIDED] = "unknown"};
    if (listing->format == PD_AS_PHC) {
        add_for_phc(text, listing, solution);
        return;
    }
    if (listing->format == PD_AS_TABLE && listing->with_verdicts)
        pd_print(text, "%-9s%-11s%-6d", realities[solution->reality],
                 solution->certified ? "yes" : "no", solution->multiplicity);
    if (listing->format == PD_AS_TABLE && (solution->digits || solution->reality == PD_REAL))
        print_solution(text, solution, listing->system->names.count);
    else
        pd_print_point(text, listing->format, solution->point, listing->system->names.count);
}

void pd_listing_add(pd_bytes *text, pd_listing *listing, const pd_solution *solution) {
    pd_listing_lead(text, listing);
    pd_listing_entry(text, listing, solution);
}

void pd_list_solutions(pd_bytes *text, pd_listing listing, const pd_solutions *solutions) {
    listing.with_verdicts = true;
    pd_listing_begin(text, &listing, solutions->isolated->count);
    for (size_t k = 0; k < solutions->isolated->count; k++)
        pd_listing_add(text, &listing, solutions->isolated->items + k);
    if (listing.format != PD_AS_TABLE || !solutions->nonisolated->count)
        return;
    listing = (pd_listing){.format = PD_AS_TABLE, .system = listing.system};
    pd_print(text, "%s# points on larger components\n", text->count ? "\n" : "");
    pd_listing_begin(text, &listing, solutions->nonisolated->count);
    for (size_t k = 0; k < solutions->nonisolated->count; k++)
        pd_listing_add(text, &listing, solutions->nonisolated->items + k);
}
