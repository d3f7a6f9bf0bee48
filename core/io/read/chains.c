/* A chain is sides with signs between them. A side is a polynomial, an infinity, or a list of
 * variables, and each of its members is compared with each member of the next. */
#include "core/io/read/chains.h"

typedef struct {
    pd_system members;
    int infinity; /* its sign, or 0; the one member is then 0 */
} side;

bool pd_accept_and(pd_cursor *cursor) {
    return pd_accept(cursor, "&&") || pd_accept(cursor, "\u2227");
}

static bool is_inequality(pd_comparison sign) {
    return sign.relation < PD_EQUALS_0;
}

static bool ends_in_constant(const pd_cursor *cursor, const char *end) {
    while (end > cursor->start && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    const char *start = end;
    while (start > cursor->start && strchr("0123456789./ -", start[-1]))
        start--;
    return start < end && start > cursor->start && strchr("<>=\xA4\xA5", start[-1]);
}

/* A sign at its start could also go on with the sum before, unless that is a lone number. */
bool pd_starts_constraint(const pd_cursor *cursor, const char *line_break) {
    const char *line = line_break + strspn(line_break, " \t\n");
    size_t before_sign = strcspn(line, "<>=\xE2;\n");
    if (!before_sign || strchr(";\n", line[before_sign]) || strchr("*/^)", *line))
        return false;
    return (*line != '+' && *line != '-') || ends_in_constant(cursor, line_break);
}

/* Only as a whole side of an inequality. Returns its sign, or 0. */
static int accept_infinity(pd_parser *parser, pd_comparison before) {
    static const char *const words[] = {"inf", "Inf", "INF", "infinity", "Infinity", NULL};
    pd_cursor ahead = *parser->cursor;
    int sign = pd_accept(&ahead, "-") ? -1 : 1;
    (void)pd_accept(&ahead, "+");
    pd_skip_space(&ahead);
    if (!strchr("iI\xE2", *ahead.at) || pd_is_declared(parser->names, ahead.at) ||
        !(pd_accept_any(&ahead, words) || pd_accept(&ahead, "\u221E")))
        return 0;
    pd_skip_blanks(&ahead);
    pd_cursor after = ahead;
    if (is_inequality(before) ? !strchr(",;&]})\n", *ahead.at)
                              : !is_inequality(pd_accept_comparison(&after)))
        return 0;
    parser->cursor->at = ahead.at;
    return sign;
}

static bool is_variable(const pd_polynomial *member) {
    return member->count == 1 && member->items->powers.count == 1;
}

static bool is_constant(const side *self) {
    const pd_polynomial *first = pd_polynomial_at(&self->members, 0);
    return !first->count || (first->count == 1 && !first->items->powers.count);
}

/* The bare names that follow, each after a comma. */
typedef struct {
    int count;
    pd_cursor last;     /* at the last name */
    pd_comparison sign; /* after that */
} name_list;

static name_list look_for_names(pd_cursor ahead) {
    name_list found = {.sign = {PD_NO_RELATION}};
    while (found.sign.relation == PD_NO_RELATION && pd_accept(&ahead, ",")) {
        pd_skip_blanks(&ahead);
        pd_cursor name = ahead;
        ahead.at += pd_name_length(ahead.at);
        pd_skip_blanks(&ahead);
        bool ends = strchr(",;&]})\n", *ahead.at);
        pd_comparison sign = ends ? found.sign : pd_accept_comparison(&ahead);
        if (!pd_name_length(name.at) || (!ends && sign.relation == PD_NO_RELATION))
            break;
        found = (name_list){found.count + 1, name, sign};
    }
    return found;
}

/* Whether the comma here is the only one of its statement, which stands in no brackets. */
static bool is_only_comma(const pd_cursor *cursor) {
    const char *start = cursor->at, *comma = strchr(start, ',');
    while (start > cursor->start && !strchr(",;\n", start[-1]))
        start--;
    start += strspn(start, " \t");
    return (start == cursor->start || start[-1] != ',') && !strchr("[{(", *start) &&
           comma[1 + strcspn(comma + 1, ",;\n")] != ',' &&
           !memchr(cursor->start, '{', (size_t)(start - cursor->start));
}

/* After a constant and a sign, as in "0 <= x, y": how many more names share that bound. The last
 * may instead start a constraint of its own. */
static pd_status count_bounded(pd_parser *parser, const pd_polynomial *first, pd_comparison before,
                               int *count) {
    name_list names = look_for_names(*parser->cursor);
    *count = names.count - (names.sign.relation != PD_NO_RELATION);
    if (!is_inequality(names.sign))
        return PD_OK;
    int variable;
    bool goes_on = names.sign.is_less == before.is_less;
    PD_TRY(pd_read_variable(&names.last, parser->names, &variable));
    if (variable == first->items->powers.items->variable || (names.count > 1 && !goes_on))
        return PD_OK;
    if (names.count == 1 && !(goes_on && is_only_comma(parser->cursor)))
        return PD_REFUSE(
            parser->cursor,
            "these bounds could be for both variables; put each constraint on its own line");
    if (names.count == 1)
        pd_remark(parser->cursor, "both bounds are taken for both variables");
    *count = names.count;
    return PD_OK;
}

static pd_status read_member(pd_parser *parser, side *self, pd_comparison *after) {
    pd_polynomial member = {0};
    pd_status status = self->infinity ? PD_OK : pd_read_side(parser, &member, after);
    if (status == PD_OK && !pd_system_add(&self->members, &member, 0))
        status = PD_NO_MEMORY(parser->cursor->error);
    pd_polynomial_clear(&member);
    return status;
}

/* `left` and `before` are the side and the sign before it, if it is not the first. */
static pd_status read_side(pd_parser *parser, const side *left, pd_comparison before, side *self,
                           pd_comparison *after) {
    pd_cursor *cursor = parser->cursor;
    self->infinity = accept_infinity(parser, before);
    if (self->infinity)
        *after = left ? (pd_comparison){PD_NO_RELATION} : pd_accept_comparison(cursor);
    PD_TRY(read_member(parser, self, after));
    const pd_polynomial *first = pd_polynomial_at(&self->members, 0);
    if (after->relation != PD_NO_RELATION || !is_variable(first) || !parser->has_inequalities)
        return PD_OK;

    int more = 0;
    if (!left) {
        name_list names = look_for_names(*cursor);
        more = is_inequality(names.sign) ? names.count : 0;
    } else if (is_inequality(before) && is_constant(left)) {
        PD_TRY(count_bounded(parser, first, before, &more));
    }
    for (; more > 0 && pd_accept(cursor, ","); more--)
        PD_TRY(read_member(parser, self, after));
    return PD_OK;
}

static pd_status compare(pd_parser *parser, const side *left, pd_comparison sign, const side *right,
                         int line, pd_system *system) {
    int rights = pd_equation_count(&right->members);
    double pairs = (double)pd_equation_count(&left->members) * rights;
    int gap =
        right->infinity - left->infinity; /* stands for the difference, unless both are finite */
    PD_TRY(pd_spend(parser->cursor, 16 * (pairs - 1)));
    bool fits = true;
    for (int pair = 0; fits && pair < (int)pairs; pair++) {
        pd_polynomial difference = {0};
        if (left->infinity || right->infinity) {
            fits = pd_polynomial_add_term(&difference, &PD_GAUSSIAN(gap, 0));
        } else {
            fits =
                pd_polynomial_append(&difference, pd_polynomial_at(&left->members, pair / rights));
            pd_polynomial_negate(&difference);
            fits = fits && pd_polynomial_append(&difference,
                                                pd_polynomial_at(&right->members, pair % rights));
        }
        if (!sign.is_less)
            pd_polynomial_negate(&difference);
        fits = fits && pd_system_add(system, &difference, line) &&
               PD_PUSH(parser->relations, (int32_t)sign.relation);
        pd_polynomial_clear(&difference);
    }
    return fits ? PD_OK : PD_NO_MEMORY(parser->cursor->error);
}

static pd_status read_chain(pd_parser *parser, side *left, side *right, pd_system *system) {
    pd_cursor *cursor = parser->cursor;
    int line = pd_line(cursor);
    pd_comparison sign = {PD_NO_RELATION}, next = sign;
    PD_TRY(read_side(parser, NULL, sign, left, &sign));
    if (sign.relation == PD_NO_RELATION) {
        PD_ALLOCATED(pd_system_add(system, &left->members.equations.items->polynomial, line) &&
                         PD_PUSH(parser->relations, PD_NO_RELATION),
                     cursor->error);
        return PD_OK;
    }

    /* Among semicolons, a line break still ends a comparison if another starts after it. */
    const char *end = cursor->at + strcspn(cursor->at, ";,\n");
    parser->line_ends |=
        parser->has_inequalities && *end == '\n' && pd_starts_constraint(cursor, end);
    for (; sign.relation != PD_NO_RELATION; sign = next) {
        PD_TRY(read_side(parser, left, sign, right, &next));
        if (sign.relation == PD_EQUALS_0 && next.relation != PD_NO_RELATION)
            return PD_REFUSE(cursor, "an equation has only two sides");
        PD_TRY(compare(parser, left, sign, right, line, system));
        pd_system_clear(&left->members);
        *left = *right;
        *right = (side){0};
    }
    return PD_OK;
}

pd_status pd_read_chain(pd_parser *parser, pd_system *system) {
    side left = {0}, right = {0};
    bool line_ends = parser->line_ends;
    pd_status status = read_chain(parser, &left, &right, system);
    parser->line_ends = line_ends;
    pd_system_clear(&left.members);
    pd_system_clear(&right.members);
    return status;
}
