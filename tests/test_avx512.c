/* The AVX-512 tiers, on emulated instructions. */
#include "tests/support.h"

#include "backends/cpu/tier.h"

/* The AVX-512 source, built on SIMDe's emulation of its intrinsics, so that any processor tests it.
 */
extern const pd_tier PD_TIER_NAME(emulated, 8), PD_TIER_NAME(emulated, 32),
    PD_TIER_NAME(emulated, 50), PD_TIER_NAME(emulated, 128);

/* A hash of the cells that does not depend on their order. Counts those that the tier itself found.
 */
static uint64_t walk_all(const pd_configuration *configuration, const pd_tier *tier,
                         uint64_t *own_cells) {
    const pd_tier *wide = &PD_TIER_NAME(portable, 0);
    void *state = tier->create(test_arena(), configuration, true),
         *spare = wide->create(test_arena(), configuration, true);
    pd_outcome *outcome = PD_OWNED(test_arena(), pd_outcome, 1, pd_outcome_clear);
    int size = configuration->root.size;
    int32_t cell[64];

    assert_true(PD_APPEND(&outcome->tally.jobs, configuration->root.basis, size));
    while (pd_next_job(outcome, UINT64_MAX, size, cell)) {
        uint64_t before = outcome->tally.steps;
        if (state && tier->walk(state, cell, before + 500, outcome) == PD_WALKED)
            *own_cells += outcome->tally.steps - before;
        else
            assert_int_equal(wide->walk(spare, cell, before + 1, outcome), PD_WALKED);
    }

    uint64_t hash = 0;
    for (size_t k = 0; k < outcome->volumes.count; k++) {
        pd_cell_points(configuration, outcome->found.items + k * (size_t)size, cell);
        hash += pd_hash((uint64_t)outcome->volumes.items[k], cell,
                        (size_t)(pd_column_count(configuration->points) + 1) * sizeof *cell);
    }
    return hash;
}

TEST(the_same_cells_as_the_portable_tier) {
    static const int shapes[][2] = {{14, 5}, {40, 6}, {64, 6}, {25, 19}, {35, 30}};
    const pd_tier *tiers[] = {&PD_TIER_NAME(emulated, 8), &PD_TIER_NAME(emulated, 32),
                              &PD_TIER_NAME(emulated, 50), &PD_TIER_NAME(emulated, 128)};
    pd_random random = {8};
    for (size_t shape = 0; shape < 2 * PD_COUNT(shapes); shape++) {
        int count = shapes[shape / 2][0], dimension = shapes[shape / 2][1];
        fmpz_mat_struct *points = pd_arena_matrix(test_arena(), count, dimension);
        for (int k = 0; k < count * dimension; k++) {
            int point = k / dimension, v = k % dimension;
            *fmpz_mat_entry(points, point, v) = dimension <= 6 && count > 14 ? point >> v & 1
                                                : point <= dimension
                                                    ? point == v + 1
                                                    : between(&random, 0, dimension / 3) == 0;
        }
        pd_configuration configuration;
        assert_int_equal(pd_configure(test_arena(), NULL, points, shape, shape % 2 ? 3 : 0,
                                      &configuration, NULL),
                         PD_OK);
        uint64_t cells = 0, expected = walk_all(&configuration, &PD_TIER_NAME(portable, 0), &cells);
        for (size_t k = 0; k < sizeof tiers / sizeof(const pd_tier *); k++) {
            uint64_t own = 0;
            assert_true(walk_all(&configuration, tiers[k], &own) == expected);
            assert_true(2 * own > cells);
        }
    }
}

RUN_TESTS(RUN(the_same_cells_as_the_portable_tier))
