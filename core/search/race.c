/* Gives out the turns of a race, and hands them from thread to thread. */
#include "core/search/race.h"

#include "core/base/machine.h"
#include "core/base/thread.h"
#include "core/search/slices.h"

#include <math.h>

/* In seconds. A change of turn takes some tens of microseconds. */
#define HEAD_START 5e-4
#define SHORTEST_TURN 2e-4
#define BETWEEN_REPORTS 5e-3
#define TWO_TICKS 2e-2

/* A call of the outer runner. That may report progress, which belongs on the caller's thread. */
typedef struct pd_errand {
    const pd_search *search; /* NULL for a check */
    pd_tally *tally;
    pd_progress progress;
    pd_status status;
    pd_error *error;
} errand;

static pd_racer *host_of(const pd_race *race) {
    return race->racers[0];
}

static void run_errand(const pd_runner *outer, errand *task) {
    const pd_progress *progress = &task->progress;
    task->status = task->search ? outer->run(outer, task->search, task->tally, task->error)
                                : outer->check(outer, progress->unit, progress->done,
                                               progress->expected, task->error);
}

/* Needs the lock. */
static void await_turn(pd_race *race, const pd_racer *self) {
    while (race->holder != self) {
        if (self != host_of(race) || !race->errand) {
            pthread_cond_wait(&race->change, &race->lock);
            continue;
        }
        run_errand(race->outer, race->errand);
        race->errand = NULL;
        pthread_cond_broadcast(&race->change);
    }
}

static void end_race(pd_race *race, pd_status status, const pd_error *message) {
    if (race->end != PD_OK)
        return;
    race->end = status;
    race->end_message = *message;
}

/* A stop from outside is one for all racers. */
static pd_status ask_outer_runner(pd_race *race, errand task, pd_error *error) {
    pd_error message;
    task.error = &message;
    if (race->holder == host_of(race)) {
        run_errand(race->outer, &task);
    } else {
        pthread_mutex_lock(&race->lock);
        race->errand = &task;
        pthread_cond_broadcast(&race->change);
        while (race->errand)
            pthread_cond_wait(&race->change, &race->lock);
        pthread_mutex_unlock(&race->lock);
    }
    race->was_stopped |= task.status == PD_INCOMPLETE;
    if (task.status == PD_INCOMPLETE)
        end_race(race, task.status, &message);
    return task.status == PD_OK ? PD_OK : PD_FAIL(error, task.status, "%s", message.message);
}

/* The lesser of the time that has passed and the processor time of the process. The first counts a
 * search on many threads once, and the second leaves out what other programs took. Where the second
 * moves in ticks, it says nothing of a short time. */
static double read_clocks(pd_race *race) {
    double now = pd_seconds(), processor = pd_processor_seconds();
    double seconds = now - race->charged_at;
    race->has_coarse_clock |= processor == race->processor_charged_at && seconds > 1e-4;
    if (!race->has_coarse_clock || seconds > TWO_TICKS)
        seconds = fmin(seconds, processor - race->processor_charged_at);
    race->charged_at = now;
    race->processor_charged_at = processor;
    return fmax(0, seconds);
}

double pd_own_time(pd_racer *racer) {
    assert(racer == racer->race->holder);
    return racer->spent += read_clocks(racer->race);
}

static void begin_turn(pd_race *race, double seconds) {
    race->turn_seconds = seconds;
    race->turn_ends = fmin(pd_seconds() + seconds, race->ends_at);
}

/* NULL if all are out. A turn is a small part of the time so far, so that the outlooks can change
 * and no racer falls far behind its share. */
static pd_racer *plan_turn(pd_race *race) {
    pd_racer *leader = NULL, *poorest = NULL;
    double total = 0, least = INFINITY, next = INFINITY;
    int running = 0;
    for (int k = 0; k < race->count; k++) {
        pd_racer *racer = race->racers[k];
        if (racer->is_out)
            continue;
        double outlook = racer->outlook(racer);
        running++;
        total += racer->spent;
        poorest = !poorest || racer->spent < poorest->spent ? racer : poorest;
        next = fmin(next, fmax(least, outlook));
        if (!leader || outlook < least) {
            leader = racer;
            least = outlook;
        }
    }
    if (running <= 1) {
        begin_turn(race, INFINITY);
        return leader;
    }

    bool is_starving = poorest->spent * PD_LEAST_SHARE < total;
    pd_racer *chosen = is_starving ? poorest : leader;
    double growth = !is_starving && next > 2 * least ? 0.5 : 0.2;
    begin_turn(race, fmax(SHORTEST_TURN, growth * chosen->spent));
    return chosen;
}

static void *run_on_own_thread(void *racer);

