/* The series of the lattice points of a graded cone, by the walk or by descent. */
#pragma once

#include "core/series/series.h"
#include "core/series/suspects.h"
#include "core/triangulation/backend.h"

#define PD_SERIES_METHODS "auto|walk|descent"

typedef struct {
    const pd_graded_cone *cone;
    const char *method;    /* NULL for a race of both */
    bool judges_normality; /* for generators that generate the lattice */
    uint64_t seed, memory; /* the latter 0 for the default */
    pd_backend *backend;
} pd_series_task;

typedef struct {
    pd_series series;
    fmpz period;
    fmpq volume; /* normalized, of the cone's part of degree 1 */
    fmpz cells;
    const char *method;
    pd_normality normality; /* if it was asked for */
} pd_series_result;

void pd_series_result_clear(void *result);
/* The result must hold no memory yet. */
pd_status pd_find_series(const pd_series_task *task, pd_series_result *result, pd_error *error);
