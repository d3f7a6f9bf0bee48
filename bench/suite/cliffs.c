/* The benchmark `cliffs`. */
#include "bench/harness/harness.h"

#include "bench/parts/shapes.h"
#include "core/base/machine.h"

typedef struct {
    const shape *shape;
    int size[SHAPE_SIZES];
    double seconds, best_seconds; /* infinite if it was stopped */
    char winner[128];
    const char *best;
} trial;

static const char *key_of(const char *command) {
    return *command == 'v'                 ? "euclidean_decimal"
           : *command == 'd'               ? "degree"
           : *command == 'm'               ? "mixed_volume"
           : strcmp(command, "solve") == 0 ? "count"
                                           : "rank";
}

static const char *const *options_of(const char *command) {
    static const char *const volumes[] = {"--method walk", "--method descent", "--method signed",
                                          NULL};
    static const char *const mixed[] = {"--method tree", "--method homotopy", NULL};
    static const char *const starts[] = {"--start polyhedral", "--start total-degree", NULL};
    return *command == 'm'                 ? mixed
           : strcmp(command, "solve") == 0 ? starts
           : *command == 's'               ? volumes + 3
                                           : volumes;
}

/* The better of two runs. A value that differs from an earlier one fails the benchmark. */
static double time_option(bench *self, const trial *input, const char *option, double limit,
                          char value[static 128]) {
    double least = INFINITY;
    for (int turn = 0; turn < (self->quick ? 1 : 2); turn++) {
        char own[128];
        double start = pd_seconds();
        prepare(
            self,
            "timeout -s KILL %.3f \"$POLYDEG\" %s input.txt --json --threads 1 %s > out.json && "
            "cat out.json || echo {}",
            limit, input->shape->command, option);
        double seconds = pd_seconds() - start;
        if (!json_object_get(self->answer, key_of(input->shape->command)))
            break;
        answer_text(self, key_of(input->shape->command), own);
        if (*value && strcmp(own, value) != 0)
            bench_fail(self, PD_REJECTED, "%s gives %s with `%s`, and else %s", input->shape->name,
                       own, option, value);
        memcpy(value, own, sizeof own);
        least = fmin(least, seconds);
    }
    return least;
}

/* No option gets longer than the best before it took. */
static void run_trial(bench *self, trial *input, pd_random *random, double limit) {
    pd_bytes text = {0};
    char value[128] = "";
    input->shape->print(input->size, random, &text);
    pd_print(&text, "\n%s", strstr(pd_bytes_text(&text), "\nbegin\n") ? "end\n" : "");
    prepare_file(self, "input.txt", &text);
    input->seconds = time_option(self, input, "", limit, value);
    answer_text(self, json_object_get(self->answer, "start") ? "start" : "method", input->winner);

    input->best_seconds = INFINITY;
    input->best = "none was faster";
    for (const char *const *option = options_of(input->shape->command); *option; option++) {
        double own_limit =
            isfinite(input->seconds) ? fmin(input->seconds, input->best_seconds) : limit / 3;
        double seconds = time_option(self, input, *option, own_limit, value);
        if (seconds < input->best_seconds) {
            input->best_seconds = seconds;
            input->best = *option;
        }
    }
}

static void put_trial(bench *self, const trial *input, double limit) {
    const int *size = input->size;
    begin_row(self, "%s %d%s%.0d%s%.0d", input->shape->name, size[0], size[1] ? " " : "", size[1],
              size[2] ? " " : "", size[2]);
    put_text(self, "%s", isfinite(input->seconds) ? input->winner : "stopped");
    put_number(self, fmin(limit, input->seconds));
    put_text(self, "%s", input->best);
    put_number(self, isfinite(input->best_seconds) ? input->best_seconds : NAN);
    put_number(self, fmax(1, fmin(limit, input->seconds) / input->best_seconds));
}

#define COLUMNS "input|winner|default, seconds|best option|its seconds|times as long"

static void on_known_cliffs(bench *self) {
    static const struct {
        const char *name;
        int size[SHAPE_SIZES];
    } inputs[] = {
        {"one binomial", {100}},
        {"square binomials", {40}},
        {"cross", {201}},
        {"simplex and point", {300}},
        {"adjacent minors", {300}},
        {"cyclic with few more points", {40, 4}},
        {"random", {25, 20, 1000000}},
        {"cross by facets", {14}},
        {"cyclic", {600, 4}},
        {"random", {5000, 6, 2}},
        {"circle", {2000}},
        {"sheared named polytope", {4, 3}},
        {"sheared named polytope", {4, 8}},
        {"one quadric", {150}},
        {"random", {4, 1000, 9}},
        {"random", {30, 150, 9}},
        {"random", {2, 30000, 9}},
        {"fractions in a square", {30000}},
        {"redundant", {10000, 6}},
        {"cube by facets", {22}},
        {"square is cube", {300}},
        {"roots of unity", {50000, 2}},
        {"roots of unity", {50000, 12}},
        {"separate quadrics", {100}},
        {"sparse linear", {150}},
        {"lopsided cross", {200}},
        {"tangent planes", {2000, 3, 1000}},
        {"rank one", {4}},
    };
    const double limit = 10;
    begin_table(self, "Inputs on which a method is slow, at 1 thread", COLUMNS);
    for (size_t k = 0; k < (self->quick ? 3 : PD_COUNT(inputs)); k++) {
        trial input = {shape_named(inputs[k].name)};
        memcpy(input.size, inputs[k].size, sizeof input.size);
        run_trial(self, &input, &(pd_random){k + 1}, limit);
        put_trial(self, &input, limit);
    }
}

/* The first tenth of a second is free. */
static double excess_of(const trial *input, double limit) {
    return (fmin(limit, input->seconds) - 0.1) / input->best_seconds;
}

static void on_random_shapes(bench *self) {
    enum { SHOWN = 10 };
    const double limit = 1.5;
    trial worst[SHOWN + 1];
    pd_random random = {self->settings->seed ? strtoull(self->settings->seed, NULL, 10) : 1};
    int kept = 0, finished = 0, draws = self->quick ? 2 : 174;
    for (size_t next = 0; draws-- > 0; next = shape_at(next + 1) ? next + 1 : 0) {
        trial input = {shape_at(next)};
        for (int k = 0; k < SHAPE_SIZES && input.shape->most[k]; k++) {
            double range = (input.shape->most[k] + 1.0) / input.shape->least[k];
            input.size[k] = (int)(input.shape->least[k] *
                                  pow(range, self->quick ? 0 : sqrt(pd_random_real(&random))));
        }
        run_trial(self, &input, &random, limit);
        finished += isfinite(fmin(input.seconds, input.best_seconds));

        int place = kept;
        for (; place > 0 && excess_of(worst + place - 1, limit) < excess_of(&input, limit); place--)
            worst[place] = worst[place - 1];
        worst[place] = input;
        kept = FLINT_MIN(kept + 1, SHOWN);
    }

    begin_table(self, "The worst of the shapes with sizes drawn at random", COLUMNS);
    for (int k = 0; k < kept; k++)
        put_trial(self, worst + k, limit);
    add_note(self,
             "Some method finished %d of the inputs within %g s. They are ranked by the default's "
             "time beyond 0.1 s, against the best option's; `--seed` draws others.",
             finished, limit);
}

static void run(bench *self) {
    on_known_cliffs(self);
    on_random_shapes(self);
}

const benchmark cliffs_benchmark = {
    "cliffs", "the default against the best option, on easy inputs of many kinds", run};
