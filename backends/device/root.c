/* Writes the frame that backends/kernels/protocol.h describes. */
#include "backends/device/root.h"

#include "core/base/vector.h"

static bool fits_bits(const pd_configuration *configuration, slong entry_bits) {
    const pd_dictionary *root = &configuration->root;
    return (slong)fmpz_bits(root->determinant) <= entry_bits && pd_entry_bits(root) <= entry_bits &&
           labs(_fmpz_vec_max_bits(pd_column(root, root->size), root->rows)) <= PD_SLACK_BITS;
}

bool pd_root_fits_device(const pd_configuration *configuration) {
    return fits_bits(configuration, PD_WIDE_BITS / 2 - 1);
}

bool pd_should_widen(const pd_launcher *launcher, uint64_t overflows, uint64_t cells) {
    return launcher->arguments[PD_ARG_BITS] == PD_NARROW_BITS && overflows > cells / 5000;
}

void pd_limit_groups(pd_launcher *launcher, size_t bytes_each) {
    size_t room = FLINT_MIN(launcher->device->facts.largest_buffer / 2, (size_t)1 << 30);
    launcher->groups = FLINT_MAX(1, FLINT_MIN(launcher->groups, room / bytes_each));
}

typedef struct {
    pd_bytes bytes;
    int arith, bits;
    size_t stride;
} image;

static void put_number(image *self, fmpz value) {
    double real = fmpz_bits(&value) > 1000 ? 1e300 * fmpz_sgn(&value) : pd_to_double(&value);
    if (self->arith == PD_ARITH_EXACT)
        pd_put(&self->bytes, &(int64_t){value}, sizeof(int64_t));
    else if (self->arith == PD_ARITH_F64)
        pd_put(&self->bytes, &real, sizeof real);
    else
        pd_put(&self->bytes, &(float){(float)real}, sizeof(float));
}

/* Of entries, or else of the labels without their low bits. */
static void put_column(image *self, const fmpz *entries, const int32_t *labels, int shift,
                       size_t rows) {
    size_t in_word = 64 / (size_t)self->bits;
    for (size_t first = 0; first < self->stride * in_word; first += in_word) {
        if (self->arith != PD_ARITH_EXACT) {
            put_number(self, entries && first < rows ? entries[first] : 0);
            continue;
        }
        uint64_t word = 0, bias = entries ? (uint64_t)1 << (self->bits - 1) : 0;
        for (size_t row = first; row < first + in_word; row++) {
            int64_t digit = row >= rows ? 0 : entries ? entries[row] : labels[row] >> shift;
            word += (bias + (uint64_t)digit) << (row - first) * (size_t)self->bits % 64;
        }
        pd_put(&self->bytes, &word, sizeof word);
    }
}

static void put_list(image *self, const int32_t *list, int count) {
    for (int k = 0; k < count; k++)
        put_number(self, list[k]);
}

static void put_root(image *self, const pd_configuration *configuration) {
    const pd_dictionary *root = &configuration->root;
    const pd_labels *labels = &configuration->labels;
    int rank_shift = 0;
    while (self->bits == PD_NARROW_BITS && labels->count >> rank_shift >= INT8_MAX)
        rank_shift++;
    for (int k = 0; k <= root->size; k++)
        put_column(self, k < root->size ? pd_column(root, k) : NULL, root->outside, rank_shift,
                   (size_t)root->rows);
    for (int row = 0; row < root->rows; row++)
        put_number(self, pd_column(root, root->size)[row]);

    fmpz_t q = {0};
    for (int k = 0; k < root->size; k++) {
        fmpz_mul_si(q, root->determinant, labels->weight[root->basis[k]]);
        put_number(self, *q);
    }
    fmpz_clear(q);
    put_list(self, root->basis, root->size);
    put_list(self, root->outside, root->rows);
    put_number(self, *root->determinant);
    put_list(self, labels->point, labels->count);
    put_list(self, labels->weight, labels->count);
    put_number(self, rank_shift);
}

pd_status pd_upload_root(pd_launcher *launcher, const pd_configuration *configuration, bool wide,
                         pd_error *error) {
    const pd_device *device = launcher->device;
    size_t size = (size_t)configuration->root.size, rows = (size_t)configuration->root.rows;
    if (size >> PD_COLUMN_BITS || rows >> PD_ROW_BITS || size * rows >> 24)
        return PD_FAIL(error, PD_FAILED,
                       "%s: a dictionary of %zu by %zu is too large for its kernels; try "
                       "`--backend cpu --method walk`",
                       device->facts.name, rows, size);

    size_t bits = !wide && fits_bits(configuration, 2) ? PD_NARROW_BITS : PD_WIDE_BITS;
    if (device->arith != PD_ARITH_EXACT)
        bits = PD_FLOAT_BITS;
    image self = {.arith = device->arith, .bits = (int)bits, .stride = PD_STRIDE(rows, bits)};
    size_t word_bytes = device->arith == PD_ARITH_F32 ? 4 : 8;
    launcher->local_bytes = (word_bytes * (PD_NUMBER_WORDS(size, rows, bits) + self.stride) +
                             4 * PD_LOCAL_INTEGERS(size, rows) + 7) /
                            8 * 8;
    launcher->arguments[PD_ARG_SIZE] = (int64_t)size;
    launcher->arguments[PD_ARG_ROWS] = (int64_t)rows;
    launcher->arguments[PD_ARG_BITS] = (int64_t)bits;
    pd_limit_groups(launcher, launcher->local_bytes);

    put_root(&self, configuration);
    pd_status status = self.bytes.failed ? PD_NO_MEMORY(error)
                                         : pd_upload(launcher, PD_ROOT_BUFFER, self.bytes.items,
                                                     self.bytes.count, error);
    pd_array_clear(&self.bytes);
    return status;
}
