/* The rules for the sizes of turns, reports and supplies. */
#include "backends/scheduler/load_balance.h"

#include <assert.h>
#include <math.h>

static size_t clamp(size_t value, size_t least, size_t most) {
    if (value > most)
        return most;
    return value < least ? least : value;
}

pd_grant pd_plan_grant(size_t queued, size_t workers, size_t batch_size, const pd_supply *terms) {
    assert(queued > 0 && workers > 0);
    const double shortest = 1e-3;
    const double longest = terms ? fmin(terms->seconds, 0.05) : 0.05;

    /* A device needs several jobs for each of its groups, and is worth more than all threads, who
     * need only a few. Until there are that many, its turns are short, since each multiplies them.
     */
    if (batch_size > 1) {
        size_t left = clamp(queued / 4, 0, 16 * (workers - (terms == NULL)));
        size_t jobs = clamp(queued - left, 1, 8 * batch_size + 2000);
        return (pd_grant){jobs, jobs >= 2 * batch_size ? longest : shortest};
    }

    /* The pool has a claim too, or a lone worker would leave nothing for it. */
    size_t claimants = workers + (terms != NULL);
    size_t share = queued / claimants;

    /* Most subtrees are tiny, so a crowd that got one each would do little but come back. */
    size_t least = workers >= 16 && queued >= 6 ? 6 : 1;
    /* A short queue calls for short turns, which hand subtrees back before others go idle. */
    double seconds = shortest * (1 + (double)share * (double)share / 16);
    return (pd_grant){clamp(share, least, 64), claimants == 1 ? longest : fmin(seconds, longest)};
}

/* The constants here and in pd_spare_jobs were tuned on the replay of `bench scaling`. */
pd_supply pd_plan_supply(pd_pool_state pool, size_t workers, bool hungry) {
    size_t share = clamp(4 * pool.jobs * workers / pool.workers, workers / 2 + 2, 2 * workers + 16);
    size_t jobs = hungry ? clamp(share, 0, pool.jobs) : 0;
    bool wanted = pool.jobs - jobs < 2 * pool.workers + 32;
    /* One coordinator reads every report, so each rank must stay away longer when many work. */
    double soonest = 1e-3 + 1e-5 * (double)pool.busy_ranks + 2e-7 * (double)pool.workers;
    /* A report lost, or a need seen late, then costs a small part of the run. */
    double latest = fmin(0.25, 0.01 * pool.elapsed);
    return (pd_supply){jobs, wanted ? soonest : fmax(soonest, latest), wanted};
}

bool pd_is_hungry(pd_rank_state rank) {
    return !rank.queued && rank.busy < rank.workers;
}

bool pd_cannot_wait(pd_rank_state rank) {
    return pd_is_hungry(rank) && (!rank.refused || !rank.busy);
}

size_t pd_spare_jobs(pd_rank_state rank, const pd_supply *terms) {
    return terms->wanted ? clamp(rank.queued / 2, 0, 8 * rank.workers + 16) : 0;
}
