/* CPLEX's LP format, as CPLEX, Gurobi, GLPK and HiGHS write it. There `<` means `<=`. */
#include "core/io/read/linear_program.h"

typedef enum { OBJECTIVE, CONSTRAINTS, BOUNDS, DISCRETE, END, NO_SECTION } section;
enum { FROM_ABOVE = 1 << PD_UPPER, FROM_BELOW = 1 << PD_LOWER }; /* the ends that a sign sets */

/* Also skips comments. Returns the next character. */
static char skip_gaps(pd_cursor *cursor) {
    while (!pd_at_end(cursor) && *cursor->at == '\\')
        pd_skip_line(cursor);
    return *cursor->at;
}

static size_t name_length(const char *text) {
    return strchr("0123456789.[", *text) ? 0 : strcspn(text, " \t\n\\+-<>=:*^");
}

/* A keyword starts its line. If it is indented and more follows, it is a variable. */
static section accept_section(pd_cursor *cursor) {
    static const char *const keywords[] = {
        "minimize|maximize|minimise|maximise|minimum|maximum|min|max|",
        "subject to|such that|st|st.|s.t.|", "bounds|bound|",
        ("general|generals|gen|integer|integers|int|binary|binaries|bin|semi-continuous|semis|semi|"
         "sos|"),
        "end|"};
    (void)skip_gaps(cursor);
    const char *at = cursor->at, *line = at;
    while (line > cursor->start && (line[-1] == ' ' || line[-1] == '\t'))
        line--;
    for (section found = OBJECTIVE;
         found < NO_SECTION && (line == cursor->start || line[-1] == '\n'); found++)
        for (const char *word = keywords[found]; *word; word += strcspn(word, "|") + 1) {
            size_t length = strcspn(word, "|");
            if (strncasecmp(at, word, length) != 0 || !strchr(" \t\n\\", at[length]))
                continue;
            char next = at[length + strspn(at + length, " \t")];
            if (strchr("\n\\", next) ||
                ((line == at || found == OBJECTIVE) && !strchr(":<>=", next))) {
                cursor->at += length;
                return found;
            }
        }
    return NO_SECTION;
}

/* The ends of the left side that the sign sets; 0 if none stands here. */
static int accept_sign(pd_cursor *cursor) {
    (void)skip_gaps(cursor);
    size_t length = FLINT_MIN(2, strspn(cursor->at, "<>="));
    int ends = (memchr(cursor->at, '>', length) ? 0 : FROM_ABOVE) |
               (memchr(cursor->at, '<', length) ? 0 : FROM_BELOW);
    cursor->at += ends ? length : 0;
    return length ? ends : 0;
}

/* `ends` are those of the interval that the value bounds. */
static pd_status set_ends(pd_program *self, pd_interval *interval, int ends, const fmpq *value) {
    for (int end = PD_LOWER; end <= PD_UPPER; end++)
        PD_TRY(ends >> end & 1 ? pd_set_end(self, interval, end, value) : PD_OK);
    return PD_OK;
}

/* Takes `number sign` if that comes next. Returns the ends that it sets of what follows, or 0. */
static int accept_left_bound(pd_program *self, fmpq **value) {
    pd_cursor *cursor = self->cursor, start = *cursor;
    cursor->error = NULL;
    int ends = pd_read_program_number(self, value) == PD_OK ? accept_sign(cursor) : 0;
    cursor->error = start.error;
    cursor->at = ends ? cursor->at : start.at;
    return (ends >> 1 | ends << 1) & (FROM_ABOVE | FROM_BELOW);
}

static pd_status read_right_bound(pd_program *self, pd_interval *interval, bool is_optional) {
    fmpq *value;
    const int ends = accept_sign(self->cursor);
    if (!ends)
        return is_optional ? PD_OK : PD_EXPECTED(self->cursor, "`<=`, `>=` or `=`");
    PD_TRY(pd_read_program_number(self, &value));
    return set_ends(self, interval, ends, value);
}

