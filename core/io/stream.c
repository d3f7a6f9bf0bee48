/* Tells the compression by the first bytes, and leaves the rest to zlib and zstd. */
#include "core/io/stream.h"

#include "core/io/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

enum { PIECE = 1 << 16, MAGIC_BYTES = 4, LARGEST_WINDOW_BITS = 30 };

typedef enum { UNKNOWN, PLAIN, GZIP, ZSTD } compression;

struct pd_stream {
    const char *name;
    int descriptor; /* -1 for memory */
    bool is_own, has_ended;
    int64_t size; /* of a regular file, or 0 */
    char *buffer;
    const char *next; /* the bytes that were read and not yet used */
    size_t available;

    compression kind;
    bool is_within_frame;
    z_stream gzip;
    ZSTD_DCtx *zstd;
};

static void close_stream(void *stream) {
    pd_stream *self = stream;
    if (self->is_own)
        close(self->descriptor);
    if (self->kind == GZIP)
        inflateEnd(&self->gzip);
    ZSTD_freeDCtx(self->zstd);
}

pd_status pd_stream_of_bytes(pd_arena *arena, const char *name, const char *bytes, size_t size,
                             pd_stream **stream, pd_error *error) {
    *stream = PD_OWNED(arena, pd_stream, 1, close_stream);
    PD_ARENA_OK(arena, error);
    **stream = (pd_stream){
        .name = name, .descriptor = -1, .has_ended = true, .next = bytes, .available = size};
    return PD_OK;
}

const char *pd_name_of_path(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

pd_status pd_open_stream(pd_arena *arena, const char *path, pd_stream **stream,
                         pd_file_identity *identity, pd_error *error) {
    bool is_standard = strcmp(path, "-") == 0;
    char *buffer = PD_NEW(arena, char, PIECE + MAGIC_BYTES);
    PD_TRY(pd_stream_of_bytes(arena, pd_name_of_path(path), buffer, 0, stream, error));
    pd_stream *self = *stream;
    self->descriptor = is_standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (self->descriptor < 0)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));
    pd_file_identity opened = pd_identify_open(self->descriptor);
    if (identity)
        *identity = opened;
    self->size = opened.size;
    self->buffer = buffer;
    self->is_own = !is_standard;
    self->has_ended = false;
    return PD_OK;
}

const char *pd_stream_name(const pd_stream *stream) {
    return stream->name;
}

/* Until this many bytes are there, or the input ends. */
static pd_status fill(pd_stream *self, size_t wanted, const atomic_bool *halt, pd_error *error) {
    enum { MILLISECONDS = 50 };
    while (self->available < wanted && !self->has_ended) {
        if (halt && *halt)
            return PD_FAIL(error, PD_INCOMPLETE, "interrupted");
        if (halt && poll(&(struct pollfd){self->descriptor, POLLIN, 0}, 1, MILLISECONDS) == 0)
            continue;
        self->next = memmove(self->buffer, self->next, self->available);
        ssize_t got = read(self->descriptor, self->buffer + self->available, PIECE);
        if (got < 0 && errno != EINTR)
            return PD_FAIL(error, errno == EISDIR ? PD_BAD_INPUT : PD_FAILED, "%s: cannot read: %s",
                           self->name, strerror(errno));
        self->has_ended = got == 0;
        self->available += got > 0 ? (size_t)got : 0;
    }
    return PD_OK;
}

/* zstd may start with a frame that is to be skipped. */
static compression compression_of(const char *bytes, size_t size) {
    if (size < MAGIC_BYTES)
        return PLAIN;
    if (memcmp(bytes, "\x28\xB5\x2F\xFD", 4) == 0 ||
        ((*bytes & 0xF0) == 0x50 && memcmp(bytes + 1, "\x2A\x4D\x18", 3) == 0))
        return ZSTD;
    return memcmp(bytes, "\x1F\x8B", 2) == 0 ? GZIP : PLAIN;
}

bool pd_is_compressed(const char *bytes, size_t size) {
    return compression_of(bytes, size) != PLAIN;
}

