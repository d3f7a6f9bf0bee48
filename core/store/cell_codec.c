/* Encodes cells, and compresses and decompresses with zstd. */
#include "core/store/cell_codec.h"

#include <errno.h>
#include <stdio.h>
#include <zstd.h>
#include <zstd_errors.h>

static size_t cell_size(const pd_configuration *configuration) {
    return (size_t)pd_column_count(configuration->points) + 1;
}

static const int32_t *found_cell(const pd_configuration *configuration, const pd_outcome *outcome,
                                 size_t index) {
    return outcome->found.items + index * (size_t)configuration->root.size;
}

static char *put_decimal(char *at, uint32_t value) {
    size_t length = 1;
    for (uint32_t rest = value; rest >= 10; rest /= 10)
        length++;
    *at++ = ' ';
    for (size_t k = length; k-- > 0; value /= 10)
        at[k] = (char)('0' + value % 10);
    return at + length;
}

void pd_encode_lines(pd_bytes *output, const pd_configuration *configuration,
                     const pd_outcome *outcome) {
    size_t size = cell_size(configuration);
    int32_t *points = calloc(size, sizeof *points);
    fmpz_t volume = {0};
    output->failed |= !points;
    for (size_t index = 0; points && index < outcome->volumes.count; index++) {
        pd_cell_points(configuration, found_cell(configuration, outcome, index), points);
        fmpz_mul(volume, outcome->volumes.items + index, configuration->index);
        pd_print_integer(output, "cell ", volume);
        if ((output->failed |= !PD_RESERVE(output, 11 * size + 1)))
            break;
        char *at = output->items + output->count;
        for (size_t k = 0; k < size; k++)
            at = put_decimal(at, (uint32_t)points[k]);
        output->count = (size_t)(at - output->items);
        pd_put(output, "\n", 1);
    }
    fmpz_clear(volume);
    free(points);
}

enum { WINDOW = 32, SET_BITS = 128, LARGEST_VARINT = (1 << 28) - 1 };

static char *put_varint(char *at, uint32_t value) {
    for (; value >= 0x80; value >>= 7)
        *at++ = (char)(value | 0x80);
    *at++ = (char)value;
    return at;
}

/* How far back the most similar of the last cells is, judged by their points modulo 64. */
static size_t nearest_earlier(const uint64_t *signatures, size_t index) {
    size_t best = 0;
    int fewest = INT32_MAX;
    for (size_t back = 1; back <= index && back < WINDOW && fewest > 2; back++) {
        uint64_t difference = signatures[index % WINDOW] ^ signatures[(index - back) % WINDOW];
        int changes = __builtin_popcountll(difference);
        if (changes < fewest)
            best = back;
        fewest = FLINT_MIN(fewest, changes);
    }
    return best;
}

static size_t symmetric_difference(const int32_t *a, size_t a_count, const int32_t *b,
                                   size_t b_count, int32_t *result) {
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a_count || j < b_count;) {
        int32_t x = i < a_count ? a[i] : INT32_MAX;
        int32_t y = j < b_count ? b[j] : INT32_MAX;
        result[count] = FLINT_MIN(x, y);
        count += x != y;
        i += x <= y;
        j += y <= x;
    }
    return count;
}

/* The last cells: as sets where the points are few, and otherwise as ascending lists. */
typedef struct {
    const pd_configuration *configuration;
    size_t size;
    bool as_sets;
    uint64_t signatures[WINDOW];
    __uint128_t sets[WINDOW];
    __uint128_t bits[SET_BITS], apexes; /* the set of each label, and of all apexes */
    int32_t *lists;
} recent_cells;

static void remember_set(recent_cells *self, const int32_t *cell, size_t slot) {
    const pd_configuration *configuration = self->configuration;
    __uint128_t set = self->apexes;
    for (int k = 0; k < configuration->root.size; k++)
        set |= self->bits[cell[k]];
    self->sets[slot] = set;
    self->signatures[slot] = (uint64_t)(set ^ set >> 64);
}

/* Lists the points in which the cell differs from the one `back` places earlier, and counts them.
 */
static size_t find_changes(recent_cells *self, const int32_t *cell, size_t index, size_t *back,
                           int32_t *changes) {
    size_t slot = index % WINDOW, count = 0;
    if (!self->as_sets) {
        int32_t *points = self->lists + slot * self->size;
        pd_cell_points(self->configuration, cell, points);
        self->signatures[slot] = 0;
        for (size_t k = 0; k < self->size; k++)
            self->signatures[slot] ^= (uint64_t)1 << points[k] % 64;
        *back = nearest_earlier(self->signatures, index);
        return symmetric_difference(points, self->size,
                                    self->lists + (index - *back) % WINDOW * self->size,
                                    *back ? self->size : 0, changes);
    }

    remember_set(self, cell, slot);
    *back = nearest_earlier(self->signatures, index);
    __uint128_t changed = self->sets[slot] ^ (*back ? self->sets[(index - *back) % WINDOW] : 0);
    for (int first = 0; first < SET_BITS; first += 64)
        for (uint64_t bits = (uint64_t)(changed >> first); bits; bits &= bits - 1)
            changes[count++] = first + __builtin_ctzll(bits);
    return count;
}

