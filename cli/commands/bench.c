/* Runs benchmarks by name. */
#include "bench/harness/bench.h"
#include "api/options.h"
#include "cli/command.h"
#include "cli/terminal.h"

static pd_status run(const invocation *call, pd_value **result, pd_error *error) {
    (void)result;
    if (call->word_count != 1)
        return usage_error(error, "`bench` needs the name of a benchmark, `all` or `list`");
    restore_signals();

    bench_settings settings = {given(call, "out") ? given(call, "out") : "bench-results",
                               given(call, "backend"),
                               given(call, "device"),
                               given(call, "threads"),
                               given(call, "seed"),
                               given(call, "quick"),
                               wants_json(call),
                               call->options->fit};
    return bench_by_name(call->words[0], &settings, error);
}

const command bench_command = {"bench", .run = run};
