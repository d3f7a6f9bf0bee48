/* Failed allocations, and calls from several threads. */
#include "tests/support.h"

#include "api/option_table.h"

#include <jansson.h>
#include <pthread.h>
#include <stdatomic.h>

/* The linker sends the library's own allocations here. GMP's and FLINT's cannot fail softly. */
static atomic_long allocations_left = -1;

static bool may_allocate(void) {
    return atomic_fetch_sub(&allocations_left, 1) != 0;
}

/* NOLINTBEGIN(clang-diagnostic-reserved-identifier) */
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size),
    *__real_realloc(void *memory, size_t size);

void *__wrap_malloc(size_t size) {
    return may_allocate() ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return may_allocate() ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *memory, size_t size) {
    return may_allocate() ? __real_realloc(memory, size) : NULL;
}
/* NOLINTEND(clang-diagnostic-reserved-identifier) */

typedef struct {
    pd_computation *computation;
    const char *input, *option, *value, *key, *expected;
} task;

static const task tasks[] = {
    {pd_degree, "x^2*y = (1+i)*z^3; x^4*y^2 = 2*i*z^6; w^2 = 3*x*y", "verify", "true", "degree",
     "\"6\""},
    {pd_volume, "x;y\n0;0\n4;-1\n0,5;3\n3;3", "method", "graph", "volume", "\"45/2\""},
    {pd_volume, "amb_space 3 cone 3 1 0 0 0 1 0 0 0 2 grading 1 1 1", "estimate", "true",
     "estimate", "\"1\""},
    {pd_volume, "0 0 0\n2 0 0\n0 3 0\n2 3 0\n0 0 1\n2 0 1\n0 1 1\n2 1 1", "method", "descent",
     "volume", "\"24\""},
    {pd_volume, "0 0\n1000 1\n3 999\n500 400", "method", "descent", "volume", "\"998997\""},
    {pd_hull, "0 0 0 1\n9 0 0 1\n0 9 0 1\n0 0 9 1\n1 1 1 1", "to", "svg", "facet_count", "4"},
    {pd_hull, "0 <= x <= 1/3; 0 <= y <= 1", "to", "off", "vertex_count", "4"},
    {pd_hull, "x*z = y^2; y*w = z^2", "incidence", "true", "facet_count", "3"},
    {pd_degree, "a*b - c*d; e*f - g*h", "seed", "1", "degree", "\"4\""},
    {pd_volume, "x >= 0; y >= 0; x + y + z = 3; z >= 1", "method", "signed", "volume", "\"4\""},
    {pd_volume, "amb_space 2 constraints 1 symbolic 2x[1] + x[2] <= 1; nonnegative", "method",
     "descent", "volume", "\"1/2\""},
    {pd_structure, "Q[a,b]{a2-4b2}", "parametrization", "true", "components", "\"2\""},
    {pd_snf, "[[6,4],[2,8]]", "backend", "cpu", "invariant_factors", "[\"2\", \"20\"]"},
    {pd_mixed_volume, "x^2 + y + 1; x*y + x + 2", "method", "tree", "mixed_volume", "\"3\""},
    {pd_prevariety, "x + y + z + 1; x*y + z + 2", "convention", "max", "dimension", "2"},
    {pd_solve, "x^2 + y^2 = 5; (x - 1)^2 = 0", "seed", "1", "count", "2"},
    {pd_solve, "x^2 - 9; x*y + 3*y - 1", "precondition", "true", "count", "1"},
    {pd_solve, "x^2*y = 2; y^3 = x", "torus", "true", "count", "7"},
    {pd_witness, "x^2*y - 1", "seed", "1", "count", "3"},
    {pd_multiplicity, "x^2; y^3", "at", "0,0", "multiplicity", "6"},
};

