/* Sets GLPK's hooks around one use of it. */
#include "verify/glpk_guard.h"

#include <glpk.h>
#include <setjmp.h>

static void escape(void *place) {
    longjmp(*(jmp_buf *)place, 1);
}

static int swallow(void *context, const char *text) {
    (void)context, (void)text;
    return 1;
}

bool vf_with_glpk(vf_verdict *verdict, bool (*use)(void *context), void *context) {
    jmp_buf place;
    if (setjmp(place)) {
        vf_reject(verdict, "GLPK failed; `--glpk off` checks the proof without it");
        verdict->outcome = VF_FAILED;
        return false;
    }
    glp_term_hook(swallow, NULL);
    glp_error_hook(escape, &place);
    bool holds = use(context);
    glp_error_hook(NULL, NULL);
    return holds;
}
