/* The race's promises, with racers that only spend time. */
#include "core/search/race.h"

#include "backends/scheduler/scheduler.h"
#include "core/base/machine.h"
#include "core/search/pace.h"
#include "tests/support.h"

#include <math.h>

typedef struct {
    pd_racer racer;
    double work, done; /* in seconds of the processor */
    double claim;      /* its outlook, or if negative that multiple of what it has spent */
    pd_status outcome;
    bool has_left;
} spender;

static atomic_int running;

static pd_status spend_in_steps(spender *self, pd_error *error) {
    while (self->done < self->work) {
        bool is_alone = running++ == 0;
        double start = pd_processor_seconds();
        while (pd_processor_seconds() < start + 5e-5) {
        }
        self->done += pd_processor_seconds() - start;
        running--;
        if (!is_alone)
            abort();
        PD_TRY(self->racer.race->runner.check(&self->racer.race->runner, "steps", 1, 0, error));
    }
    return self->outcome == PD_OK ? PD_OK : PD_FAIL(error, self->outcome, "at %g", self->work);
}

static pd_status spend(pd_racer *racer, pd_error *error) {
    pd_status status = spend_in_steps((spender *)racer, error);
    ((spender *)racer)->has_left = true;
    return status;
}

static double claim(const pd_racer *racer) {
    double claimed = ((const spender *)racer)->claim;
    return claimed < 0 ? -claimed * racer->spent : claimed;
}

static pd_status race_on(pd_scheduler scheduler, spender *spenders, int count, int *winner) {
    pd_race race;
    pd_begin_race(&race, &scheduler.runner);
    for (int k = 0; k < count; k++) {
        spenders[k].racer = (pd_racer){.run = spend, .outlook = claim};
        pd_enter_race(&race, &spenders[k].racer);
    }
    pd_status status = pd_run_race(&race, &last_error);
    *winner = race.winner ? (int)((spender *)race.winner - spenders) : -1;
    for (int k = 0; k < count; k++)
        assert_true(spenders[k].has_left || spenders[k].done == 0);
    return status;
}

/* The shares are of the race's own accounts, which no load on the machine can upset. */
TEST(no_lie_starves_the_fastest) {
    static const double lies[][2] = {{0, INFINITY}, {0, 1e9}, {-1e-6, -1e6}, {1, NAN}, {NAN, NAN}};
    for (size_t k = 0; k < 3 * PD_COUNT(lies); k++) {
        spender spenders[3];
        int fastest = (int)k % 3, winner;
        for (int other = 0; other < 3; other++)
            spenders[other] = (spender){.work = other == fastest ? 3e-3 : INFINITY,
                                        .claim = lies[k / 3][other == fastest]};
        assert_int_equal(race_on(pd_scheduler_new(1), spenders, 3, &winner), PD_OK);
        assert_int_equal(winner, fastest);

        double total = spenders[0].done + spenders[1].done + spenders[2].done;
        double own = fmax(spenders[fastest].racer.spent, spenders[fastest].done);
        assert_true(total <= 2 * PD_LEAST_SHARE * own);
    }
}

TEST(a_true_forecast_gets_most_of_the_time) {
    spender spenders[] = {{.work = INFINITY, .claim = 1e3}, {.work = 0.2, .claim = 0.2}};
    int winner;
    assert_int_equal(race_on(pd_scheduler_new(1), spenders, 2, &winner), PD_OK);
    assert_int_equal(winner, 1);
    assert_true(spenders[0].done < spenders[1].racer.spent / 4);
}

TEST(a_racer_that_fails_leaves_the_others_running) {
    spender spenders[] = {{.work = 1e-3, .claim = -1, .outcome = PD_BAD_INPUT},
                          {.work = 2e-3, .claim = -1, .outcome = PD_FAILED},
                          {.work = 2e-2, .claim = -1}};
    int winner;
    assert_int_equal(race_on(pd_scheduler_new(1), spenders, 3, &winner), PD_OK);
    assert_int_equal(winner, 2);

    spenders[0].done = spenders[1].done = 0;
    assert_int_equal(race_on(pd_scheduler_new(1), spenders, 2, &winner), PD_BAD_INPUT);
    assert_string_equal(last_error.message, "at 0.001");
}

