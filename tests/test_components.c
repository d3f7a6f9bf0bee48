/* Every component of a binomial system, against a plain search through all sets of zeros. */
#include "tests/support.h"

enum { MOST_VARIABLES = 4, MOST_EQUATIONS = 4, ORDER = 12, CURVES = ORDER * ORDER * ORDER * ORDER };

/* The coefficient of each second term is minus a power of i. */
typedef struct {
    int variables, equations;
    int powers[MOST_EQUATIONS][2][MOST_VARIABLES], turns[MOST_EQUATIONS];
    bool is_monomial[MOST_EQUATIONS];
} small_system;

static small_system draw_system(pd_random *random, int highest) {
    small_system system = {between(random, 2, MOST_VARIABLES), between(random, 1, MOST_EQUATIONS)};
    for (int e = 0; e < system.equations; e++) {
        for (int k = 0; k < 2 * system.variables; k++)
            system.powers[e][k % 2][k / 2] =
                between(random, 0, 1) ? between(random, 1, highest) : 0;
        system.turns[e] = between(random, 0, 2) ? 0 : between(random, 0, 3);
        system.is_monomial[e] =
            between(random, 0, 11) == 0 ||
            memcmp(system.powers[e][0], system.powers[e][1], sizeof system.powers[e][0]) == 0;
    }
    return system;
}

static void print_term(pd_bytes *text, const int *powers, int variables) {
    for (int v = 0; v < variables; v++)
        pd_print(text, "*%c^%d", 'a' + v, powers[v]);
}

static const char *text_of(const small_system *system) {
    pd_bytes *text = new_text();
    for (int e = 0; e < system->equations; e++) {
        pd_print(text, "1");
        print_term(text, system->powers[e][0], system->variables);
        pd_print(text, " - %d*(%s)", !system->is_monomial[e],
                 (const char *[]){"1", "I", "-1", "-I"}[system->turns[e]]);
        print_term(text, system->powers[e][1], system->variables);
        pd_print(text, ";\n");
    }
    return pd_bytes_text(text);
}

static bool vanishes(const int *powers, unsigned zeros) {
    for (int v = 0; v < MOST_VARIABLES; v++)
        if (powers[v] && zeros >> v & 1)
            return true;
    return false;
}

static bool is_left(const small_system *system, int e, unsigned zeros) {
    return !vanishes(system->powers[e][0], zeros);
}

static bool is_admissible(const small_system *system, unsigned zeros) {
    for (int e = 0; e < system->equations; e++)
        if (is_left(system, e, zeros) ==
            (system->is_monomial[e] || vanishes(system->powers[e][1], zeros)))
            return false;
    return true;
}

static int pair_with(const small_system *system, int e, const int *vector) {
    int sum = 0;
    for (int v = 0; v < system->variables; v++)
        sum += (system->powers[e][0][v] - system->powers[e][1][v]) * vector[v];
    return sum;
}

static void take_digits(int number, int base, int *digits) {
    for (int v = 0; v < MOST_VARIABLES; v++, number /= base)
        digits[v] = number % base;
}

/* Whether a curve with these zeros runs to those, with the orders of its coordinates up to 11. */
static bool has_curve(const small_system *system, unsigned zeros, unsigned more) {
    for (int number = 0, orders[MOST_VARIABLES]; number < CURVES; number++) {
        take_digits(number, ORDER, orders);
        bool fits = true;
        for (int v = 0; v < MOST_VARIABLES; v++)
            fits &= (orders[v] > 0) == ((more & ~zeros) >> v & 1);
        for (int e = 0; fits && e < system->equations; e++)
            fits = !is_left(system, e, zeros) || pair_with(system, e, orders) == 0;
        if (fits)
            return true;
    }
    return false;
}

/* The equations that are left. */
static void print_stratum(pd_bytes *text, const small_system *system, unsigned zeros) {
    for (int e = 0; e < system->equations; e++) {
        for (int side = 0; side < 2 && is_left(system, e, zeros); side++) {
            pd_print(text, "%s",
                     side ? (const char *[]){" - 1", " - (I)", " + 1", " + (I)"}[system->turns[e]]
                          : "1");
            for (int v = 0; v < system->variables; v++)
                if (system->powers[e][side][v])
                    pd_print(text, "*%c0^%d", 'a' + v, system->powers[e][side][v]);
            pd_print(text, "%s", side ? ";\n" : "");
        }
    }
}

