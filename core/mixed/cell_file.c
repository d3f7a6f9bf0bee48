/* Writes mixed cells as text. */
#include "core/mixed/cell_file.h"

#include "core/store/cell_codec.h"

#include <inttypes.h>

static pd_status encode(void *sink, pd_outcome *outcome, pd_error *error) {
    const pd_mixed_cell_file *self = sink;
    size_t size = (size_t)pd_mixed_cell_size(&self->problem);
    if (self->unmixed)
        pd_encode_lines(&outcome->bytes, self->unmixed, outcome);
    for (size_t k = 0; !self->unmixed && k < outcome->found.count; k++) {
        if (k % size == 0)
            pd_print_integer(&outcome->bytes, "cell ", outcome->volumes.items + k / size);
        pd_print(&outcome->bytes, " %d%s", outcome->found.items[k], (k + 1) % size ? "" : "\n");
    }
    return outcome->bytes.failed ? PD_NO_MEMORY(error) : PD_OK;
}

static pd_status commit(void *sink, const pd_outcome *outcome, pd_error *error) {
    return pd_output_write(((pd_mixed_cell_file *)sink)->file, &outcome->bytes, error);
}

void pd_mixed_cells_attach(pd_mixed_cell_file *self, pd_search *search) {
    search->sink = self;
    search->encode = encode;
    search->commit = commit;
    search->most_steps = 1 << 16;
}

pd_status pd_mixed_cells_begin(pd_arena *arena, pd_mixed_cell_file *self, pd_error *error) {
    const pd_mixed_problem *problem = &self->problem;
    pd_bytes *text = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);

    pd_print(text, "polydeg-mixed-cells 1\ndimension %d\nsupports %d\n", problem->dimension,
             problem->count);
    for (int support = 0; support < problem->count; support++) {
        pd_print(text, "support %d %d\n", problem->first[support + 1] - problem->first[support],
                 problem->multiplicity[support]);
        for (int point = problem->first[support]; point < problem->first[support + 1]; point++)
            pd_print_row(text, "point", pd_row_at(problem->points, point), problem->dimension);
    }

    pd_print(text, "lifting");
    for (int point = 0; point < pd_mixed_point_count(problem); point++)
        pd_print(text, " %" PRId64,
                 (self->unmixed ? self->unmixed->lifting : problem->lifting)[point]);
    pd_print(text, "\n");
    return pd_output_write(self->file, text, error);
}

pd_status pd_mixed_cells_finish(pd_arena *arena, const pd_mixed_cell_file *self,
                                const pd_tally *tally, pd_error *error) {
    pd_bytes *text = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);
    pd_print(text, "cells %" PRIu64 "\n", tally->cells);
    pd_print_row(text, "total", pd_constant_of(&tally->sum), 1);
    PD_TRY(pd_output_write(self->file, text, error));
    return pd_output_finish(self->file, error);
}
