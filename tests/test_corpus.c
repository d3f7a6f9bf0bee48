/* Files of other programs. */
#include "tests/support.h"

/* Public files of other programs, with values from those programs, in the folder POLYDEG_CORPUS. */
typedef struct {
    char **names, **values;
    const char *input;
} row;

static const char *column(const row *entry, const char *name) {
    for (size_t k = 0; entry->names[k]; k++)
        if (strcmp(entry->names[k], name) == 0)
            return entry->values[k];
    fail_msg("no column %s", name);
    return "";
}

/* Pairs of "key=column"; a column that holds a dash is not established. */
static void expect_columns(const pd_value *result, const row *entry, const char *pairs) {
    for (char **pair = split(pairs, ' '); *pair; pair++) {
        const char *key = strsep(pair, "="), *value = column(entry, *pair);
        if (strcmp(value, "-") != 0 && strcmp(field(result, key), value) != 0)
            fail_msg("%s: %s is %s, not %s", entry->input, key, field(result, key), value);
    }
}

static void for_each_row(const char *folder, void (*check)(const row *entry)) {
    const char *corpus = getenv("POLYDEG_CORPUS");
    if (!corpus)
        skip();
    char **lines = split(read_text(format("%s/%s/expected.tsv", corpus, folder)), '\n');
    assert_non_null(lines[5]);
    for (char **line = lines + 1; *line; line++) {
        char **values = split(*line, '\t');
        check(&(row){split(*lines, '\t'), values, format("<%s/%s/%s", corpus, folder, values[0])});
    }
}

/* Normaliz counts the faces of the vertices. They are all the vertices, since they have the volume.
 */
static void check_hull(const row *entry) {
    if (strstr(entry->input, "cross-24")) /* its 2^24 facets take gigabytes */
        return;
    const pd_value *hull = compute(pd_hull, entry->input, "to=normaliz");
    if (pd_get(hull, "points"))
        expect_columns(hull, entry, "vertex_count=vertices");
    double dimension = pd_number(pd_get(hull, "dimension"));
    if (dimension * pd_number(pd_get(hull, "vertex_count")) >
        2500) /* the rest would take minutes */
        return;
    expect_columns(compute(pd_volume, field(hull, "text"), ""), entry,
                   "dimension=dim volume=volume");
    if (dimension <= 0 || shell("command -v normaliz") != 0)
        return;
    write_text("hull.in", field(hull, "text"));
    assert_int_equal(
        shell(
            "normaliz -s hull.in && sed -nE 's/ (extreme rays|support hyperplanes)$//p' hull.out"),
        0);
    assert_string_equal(
        last_output, format("%s\n%s\n", field(hull, "vertex_count"), field(hull, "facet_count")));
}

static void check_polytope(const row *entry) {
    if (strcmp(column(entry, "volume"), "unbounded") == 0) {
        refuse(pd_volume, entry->input, "", PD_BAD_INPUT, "unbounded");
        return;
    }
    const char *walk =
        strstr(column(entry, "note"), "heavy") ? "method=walk" : "verify glpk=sample";
    for (int walks = 0; walks < 2; walks++)
        expect_columns(compute(pd_volume, entry->input, walks ? walk : "method=descent"), entry,
                       "points=points ambient_dimension=ambient_dim dimension=dim volume=volume "
                       "lattice_index=lattice_index");
    check_hull(entry);
}

static void check_region(const row *entry) {
    if (strcmp(column(entry, "volume"), "unbounded") == 0) {
        refuse(pd_volume, entry->input, "", PD_BAD_INPUT, "unbounded, in the direction");
        return;
    }
    expect_columns(compute(pd_volume, entry->input, ""), entry, "dimension=dim volume=volume");
    check_hull(entry);
}

static void check_lattice(const row *entry) {
    expect_columns(
        compute(pd_degree, entry->input, "verify"), entry,
        "variables=variables rank=binomial_rank dimension=dim components=components degree=degree");
    expect_columns(compute(pd_degree, entry->input, "method=descent"), entry, "degree=degree");
    expect_columns(compute(pd_snf, entry->input, ""), entry,
                   "invariant_factors=file_invariant_factors");
}

static void check_prevariety(const row *entry) {
    if (strcmp(column(entry, "mixed_volume"), "-") != 0)
        expect_columns(compute(pd_mixed_volume, entry->input, ""), entry,
                       "mixed_volume=mixed_volume");
    expect_columns(compute(pd_prevariety, entry->input, "convention=max"), entry,
                   "ambient_dimension=ambient_dim lineality_dimension=lineality_dim dimension=dim "
                   "ray_count=rays f_vector=f_vector maximal_cones=maximal_cones rays=rays_max");
}

static void check_system(const row *entry) {
    expect_columns(compute(pd_mixed_volume, entry->input, "method=tree"), entry,
                   "mixed_volume=mixed_volume");
    expect_columns(compute(pd_mixed_volume, entry->input, "with-origin"), entry,
                   "mixed_volume=mixed_volume_with_origin");
    bool is_long = strcmp(column(entry, "file"), "cyclic8") == 0;
    for (int run = 0; run < (is_long ? 1 : 3); run++) {
        bool torus = run % 2;
        /* Its rounded coefficients break a curve into 30 more isolated points. */
        bool measured = strcmp(column(entry, "file"), "fourbar") == 0;
        if (measured && run == 0)
            expect(compute(pd_solve, entry->input, ""),
                   "count=66 certified_count=66 completeness=modular");
        const pd_value *result = compute(pd_solve, entry->input,
                                         format("seed=%d %s %s", 1 + run / 2, torus ? "torus" : "",
                                                measured ? "tolerance=1e-8" : ""));
        /* The rounded coefficients of ipp bring 16 solutions in from infinity, to a size of 1e7. */
        if (strcmp(column(entry, "file"), "ipp") == 0)
            expect(result, "count=64 certified_count=64 real_count=10");
        else
            expect_columns(result, entry,
                           torus ? "count=torus_solutions real_count=torus_real"
                                 : "count=solutions real_count=real");
    }

    if (strcmp(column(entry, "file"), "stewgou40") == 0)
        expect(compute(pd_solve, entry->input, "precondition"),
               "paths.tracked=512 count=40 real_count=40 certified_count=40");
}

TEST(polytopes) {
    for_each_row("polytopes", check_polytope);
}

TEST(lattices) {
    for_each_row("lattices", check_lattice);
}

TEST(prevarieties) {
    for_each_row("prevarieties", check_prevariety);
}

TEST(systems) {
    for_each_row("systems", check_system);
}

TEST(inequalities) {
    for_each_row("inequalities", check_region);
}

RUN_TESTS(RUN(polytopes), RUN(inequalities), RUN(lattices), RUN(prevarieties), RUN(systems))
