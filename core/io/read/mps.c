/* The MPS format. Its fields stand between blanks; or, if names hold blanks, in fixed columns. */
#include "core/io/fields.h"
#include "core/io/read/linear_program.h"

enum { MOST_FIELDS = 6 };

/* In the order that a file must have them in. */
typedef enum { NAME, OBJECTIVE, ROWS, COLUMNS, RHS, RANGES, BOUNDS, ENDATA } section;

typedef struct {
    pd_program *program;
    pd_field fields[MOST_FIELDS];
    int count, column; /* of this line's fields, and the variable of the last in COLUMNS */
    section current;
    pd_field set;            /* the name of its vector */
    pd_bytes *types;         /* of the rows */
    pd_intern_table *raised; /* the variables with a stated lower bound */
} mps;

static void split(mps *self, const char *line, bool is_fixed) {
    static const int starts[] = {1, 4, 14, 24, 39, 49, 61};
    const int length = (int)strcspn(line, "\n");
    self->count = 0;
    for (int k = 0, at = 0; k < MOST_FIELDS; k++) {
        at = is_fixed ? FLINT_MIN(length, starts[k]) : at;
        at += (int)strspn(line + at, " \t");
        int end =
            is_fixed ? FLINT_MIN(length, starts[k + 1]) : at + (int)strcspn(line + at, " \t\n");
        while (end > at && line[end - 1] == ' ')
            end--;
        if (self->count && line[at] == '$') /* a comment */
            break;
        if (end > at)
            self->fields[self->count++] = (pd_field){line + at, line + end};
        at = end;
    }
}

static pd_status read_value(mps *self, pd_field field, fmpq **value) {
    pd_cursor *cursor = self->program->cursor;
    cursor->at = field.start;
    PD_TRY(pd_read_program_number(self->program, value));
    return cursor->at == field.end ? PD_OK : PD_EXPECTED(cursor, "the end of the number");
}

static pd_status find_name(mps *self, const pd_intern_table *names, pd_field name, int *number) {
    *number = pd_intern_find(names, name.start, (size_t)pd_field_length(name));
    return *number >= 0 ? PD_OK
                        : PD_REFUSE(self->program->cursor, "`%.*s` has not been declared",
                                    FLINT_MIN(40, pd_field_length(name)), name.start);
}

static pd_status keep_to_one_set(mps *self, pd_field name) {
    if (self->set.start &&
        (pd_field_length(name) != pd_field_length(self->set) ||
         memcmp(name.start, self->set.start, (size_t)pd_field_length(name)) != 0))
        return PD_REFUSE(self->program->cursor, "this section has a second vector; keep one");
    self->set = name;
    return PD_OK;
}

static pd_status read_row(mps *self) {
    pd_program *program = self->program;
    if (self->count != 2 || !PD_IS(self->fields[0], "N", "L", "G", "E"))
        return PD_EXPECTED(program->cursor, "N, L, G or E, and a name");
    const char type = (char)(*self->fields->start & ~' ');
    int row = pd_intern_add(&program->row_names, self->fields[1].start,
                            (size_t)pd_field_length(self->fields[1]));
    pd_put(self->types, &type, 1);
    PD_ALLOCATED(row >= 0 && !self->types->failed, program->cursor->error);
    if ((size_t)row < program->rows.count)
        return PD_REFUSE(program->cursor, "this row is declared twice");
    PD_TRY(pd_add_program_row(program));
    program->rows.items[row].has_end[PD_LOWER] = type == 'G' || type == 'E';
    program->rows.items[row].has_end[PD_UPPER] = type == 'L' || type == 'E';
    return PD_OK;
}

/* A range R widens the row by |R| away from its right side; an equation's goes the way of R. */
static pd_status take_side(mps *self, int row, fmpq *value, bool is_range) {
    pd_interval *interval = self->program->rows.items + row;
    const char type = self->types->items[row];
    const int kept = type == 'L' || (type == 'E' && is_range && fmpq_sgn(value) < 0);
    if (is_range) {
        fmpq_abs(value, value);
        if (pd_stands_for_infinity(value) && type != 'N') {
            interval->has_end[!kept] = false;
            return PD_OK;
        }
        (kept == PD_UPPER ? fmpq_sub : fmpq_add)(value, interval->ends + kept, value);
    }
    if (type == 'E' && !is_range)
        PD_TRY(pd_set_end(self->program, interval, PD_UPPER, value));
    return type == 'N' ? PD_OK : pd_set_end(self->program, interval, kept ^ is_range, value);
}

/* One or two pairs of a row and a number. The name before them may be left out. */
static pd_status read_pairs(mps *self) {
    pd_program *program = self->program;
    const bool is_column = self->current == COLUMNS, has_name = self->count % 2;
    if (self->count > 1 && PD_IS(self->fields[1], "'MARKER'"))
        return pd_refuse_integer_variable(program);
    if (self->count < 2 || self->count > 5 || (is_column && !has_name && !program->columns.count))
        return PD_EXPECTED(program->cursor, "a name, and one or two rows with their numbers");
    if (has_name)
        PD_TRY(is_column ? pd_find_column(program, self->fields->start,
                                          (size_t)pd_field_length(*self->fields), &self->column)
                         : keep_to_one_set(self, *self->fields));
    for (int k = has_name, row; k < self->count; k += 2) {
        fmpq *value;
        PD_TRY(find_name(self, &program->row_names, self->fields[k], &row));
        PD_TRY(read_value(self, self->fields[k + 1], &value));
        PD_TRY(is_column ? pd_place_number(program, row, self->column)
                         : take_side(self, row, value, self->current == RANGES));
    }
    return PD_OK;
}

