/* Ranks on a slow or failing network. */
#include "tests/ranks.h"

#include "backends/cluster/messages.h"
#include "backends/scheduler/job_queue.h"
#include "backends/scheduler/scheduler.h"
#include "bench/simulation/replay.h"

#include <math.h>

/* The same options for some ranks, each with a random number of threads. */
static const char *on_ranks(pd_random *random, const char *options) {
    pd_bytes *text = new_text();
    for (int left = between(random, 2, 5); left > 0; left--)
        pd_print(text, "%s threads=%d%s", options, between(random, 1, 3), left > 1 ? "|" : "");
    return pd_bytes_text(text);
}

static network random_network(pd_random *random) {
    return (network){.seed = (uint64_t)between(random, 1, 1000),
                     .longest_delay = between(random, 0, 3) * 1e-3};
}

TEST(every_cell_comes_once_whatever_the_delays) {
    pd_random random = {1};
    const pd_value *result;
    for (int round = 0; round < rounds(6); round++) {
        const char *options = format("backend=cpu width=gmp verify glpk=off cells=cells "
                                     "certificate=proof%s",
                                     round % 2 ? ".zst" : "");
        assert_int_equal(attempt_on_ranks(random_network(&random), pd_degree, "@master-space 3x4",
                                          on_ranks(&random, options), &result),
                         PD_OK);
        expect(result, "degree=26762 verified=true");
        assert_int_equal(shell("test $(grep -c '^cell ' cells) = %s", field(result, "cells")), 0);
    }
}

TEST(a_slow_network_holds_the_workers_back) {
#if defined(__SANITIZE_THREAD__) || defined(__SANITIZE_ADDRESS__)
    skip(); /* the workers are then too slow to fill a report */
#endif
    const char *each = "backend=cpu threads=1 cells=many"; /* about 70 MB */
    const pd_value *result;
    network net = {.seed = 1, .longest_delay = 0.5, .size_limit = 3 * PD_MOST_UNREPORTED / 2};
    assert_int_equal(
        attempt_on_ranks(net, pd_degree, "@master-space 4x4", format("%s|%s", each, each), &result),
        PD_OK);
    expect(result, "degree=1169876");
    assert_int_equal(shell("test $(grep -c '^cell ' many) = %s", field(result, "cells")), 0);
}

TEST(calls_in_a_row_do_not_mix) {
    pd_random random = {2};
    const pd_value *result;
    for (int round = 0; round < rounds(4); round++) {
        network net = random_network(&random);
        net.repeats = 5;
        assert_int_equal(
            attempt_on_ranks(net, pd_mixed_volume, "@cyclic 7", on_ranks(&random, ""), &result),
            PD_OK);
        expect(result, "mixed_volume=924");
    }
}

TEST(a_rank_with_another_problem_is_refused) {
    static const struct {
        pd_computation *computation;
        const char *inputs, *options;
    } cases[] = {
        {pd_volume, "0 0\n4 1\n0 3\n5 5|0 0\n4 1\n0 3\n5 6", "threads=1|threads=1"},
        {pd_degree, "@master-space 3x3", "seed=1|seed=1|seed=2"},
        {pd_degree, "@master-space 3x3", "certificate=a.zst|certificate=a.txt"},
        {pd_mixed_volume, "x^2 + y + 1; x*y + 2|x^3 + y + 1; x*y + 2", "threads=1|threads=1"},
        {pd_degree, "x*y = z^2|x = 1; x = 2", "threads=1|threads=1"},
        {pd_degree, "x = 1; x = 2|x*y = z^2", "threads=1|threads=1"},
        {pd_degree, "@master-space 3x3", "method=walk|method=trees"},
        {pd_degree, "@master-space 3x3", "method=walk|estimate"},
        {pd_mixed_volume, "@cyclic 5", "method=tree|method=homotopy"},
    };

    const pd_value *result;
    for (size_t k = 0; k < PD_COUNT(cases); k++) {
        assert_int_equal(attempt_on_ranks((network){0}, cases[k].computation, cases[k].inputs,
                                          cases[k].options, &result),
                         PD_BAD_INPUT);
        assert_holds(last_error.message, "another input");
        assert_null(result);
    }
}

