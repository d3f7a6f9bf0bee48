/* Finds the comments of many languages, and tells their marks from operators. */
#include "core/io/comments.h"

char *pd_blank_until(char *at, const char *end) {
    for (; at < end; at++)
        if (*at != '\n')
            *at = ' ';
    return at;
}

static char *end_of_line(char *at) {
    return at + strcspn(at, "\n");
}

/* The start of the next line that is one, or NULL. */
static char *find_fence(char *line) {
    for (; *line; line = end_of_line(line) + 1) {
        const char *first = line + strspn(line, " \t");
        if (strncmp(first, "```", 3) == 0 || strncmp(first, "~~~", 3) == 0)
            return line;
    }
    return NULL;
}

pd_status pd_blank_outside_fence(pd_cursor *cursor, char *text) {
    char *opener = strpbrk(text, "`~") ? find_fence(text) : NULL;
    char *closer = opener ? find_fence(end_of_line(opener) + 1) : NULL;
    if (!closer)
        return PD_OK;
    const char *another = find_fence(end_of_line(closer) + 1);
    if (another) {
        cursor->at = another;
        return PD_REFUSE(cursor, "a second Markdown fence begins here; keep one of them");
    }
    pd_blank_until(text, end_of_line(opener));
    pd_blank_until(closer, closer + strlen(closer));
    cursor->is_fenced = true;
    return PD_OK;
}

bool pd_is_spreadsheet_error(const char *at) {
    static const char *const errors[] = {"#N/A",   "#REF!", "#DIV/0!", "#VALUE!",
                                         "#NAME?", "#NUM!", "#NULL!"};
    for (size_t k = 0; k < sizeof errors / sizeof(const char *); k++)
        if (strncmp(at, errors[k], strlen(errors[k])) == 0)
            return true;
    return false;
}

static bool has_long_word(const char *at) {
    for (; *at != '\n'; at += FLINT_MAX(1, pd_word_length(at)))
        if (pd_letter_length(at) && pd_letter_length(at + pd_letter_length(at)))
            return true;
    return false;
}

size_t pd_banner_length(const char *text) {
    static const char word[] = "MatrixMarket";
    size_t marks = strspn(text, "%"), length = marks + strspn(text + marks, " ");
    if (marks < 1 || marks > 2 || strncasecmp(text + length, word, strlen(word)) != 0)
        return 0;
    length += strlen(word);
    const char *object = text + length + strspn(text + length, " \t");
    bool is_sure = length == marks + strlen(word) || strncasecmp(object, "matrix ", 7) == 0;
    return is_sure ? length : 0;
}

typedef enum { CONTENT, COMMENT, EITHER } meaning;

/* Julia writes a fraction as 9//4. `previous` is the last character that is not blank. */
static meaning meaning_of_slashes(const char *at, char previous, char before) {
    const char *next = at + 2 + strspn(at + 2, " \t");
    const char *digits = next + (*next == '-');
    bool follows_operand = pd_is_digit(previous) || previous == ')' || previous == ']' ||
                           pd_letter_length(&previous) == 1;
    if (!follows_operand || !(pd_is_digit(*digits) || *next == '('))
        return COMMENT;
    if (previous != before || next != at + 2)
        return has_long_word(next) ? COMMENT : EITHER;
    return pd_letter_length(digits + strspn(digits, "0123456789")) ? EITHER : CONTENT;
}

static meaning meaning_at(const char *at, char previous, char before) {
    bool is_comment = false;
    if (*at == '#')
        is_comment = !pd_is_spreadsheet_error(at);
    else if (at[0] == '/' && at[1] == '/')
        return meaning_of_slashes(at, previous, before);
    else if (*at == '%')
        is_comment = strchr(" \t\n;", before) && !pd_banner_length(at) &&
                     (!pd_is_digit(previous) || (at[1] == ' ' && pd_letter_length(at + 2)));
    else if (at[0] == '-' && at[1] == '-')
        is_comment =
            (strchr("\n;,", previous) && (strchr(" -", at[2]) || pd_word_length(at + 2) > 2)) ||
            (strchr(" \t)]", before) && pd_word_length(at + 2 + (at[2] == ' ')) > 2);
    return is_comment ? COMMENT : CONTENT;
}

pd_status pd_blank_comments(pd_cursor *cursor, char *text) {
    static const char *const openers[] = {"/*", "(*", "#=", "-*"};
    static const char *const closers[] = {"*/", "*)", "=#", "*-"};
    bool closable[] = {true, true, true, true};
    char previous = '\n';
    char before = '\n'; /* the last character that is not blank, and the very last */
    pd_cursor ahead = *cursor;
    bool is_json = pd_accept(&ahead, "{") && pd_accept(&ahead, "\"");
    if (is_json || (!strpbrk(text, "#/%(*") && !strstr(text, "--")))
        return PD_OK;

    for (char *at = text; *at;) {
        for (; pd_is_digit(*at); at++) /* the text ends in a line break */
            previous = before = *at;
        char *start = at;
        for (size_t kind = 0; kind < PD_COUNT(openers) && at == start; kind++)
            if (closable[kind] && at[0] == openers[kind][0] && at[1] == openers[kind][1] &&
                strncmp(at, "#==", 3) != 0) {
                const char *end = strstr(at + 2, closers[kind]);
                closable[kind] = end != NULL;
                if (end)
                    at = pd_blank_until(at, end + 2);
            }
        if (at != start)
            continue;

        meaning found = meaning_at(at, previous, before);
        if (found == EITHER) {
            cursor->at = at;
            return PD_REFUSE(cursor, "this `//` could divide or start a comment; write `/` or `#`");
        }
        if (found == COMMENT) {
            at = pd_blank_until(at, end_of_line(at));
            continue;
        }
        before = *at++;
        if (before != ' ' && before != '\t')
            previous = before;
    }
    return PD_OK;
}