/* Whether the call either gave the right value or failed cleanly. */
static bool is_sound(const task *chosen, long failing, pd_status *status) {
    pd_options *options = pd_options_new();
    pd_problem *problem = NULL;
    pd_value *result = NULL;
    pd_error error;
    bool sound = pd_options_set(options, chosen->option, chosen->value, NULL) == PD_OK &&
                 pd_options_set(options, "threads", "2", NULL) == PD_OK;

    if (failing >= 0)
        allocations_left = failing;
    *status = pd_problem_parse(chosen->input, strlen(chosen->input), options, &problem, &error);
    if (*status == PD_OK)
        *status = chosen->computation(problem, options, &result, &error);

    bool reached = failing < 0 || atomic_exchange(&allocations_left, -1) < 0;
    char *text = pd_json(pd_get(result, chosen->key));
    sound = sound &&
            (*status == PD_OK ? text && strcmp(text, chosen->expected) == 0
                              : *status == PD_FAILED && !result && strstr(error.message, "memory"));
    if (!sound)
        print_error("%s, allocation %ld: %d %s\n", chosen->input, failing, *status,
                    *status ? error.message : text);
    *status = reached ? *status : PD_INCOMPLETE;
    free(text);
    pd_value_free(result);
    pd_problem_free(problem);
    pd_options_free(options);
    return sound;
}

TEST(every_allocation_may_fail) {
    json_set_alloc_funcs(__wrap_malloc, free);
    for (size_t k = 0; k < PD_COUNT(tasks); k++) {
        pd_status status = PD_OK;
        int failures = 0;
        for (long failing = 0; status != PD_INCOMPLETE; failing += 1 + 3 / rounds(4)) {
            assert_true(is_sound(tasks + k, failing, &status));
            failures += status == PD_FAILED;
        }
        assert_true(failures > 10);
    }
}

static void *run_all(void *sound) {
    for (size_t k = 0; k < 3 * PD_COUNT(tasks); k++) {
        pd_problem *bad;
        pd_status status = pd_problem_parse("x +", 3, NULL, &bad, NULL);
        *(bool *)sound &= status == PD_BAD_INPUT &&
                          is_sound(tasks + k % PD_COUNT(tasks), -1, &status) && status == PD_OK;
    }
    flint_cleanup();
    return NULL;
}

TEST(two_threads_at_once_and_after_failures) {
    bool sound[] = {true, true};
    pthread_t threads[2];
    for (int k = 0; k < 2; k++)
        assert_int_equal(pthread_create(threads + k, NULL, run_all, sound + k), 0);
    for (int k = 0; k < 2; k++)
        assert_int_equal(pthread_join(threads[k], NULL), 0);
    assert_true(sound[0] && sound[1]);
}

TEST(many_threads_share_one_search) {
    expect(compute(pd_degree, "@master-space 3x4",
                   "threads=5 verify glpk=sample checkpoint=saved checkpoint-every=0.001 "
                   "certificate=proof.zst"),
           "degree=26762 verified=true");
    expect(compute(pd_degree, "@master-space 3x3", "threads=3 method=graph"), "degree=1620");
    expect(compute(pd_mixed_volume, "@cyclic 8", "threads=4"), "mixed_volume=2560");
    expect(compute(pd_prevariety, "@cyclic 7", "threads=4"), "ray_count=28");
    expect(compute(pd_solve, "@cyclic 5", "threads=4"), "count=70");
    expect(compute(pd_witness, "@master-space 2x3", "threads=4"), "count=92");
}

TEST(a_command_runs_by_its_name) {
    pd_problem *problem;
    pd_value **result = new_value();
    assert_int_equal(problem_of("@cyclic 4", NULL, &problem), PD_OK);
    assert_int_equal(pd_run("report", problem, NULL, result, &last_error), PD_BAD_INPUT);
    assert_int_equal(pd_run("mixed-volume", problem, NULL, result, &last_error), PD_OK);
    expect(*result, "mixed_volume=16");
    pd_problem_free(problem);
}

TEST(a_command_names_only_options_that_exist) {
    const pd_command *command;
    for (size_t k = 0; (command = pd_command_at(k)); k++)
        for (char **name = split(command->options ? command->options : "", '|'); *name; name++) {
            size_t row = 0;
            while (pd_option_at(row) && strcmp(pd_option_at(row)->name, *name) != 0)
                row++;
            assert_non_null(pd_option_at(row));
        }
}

RUN_TESTS(RUN(a_command_runs_by_its_name), RUN(a_command_names_only_options_that_exist),
          RUN(every_allocation_may_fail), RUN(two_threads_at_once_and_after_failures),
          RUN(many_threads_share_one_search))