TEST(stops_and_lost_networks_resume) {
    pd_random random = {3};
    const pd_value *result = NULL;
    int interruptions = 0;
    for (int round = 0; interruptions < rounds(16); round++) {
        const char *files = format("backend=cpu width=gmp checkpoint=saved%d "
                                   "checkpoint-every=0.002 certificate=proof%d.zst",
                                   round, round);
        pd_status status = PD_INCOMPLETE;
        for (int tries = 1; status != PD_OK; tries++) {
            network net = random_network(&random);
            bool stopping = between(&random, 0, 1);
            net.fails_after = stopping ? 0 : between(&random, 1, 30 * tries);
            const char *options =
                stopping ? format("%s time-limit=%g", files, 0.01 * tries) : files;
            status = attempt_on_ranks(net, pd_degree, "@master-space 3x4",
                                      on_ranks(&random, options), &result);
            interruptions += status != PD_OK;
            if (status != PD_OK)
                assert_holds(last_error.message, stopping ? "time limit" : "was lost");
        }
        expect(result, "degree=26762");
        expect(compute(pd_degree, "@master-space 3x4", format("%s verify glpk=off", files)),
               "degree=26762 resumed=true verified=true");
    }
}

enum { BITS = 12 };

/* A job is a range of numbers, and each adds t to the power of its count of bits. */
static pd_status count_bits(pd_worker *worker, uint64_t budget, pd_outcome *outcome,
                            pd_error *error) {
    (void)worker, (void)error;
    for (int32_t range[2]; pd_next_job(outcome, budget, 2, range); outcome->tally.steps++) {
        fmpz *term = pd_term_of(&outcome->tally.sum, __builtin_popcount((unsigned)range[0]));
        fmpz_add_ui(term, term, 1);
        if (!pd_push_range(&outcome->tally.jobs, range[0] + 1, range[1]))
            return PD_FAILED;
    }
    return PD_OK;
}

static pd_status create_counter(void *context, int index, pd_arena *arena, pd_worker **worker,
                                pd_error *error) {
    (void)context, (void)index;
    *worker = PD_NEW(arena, pd_worker, 1);
    PD_ARENA_OK(arena, error);
    (*worker)->run = count_bits;
    return PD_OK;
}

TEST(threads_and_messages_merge_a_polynomial) {
    pd_scheduler scheduler = pd_scheduler_new(4);
    pd_search search = {
        .unit = "numbers", .job_width = 2, .most_steps = 50, .create_worker = create_counter};
    pd_outcome *sent = PD_OWNED(test_arena(), pd_outcome, 2, pd_outcome_clear), *got = sent + 1;
    assert_true(pd_push_range(&sent->tally.jobs, 0, 1 << BITS));
    assert_int_equal(scheduler.runner.run(&scheduler.runner, &search, &sent->tally, NULL), PD_OK);

    pd_bytes *message = new_text();
    pd_report report = {0};
    const char *text;
    pd_pack_report(message, &report, &sent->tally, &sent->bytes, "");
    assert_true(pd_unpack_report(message->items, message->count, &report, got, &text));
    assert_int_equal(got->tally.sum.length, BITS + 1);
    for (slong power = 0, binomial = 1; power <= BITS; power++) {
        assert_int_equal(*pd_term_of(&got->tally.sum, power), binomial);
        binomial = binomial * (BITS - power) / (power + 1);
    }
}

/* Every job of the first levels leaves `fan` others. */
static pd_job_tree full_tree(int fan, int levels, int cells) {
    size_t count = (size_t)(pow(fan, levels) - 1) / (size_t)(fan - 1);
    pd_job_tree tree = {PD_NEW(test_arena(), pd_recorded_job, count), count, count};
    for (size_t k = 0; k < count; k++) {
        size_t first = k * (size_t)fan + 1;
        tree.items[k] = (pd_recorded_job){cells, (int32_t)first, first < count ? fan : 0};
    }
    return tree;
}

TEST(a_replay_does_all_the_work_within_its_bounds) {
    enum { LEVELS = 8, CELLS = 1000 };
    const double per_cell = 1e-6;
    pd_job_tree tree = full_tree(5, LEVELS, CELLS);
    for (size_t ranks = 1; ranks <= 400; ranks *= 20)
        for (size_t threads = 1; threads <= 20; threads *= 20) {
            pd_machine_model model = {ranks, threads, per_cell, 2e-6, 2e-8, 1e-4};
            pd_replayed result;
            assert_int_equal(pd_replay(&tree, &model, &result, &last_error), PD_OK);
            double even = result.work / (double)(ranks * threads);
            assert_true(fabs(result.work - (double)tree.count * CELLS * per_cell) < 1e-6);
            assert_true(fabs(result.longest_chain - LEVELS * CELLS * per_cell) < 1e-9);
            assert_true(result.seconds > fmax(even, result.longest_chain));
            assert_true(result.seconds < 1.1 * even + 0.1);
        }
}

RUN_TESTS(RUN(threads_and_messages_merge_a_polynomial),
          RUN(every_cell_comes_once_whatever_the_delays),
          RUN(a_slow_network_holds_the_workers_back), RUN(calls_in_a_row_do_not_mix),
          RUN(a_rank_with_another_problem_is_refused), RUN(stops_and_lost_networks_resume),
          RUN(a_replay_does_all_the_work_within_its_bounds))
