/* polydeg under MPI. This file is all that knows of MPI: it carries the scheduler's messages. */
#include "cli/command.h"

#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

enum { DISMISSAL = 32767 }; /* the largest tag that every MPI allows */

typedef struct {
    pthread_mutex_t lock; /* MPI need not be safe for two threads at once */
    bool helper;
} transport;

static void rest(long nanoseconds) {
    nanosleep(&(struct timespec){0, nanoseconds}, NULL);
}

static bool send_message(void *context, int rank, int channel, const void *data, size_t size) {
    transport *self = context;
    MPI_Request request = MPI_REQUEST_NULL;
    int done = 0;
    pthread_mutex_lock(&self->lock);
    bool sound = size <= INT_MAX && MPI_Isend(data, (int)size, MPI_BYTE, rank, channel,
                                              MPI_COMM_WORLD, &request) == MPI_SUCCESS;
    while (sound && (sound = MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS) &&
           !done) {
        pthread_mutex_unlock(&self->lock); /* another thread may have to receive first */
        rest(20000);
        pthread_mutex_lock(&self->lock);
    }
    /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test has completed it */
    pthread_mutex_unlock(&self->lock);
    return sound;
}

static bool is_dismissed(void) {
    int waiting = 0;
    return MPI_Iprobe(0, DISMISSAL, MPI_COMM_WORLD, &waiting, MPI_STATUS_IGNORE) != MPI_SUCCESS ||
           waiting;
}

static bool receive_message(void *context, int *rank, int *channel, void **data, size_t *size) {
    transport *self = context;
    MPI_Status status;
    int waiting = 0, count = 0;
    *data = NULL;
    pthread_mutex_lock(&self->lock);
    bool sound =
        !(self->helper && is_dismissed()) &&
        MPI_Iprobe(*rank < 0 ? MPI_ANY_SOURCE : *rank, *channel < 0 ? MPI_ANY_TAG : *channel,
                   MPI_COMM_WORLD, &waiting, &status) == MPI_SUCCESS;
    if (sound && waiting) {
        *rank = status.MPI_SOURCE;
        *channel = status.MPI_TAG;
        sound = MPI_Get_count(&status, MPI_BYTE, &count) == MPI_SUCCESS &&
                (*data = malloc((size_t)count + 1)) &&
                MPI_Recv(*data, count, MPI_BYTE, *rank, *channel, MPI_COMM_WORLD,
                         MPI_STATUS_IGNORE) == MPI_SUCCESS;
        *size = (size_t)count;
    }
    pthread_mutex_unlock(&self->lock);
    return sound;
}

/* A failure that rank 0 does not share, such as an input missing on one node, must end the job. */
static void await_dismissal(int rank, pd_status status, const pd_error *error) {
    enum { PATIENCE = 5000 }; /* milliseconds */
    for (int waited = 0; !is_dismissed(); waited += waited < PATIENCE) {
        if (status != PD_OK && waited == PATIENCE) {
            fprintf(stderr, "polydeg: rank %d: %s\n", rank, error->message);
            MPI_Abort(MPI_COMM_WORLD, (int)status);
        }
        rest(1000000);
    }
    MPI_Recv(NULL, 0, MPI_BYTE, 0, DISMISSAL, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

int main(int count, char **arguments) {
    transport link = {PTHREAD_MUTEX_INITIALIZER, false};
    pd_cluster cluster = {.context = &link, .send = send_message, .receive = receive_message};
    int support = 0;
    if (MPI_Init_thread(&count, &arguments, MPI_THREAD_SERIALIZED, &support) != MPI_SUCCESS ||
        support < MPI_THREAD_SERIALIZED) {
        fputs("polydeg: MPI cannot start with support for threads\n", stderr);
        return PD_FAILED;
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &cluster.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &cluster.size);
    link.helper = cluster.rank > 0;
    pd_error error;
    pd_status status = run_polydeg(count, arguments, &cluster, &error);
    if (link.helper)
        await_dismissal(cluster.rank, status, &error);
    else
        print_failure(status, &error);
    for (int rank = 1; !link.helper && rank < cluster.size; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, DISMISSAL, MPI_COMM_WORLD);
    MPI_Finalize();
    return link.helper ? 0 : (int)status;
}
