/* Lists the commands, and the methods and formats that each one takes. */
#include "api/commands.h"

#include "api/summary/summaries.h"
#include "core/io/formats.h"
#include "core/io/write/hull.h"
#include "core/series/methods.h"
#include "core/volume/methods.h"

#include <stdio.h>

#define SERIES_OPTIONS "method|terms|memory|backend|checkpoint|vectors|width"
#define DUAL_SPACE_METHODS "auto|macaulay|closedness"

enum {
    ON_SYSTEM = PD_READS_INPUT | PD_READS_SYSTEM,
    ON_VOLUME = PD_FINDS_VOLUME | PD_SHARED_BY_RANKS | PD_HAS_LOWER_BOUND
};

static const pd_command commands[] = {
    {.name = "structure",
     .operands = "INPUT",
     .summary = "the consistency, dimension and components of a binomial system",
     .example = "echo 'x^2 = 4*y^2' | polydeg structure - --parametrization",
     .traits = ON_SYSTEM | PD_TAKES_SYMBOLS,
     .options = "parametrization|tolerance",
     .columns = "dimension|components",
     .compute = pd_structure,
     .summarize = pd_summarize_structure},
    {.name = "degree",
     .operands = "INPUT",
     .summary = "the exact degree of a binomial system's solution set",
     .example = "polydeg degree --master-space 3x4 --verify",
     .traits = ON_SYSTEM | ON_VOLUME | PD_TAKES_SYMBOLS,
     .columns = "dimension|components|degree",
     .compute = pd_degree,
     .summarize = pd_summarize_degree},
    {.name = "components",
     .operands = "INPUT",
     .summary = "every irreducible component of a binomial system, also with zero coordinates",
     .example = "echo 'x*z = y^2; y*w = z^2' | polydeg components -",
     .traits = ON_SYSTEM | PD_TAKES_SYMBOLS,
     .options = "parametrization",
     .columns = "count|dimension|degree",
     .compute = pd_components,
     .summarize = pd_summarize_components},
    {.name = "volume",
     .operands = "INPUT",
     .summary = "the exact volume of a polytope, from its points or inequalities",
     .example = "printf '0 0\\n4 1\\n1 3\\n' | polydeg volume - && echo 'x, y >= 0; x + 2*y <= 3' "
                "| polydeg volume -",
     .traits = PD_READS_INPUT | ON_VOLUME,
     .options = "tolerance|digits",
     .purpose = PD_FOR_VOLUME,
     .columns = "dimension|volume|euclidean_decimal",
     .compute = pd_volume,
     .summarize = pd_summarize_volume},
    {.name = "hull",
     .operands = "INPUT",
     .summary = "the exact vertices and facets of a polytope, or of a binomial system's",
     .example = "printf '0 0\\n4 1\\n1 3\\n1 1\\n' | polydeg hull - --incidence",
     .traits = ON_SYSTEM,
     .options = "incidence|to|with-points|with-cells|tolerance",
     .purpose = PD_FOR_HULL,
     .outputs = "text|json|" PD_HULL_FORMATS,
     .columns = "dimension|vertex_count|facet_count",
     .compute = pd_hull,
     .summarize = pd_summarize_hull},
    {.name = "ehrhart",
     .operands = "INPUT",
     .summary = "the Ehrhart series and polynomial: the lattice points of a polytope's multiples",
     .example = "printf '0 0\\n4 1\\n1 3\\n' | polydeg ehrhart -",
     .traits = PD_READS_INPUT,
     .options = SERIES_OPTIONS "|tolerance",
     .methods = PD_SERIES_METHODS,
     .purpose = PD_FOR_VOLUME,
     .columns = "dimension|lattice_points|numerator|denominator",
     .compute = pd_ehrhart,
     .summarize = pd_summarize_ehrhart},
    {.name = "hilbert",
     .operands = "INPUT",
     .summary = "the Hilbert series of a binomial system's solution set",
     .example = "polydeg hilbert --master-space 3x3",
     .traits = ON_SYSTEM | PD_TAKES_SYMBOLS,
     .options = SERIES_OPTIONS "|weights",
     .methods = PD_SERIES_METHODS,
     .columns = "dimension|normal|numerator|denominator",
     .compute = pd_hilbert,
     .summarize = pd_summarize_hilbert},
    {.name = "snf",
     .operands = "INPUT",
     .summary = "the Smith normal form of an integer matrix",
     .example = "echo '[[6, 4], [2, 8]]' | polydeg snf - --transforms",
     .traits = PD_READS_INPUT,
     .options = "transforms|backend|device|device-threads|master-space|gradient|device-lanes",
     .purpose = PD_FOR_MATRIX,
     .columns = "rank|invariant_factors",
     .compute = pd_snf,
     .summarize = pd_summarize_snf},
    {.name = "verify",
     .operands = "CERTIFICATE",
     .summary = "an independent check of a certificate",
     .example =
         "polydeg degree --master-space 3x3 --certificate proof.zst && polydeg verify proof.zst",
     .traits = ON_SYSTEM,
     .options = "input|claim|glpk|plain|memory",
     .columns = "verified|value",
     .summarize = pd_summarize_verdict},
    {.name = "witness",
     .operands = "INPUT",
     .summary = "a witness set of one component of a binomial system",
     .example = "polydeg witness --master-space 2x2",
     .traits = ON_SYSTEM,
     .options = "component|to|output|with-points|vectors|width",
     .outputs = "text|json|phc",
     .columns = "count",
     .compute = pd_witness,
     .summarize = pd_summarize_witness},
    {.name = "mixed-volume",
     .operands = "INPUT",
     .summary = "the exact mixed volume of a square system's supports",
     .example = "polydeg generate cyclic 7 | polydeg mixed-volume -",
     .traits = ON_SYSTEM | PD_SHARED_BY_RANKS | PD_HAS_LOWER_BOUND | PD_TAKES_SYMBOLS,
     .options = "method|cells|with-origin|vectors|width|lifting-range",
     .methods = "auto|tree|homotopy",
     .purpose = PD_FOR_SUPPORTS,
     .columns = "mixed_volume",
     .compute = pd_mixed_volume,
     .summarize = pd_summarize_mixed_volume},
    {.name = "solve",
     .operands = "INPUT",
     .summary = "the isolated solutions of a polynomial system, certified",
     .example = "echo 'x^2 + y^2 = 5; x*y = 2;' | polydeg solve -",
     .traits = ON_SYSTEM,
     .options = "method|torus|start|precondition|iterations|tolerance|to|output|with-points",
     .methods = DUAL_SPACE_METHODS,
     .outputs = "text|json|phc",
     .columns = "count|real_count|certified_count",
     .compute = pd_solve,
     .summarize = pd_summarize_solve},
    {.name = "prevariety",
     .operands = "INPUT",
     .summary = "the exact tropical prevariety of a system",
     .example = "polydeg generate cyclic 6 | polydeg prevariety -",
     .traits = ON_SYSTEM,
     .options = "method|convention|rays-only|to",
     .methods = "dynamic|static",
     .outputs = "text|json|gfan",
     .purpose = PD_FOR_SUPPORTS,
     .columns = "dimension|ray_count|maximal_cones",
     .compute = pd_prevariety,
     .summarize = pd_summarize_prevariety},
    {.name = "precondition",
     .operands = "INPUT",
     .summary = "an H-basis: an equivalent system with no solutions at infinity",
     .example = "echo 'x^2 - 9; x*y + 3*y - 1;' | polydeg precondition -",
     .traits = ON_SYSTEM,
     .options = "method|iterations|tolerance|to",
     .methods = DUAL_SPACE_METHODS,
     .outputs = "poly|bertini|text|json",
     .columns = "paths_before|paths_after",
     .compute = pd_precondition,
     .summarize = pd_summarize_precondition},
    {.name = "multiplicity",
     .operands = "INPUT --at POINT",
     .summary = "the multiplicity of an isolated solution",
     .example = "echo 'x^2 + y^3; x*y;' | polydeg multiplicity - --at 0,0",
     .traits = ON_SYSTEM,
     .options = "at|tolerance",
     .columns = "multiplicity|depth|breadth",
     .compute = pd_multiplicity,
     .summarize = pd_summarize_multiplicity},
    {.name = "generate",
     .operands = "FAMILY SIZE",
     .summary =
         "a system of a family: master-space, cyclic, eco, noon, katsura, nbody, nvortex, minors",
     .example = "polydeg generate master-space 3x4 --to normaliz",
     .options = "to",
     .compute = pd_write,
     .summarize = pd_show_text},
    {.name = "devices",
     .operands = "",
     .summary = "the devices of each backend, or why it has none",
     .example = "polydeg devices",
     .summarize = pd_summarize_devices},
    {.name = "bench",
     .operands = "NAME|all|list",
     .summary = "the papers' tables, measured on this machine",
     .example = "polydeg bench all --quick --out bench-results",
     .options = "backend|device|quick|fit|out"},
    {.name = "report",
     .operands = "DIR...",
     .summary = "tables, plots and a page that compare benchmark runs",
     .example = "polydeg report results/epyc-2-cores bench-results --out report",
     .options = "out"},
};