typedef struct {
    pthread_t caller;
    int calls, elsewhere;
} watcher;

static bool stop_at_the_tenth(void *context, const pd_progress *progress) {
    (void)progress;
    watcher *self = context;
    self->elsewhere += !pthread_equal(self->caller, pthread_self());
    return ++self->calls >= 10;
}

TEST(progress_and_stops_stay_with_the_caller) {
    for (int has_failed = 0; has_failed < 2; has_failed++) {
        spender spenders[] = {{.work = has_failed ? 0 : INFINITY, .claim = 9, .outcome = PD_FAILED},
                              {.work = INFINITY, .claim = -1},
                              {.work = INFINITY, .claim = -1}};
        watcher watch = {.caller = pthread_self()};
        pd_scheduler scheduler = pd_scheduler_new(1);
        scheduler.progress = stop_at_the_tenth;
        scheduler.progress_context = &watch;
        int winner;
        assert_int_equal(race_on(scheduler, spenders, 3, &winner), PD_INCOMPLETE);
        assert_string_equal(last_error.message, "interrupted");
        assert_int_equal(watch.calls, 10);
        assert_int_equal(watch.elsewhere, 0);
    }
}

typedef struct {
    pd_racer racer;
    size_t count;
    atomic_ullong sum;
} adder;

static pd_status add_index(void *context, void *local, size_t index, pd_error *error) {
    (void)local, (void)error;
    ((adder *)context)->sum += index;
    return PD_OK;
}

static pd_status add_all(pd_racer *racer, pd_error *error) {
    pd_loop loop = {"terms", ((adder *)racer)->count, racer, .body = add_index};
    return pd_run_loop(&racer->race->runner, &loop, error);
}

static double as_much_again(const pd_racer *racer) {
    return racer->spent;
}

TEST(a_search_loses_nothing_between_turns) {
    for (int threads = 1; threads <= 3; threads++) {
        pd_scheduler scheduler = pd_scheduler_new(threads);
        adder adders[] = {{{add_all, as_much_again}, INT32_MAX},
                          {{add_all, as_much_again}, 1 << 21}};
        pd_race race;
        pd_begin_race(&race, &scheduler.runner);
        pd_enter_race(&race, &adders[0].racer);
        pd_enter_race(&race, &adders[1].racer);
        assert_int_equal(pd_run_race(&race, NULL), PD_OK);
        assert_ptr_equal(race.winner, adders + 1);
        assert_int_equal(adders[1].sum, (1ULL << 20) * ((1 << 21) - 1));
    }
}

/* A step takes a microsecond. Returns the mean of the last budgets, for which 50 were asked. */
static double settled_budget(double tick, double delay) {
    pd_pace pace = {0};
    double time = 0, steps = 0;
    for (int turn = 0; turn < 4000; turn++) {
        const uint64_t budget = pd_pace_budget(&pace, 5e-5);
        const double before = floor(time / tick);
        time += 1e-6 * (double)budget + (turn == 100 ? delay : 0);
        pd_pace_update(&pace, budget, (floor(time / tick) - before) * tick);
        steps += turn >= 2000 ? (double)budget : 0;
    }
    return steps / 2000;
}

TEST(the_pace_recovers_from_a_delay_and_on_a_coarse_clock) {
    for (int k = 0; k < 4; k++)
        assert_in_range((uint64_t)settled_budget(k % 2 ? 1e-2 : 1e-9, k / 2 ? 0.02 : 0), 25, 100);
}

RUN_TESTS(RUN(the_pace_recovers_from_a_delay_and_on_a_coarse_clock),
          RUN(no_lie_starves_the_fastest), RUN(a_true_forecast_gets_most_of_the_time),
          RUN(a_racer_that_fails_leaves_the_others_running),
          RUN(progress_and_stops_stay_with_the_caller), RUN(a_search_loses_nothing_between_turns))
