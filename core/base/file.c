#include "core/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

pd_status pd_file_read(const char *path, size_t limit, pd_bytes *content, pd_error *error) {
    bool standard = strcmp(path, "-") == 0;
    int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));
    struct stat facts;
    bool too_long = fstat(descriptor, &facts) == 0 && (uint64_t)facts.st_size > limit;
    pd_status status = PD_OK;
    while (status == PD_OK && !too_long) {
        char block[16384];
        ssize_t got = read(descriptor, block, sizeof block);
        if (got == 0)
            break;
        if (got > 0)
            pd_put(content, block, (size_t)got);
        else if (errno != EINTR)
            status = PD_FAIL(error, errno == EISDIR ? PD_BAD_INPUT : PD_FAILED,
                             "%s: cannot read: %s", path, strerror(errno));
        if (content->failed)
            status = PD_NO_MEMORY(error);
        too_long = content->count > limit;
    }
    if (!standard)
        close(descriptor);
    if (too_long)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: longer than the limit of %zu MiB", path,
                       limit >> 20);
    return status;
}

static pd_status cannot_write(const char *path, pd_error *error) {
    return PD_FAIL(error, PD_FAILED, "%s: cannot write: %s", path, strerror(errno));
}

static void close_output(void *item) {
    pd_output *output = item;
    if (!output->open)
        return;
    if (output->partial && !output->keep)
        unlink(output->partial);
    close(output->descriptor);
}

static char *with_suffix(pd_arena *arena, const char *path, const char *suffix) {
    size_t size = strlen(path) + strlen(suffix) + 1;
    char *name = PD_NEW(arena, char, size);
    if (name)
        (void)snprintf(name, size, "%s%s", path, suffix);
    return name;
}

/* Opens and locks `name`. The holder may unlink or rename it, hence the second look. */
static pd_status open_locked(pd_output *file, const char *name, pd_error *error) {
    for (;;) {
        int descriptor = open(name, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor < 0)
            return cannot_write(file->path, error);
        if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(descriptor);
            return PD_FAIL(error, PD_FAILED, "%s: in use by another run", file->path);
        }
        struct stat held, named;
        if (fstat(descriptor, &held) != 0 ||
            (stat(name, &named) == 0 && held.st_ino == named.st_ino)) {
            file->descriptor = descriptor;
            file->open = true;
            return PD_OK;
        }
        close(descriptor);
    }
}

static bool is_at_least(const char *path, uint64_t length) {
    struct stat facts;
    return stat(path, &facts) == 0 && (uint64_t)facts.st_size >= length;
}

pd_status pd_output_open(pd_arena *arena, const char *path, uint64_t resume_at, pd_output **output,
                         pd_error *error) {
    char *partial = with_suffix(arena, path, ".partial");
    pd_output *file = *output = PD_OWNED(arena, pd_output, 1, close_output);
    PD_ARENA_OK(arena, error);
    file->path = path;
    struct stat facts;
    if (!resume_at && stat(path, &facts) == 0 && !S_ISREG(facts.st_mode)) {
        file->descriptor = open(path, O_WRONLY | O_CLOEXEC);
        file->open = file->descriptor >= 0;
        return file->open ? PD_OK : cannot_write(path, error);
    }
    if (resume_at && !is_at_least(partial, resume_at))
        return PD_FAIL(error, PD_BAD_INPUT, "%s: missing or cut short, so it cannot be resumed",
                       partial);
    file->partial = partial;
    file->keep = resume_at > 0;
    file->length = resume_at;
    PD_TRY(open_locked(file, partial, error));
    if (ftruncate(file->descriptor, (off_t)resume_at) != 0 ||
        lseek(file->descriptor, 0, SEEK_END) < 0)
        return cannot_write(path, error);
    return PD_OK;
}

pd_status pd_output_write(pd_output *output, const pd_bytes *bytes, pd_error *error) {
    PD_ALLOCATED(!bytes->failed, error);
    for (size_t done = 0; done < bytes->count;) {
        ssize_t written = write(output->descriptor, bytes->items + done, bytes->count - done);
        if (written < 0 && errno != EINTR)
            return cannot_write(output->path, error);
        done += written > 0 ? (size_t)written : 0;
    }
    output->length += bytes->count;
    return PD_OK;
}

pd_status pd_output_sync(pd_output *output, pd_error *error) {
    return !output->partial || fsync(output->descriptor) == 0 ? PD_OK
                                                              : cannot_write(output->path, error);
}

/* Makes a rename durable where the file system can. */
static void sync_folder_of(const char *path) {
    char folder[PATH_MAX] = ".";
    const char *slash = strrchr(path, '/');
    if (slash)
        (void)snprintf(folder, sizeof folder, "%.*s", (int)(slash - path + 1), path);
    int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

pd_status pd_output_finish(pd_output *output, pd_error *error) {
    PD_TRY(pd_output_sync(output, error));
    if (output->partial) {
        if (rename(output->partial, output->path) != 0)
            return cannot_write(output->path, error);
        sync_folder_of(output->path);
    }
    output->open = false;
    return close(output->descriptor) == 0 ? PD_OK : cannot_write(output->path, error);
}

static pd_status replace(pd_arena *arena, const char *path, const pd_bytes *content,
                         pd_error *error) {
    pd_output *output;
    PD_TRY(pd_output_open(arena, path, 0, &output, error));
    PD_TRY(pd_output_write(output, content, error));
    return pd_output_finish(output, error);
}

pd_status pd_file_replace(const char *path, const pd_bytes *content, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, replace(&arena, path, content, error));
}

pd_status pd_file_lock(pd_arena *arena, const char *path, pd_error *error) {
    char *name = with_suffix(arena, path, ".lock");
    pd_output *lock = PD_OWNED(arena, pd_output, 1, close_output);
    PD_ARENA_OK(arena, error);
    lock->path = path;
    lock->partial = name;
    return open_locked(lock, name, error);
}

pd_status pd_make_folder(const char *path, pd_error *error) {
    char prefix[PATH_MAX];
    for (size_t length = 1; length <= strlen(path); length++) {
        if (path[length] != '/' && path[length] != '\0')
            continue;
        (void)snprintf(prefix, sizeof prefix, "%.*s", (int)length, path);
        if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
            return cannot_write(prefix, error);
    }
    return PD_OK;
}