const pd_command *pd_command_at(size_t index) {
    return index < PD_COUNT(commands) ? commands + index : NULL;
}

const pd_command *pd_command_named(const char *name) {
    for (size_t k = 0; k < PD_COUNT(commands); k++)
        if (strcmp(commands[k].name, name) == 0)
            return commands + k;
    return NULL;
}

pd_status pd_run(const char *command, const pd_problem *problem, const pd_options *options,
                 pd_value **result, pd_error *error) {
    const pd_command *row = pd_command_named(command);
    *result = NULL;
    if (!row || !row->compute)
        return PD_FAIL(error, PD_BAD_INPUT, "`%s` is no command that takes one problem", command);
    return row->compute(problem, options, result, error);
}

char *pd_summary(const char *command, const pd_value *result) {
    const pd_command *row = pd_command_named(command);
    pd_bytes out = {0};
    if (row && row->summarize)
        row->summarize(&out, result);
    pd_put(&out, "", 1);
    if (out.failed)
        pd_array_clear(&out);
    return out.items;
}

pd_choices pd_choice_at(const char *choices, int position) {
    for (; position > 0 && *choices; position--) {
        choices += strcspn(choices, "|");
        choices += *choices == '|';
    }
    pd_choices name;
    (void)snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(choices, "|"), choices);
    return name;
}

