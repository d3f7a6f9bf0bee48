/* Sums are kept in 128 bits, and reduced only when their column is reached. */
#include "core/groebner/trace.h"

#include "core/base/random.h"

typedef struct {
    const pd_trace *trace;
    uint64_t prime, inverse;
    uint64_t *values;
    __uint128_t *dense;
} reducer;

void pd_trace_clear(void *trace) {
    pd_trace *self = trace;
    void *arrays[] = {&self->rows, &self->reductions, &self->columns,
                      &self->used, &self->values,     &self->dense};
    for (size_t k = 0; k < PD_COUNT(arrays); k++)
        pd_array_clear(arrays[k]);
}

static uint64_t residue_at(const reducer *self, int32_t column) {
    __uint128_t sum = self->dense[column];
    return sum ? n_ll_mod_preinv((uint64_t)(sum >> 64), (uint64_t)sum, self->prime, self->inverse)
               : 0;
}

static int32_t add_multiple(const reducer *self, int32_t index, uint64_t factor) {
    pd_trace_row row = self->trace->rows.items[index];
    const int32_t *restrict columns = self->trace->columns.items + row.columns;
    const uint64_t *restrict values = self->values + row.values;
    __uint128_t *restrict dense = self->dense;
    for (int32_t k = 0; k < row.length; k++)
        dense[columns[k]] += (__uint128_t)factor * values[k];
    return row.length;
}

static double load(const reducer *self, size_t reduction, const int32_t *sources, int32_t count,
                   int32_t width) {
    pd_random random = {reduction};
    double work = width;
    memset(self->dense, 0, (size_t)width * sizeof *self->dense);
    for (int32_t k = 0; k < count; k++)
        work += add_multiple(self, sources[k],
                             1 + (pd_random_bits(&random) >> (66 - PD_TRACE_PRIME_BITS)));
    return work;
}

static bool make_monic(const reducer *self, uint64_t *values, int32_t length) {
    if (!values[0])
        return false;
    uint64_t factor = n_invmod(values[0], self->prime);
    for (int32_t k = 0; k < length; k++)
        values[k] = n_mulmod2_preinv(values[k], factor, self->prime, self->inverse);
    return true;
}

bool pd_reduce_rows(pd_trace *trace, const int32_t *sources, int32_t count, const int32_t *pivots,
                    int32_t width, int32_t *result) {
    assert(width <= PD_WIDEST_MATRIX && count < 1 << 15);
    size_t used_before = trace->used.count;
    if (!PD_RESIZE(&trace->dense, width) || !PD_RESERVE(&trace->values, (size_t)width) ||
        !PD_RESERVE(&trace->columns, (size_t)width) || !PD_APPEND(&trace->used, sources, count) ||
        !PD_RESERVE(&trace->used, (size_t)width))
        return false;
    reducer self = {trace, trace->prime, n_preinvert_limb(trace->prime), trace->values.items,
                    trace->dense.items};
    pd_trace_row row = {trace->values.count, trace->columns.count, 0};

    double work = 400 + load(&self, trace->reductions.count, sources, count, width);
    for (int32_t column = 0; column < width; column++) {
        uint64_t value = residue_at(&self, column);
        if (value && pivots[column] >= 0) {
            work += 12 + add_multiple(&self, pivots[column], self.prime - value);
            trace->used.items[trace->used.count++] = pivots[column];
        } else if (value) {
            trace->values.items[trace->values.count++] = value;
            trace->columns.items[trace->columns.count++] = column;
            row.length++;
        }
    }
    trace->work += work;

    *result = row.length ? (int32_t)trace->rows.count : -1;
    if (!row.length) {
        trace->used.count = used_before;
        return true;
    }
    (void)make_monic(&self, self.values + row.values, row.length);
    trace->replay_work += work + 15.0 * row.length;
    trace->widest = FLINT_MAX(trace->widest, width);
    pd_reduction made = {count, (int32_t)(trace->used.count - used_before) - count, *result, width};
    return PD_PUSH(&trace->rows, row) && PD_PUSH(&trace->reductions, made);
}

bool pd_replay_trace(const pd_trace *trace, uint64_t prime, uint64_t *values, __uint128_t *dense) {
    reducer self = {trace, prime, n_preinvert_limb(prime), values, dense};
    const int32_t *used = trace->used.items, *columns = trace->columns.items;
    for (size_t index = 0; index < trace->reductions.count; index++) {
        pd_reduction step = trace->reductions.items[index];
        (void)load(&self, index, used, step.sources, step.width);
        used += step.sources;
        for (int32_t k = 0; k < step.pivots; k++, used++)
            (void)add_multiple(
                &self, *used, prime - residue_at(&self, columns[trace->rows.items[*used].columns]));

        pd_trace_row row = trace->rows.items[step.result];
        for (int32_t k = 0; k < row.length; k++)
            values[row.values + (size_t)k] = residue_at(&self, columns[row.columns + (size_t)k]);
        if (!make_monic(&self, values + row.values, row.length))
            return false;
    }
    return true;
}
