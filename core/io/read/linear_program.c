/* The constraints and bounds of a linear program, in CPLEX's LP format or in MPS, as GLPK reads
 * them.
 *
 * GLPK reads only files, prints its complaints, and keeps its state with the thread. So it gets a
 * temporary file and a thread of its own, and the caller's use of GLPK is not disturbed. */
#include "core/base/thread.h"
#include "core/io/account.h"
#include "core/io/read/constraints.h"

#include <errno.h>
#include <float.h>
#include <glpk.h>
#include <setjmp.h>

typedef struct {
    pd_cursor *cursor;
    pd_problem *problem;
    bool is_mps, has_long_numbers, is_rounded;
    FILE *file;
    char path[32], complaint[300];
    glp_prob *program;
    jmp_buf failure;
    pd_status status;
} lp_reader;

/* Keeps the last line about the file, which starts with its path. */
static int keep_complaint(void *context, const char *line) {
    lp_reader *self = context;
    size_t used = strlen(self->complaint), length = strlen(self->path);
    if (strncmp(line, self->path, length) == 0)
        (void)snprintf(self->complaint, sizeof self->complaint, "%s", line + length);
    else if (used && self->complaint[used - 1] != '\n')
        (void)snprintf(self->complaint + used, sizeof self->complaint - used, "%s", line);
    return 1;
}

static void give_up(void *context) {
    longjmp(((lp_reader *)context)->failure, 1);
}

static bool parse(lp_reader *self, int mps_format) {
    rewind(self->file);
    return (self->is_mps ? glp_read_mps(self->program, mps_format, NULL, self->path)
                         : glp_read_lp(self->program, NULL, self->path)) == 0;
}

/* GLPK holds doubles, which give back any decimal of 15 digits. Without longer ones in the file, a
 * longer double is GLPK's own sum of two, as for a range. */
static void set_number(lp_reader *self, fmpq_t entry, double value) {
    self->is_rounded |=
        !pd_recover_decimal(value, self->has_long_numbers ? DBL_DECIMAL_DIG : DBL_DIG, entry);
}

/* Adds sign (a x - bound) >= 0, or = 0. GLPK counts from 1. */
static pd_status add_bound(lp_reader *self, int count, const int *columns, const double *values,
                           double bound, int sign, pd_relation relation) {
    fmpq *row;
    PD_TRY(pd_add_constraint(self->cursor, self->problem, glp_get_num_cols(self->program), relation,
                             &row));
    set_number(self, row, -sign * bound);
    for (int k = 1; k <= count; k++)
        set_number(self, row + columns[k], sign * values[k]);
    return PD_OK;
}

static pd_status add_bounds(lp_reader *self, int count, const int *columns, const double *values,
                            int type, double lower, double upper) {
    if (type == GLP_FX)
        return add_bound(self, count, columns, values, lower, 1, PD_EQUALS_0);
    if (type == GLP_LO || type == GLP_DB)
        PD_TRY(add_bound(self, count, columns, values, lower, 1, PD_AT_LEAST_0));
    if (type == GLP_UP || type == GLP_DB)
        PD_TRY(add_bound(self, count, columns, values, upper, -1, PD_AT_LEAST_0));
    return PD_OK;
}

static pd_status take_constraints(lp_reader *self) {
    glp_prob *program = self->program;
    pd_cursor *cursor = self->cursor;
    int variables = glp_get_num_cols(program);
    int *columns = PD_NEW(cursor->scratch, int, variables + 2);
    double *values = PD_NEW(cursor->scratch, double, variables + 2);
    PD_ARENA_OK(cursor->scratch, cursor->error);
    self->problem->table.columns = variables + 1;
    for (int row = 1; row <= glp_get_num_rows(program); row++)
        PD_TRY(add_bounds(self, glp_get_mat_row(program, row, columns, values), columns, values,
                          glp_get_row_type(program, row), glp_get_row_lb(program, row),
                          glp_get_row_ub(program, row)));

    values[1] = 1;
    for (int column = 1; column <= variables; column++) {
        const char *name = glp_get_col_name(program, column);
        if (glp_get_col_kind(program, column) != GLP_CV)
            return PD_FAIL(
                cursor->error, PD_BAD_INPUT,
                "%s: `%s` is an integer variable, and a volume needs real ones; leave out that "
                "part for the linear relaxation",
                cursor->name, name);
        columns[1] = column;
        PD_ALLOCATED(pd_system_add_variable(&self->problem->system, name), cursor->error);
        PD_TRY(add_bounds(self, 1, columns, values, glp_get_col_type(program, column),
                          glp_get_col_lb(program, column), glp_get_col_ub(program, column)));
    }
    return pd_relate_new_rows(cursor, self->problem, PD_AT_LEAST_0);
}

