/* A pipe takes PIPE_BUF bytes whole or not at all, and takes them at once after `poll`. So no write
 * blocks, and a stop falls between lines unless one line is longer than that. */
#include "cli/lines.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 50, POLLS_WITHIN_A_LINE = 40, LARGEST_PIPE = 1 << 20 };

static char pending[1 << 16];
static size_t pending_count, open_line; /* the bytes that are out of a line with no end yet */
static bool (*stop_is_wanted)(void);
static bool is_file;
static atomic_bool is_busy, is_lost;
static atomic_int failure;
static _Atomic uint64_t entry;

void begin_lines(uint64_t first_entry, bool (*wants_stop)(void)) {
    struct stat status;
    is_file = fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode);
    entry = first_entry;
    stop_is_wanted = wants_stop;
}

/* After a stop, a line that is begun gets more room, and some more time. */
static bool await_room(void) {
    struct pollfd output = {STDOUT_FILENO, POLLOUT};
    for (int polls = 0; !is_file && poll(&output, 1, POLL_MILLISECONDS) <= 0;) {
        if (!stop_is_wanted())
            continue;
        if (!open_line || ++polls > POLLS_WITHIN_A_LINE)
            return false;
#ifdef F_SETPIPE_SZ
        (void)fcntl(STDOUT_FILENO, F_SETPIPE_SZ, LARGEST_PIPE);
#endif
    }
    return true;
}

/* Whole lines if any fit; of one that is begun, no more than its rest. */
static size_t next_piece(const char *text, size_t count) {
    const size_t most = is_file || count < PIPE_BUF ? count : PIPE_BUF;
    size_t size = 0;
    for (const char *end; (end = memchr(text + size, '\n', most - size)) && !(size && open_line);)
        size = (size_t)(end - text) + 1;
    return size ? size : most;
}

static void take_back_open_line(void) {
    const off_t end = lseek(STDOUT_FILENO, 0, SEEK_CUR) - (off_t)open_line;
    if (is_file && open_line && ftruncate(STDOUT_FILENO, end) == 0)
        (void)lseek(STDOUT_FILENO, end, SEEK_SET);
}

static void write_pending(void) {
    for (size_t done = 0; done < pending_count && !is_lost;) {
        if (!await_room()) {
            is_lost = true;
            break;
        }
        const ssize_t size =
            write(STDOUT_FILENO, pending + done, next_piece(pending + done, pending_count - done));
        if (size < 0 && errno != EINTR && errno != EAGAIN) {
            failure = errno;
            is_lost = true;
            take_back_open_line();
        }
        uint64_t lines = 0;
        for (ssize_t k = 0; k < size; k++, done++) {
            lines += pending[done] == '\n';
            open_line = pending[done] == '\n' ? 0 : open_line + 1;
        }
        entry += lines;
    }
    pending_count = 0;
}

static void append(const char *text, size_t size) {
    while (size) {
        if (pending_count == sizeof pending)
            write_pending();
        const size_t room = sizeof pending - pending_count, part = size < room ? size : room;
        memcpy(pending + pending_count, text, part);
        pending_count += part;
        text += part;
        size -= part;
    }
}

bool seize_lines(void) {
    return !atomic_exchange(&is_busy, true);
}

/* No line is left half written when this returns. */
void put_line(const char *line) {
    const size_t length = strlen(line);
    while (!seize_lines())
        (void)poll(NULL, 0, 1);
    if (pending_count + length >= sizeof pending)
        write_pending();
    append(line, length);
    append("\n", 1);
    if (open_line)
        write_pending();
    is_busy = false;
}

bool flush_lines(void) {
    if (seize_lines()) {
        write_pending();
        is_busy = false;
    }
    return !is_lost;
}

int line_failure(void) {
    return failure;
}

uint64_t next_entry(void) {
    return entry;
}
