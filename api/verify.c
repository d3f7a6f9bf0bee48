/* The verifier's caller: it decompresses the file, and states the user's problem for comparison. */
#include "api/verify.h"

#include "core/base/machine.h"
#include "core/store/cell_codec.h"
#include "core/store/certificate.h"

typedef struct {
    pd_call *call;
    pd_inflater *file;
    pd_status status; /* of the callbacks */
} verification;

static long read_bytes(void *context, unsigned char *buffer, size_t size) {
    return pd_inflate(((verification *)context)->file, buffer, size);
}

pd_status pd_state_problem(pd_call *call, bool volume, pd_bytes *text) {
    if (volume) {
        pd_polytope *polytope;
        PD_TRY(pd_as_polytope(call->arena, call->runner, call->problem, &polytope, call->error));
        pd_state_polytope(text, polytope);
    } else {
        pd_binomials binomials;
        PD_TRY(
            pd_as_binomials(call->arena, call->problem, "verify", NULL, &binomials, call->error));
        pd_state_system(text, &binomials);
    }
    return text->failed ? PD_NO_MEMORY(call->error) : PD_OK;
}

bool pd_is_statement(const pd_bytes *text, const char *words) {
    bool same = text->count == strlen(words) + 1;
    for (size_t k = 0; same && words[k]; k++)
        same = words[k] == (text->items[k] == '\n' ? ' ' : text->items[k]);
    return same;
}

static bool is_the_problem(void *context, bool volume, const char *statement) {
    verification *self = context;
    pd_bytes text = {0};
    pd_status status = pd_state_problem(self->call, volume, &text);
    bool same = status == PD_OK && pd_is_statement(&text, statement);
    pd_array_clear(&text);
    self->status =
        status == PD_FAILED ? status : PD_OK; /* a problem of another kind is just another */
    return same;
}

static bool report_progress(void *context, const char *unit, double done) {
    verification *self = context;
    const pd_runner *runner = self->call->runner;
    if (self->status == PD_OK)
        self->status = runner->check(runner, unit, done, 0, self->call->error);
    return self->status != PD_OK;
}

static vf_glpk_mode glpk_mode(const pd_options *options) {
    return options->glpk < 0 ? VF_GLPK_ALL : (vf_glpk_mode)options->glpk;
}

void pd_complete_request(const pd_call *call, vf_request *request) {
    const pd_options *options = call->options;
    request->glpk = glpk_mode(options);
    request->threads = call->runner->threads;
    request->plain = options->plain;
    request->memory = pd_memory_limit(options->memory);
}

pd_status pd_report_verdict(pd_call *call, const vf_verdict *found, json_t *verdict) {
    pd_set_in(call, verdict, "verified", json_boolean(found->outcome == VF_VERIFIED));
    if (found->outcome != VF_VERIFIED) {
        pd_set_in(call, verdict, "reason", json_string(found->reason));
    } else {
        pd_set_in(call, verdict, "problem", json_string(found->volume ? "volume" : "degree"));
        pd_set_in(call, verdict, found->volume ? "points" : "equations",
                  json_integer((json_int_t)found->inputs));
        pd_set_in(call, verdict, found->volume ? "ambient_dimension" : "variables",
                  json_integer((json_int_t)found->ambient));
        pd_set_in(call, verdict, "dimension",
                  json_integer(found->empty ? -1 : (json_int_t)found->dimension));
        if (found->region)
            pd_set_in(call, verdict, "constraints", json_integer((json_int_t)found->constraints));
        if (!found->volume)
            pd_set_in(call, verdict, "components", json_string(found->components));
        pd_set_in(call, verdict, "input_checked", json_boolean(call->problem != NULL));
    }

    pd_set_in(call, verdict, "value",
              found->outcome == VF_VERIFIED ? json_string(found->value) : json_null());
    pd_set_in(call, verdict, "proof", json_string(found->by_faces ? "faces" : "cells"));
    if (found->by_faces)
        pd_set_in(call, verdict, "facets", pd_json_count(found->facets));
    pd_set_in(call, verdict, "cells",
              found->simplices ? json_string(found->simplices) : pd_json_count(found->cells));
    pd_set_in(call, verdict, "glpk",
              json_string(pd_choice_at(PD_GLPK_NAMES, (int)glpk_mode(call->options)).text));
    pd_set_in(call, verdict, "glpk_cells", pd_json_count(found->glpk_cells));
    pd_set_in(call, verdict, "glpk_rays", pd_json_count(found->glpk_rays));
    pd_set_in(call, verdict, "glpk_skipped", pd_json_count(found->glpk_skipped));
    if (found->outcome == VF_VERIFIED)
        return PD_OK;
    return found->outcome == VF_REJECTED
               ? PD_FAIL(call->error, PD_REJECTED, "the certificate is rejected: %s", found->reason)
               : PD_FAIL(call->error, PD_FAILED, "%s", found->reason);
}

pd_status pd_check_certificate(pd_call *call, const char *path, json_t *verdict) {
    verification self = {.call = call};
    PD_TRY(pd_inflater_open(call->arena, path, &self.file, call->error));
    vf_request request = {&self, read_bytes, call->problem ? is_the_problem : NULL,
                          report_progress};
    pd_complete_request(call, &request);
    vf_verdict found = vf_verify(&request);
    const int claim = call->options->claim,
              proven = found.volume ? PD_CLAIMS_VOLUME : PD_CLAIMS_DEGREE;
    if (found.outcome == VF_VERIFIED && claim && claim != proven) {
        const pd_choices kind = pd_choice_at(PD_CLAIM_NAMES, proven);
        found.outcome = VF_REJECTED;
        (void)snprintf(found.reason, sizeof found.reason,
                       "it proves a %.6s, and no %.6s; if that is meant, give `--claim %.6s`",
                       kind.text, pd_choice_at(PD_CLAIM_NAMES, claim).text, kind.text);
    }
    if (pd_has_wide_window(self.file))
        (void)snprintf(
            found.reason, sizeof found.reason,
            "its zstd window is past the limit of %d MiB; unpack it with `zstd -d --long=31`",
            1 << (PD_WINDOW_BITS - 20));
    pd_status status =
        self.status == PD_OK ? pd_report_verdict(call, &found, verdict) : self.status;
    vf_verdict_clear(&found);
    PD_TRY(self.status);
    if (pd_inflater_errno(self.file))
        return PD_FAIL(call->error, PD_FAILED, "%s: cannot read: %s", path,
                       strerror(pd_inflater_errno(self.file)));
    return status;
}

static pd_status verify(pd_call *call) {
    pd_status status = pd_check_certificate(call, call->options->certificate, call->result);
    if (status != PD_INCOMPLETE)
        pd_set_seconds(call);
    return status;
}

pd_status pd_verify(const char *certificate_path, const pd_problem *problem,
                    const pd_options *options, pd_value **result, pd_error *error) {
    pd_options own = *pd_options_or_defaults(options);
    own.certificate = certificate_path;
    if (!own.claim && problem && pd_holds_system(problem))
        own.claim = PD_CLAIMS_DEGREE;
    return pd_perform("verify", verify, problem, &own, result, error);
}
