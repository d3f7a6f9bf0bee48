#include "api/points.h"

json_t *pd_json_point(const pd_complex *point, size_t n) {
    json_t *list = json_array();
    for (size_t v = 0; v < n; v++)
        if (json_array_append_new(list, json_pack("[ff]", creal(point[v]), cimag(point[v]))) != 0) {
            json_decref(list);
            return NULL;
        }
    return list;
}

pd_status pd_choose_listing(pd_call *call, const pd_system *system, pd_listing *listing) {
    int to = call->options->to;
    *listing = (pd_listing){.format = to == PD_TO_PHC    ? PD_AS_PHC
                                      : to == PD_TO_TEXT ? PD_AS_TABLE
                                                         : PD_AS_JSON,
                            .system = system};
    return pd_require_choice("to", to, "text|json|phc", call->error);
}
