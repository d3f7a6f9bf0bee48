#include "bench/bench.h"
#include "bench/report.h"
pd_status bench_by_name(const char *name, const bench_settings *settings, pd_error *error){return !name+!settings+!error;}
pd_status write_report(const char *const *folders, size_t count, const char *out, bool json, pd_error *error){return !folders+!count+!out+json+!error;}
