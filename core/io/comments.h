/* What a text holds besides its content. */
#pragma once

#include "core/io/text.h"

/* Blanks all that is outside a Markdown fence, if there is one. The cursor is at `text`. */
pd_status pd_blank_outside_fence(pd_cursor *cursor, char *text);
pd_status pd_blank_comments(pd_cursor *cursor, char *text);
/* Keeps the line breaks, and returns `end`. */
char *pd_blank_until(char *at, const char *end);
/* The length of "%%MatrixMarket" here, in any case and with one percent sign or two; or 0. It looks
 * like a comment, but changes what the numbers mean. */
size_t pd_banner_length(const char *text);
/* Such as #N/A. It stands in place of a number, and a row that holds one must not vanish. */
bool pd_is_spreadsheet_error(const char *at);
