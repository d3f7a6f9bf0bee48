/* Prints the result of `solve`. */
#include "cli/print.h"

#include <string.h>

static void print_completeness(const char *argument) {
    static const char *const meanings[][2] = {
        {"proven", "proven"},
        {"modular", "confirmed by an exact count modulo a random prime"},
        {"numerical", "not proven: some paths were judged numerically"}};
    for (size_t k = 0; k < sizeof meanings / sizeof *meanings; k++)
        if (strcmp(argument, meanings[k][0]) == 0)
            printf("%-20s %s\n", "  complete", meanings[k][1]);
}

static void print(const pd_value *result) {
    const pd_value *paths = pd_get(result, "paths");
    if (!paths)
        return;
    printf("%-20s %s%s\n", "solved in",
           pd_is_true(pd_get(result, "torus")) ? "the torus" : "all of C^n",
           number_at(result, "denominators") ? ", where no denominator is zero" : "");
    print_field(result, "at the tolerance", "tolerance");
    print_field(result, "isolated solutions", "count");
    print_field(result, "found so far", "lower_bound");
    print_field(result, "  real", "real_count");
    if (number_at(result, "undecided_real_count"))
        print_field(result, "  perhaps real", "undecided_real_count");
    print_field(result, "  certified", "certified_count");
    print_completeness(text_at(result, "completeness"));
    if (number_at(result, "nonisolated_count"))
        print_field(result, "nonisolated points", "nonisolated_count");
    printf("%-20s %lld tracked (%s), %lld diverged, %lld filtered out, %lld failed\n", "paths",
           number_at(paths, "tracked"), text_at(result, "start"), number_at(paths, "diverged"),
           number_at(paths, "filtered"), number_at(paths, "failed"));
    print_field(result, "written to", "output");
    printf("%s", *text_at(result, "text") ? "\n" : "");
    print_text(result);
}

const command solve_command = {"solve", .print = print};