/* Needs the lock. With the race over, the turn goes back to the caller. */
static void pass_turn(pd_race *race) {
    pd_racer *next = race->end == PD_OK ? plan_turn(race) : NULL;
    if (next && next != host_of(race) && !next->has_thread) {
        next->status = pd_start_quiet_thread(&next->thread, run_on_own_thread, next, &next->error);
        next->has_thread = next->status == PD_OK;
        if (!next->has_thread) {
            end_race(race, next->status, &next->error);
            next = NULL;
        }
    }
    if (!next)
        end_race(race, PD_INCOMPLETE, &(pd_error){"the race is over"});
    next = next ? next : host_of(race);
    if (next != race->holder)
        pthread_cond_broadcast(&race->change);
    race->holder = next;
}

/* Returns with the lock, and the turn passed on. */
static void run_racer(pd_racer *self) {
    pd_race *race = self->race;
    self->status = self->run(self, &self->error);
    self->has_failed = self->status != PD_OK && race->end == PD_OK && !self->is_out;
    self->is_out = self->has_returned = true;
    if (self->has_failed && pd_lacks_threads(self->status, &self->error))
        end_race(race, self->status, &self->error); /* its rivals may take for ever */
    if (self->status == PD_OK && !race->winner) {
        race->winner = self;
        end_race(race, PD_INCOMPLETE, &(pd_error){"another method was faster"});
    }
    if (race->end == PD_OK)
        (void)pd_own_time(self);
    pthread_mutex_lock(&race->lock);
    pass_turn(race);
}

static void *run_on_own_thread(void *racer) {
    pd_racer *self = racer;
    pthread_mutex_lock(&self->race->lock);
    await_turn(self->race, self);
    pthread_mutex_unlock(&self->race->lock);
    run_racer(self);
    pthread_mutex_unlock(&self->race->lock);
    flint_cleanup();
    return NULL;
}

static pd_status check(const pd_runner *runner, const char *unit, double done, double expected,
                       pd_error *error) {
    pd_race *race = (pd_race *)runner;
    pd_racer *self = race->holder;
    double now = pd_seconds();
    if (now >= race->ends_at)
        end_race(race, PD_INCOMPLETE, &(pd_error){"the race is out of time"});
    if (race->end == PD_OK && now >= race->next_report) {
        (void)pd_own_time(self);
        PD_TRY(ask_outer_runner(race, (errand){.progress = {unit, done, expected}}, error));
        (void)read_clocks(race); /* an outer race may have given turns to others */
        race->next_report = race->charged_at + BETWEEN_REPORTS;
    }
    if (race->end == PD_OK && now >= race->turn_ends) {
        (void)pd_own_time(self);
        pthread_mutex_lock(&race->lock);
        pass_turn(race);
        await_turn(race, self);
        pthread_mutex_unlock(&race->lock);
    }
    return race->end == PD_OK ? PD_OK : PD_FAIL(error, race->end, "%s", race->end_message.message);
}

pd_status pd_run_outside_race(pd_race *race, const pd_search *search, pd_tally *tally,
                              pd_error *error) {
    return ask_outer_runner(race, (errand){search, tally}, error);
}

void pd_begin_race(pd_race *race, const pd_runner *outer) {
    *race = (pd_race){.runner = *outer,
                      .head_start = HEAD_START,
                      .ends_at = INFINITY,
                      .outer = outer,
                      .lock = PTHREAD_MUTEX_INITIALIZER,
                      .change = PTHREAD_COND_INITIALIZER};
    race->runner.run = pd_run_in_turns;
    race->runner.check = check;
}

void pd_enter_race(pd_race *race, pd_racer *racer) {
    assert(race->count < PD_MOST_RACERS);
    racer->race = race;
    race->racers[race->count++] = racer;
    if (race->holder)
        begin_turn(race, fmin(race->turn_seconds, race->head_start));
}

void pd_send_off_rivals(pd_racer *racer) {
    pd_race *race = racer->race;
    for (int k = 0; k < race->count; k++)
        race->racers[k]->is_out = race->racers[k] != racer;
    begin_turn(race, INFINITY);
}

pd_status pd_run_race(pd_race *race, pd_error *error) {
    pd_racer *host = race->holder = host_of(race);
    race->charged_at = pd_seconds();
    race->next_report = race->charged_at + BETWEEN_REPORTS;
    begin_turn(race, race->count > 1 ? race->head_start : INFINITY);
    run_racer(host);
    await_turn(race, host);

    for (int k = 1; k < race->count; k++)
        if (race->racers[k]->has_thread && !race->racers[k]->has_returned) {
            race->holder = race->racers[k];
            pthread_cond_broadcast(&race->change);
            await_turn(race, host);
        }
    pthread_mutex_unlock(&race->lock);
    for (int k = 1; k < race->count; k++)
        if (race->racers[k]->has_thread)
            pthread_join(race->racers[k]->thread, NULL);

    if (race->winner)
        return PD_OK;
    for (pd_racer **each = race->racers;
         !race->was_stopped && race->end == PD_INCOMPLETE && each < race->racers + race->count;
         each++)
        if ((*each)->has_failed)
            return PD_FAIL(error, (*each)->status, "%s", (*each)->error.message);
    return PD_FAIL(error, race->end, "%s", race->end_message.message);
}
