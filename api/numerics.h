/* The options that the numerical commands share. */
#pragma once

#include "api/call.h"
#include "core/solve/ideal.h"
#include "core/solve/listing.h"

/* The option `tolerance`, or its default where it decides ranks. */
static inline double pd_rank_tolerance(const pd_options *options) {
    return options->tolerance >= 0 ? options->tolerance : 1e-8;
}

static inline pd_h_basis pd_h_basis_settings(const pd_call *call) {
    const pd_options *options = call->options;
    pd_h_basis settings = {.way = PD_BY_THE_SMALLER,
                           .iterations = (int)options->iterations,
                           .ranker =
                               pd_ranker_new(pd_rank_tolerance(options), call->runner->threads)};
    if (pd_is_set_to(options->method, "closedness"))
        settings.way = PD_BY_CLOSEDNESS;
    if (pd_is_set_to(options->method, "macaulay"))
        settings.way = PD_BY_MACAULAY_MATRIX;
    return settings;
}

/* The equations and denominators of the input. */
pd_status pd_locus_of_call(pd_call *call, bool torus, pd_locus *locus);

static inline pd_listing pd_choose_listing(const pd_options *options, const pd_system *system) {
    pd_listing listing = {.format = PD_AS_JSON, .system = system};
    if (pd_is_set_to(options->to, "phc"))
        listing.format = PD_AS_PHC;
    if (pd_is_set_to(options->to, "text"))
        listing.format = PD_AS_TABLE;
    return listing;
}
