/* The volume and the number of cells, from samples. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/configuration.h"

typedef struct {
    fmpz volume, standard_error;
    double cells;
} pd_estimate;

void pd_estimate_clear(void *estimate);
/* The effort is in rough seconds, but is counted and not timed, so that a seed fixes the result.
 * The runner, which may be NULL, can stop it. */
pd_status pd_estimate_volume(const pd_runner *runner, const pd_configuration *configuration,
                             uint64_t seed, double effort, pd_estimate *estimate, pd_error *error);
/* A rough count from a small sample, for progress; 0 where even that would take long. */
double pd_guess_cells(const pd_configuration *configuration);

/* What small samples say of the size of a walk. They mostly say too little, often tenfold. */
typedef struct {
    const pd_configuration *configuration;
    int probes;   /* of the last sample; 0 before the first */
    double cells; /* the most that one has said */
} pd_size_forecast;

/* Whether another would cost little beside what has been walked, in nanoseconds of a nominal core.
 */
bool pd_forecast_is_due(const pd_size_forecast *forecast, double walked);
pd_status pd_renew_forecast(const pd_runner *runner, pd_size_forecast *forecast, pd_error *error);