void pd_encode_block(pd_bytes *output, const pd_configuration *configuration,
                     const pd_outcome *outcome) {
    size_t size = cell_size(configuration);
    recent_cells recent = {configuration, size, pd_row_count(configuration->points) <= SET_BITS,
                           .lists = calloc((WINDOW + 2) * size + 1, sizeof(int32_t))};
    for (int label = 0; recent.as_sets && label < configuration->labels.count; label++)
        recent.bits[label] = (__uint128_t)1 << configuration->labels.point[label];
    for (int k = 0; recent.as_sets && k < configuration->apex_count; k++)
        recent.apexes |= (__uint128_t)1 << configuration->apexes[k];
    fmpz_t volume = {0};
    output->failed |= !recent.lists;
    pd_print(output, "block %zu\n", outcome->volumes.count);

    for (size_t index = 0, back; recent.lists && index < outcome->volumes.count; index++) {
        int32_t *changes = recent.lists + WINDOW * size;
        size_t count =
            find_changes(&recent, found_cell(configuration, outcome, index), index, &back, changes);
        fmpz_mul(volume, outcome->volumes.items + index, configuration->index);
        bool large = fmpz_cmp_ui(volume, LARGEST_VARINT) > 0;
        if (large) {
            pd_put(output, "", 1);
            pd_print_row(output, "", volume, 1);
        }
        if ((output->failed |= !PD_RESERVE(output, 5 * (count + 3))))
            break;
        char *at = output->items + output->count;
        if (!large)
            at = put_varint(at, (uint32_t)*volume);
        at = put_varint(put_varint(at, (uint32_t)back), (uint32_t)count);
        for (size_t k = 0; k < count; k++)
            at = put_varint(at, (uint32_t)(changes[k] - (k ? changes[k - 1] : 0)));
        output->count = (size_t)(at - output->items);
    }
    fmpz_clear(volume);
    free(recent.lists);
}

void pd_compress_tail(pd_bytes *bytes, size_t start) {
    size_t room = ZSTD_compressBound(bytes->count - start);
    char *frame = bytes->failed ? NULL : malloc(room);
    size_t size =
        frame ? ZSTD_compress(frame, room, pd_bytes_text(bytes) + start, bytes->count - start, 3)
              : 0;
    bytes->failed |= !frame || ZSTD_isError(size);
    bytes->count = start;
    pd_put(bytes, frame, bytes->failed ? 0 : size);
    free(frame);
}

struct pd_inflater {
    FILE *file;
    ZSTD_DStream *stream; /* NULL for a plain file */
    ZSTD_inBuffer input;
    bool inside_frame, has_wide_window;
    int problem;
    unsigned char block[1 << 16];
};

static void close_inflater(void *item) {
    pd_inflater *self = item;
    if (self->file && self->file != stdin)
        (void)fclose(self->file);
    ZSTD_freeDStream(self->stream);
}

static void refill(pd_inflater *self) {
    if (self->input.pos == self->input.size)
        self->input =
            (ZSTD_inBuffer){self->block, fread(self->block, 1, sizeof self->block, self->file), 0};
    if (ferror(self->file) && !self->problem)
        self->problem = errno;
}

pd_status pd_inflater_open(pd_arena *arena, const char *path, pd_inflater **inflater,
                           pd_error *error) {
    pd_inflater *self = *inflater = PD_OWNED(arena, pd_inflater, 1, close_inflater);
    PD_ARENA_OK(arena, error);
    self->file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (self->file)
        refill(self);
    if (!self->file || self->problem)
        return PD_FAIL(error, PD_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));

    if (self->input.size >= 4 && memcmp(self->block, "\x28\xB5\x2F\xFD", 4) == 0)
        PD_ALLOCATED((self->stream = ZSTD_createDStream()) &&
                         !ZSTD_isError(ZSTD_DCtx_setParameter(self->stream, ZSTD_d_windowLogMax,
                                                              PD_WINDOW_BITS)),
                     error);
    else if (self->input.size >= 3 && memcmp(self->block, "\xEF\xBB\xBF", 3) == 0)
        self->input.pos = 3; /* an editor's byte-order mark */
    return PD_OK;
}

long pd_inflate(pd_inflater *inflater, unsigned char *buffer, size_t size) {
    ZSTD_outBuffer output = {buffer, size, 0};
    while (!output.pos) {
        refill(inflater);
        bool at_end = inflater->input.size == 0;
        if (inflater->problem || (at_end && !inflater->inside_frame))
            return inflater->problem ? -1 : 0;
        if (!inflater->stream) {
            output.pos = FLINT_MIN(size, inflater->input.size - inflater->input.pos);
            memcpy(buffer, inflater->block + inflater->input.pos, output.pos);
            inflater->input.pos += output.pos;
            continue;
        }
        size_t left = ZSTD_decompressStream(inflater->stream, &output, &inflater->input);
        inflater->has_wide_window =
            ZSTD_getErrorCode(left) == ZSTD_error_frameParameter_windowTooLarge;
        if (ZSTD_isError(left) || (at_end && !output.pos))
            return -1;
        inflater->inside_frame = left != 0;
    }
    return (long)output.pos;
}

int pd_inflater_errno(const pd_inflater *inflater) {
    return inflater->problem;
}

bool pd_has_wide_window(const pd_inflater *inflater) {
    return inflater->has_wide_window;
}
