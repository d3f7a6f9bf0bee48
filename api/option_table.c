/* Lists the options, in the order of the help. */
#include "api/option_table.h"

#include "api/options.h"

#define FIELD(name) offsetof(pd_options, name)

static pd_choices formats_of(const pd_command *command) {
    (void)command;
    return pd_input_formats();
}

static const pd_option options[] = {
    {"method", "NAME", "the algorithm; the first is the default", .traits = PD_FINDS_VOLUME,
     .kind = PD_TABLE_NAME, .offset = FIELD(method), .names = pd_methods_of,
     .heading = "What to compute"},
    {"parametrization", NULL, "also write the solutions as monomials in free parameters",
     .kind = PD_SWITCH, .offset = FIELD(parametrization)},
    {"incidence", NULL, "also list the vertices on each facet", .kind = PD_SWITCH,
     .offset = FIELD(incidence)},
    {"terms", "N", "how many terms of the series to give (default 10)", .kind = PD_WHOLE_NUMBER,
     .offset = FIELD(terms), .least = 1, .most = 1000000},
    {"weights", "X=2,Y=3", "the degrees of variables; the others have 1", .kind = PD_TEXT,
     .offset = FIELD(weights)},
    {"transforms", NULL, "also give P and Q with P A Q = D", .kind = PD_SWITCH,
     .offset = FIELD(transforms)},
    {"estimate", NULL, "estimate the value by sampling, in about a second",
     .traits = PD_FINDS_VOLUME, .kind = PD_SWITCH, .offset = FIELD(estimate)},
    {"digits", "N", "give N proven digits in place of the fraction, which can be far longer",
     .kind = PD_WHOLE_NUMBER, .offset = FIELD(digits), .least = 1, .most = 1000000},
    {"component", "N", "which component, counted from 0", .kind = PD_TEXT,
     .offset = FIELD(component)},
    {"with-origin", NULL, "add the origin to every support", .kind = PD_SWITCH,
     .offset = FIELD(with_origin)},
    {"torus", NULL, "only solutions with no zero coordinate", .kind = PD_SWITCH,
     .offset = FIELD(torus)},
    {"start", PD_START_NAMES, "the start system", .kind = PD_CHOICE, .offset = FIELD(start)},
    {"precondition", NULL, "track the paths of an H-basis", .kind = PD_SWITCH,
     .offset = FIELD(precondition)},
    {"iterations", "N", "stop after N degrees", .kind = PD_WHOLE_NUMBER,
     .offset = FIELD(iterations), .least = 1, .most = 1000},
    {"at", "X1,X2,...", "the point; complex coordinates as 1+2i", .kind = PD_TEXT,
     .offset = FIELD(at)},
    {"tolerance", "T",
     "how exactly the numbers are known; without it, numerical ranks are decided at 1e-8",
     .kind = PD_REAL_NUMBER, .offset = FIELD(tolerance)},
    {"convention", PD_CONVENTION_NAMES, "the tropical sum (default min)", .kind = PD_CHOICE,
     .offset = FIELD(convention)},
    {"rays-only", NULL, "print each ray when it is found, and skip the cones", .kind = PD_SWITCH,
     .offset = FIELD(rays_only)},
    {"quick", NULL, "small sizes and few repeats", .kind = PD_COMMAND_LINE},
    {"fit", "SECONDS",
     "`score`, `threads` and `devices` each keep to about this time (default 300)",
     .kind = PD_REAL_NUMBER, .offset = FIELD(fit), .least = 1},

    {"verify", NULL, "check the result with the independent verifier", .traits = PD_FINDS_VOLUME,
     .kind = PD_SWITCH, .offset = FIELD(verify), .heading = "Proofs"},
    {"certificate", "FILE", "write a proof; compact if FILE ends in .zst",
     .traits = PD_FINDS_VOLUME, .kind = PD_TEXT, .offset = FIELD(certificate)},
    {"input", "FILE", "also check that the certificate is about this input",
     .kind = PD_COMMAND_LINE},
    {"claim", PD_CLAIM_NAMES,
     "what the certificate must prove (default: a system's degree, or else either)",
     .kind = PD_CHOICE, .offset = FIELD(claim)},
    {"glpk", PD_GLPK_NAMES, "the cells that GLPK checks too (default all)",
     .traits = PD_FINDS_VOLUME, .kind = PD_CHOICE, .offset = FIELD(glpk)},
    {"plain", NULL, "check in plain GMP, with none of the fast paths", .kind = PD_SWITCH,
     .offset = FIELD(plain)},

    {"master-space", "MxK", "use the master space of C^3/(Z_M x Z_K) as the input",
     .traits = PD_READS_SYSTEM, .kind = PD_COMMAND_LINE, .heading = "Input"},
    {"gradient", NULL, "replace a superpotential by its partial derivatives",
     .traits = PD_READS_SYSTEM, .kind = PD_SWITCH, .offset = FIELD(reading.gradient)},
    {"format", "NAME", "the input's format, where its content leaves that open",
     .traits = PD_READS_INPUT, .kind = PD_TABLE_NAME, .offset = FIELD(reading.format),
     .names = formats_of},
    {"inequalities", NULL, "read a matrix's rows a1 ... ad b as a x <= b", .traits = PD_READS_INPUT,
     .kind = PD_SWITCH, .offset = FIELD(reading.inequalities)},
    {"layout", PD_LAYOUT_NAMES,
     "rows are inequalities: a b for a x <= b, a b for a x + b <= 0, or b a for b + a x >= 0",
     .traits = PD_READS_INPUT, .kind = PD_CHOICE, .offset = FIELD(reading.layout)},
    {"equations", "N", "the first N of those rows are equations", .traits = PD_READS_INPUT,
     .kind = PD_WHOLE_NUMBER, .offset = FIELD(reading.equations), .most = INT32_MAX},
    {"variables", "X,Y,...",
     "the unknowns, in order; a listed `I` is one, and a name that is not listed is none",
     .traits = PD_READS_INPUT, .kind = PD_TEXT, .offset = FIELD(reading.variables)},
    {"parameters", "K,L=3/4", "symbols that are no unknowns: generic, or with a value",
     .traits = PD_READS_INPUT, .kind = PD_TEXT, .offset = FIELD(reading.parameters)},
    {"rhs", "FILE", "the right sides b, one for each row of a matrix", .traits = PD_READS_SYSTEM,
     .kind = PD_TEXT, .offset = FIELD(reading.rhs)},
    {"rhs-values", "B1,B2,...", "the same, without a file", .traits = PD_READS_SYSTEM,
     .kind = PD_TEXT, .offset = FIELD(reading.rhs_values)},
    {"toric", NULL, "the matrix's columns parametrize the variety, as in 4ti2's .mat",
     .traits = PD_READS_INPUT, .kind = PD_SWITCH, .offset = FIELD(reading.toric)},
    {"transpose", NULL, "read a matrix's columns as its rows", .traits = PD_READS_INPUT,
     .kind = PD_SWITCH, .offset = FIELD(reading.transpose)},
    {"header", PD_ANSWER_NAMES, "whether a table's first row of numbers names its columns",
     .traits = PD_READS_INPUT, .kind = PD_CHOICE, .offset = FIELD(reading.header)},
    {"index-column", PD_ANSWER_NAMES, "whether a table's first column only numbers its rows",
     .traits = PD_READS_INPUT, .kind = PD_CHOICE, .offset = FIELD(reading.index_column)},
    {"decimal", "auto|point|comma", "the decimal mark, where a file leaves it open",
     .traits = PD_READS_INPUT, .kind = PD_CHOICE, .offset = FIELD(reading.decimal)},
    {"each", NULL, "take the inputs as lists, and print one line for each entry",
     .traits = PD_READS_INPUT, .kind = PD_COMMAND_LINE},
    {"skip", "N", "with `--each`, start at entry N, counted from 0", .traits = PD_READS_INPUT,
     .kind = PD_WHOLE_NUMBER, .offset = FIELD(skip), .most = INT64_MAX},

    {"json", NULL, "print one JSON object", .traits = PD_ANY_COMMAND, .kind = PD_COMMAND_LINE,
     .heading = "Output"},
    {"to", "FORMAT", "the format of the output", .kind = PD_TABLE_NAME, .offset = FIELD(to),
     .names = pd_outputs_of},
    {"output", "FILE", "write the points to FILE", .kind = PD_TEXT, .offset = FIELD(output)},
    {"with-points", NULL, "keep the points in the JSON, also where `--to` lists them as text",
     .kind = PD_SWITCH, .offset = FIELD(with_points)},
    {"with-cells", NULL, "in a polygon's picture, also draw the cells that the walk finds",
     .kind = PD_SWITCH, .offset = FIELD(with_cells)},
    {"cells", "FILE", "write the points, the lifting and the cells", .traits = PD_FINDS_VOLUME,
     .kind = PD_TEXT, .offset = FIELD(cells)},
    {"out", "DIR", "the folder to write to", .kind = PD_COMMAND_LINE},
    {"help", NULL, "show this help", .traits = PD_ANY_COMMAND, .kind = PD_COMMAND_LINE},
    {"version", NULL, "show the version", .traits = PD_ANY_COMMAND, .kind = PD_COMMAND_LINE},

    {"threads", "N", "the number of threads (default: every core)", .traits = PD_ANY_COMMAND,
     .kind = PD_WHOLE_NUMBER, .offset = FIELD(threads), .least = 1, .most = 4096,
     .heading = "Running"},
    {"seed", "N", "the seed of every random choice (default 1)", .traits = PD_ANY_COMMAND,
     .kind = PD_WHOLE_NUMBER, .offset = FIELD(seed), .most = INT64_MAX},
    {"time-limit", "SECONDS", "stop after this long, with exit code 4", .traits = PD_READS_INPUT,
     .kind = PD_REAL_NUMBER, .offset = FIELD(time_limit), .least = 1},
    {"progress", "SECONDS", "write a line of progress this often, as for a log file",
     .traits = PD_READS_INPUT, .kind = PD_COMMAND_LINE},
    {"memory", "SIZE", "the most that remembered faces may take, such as 4G (default: half of all)",
     .traits = PD_FINDS_VOLUME, .kind = PD_BYTE_SIZE, .offset = FIELD(memory)},
    {"checkpoint", "FILE", "save as it goes, and resume if FILE exists", .traits = PD_FINDS_VOLUME,
     .kind = PD_TEXT, .offset = FIELD(checkpoint)},
    {"checkpoint-every", "SECONDS", "the time between saves (default 60)",
     .traits = PD_FINDS_VOLUME, .kind = PD_REAL_NUMBER, .offset = FIELD(checkpoint_every),
     .least = 1},
    {"backend", PD_BACKEND_NAMES, "where to compute (default auto)", .traits = PD_FINDS_VOLUME,
     .kind = PD_CHOICE, .offset = FIELD(devices.backend)},
    {"device", "0,1", "the backend's devices, as `polydeg devices` numbers them",
     .traits = PD_FINDS_VOLUME, .kind = PD_TEXT, .offset = FIELD(devices.indices)},

    {"arith", PD_ARITH_NAMES, "floating point runs the graph method, and is not exact",
     .traits = PD_FINDS_VOLUME, .kind = PD_CHOICE, .offset = FIELD(devices.arith),
     .heading = "Tuning and experiments"},
    {"gpu-after", "SECONDS", "when in the run `--backend auto` looks for a GPU (default 2)",
     .traits = PD_FINDS_VOLUME, .kind = PD_REAL_NUMBER, .offset = FIELD(devices.gpu_after),
     .least = 1},
    {"device-threads", "N", "work-items in a launch (default: fitted to the device)",
     .traits = PD_FINDS_VOLUME, .kind = PD_WHOLE_NUMBER, .offset = FIELD(devices.threads),
     .least = 1, .most = 1 << 24},
    {"device-lanes", "N", "work-items in an OpenCL group", .traits = PD_FINDS_VOLUME,
     .kind = PD_WHOLE_NUMBER, .offset = FIELD(devices.lanes), .least = 1, .most = 256},
    {"device-local-bytes", "N", "larger dictionaries go to a device's global memory",
     .traits = PD_FINDS_VOLUME, .kind = PD_WHOLE_NUMBER, .offset = FIELD(devices.local_bytes),
     .least = 1, .most = 1 << 30},
    {"vectors", PD_VECTOR_NAMES, "the CPU's instruction set", .traits = PD_FINDS_VOLUME,
     .kind = PD_CHOICE, .offset = FIELD(tuning.vectors)},
    {"width", PD_WIDTH_NAMES, "the narrowest numbers that the CPU tries", .traits = PD_FINDS_VOLUME,
     .kind = PD_CHOICE, .offset = FIELD(tuning.first_tier)},
    {"lifting-range", "N", "heights are below N", .traits = PD_FINDS_VOLUME,
     .kind = PD_WHOLE_NUMBER, .offset = FIELD(lifting_range), .least = 1,
     .most = (uint64_t)1 << 53},
};

_Static_assert(PD_COUNT(options) <= PD_MOST_OPTIONS, "each needs a place in pd_options");

const pd_option *pd_option_at(size_t index) {
    return index < PD_COUNT(options) ? options + index : NULL;
}

bool pd_option_applies(const pd_option *option, const pd_command *command) {
    return (option->traits & (command->traits | PD_ANY_COMMAND)) ||
           (command->options && pd_find_choice(command->options, option->name) >= 0);
}

pd_choices pd_option_values(const pd_option *option, const pd_command *command) {
    if (option->names)
        return option->names(command);
    pd_choices values = {""};
    pd_add_choices(&values, option->value);
    return values;
}
