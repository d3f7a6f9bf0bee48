/* The volume and the number of cells, from samples. */
#pragma once

#include "core/search/race.h"
#include "core/triangulation/configuration.h"

typedef struct {
    fmpz volume, standard_error;
    double cells;
    bool is_supported; /* the samples settle the order of magnitude */
} pd_estimate;

void pd_estimate_clear(void *estimate);
/* The effort is in rough seconds, but is counted and not timed, so that a seed fixes the result.
 * The runner, which may be NULL, can stop it. */
pd_status pd_estimate_volume(const pd_runner *runner, const pd_configuration *configuration,
                             uint64_t seed, double effort, pd_estimate *estimate, pd_error *error);
/* A rough count from a small sample, for progress; 0 where that would take long, or settles
 * nothing. */
double pd_guess_cells(const pd_configuration *configuration);

/* What small samples say of the size of a walk in a race. They mostly say too little, often
 * tenfold.
 */
typedef struct {
    const pd_configuration *configuration;
    int probes; /* of the last sample; 0 before the first */
    double cells, last_sample;
    double unrated_cells; /* those that say nothing of its present rate */
    /* On the racer's clock. The other seconds are those in which it did not walk at that rate. */
    double other_seconds, last_seconds, sampling_since;
} pd_size_forecast;

/* As the walk starts. */
void pd_begin_forecast(pd_racer *racer, const pd_configuration *configuration,
                       pd_size_forecast *forecast);
/* When its workers have changed, after `done` cells. */
void pd_forget_rate(pd_racer *racer, pd_size_forecast *forecast, double done);
/* Takes a larger sample, if that costs little beside the race so far. */
pd_status pd_reconsider_forecast(pd_racer *racer, pd_size_forecast *forecast, pd_error *error);
/* For the rest, after `done` cells, if there are at least `cells`. */
double pd_seconds_to_walk(const pd_racer *racer, const pd_size_forecast *forecast, double done,
                          double cells);