static size_t name_length(const char *choices) {
    size_t length = 0;
    while (choices[length] && choices[length] != '|')
        length++;
    return length;
}

static int find_name(const char *choices, const char *name, size_t wanted) {
    for (int position = 0; *choices; position++) {
        size_t length = name_length(choices);
        if (length == wanted && memcmp(choices, name, length) == 0)
            return position;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

int pd_find_choice(const char *choices, const char *name) {
    return find_name(choices, name, strlen(name));
}

void pd_add_choices(pd_choices *choices, const char *names) {
    for (size_t length; names && *names; names += length + (names[length] == '|')) {
        length = name_length(names);
        if (find_name(choices->text, names, length) >= 0)
            continue;

        size_t used = strlen(choices->text);
        assert(used + length + 2 <= sizeof choices->text);
        if (used)
            choices->text[used++] = '|';
        memcpy(choices->text + used, names, length);
        choices->text[used + length] = '\0';
    }
}

pd_choices pd_methods_of(const pd_command *command) {
    pd_choices choices = {""};
    pd_add_choices(&choices, command->methods);
    if (!(command->traits & PD_FINDS_VOLUME))
        return choices;

    const pd_volume_method *method;
    for (size_t k = 0; (method = pd_volume_method_at(k)); k++)
        if ((method->abilities & PD_ANY_POLYTOPE) || (command->traits & PD_READS_SYSTEM))
            pd_add_choices(&choices, method->name);
    return choices;
}

pd_choices pd_outputs_of(const pd_command *command) {
    pd_choices choices = {""};
    pd_add_choices(&choices, command->outputs);
    if (command->compute != pd_write)
        return choices;

    pd_add_choices(&choices, "poly"); /* the default */
    for (size_t k = 0; pd_format_at(k); k++)
        if (pd_format_at(k)->write)
            pd_add_choices(&choices, pd_format_at(k)->name);
    return choices;
}

pd_choices pd_input_formats(void) {
    pd_choices choices = {""};
    for (size_t k = 0; pd_format_at(k); k++)
        pd_add_choices(&choices, pd_format_at(k)->name);
    return choices;
}