static const pd_value *torus_part(const small_system *system, unsigned zeros, const char *more) {
    pd_bytes *text = new_text(), *names = new_text();
    print_stratum(text, system, zeros);
    for (int v = 0; v < system->variables; v++)
        if (!(zeros >> v & 1))
            pd_print(names, ",%c0", 'a' + v);
    return compute(pd_degree, format("%s%s unit = 1;", pd_bytes_text(text), more),
                   format("variables=unit%s", pd_bytes_text(names)));
}

/* The consequences of a stratum for the nonzero variables of another: the rows of its left
 * transform that avoid the rest. */
static const char *project(const small_system *system, unsigned zeros, unsigned more) {
    pd_bytes *matrix = new_text(), *text = new_text();
    for (int e = 0; e < system->equations; e++)
        for (int v = 0; v < system->variables; v++)
            pd_print(matrix, "%s%d",
                     v   ? ","
                     : e ? "],["
                         : "[[",
                     is_left(system, e, zeros) && more >> v & 1
                         ? system->powers[e][0][v] - system->powers[e][1][v]
                         : 0);
    const pd_value *smith = compute(pd_snf, format("%s]]", pd_bytes_text(matrix)), "transforms");
    for (size_t row = (size_t)pd_number(pd_get(smith, "rank")); row < (size_t)system->equations;
         row++) {
        long turns = 0, powers[MOST_VARIABLES] = {0};
        for (int e = 0; e < system->equations; e++) {
            long factor = is_left(system, e, zeros) *
                          (long)pd_number(pd_at(pd_at(pd_get(smith, "P"), row), (size_t)e));
            turns += factor * system->turns[e];
            for (int v = 0; v < system->variables; v++)
                powers[v] += factor * (system->powers[e][0][v] - system->powers[e][1][v]);
        }
        pd_print(text, "%s", (const char *[]){"1", "(I)", "-1", "-(I)"}[(turns % 4 + 4) % 4]);
        for (int v = 0; v < system->variables; v++)
            if (powers[v])
                pd_print(text, "*%c0^(%ld)", 'a' + v, -powers[v]);
        pd_print(text, " - 1;\n");
    }
    return pd_bytes_text(text);
}

/* By inclusion and exclusion over all the strata from `first` on from which a curve leads here. */
static long count_uncovered(const small_system *system, unsigned zeros, unsigned first,
                            const char *more) {
    const pd_value *part = torus_part(system, zeros, more);
    if (strcmp(field(part, "dimension"), field(torus_part(system, zeros, ""), "dimension")) != 0)
        return 0;
    long count = strtol(field(part, "components"), NULL, 10);
    for (unsigned fewer = first; count && fewer < zeros; fewer++)
        if (!(fewer & ~zeros) && is_admissible(system, fewer) && has_curve(system, fewer, zeros))
            count -= count_uncovered(system, zeros, fewer + 1,
                                     format("%s%s", more, project(system, fewer, zeros)));
    return count;
}

static const pd_value *entry_with(const pd_value *result, unsigned zeros) {
    pd_bytes *names = new_text();
    for (int v = 0; v < MOST_VARIABLES; v++)
        if (zeros >> v & 1)
            pd_print(names, "%s%c", names->count ? "," : "", 'a' + v);
    const pd_value *list = pd_get(result, "components");
    for (size_t k = 0; k < pd_size(list); k++)
        if (strcmp(field(pd_at(list, k), "zeros"), pd_bytes_text(names)) == 0)
            return pd_at(list, k);
    return NULL;
}

/* Puts the parametrization into the system, which must then say nothing more than its roots do. */
static void check_points(const small_system *system, const pd_value *map) {
    pd_bytes *roots = new_text(), *values = new_text();
    for (size_t k = 0; k < pd_size(pd_get(map, "roots")); k++) {
        const pd_value *root = pd_at(pd_get(map, "roots"), k);
        pd_print(roots, "(%s)^%s - (%s);", field(root, "name"), field(root, "order"),
                 field(root, "of"));
    }
    for (int e = 0; e < system->equations; e++)
        for (int side = 0; side < 2; side++) {
            pd_print(values, "%s",
                     !side ? "1"
                     : system->is_monomial[e]
                         ? " - 0"
                         : (const char *[]){" - 1", " - (I)", " + 1", " + (I)"}[system->turns[e]]);
            for (int v = 0; v < system->variables; v++)
                if (system->powers[e][side][v])
                    pd_print(values, "*(%s)^%d",
                             field(pd_at(pd_get(map, "coordinates"), (size_t)v), "value"),
                             system->powers[e][side][v]);
            pd_print(values, "%s", side ? ";" : "");
        }
    const char *names = "variables=unit,t1,t2,t3,t4,r1,r2,r3,r4";
    const pd_value *alone =
        compute(pd_structure, format("%s unit = 1;", pd_bytes_text(roots)), names);
    expect(compute(pd_structure,
                   format("%s%s unit = 1;", pd_bytes_text(roots), pd_bytes_text(values)), names),
           format("rank=%s components=%s", field(alone, "rank"), field(alone, "components")));
}