static pd_status begin(pd_stream *self, pd_error *error) {
    enum { WITH_GZIP_HEADER = 16 };
    compression kind = compression_of(self->next, self->available);
    if (kind == GZIP)
        PD_ALLOCATED(inflateInit2(&self->gzip, MAX_WBITS + WITH_GZIP_HEADER) == Z_OK, error);
    if (kind == ZSTD) {
        PD_ALLOCATED((self->zstd = ZSTD_createDCtx()), error);
        (void)ZSTD_DCtx_setParameter(self->zstd, ZSTD_d_windowLogMax, LARGEST_WINDOW_BITS);
    }
    self->kind = kind;
    return PD_OK;
}

/* These two turn some of the input into at most a piece of output, and return a complaint or NULL.
 * Files that were joined end to end are one text. */
static const char *step_gzip(pd_stream *self, ZSTD_inBuffer *input, ZSTD_outBuffer *output) {
    z_stream *gzip = &self->gzip;
    gzip->next_in = input->src;
    gzip->avail_in = (uInt)input->size;
    gzip->next_out = output->dst;
    gzip->avail_out = (uInt)output->size;
    int outcome = inflate(gzip, Z_NO_FLUSH);
    input->pos = input->size - gzip->avail_in;
    output->pos = output->size - gzip->avail_out;
    self->is_within_frame = outcome != Z_STREAM_END;
    if (outcome == Z_STREAM_END)
        outcome = inflateReset(gzip);
    return outcome == Z_OK || outcome == Z_BUF_ERROR ? NULL
           : gzip->msg                               ? gzip->msg
                                                     : "it is damaged";
}

static const char *step_zstd(pd_stream *self, ZSTD_inBuffer *input, ZSTD_outBuffer *output) {
    size_t outcome = ZSTD_decompressStream(self->zstd, output, input);
    self->is_within_frame = outcome != 0;
    return ZSTD_isError(outcome) ? ZSTD_getErrorName(outcome) : NULL;
}

pd_status pd_read_piece(pd_stream *self, const atomic_bool *halt, pd_bytes *bytes,
                        pd_error *error) {
    if (self->kind == UNKNOWN) {
        PD_TRY(fill(self, MAGIC_BYTES, halt, error));
        PD_TRY(begin(self, error));
    }
    PD_ALLOCATED(PD_RESERVE(bytes, PIECE), error);
    ZSTD_outBuffer output = {bytes->items + bytes->count, PIECE, 0};
    while (!output.pos) {
        PD_TRY(fill(self, 1, halt, error));
        ZSTD_inBuffer input = {self->next, FLINT_MIN(self->available, PIECE), 0};
        if (!input.size && !self->is_within_frame)
            break;
        const char *complaint = NULL;
        if (self->kind == PLAIN)
            memcpy(output.dst, input.src, output.pos = input.pos = input.size);
        else
            complaint = (self->kind == GZIP ? step_gzip : step_zstd)(self, &input, &output);
        if (!complaint && !input.size && !output.pos && self->is_within_frame)
            complaint = "it is cut short";
        if (complaint)
            return PD_FAIL(error, PD_BAD_INPUT, "%s: cannot decompress this %s file: %s",
                           self->name, self->kind == GZIP ? "gzip" : "zstd", complaint);
        self->next += input.pos;
        self->available -= input.pos;
    }
    bytes->count += output.pos;
    bytes->items[bytes->count] = '\0';
    return PD_OK;
}

pd_status pd_read_rest(pd_stream *self, pd_bytes *bytes, pd_error *error) {
    size_t before;
    do {
        before = bytes->count;
        if (before > PD_MOST_FILE_BYTES || self->size > PD_MOST_FILE_BYTES)
            return PD_FAIL(error, PD_BAD_INPUT,
                           "%s: longer than the limit of %d MiB; for a list, add `--each`",
                           self->name, PD_MOST_FILE_BYTES >> 20);
        PD_TRY(pd_read_piece(self, NULL, bytes, error));
    } while (bytes->count > before);
    return PD_OK;
}