/* MPS has a free layout and a fixed one, and the first's complaint is the likelier to help. */
static pd_status run_glpk(lp_reader *self) {
    self->program = glp_create_prob();
    if (!parse(self, GLP_MPS_FILE)) {
        pd_describe(self->cursor->error, "%s%s%.*s", self->cursor->name,
                    *self->complaint ? "" : ":1: GLPK cannot read it",
                    (int)strcspn(self->complaint, "\n"), self->complaint);
        if (!self->is_mps || !parse(self, GLP_MPS_DECK))
            return PD_BAD_INPUT;
    }
    return take_constraints(self);
}

static void *read_on_own_thread(void *context) {
    lp_reader *self = context;
    glp_term_hook(keep_complaint, self);
    glp_error_hook(give_up, self);
    if (setjmp(self->failure) == 0)
        self->status = run_glpk(self);
    else
        self->status =
            PD_FAIL(self->cursor->error, PD_FAILED, "%s: GLPK failed on it", self->cursor->name);
    glp_free_env();
    flint_cleanup();
    return NULL;
}

static bool has_long_numbers(const char *text) {
    for (size_t length; *(text += strcspn(text, "123456789")); text += length) {
        size_t digits = length = strspn(text, "0123456789.");
        while (strchr("0.", text[digits - 1]))
            digits--;
        if (digits - (memchr(text, '.', digits) != NULL) > DBL_DIG)
            return true;
    }
    return false;
}

/* From the text with its comments, since these formats have other marks for them. */
static pd_status read_program(pd_cursor *cursor, bool is_mps, pd_problem *problem) {
    pd_bytes *text = PD_NEW_ARRAY(cursor->scratch, pd_bytes);
    PD_ALLOCATED(text, cursor->error);
    pd_decoder decoder = pd_decoder_for(cursor->bytes, cursor->size);
    PD_TRY(
        pd_decode_piece(&decoder, cursor->name, cursor->bytes, cursor->size, text, cursor->error));
    pd_put(text, "\n", 1);
    PD_ALLOCATED(!text->failed, cursor->error);

    lp_reader self = {cursor, problem, is_mps, has_long_numbers(text->items), .file = tmpfile()};
    pthread_t thread;
    pd_status status = PD_FAILED;
    if (self.file && fwrite(text->items, 1, text->count, self.file) == text->count &&
        fflush(self.file) == 0) {
        (void)snprintf(self.path, sizeof self.path, "/dev/fd/%d", fileno(self.file));
        status = pd_start_quiet_thread(&thread, read_on_own_thread, &self, cursor->error);
    } else {
        pd_describe(cursor->error, "%s: cannot write a temporary file for GLPK: %s", cursor->name,
                    strerror(errno));
    }
    if (status == PD_OK) {
        pthread_join(thread, NULL);
        status = self.status;
    }
    if (self.file)
        (void)fclose(self.file);
    PD_TRY(status);

    pd_note_skipped(cursor, problem, "the objective");
    if (self.is_rounded || self.has_long_numbers)
        pd_remark(cursor, "GLPK reads doubles, so numbers are exact only up to 15 digits");
    return PD_OK;
}

static pd_status read_lp(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    return read_program(cursor, false, problem);
}

static pd_status read_mps(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    return read_program(cursor, true, problem);
}

static void skip_comments(pd_cursor *cursor, char mark) {
    while (!pd_at_end(cursor) && *cursor->at == mark)
        pd_skip_line(cursor);
}

static bool is_keyword(const char *at, const char *const *words) {
    for (; *words; words++)
        if (strncasecmp(at, *words, strlen(*words)) == 0 && strchr(" \t\n", at[strlen(*words)]))
            return true;
    return false;
}

static pd_status recognise_lp(pd_cursor *cursor, bool *found) {
    static const char *const goals[] = {"minimize", "maximize", "minimum", "maximum",
                                        "min",      "max",      NULL};
    static const char *const constraints[] = {"subject to", "such that", "st", "st.", "s.t.", NULL};
    skip_comments(cursor, '\\');
    if (is_keyword(cursor->at, goals))
        for (; !*found && !pd_at_end(cursor); pd_skip_line(cursor))
            *found = is_keyword(cursor->at, constraints);
    return PD_OK;
}

static pd_status recognise_mps(pd_cursor *cursor, bool *found) {
    skip_comments(cursor, '*');
    *found = pd_accept_any(cursor, (const char *[]){"NAME", "ROWS", NULL}) &&
             strstr(cursor->at, "\nCOLUMNS");
    return PD_OK;
}

const pd_format pd_lp_format = {"lp", recognise_lp, read_lp};
const pd_format pd_mps_format = {"mps", recognise_mps, read_mps};