TEST(the_samples_have_their_components) {
    check_sample_files("components", "");
    char **lines = split(read_text(SOURCE_DIR "/tests/data/master-space-components.tsv"), '\n');
    assert_non_null(lines[3]);
    for (lines++; *lines; lines++) {
        char **columns = split(*lines, '\t');
        expect(compute(pd_components, format("@master-space %s", columns[0]), ""), columns[1]);
    }
}

TEST(a_plain_search_finds_the_same) {
    pd_random random = {1};
    int partly_covered = 0;
    for (int round = 0; round < rounds(400); round++) {
        small_system system = draw_system(&random, 2);
        const pd_value *result =
            compute(pd_components, text_of(&system),
                    format("parametrization variables=%.*s", 2 * system.variables - 1, "a,b,c,d"));
        for (unsigned zeros = 0; zeros < 1U << system.variables; zeros++) {
            const pd_value *entry = entry_with(result, zeros);
            long count = is_admissible(&system, zeros) ? count_uncovered(&system, zeros, 0, "") : 0;
            if (count != (entry ? strtol(field(entry, "count"), NULL, 10) : 0))
                fail_msg("%s has %ld with the zeros %u", text_of(&system), count, zeros);
            if (!entry)
                continue;
            const pd_value *part = torus_part(&system, zeros, "");
            expect(entry, format("dimension=%s degree=%s", field(part, "dimension"),
                                 field(part, "degree")));
            check_points(&system, pd_get(entry, "parametrization"));
            partly_covered += pd_get(entry, "translates") != NULL;
        }
    }
    assert_true(partly_covered >= rounds(400) / 400);
}

TEST(only_some_translates_may_lie_in_larger_components) {
    expect(compute(pd_components, "y^6 = 1; x*y^2 = x; z*y^3 = z;", ""),
           "count=6 summary=2,1,1;1,1,3;0,1,2");
    expect(compute(pd_components, "y^2 = 4; x*y = 2*x;", ""), "summary=1,1,1;0,1,1");
    expect(compute(pd_components, "y^2 = 4; x*y = 3*x;", ""), "summary=0,1,2");
    expect(compute(pd_components, "y^1000000000000 = 1; x*y^1000000 = x;", ""),
           "summary=1,1,1000000;0,1,999999000000");
}

TEST(what_divides_is_not_zero) {
    expect(compute(pd_components, "x*y = x*z;", ""), "count=2");
    expect(compute(pd_components, "x^2*y/x = x*z;", ""), "count=1");
    expect(compute(pd_components, "x*y = x*z; w = x^-1;", ""), "count=1");
    expect(compute(pd_components, "x*y; 3 = 0;", ""), "count=0 dimension=-1 degree=0");
    expect(compute(pd_components, "[[1,1,1,1],[0,1,2,3]]", "toric"), "summary=2,3,1");
    refuse(pd_components, "x + y + z;", "", PD_BAD_INPUT, "components");
}

TEST(too_many_to_list_are_counted) {
    pd_bytes *text = new_text();
    for (int k = 0; k < 100; k++)
        pd_print(text, "x%d*y%d;", k, k);
    const pd_value *result = compute(pd_components, pd_bytes_text(text), "");
    expect(result, "count=1267650600228229401496703205376 dimension=100");
    assert_true(pd_is_null(pd_get(result, "components")));
}

TEST(threads_agree_and_a_stop_gives_no_count) {
    pd_bytes *text = new_text();
    for (int k = 0; k < 13; k++)
        pd_print(text, "a%d*b%d - a%d*b%d;", k, k + 1, k + 1, k);
    const pd_value *result = compute(pd_components, pd_bytes_text(text), "threads=1");
    expect(
        result,
        "count=377 degree=8192"); /* a Fibonacci number, and a complete intersection of quadrics */
    expect(compute(pd_components, pd_bytes_text(text), "threads=3"),
           format("summary=%s", field(result, "summary")));
    assert_int_equal(
        attempt_until("sets of zeros", 1, pd_components, pd_bytes_text(text), "", &result),
        PD_INCOMPLETE);
    expect(result, "count=none summary=none components=none");
}

RUN_TESTS(RUN(the_samples_have_their_components), RUN(a_plain_search_finds_the_same),
          RUN(only_some_translates_may_lie_in_larger_components), RUN(what_divides_is_not_zero),
          RUN(too_many_to_list_are_counted), RUN(threads_agree_and_a_stop_gives_no_count))