static pd_status read_variable(pd_program *self, int *column) {
    pd_cursor *cursor = self->cursor;
    const size_t length = skip_gaps(cursor) ? name_length(cursor->at) : 0;
    if (!length)
        return PD_EXPECTED(cursor, "a variable, in a linear term");
    cursor->at += length;
    return pd_find_column(self, cursor->at - length, length, column);
}

/* The objective may have constants, or no term at all. */
static pd_status read_term(pd_program *self, int row, bool is_objective) {
    pd_cursor *cursor = self->cursor, one = pd_cursor_on("1", "", NULL);
    const bool is_negative = !pd_accept(cursor, "+") && pd_accept(cursor, "-");
    const bool has_number = skip_gaps(cursor) && pd_starts_number(cursor->at);
    fmpq *value = pd_table_append(&self->values);
    PD_ALLOCATED(value, cursor->error);
    PD_TRY(pd_read_decimal(has_number ? cursor : &one, '.', value));
    fmpq_mul_si(value, value, is_negative ? -1 : 1);
    pd_cursor ahead = *cursor;
    if (is_objective &&
        (accept_section(&ahead) != NO_SECTION || (has_number && strchr("+-", *ahead.at))))
        return PD_OK;
    int column;
    PD_TRY(read_variable(self, &column));
    return pd_place_number(self, row, column);
}

/* The objective is a row without bounds. */
static pd_status read_row(pd_program *self, bool is_objective) {
    pd_cursor *cursor = self->cursor, ahead = *cursor;
    ahead.at += strcspn(ahead.at, " \t\n:");
    cursor->at = pd_accept(&ahead, ":") ? ahead.at : cursor->at;
    const int row = (int)self->rows.count;
    fmpq *value = NULL;
    PD_TRY(pd_add_program_row(self));
    const int ends = accept_left_bound(self, &value);
    PD_TRY(set_ends(self, self->rows.items + row, ends, value));
    if (!strchr("<>=", skip_gaps(cursor)))
        do
            PD_TRY(read_term(self, row, is_objective));
        while (skip_gaps(cursor) == '+' || *cursor->at == '-');
    if (is_objective)
        return PD_OK;
    PD_TRY(read_right_bound(self, self->rows.items + row, false));
    pd_skip_blanks(cursor);
    return strchr("\n\\", *cursor->at) ? PD_OK : PD_EXPECTED(cursor, "the end of the line");
}

static pd_status read_bounds(pd_program *self) {
    pd_cursor *cursor = self->cursor;
    fmpq *value = NULL;
    int column, ends = accept_left_bound(self, &value);
    PD_TRY(read_variable(self, &column));
    pd_interval *interval = self->columns.items + column;
    PD_TRY(set_ends(self, interval, ends, value));
    pd_skip_blanks(cursor);
    if (name_length(cursor->at) != 4 || strncasecmp(cursor->at, "free", 4) != 0)
        return read_right_bound(self, interval, ends);
    interval->has_end[PD_LOWER] = interval->has_end[PD_UPPER] = false;
    cursor->at += 4;
    return PD_OK;
}

static pd_status read_sections(pd_program *self) {
    for (section current = NO_SECTION, next; current != END && skip_gaps(self->cursor);)
        if ((next = accept_section(self->cursor)) != NO_SECTION)
            current = next;
        else if (current == NO_SECTION)
            return PD_EXPECTED(self->cursor, "a section, such as `Minimize` or `Subject To`");
        else if (current == DISCRETE)
            return pd_refuse_integer_variable(self);
        else {
            PD_TRY(current == BOUNDS ? read_bounds(self) : read_row(self, current == OBJECTIVE));
            current = current == OBJECTIVE ? NO_SECTION : current;
        }
    return skip_gaps(self->cursor) ? PD_EXPECTED(self->cursor, "nothing after `End`") : PD_OK;
}

static pd_status read_lp(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    return pd_read_program(cursor, read_sections, problem);
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    if (accept_section(cursor) == OBJECTIVE)
        for (; !*found && !pd_at_end(cursor); pd_skip_line(cursor))
            *found = accept_section(cursor) == CONSTRAINTS;
    return PD_OK;
}

const pd_format pd_lp_format = {"lp", recognise, read_lp};