static pd_status read_bound(mps *self) {
    pd_program *program = self->program;
    const pd_field type = *self->fields;
    const bool has_value = PD_IS(type, "LO", "UP", "FX"),
               sets[] = {PD_IS(type, "LO", "FX", "MI", "FR"), PD_IS(type, "UP", "FX", "PL", "FR")};
    const int name = FLINT_MIN(2, self->count - 1 - has_value);
    if (PD_IS(type, "BV", "LI", "UI", "SC", "SI"))
        return pd_refuse_integer_variable(program);
    if (!(sets[PD_LOWER] || sets[PD_UPPER]) || name < 1 || self->count > 4)
        return PD_EXPECTED(program->cursor, "a bound such as `UP BOUND x 4`");
    int column;
    fmpq *value = NULL;
    PD_TRY(name == 2 ? keep_to_one_set(self, self->fields[1]) : PD_OK);
    PD_TRY(find_name(self, &program->column_names, self->fields[name], &column));
    PD_TRY(has_value ? read_value(self, self->fields[name + 1], &value) : PD_OK);
    for (int end = PD_LOWER; end <= PD_UPPER; end++) {
        program->columns.items[column].has_end[end] &= !sets[end];
        PD_TRY(sets[end] && value ? pd_set_end(program, program->columns.items + column, end, value)
                                  : PD_OK);
    }
    PD_ALLOCATED(!sets[PD_LOWER] || pd_intern_add(self->raised, &column, sizeof column) >= 0,
                 program->cursor->error);
    return PD_OK;
}

static pd_status refuse_negative_upper_bounds(mps *self) {
    const pd_program *program = self->program;
    for (int k = 0; k < (int)program->columns.count; k++)
        if (program->columns.items[k].has_end[PD_UPPER] &&
            fmpq_sgn(program->columns.items[k].ends + PD_UPPER) < 0 &&
            pd_intern_find(self->raised, &k, sizeof k) < 0)
            return PD_REFUSE(program->cursor,
                             "`%.40s` has a negative upper bound, and solvers differ on its lower "
                             "one; add `MI` or `LO` for it",
                             program->problem->system.names.items[k]);
    return PD_OK;
}

static pd_status begin_section(mps *self, const char *line) {
    static const struct {
        const char *keyword;
        section meaning;
    } sections[] = {{"NAME", NAME},     {"OBJSENSE", OBJECTIVE}, {"OBJNAME", OBJECTIVE},
                    {"ROWS", ROWS},     {"COLUMNS", COLUMNS},    {"RHS", RHS},
                    {"RANGES", RANGES}, {"BOUNDS", BOUNDS},      {"ENDATA", ENDATA}};
    const size_t length = strcspn(line, " \t\n");
    for (size_t k = 0; k < PD_COUNT(sections); k++)
        if (length == strlen(sections[k].keyword) &&
            strncmp(line, sections[k].keyword, length) == 0 &&
            sections[k].meaning >= self->current) {
            self->current = sections[k].meaning;
            self->set = (pd_field){0};
            return PD_OK;
        }
    return PD_REFUSE(self->program->cursor,
                     "this section is out of order, or not one of a linear program");
}

/* The layout is fixed if a line of ROWS has more than two words. */
static pd_status read_sections(pd_program *program) {
    pd_cursor *cursor = program->cursor;
    mps self = {program, .current = NAME, .types = PD_NEW_ARRAY(cursor->scratch, pd_bytes),
                .raised = PD_OWNED(cursor->scratch, pd_intern_table, 1, pd_intern_clear)};
    PD_ARENA_OK(cursor->scratch, cursor->error);
    for (bool is_fixed = false; *cursor->at; pd_skip_line(cursor)) {
        const char *line = cursor->at;
        split(&self, line, is_fixed);
        if (!self.count || *line == '*')
            continue;
        const bool is_sense = self.current == OBJECTIVE && PD_IS(*self.fields, "MAX", "MIN");
        if (*line != ' ' && *line != '\t' && !is_sense) {
            PD_TRY(begin_section(&self, line));
            if (self.current == ENDATA)
                return refuse_negative_upper_bounds(&self);
        } else if (self.current == ROWS) {
            is_fixed |= self.count > 2;
            split(&self, line, is_fixed);
            PD_TRY(read_row(&self));
        } else if (self.current >= COLUMNS) {
            PD_TRY(self.current == BOUNDS ? read_bound(&self) : read_pairs(&self));
        }
    }
    return PD_EXPECTED(cursor, "`ENDATA`");
}

static pd_status read_mps(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    (void)reading;
    return pd_read_program(cursor, read_sections, problem);
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    while (!pd_at_end(cursor) && *cursor->at == '*')
        pd_skip_line(cursor);
    *found = pd_accept_any(cursor, (const char *[]){"NAME", "OBJSENSE", "ROWS", NULL}) &&
             strstr(cursor->at, "\nCOLUMNS");
    return PD_OK;
}

const pd_format pd_mps_format = {"mps", recognise, read_mps};
