/* Prints the result of `multiplicity`. */
#include "cli/print.h"

static void print(const pd_value *result) {
    print_field(result, "variables", "variable_names");
    print_field(result, "multiplicity", "multiplicity");
    print_field(result, "depth", "depth");
    print_field(result, "breadth", "breadth");
    print_field(result, "Hilbert function", "hilbert_function");
    if (!pd_is_true(pd_get(result, "exact")))
        printf("Ranks were decided in floating point, at the tolerance %g.\n",
               pd_number(pd_get(result, "tolerance")));
}

const command multiplicity_command = {"multiplicity", .print = print};
