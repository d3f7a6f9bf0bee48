/* Starts a thread with every signal blocked. */
#include "core/base/thread.h"

#include <signal.h>
#include <string.h>

#define NO_THREAD "cannot start a thread: "

bool pd_lacks_threads(pd_status status, const pd_error *error) {
    return status == PD_FAILED && strstr(error->message, NO_THREAD);
}

pd_status pd_start_quiet_thread(pthread_t *thread, void *(*body)(void *), void *argument,
                                pd_error *error) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int problem = pthread_create(thread, NULL, body, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return problem ? PD_FAIL(error, PD_FAILED,
                             NO_THREAD
                             "%s; lower `--threads`, or raise the limit on processes or memory",
                             strerror(problem))
                   : PD_OK;
}
