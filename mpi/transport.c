#include "mpi/transport.h"

#include "core/base/machine.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>

enum { DISMISSAL = 32767 }; /* the largest tag that every MPI allows */

typedef struct parcel {
    MPI_Request request;
    void *data;
} parcel;

static bool forget_delivered(transport *self) {
    bool sound = true;
    for (size_t k = self->under_way.count; sound && k-- > 0;) {
        parcel *each = self->under_way.items + k;
        int done = 0;
        sound = MPI_Test(&each->request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS;
        if (sound && done) {
            free(each->data);
            *each = self->under_way.items[--self->under_way.count];
        }
    }
    return sound;
}

/* Sends a copy, so that one slow rank does not hold up the coordinator. */
static bool send_message(void *context, int rank, int channel, const void *data, size_t size) {
    transport *self = context;
    void *copy = size <= INT_MAX ? malloc(size + 1) : NULL;
    if (!copy)
        return false;
    memcpy(copy, data, size);
    pthread_mutex_lock(&self->lock);
    MPI_Request request = MPI_REQUEST_NULL;
    bool sent = PD_RESERVE(&self->under_way, 1) &&
                MPI_Isend(copy, (int)size, MPI_BYTE, rank, channel, MPI_COMM_WORLD, &request) ==
                    MPI_SUCCESS;
    /* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): forget_delivered completes it */
    if (sent)
        self->under_way.items[self->under_way.count++] = (parcel){request, copy};
    else
        free(copy);
    pthread_mutex_unlock(&self->lock);
    /* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */
    return sent;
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
    /* In this order, nothing that was sent before the dismissal is missed. */
    bool dismissed = is_dismissed(),
         sound =
             forget_delivered(self) &&
             MPI_Iprobe(*rank < 0 ? MPI_ANY_SOURCE : *rank, *channel < 0 ? MPI_ANY_TAG : *channel,
                        MPI_COMM_WORLD, &waiting, &status) == MPI_SUCCESS &&
             (waiting || !dismissed);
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

/* Open MPI spends 0.2 s looking for network fabrics, which a job on one machine cannot use. A
 * choice of the user's stands. */
static void prefer_shared_memory(void) {
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (!all || !here || strcmp(all, here) != 0 || getenv("OMPI_MCA_pml") ||
        getenv("OMPI_MCA_btl") || getenv("OMPI_MCA_mtl"))
        return;
    if (setenv("OMPI_MCA_btl", "self,vader", false) == 0)
        (void)setenv("OMPI_MCA_pml", "ob1", false);
}

bool open_transport(transport *self, int *count, char ***arguments, pd_cluster *cluster) {
    int support = 0;
    prefer_shared_memory();
    *self = (transport){.lock = PTHREAD_MUTEX_INITIALIZER};
    *cluster = (pd_cluster){.context = self, .send = send_message, .receive = receive_message};
    return MPI_Init_thread(count, arguments, MPI_THREAD_SERIALIZED, &support) == MPI_SUCCESS &&
           support >= MPI_THREAD_SERIALIZED &&
           MPI_Comm_rank(MPI_COMM_WORLD, &cluster->rank) == MPI_SUCCESS &&
           MPI_Comm_size(MPI_COMM_WORLD, &cluster->size) == MPI_SUCCESS;
}

static void await_dismissal(int rank, pd_status status, const pd_error *error) {
    enum { PATIENCE = 5000 }; /* milliseconds */
    for (int waited = 0; !is_dismissed(); waited += waited < PATIENCE) {
        if (status != PD_OK && waited == PATIENCE) {
            fprintf(stderr, "polydeg: rank %d: %s\n", rank, error->message);
            MPI_Abort(MPI_COMM_WORLD, (int)status);
        }
        pd_pause(1e-3);
    }
    MPI_Recv(NULL, 0, MPI_BYTE, 0, DISMISSAL, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

void close_transport(transport *self, const pd_cluster *cluster, pd_status status,
                     const pd_error *error) {
    if (cluster->rank > 0)
        await_dismissal(cluster->rank, status, error);
    for (int rank = 1; cluster->rank == 0 && rank < cluster->size; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, DISMISSAL, MPI_COMM_WORLD);
    /* After a failure, some will never be received. */
    for (size_t k = 0; k < self->under_way.count; k++)
        if (self->under_way.items[k].request != MPI_REQUEST_NULL)
            MPI_Request_free(&self->under_way.items[k].request);
    MPI_Finalize();
    for (size_t k = 0; k < self->under_way.count; k++)
        free(self->under_way.items[k].data);
    pd_array_clear(&self->under_way);
}
