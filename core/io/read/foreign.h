/* What polydeg does not read, told by its name. */
#pragma once

#include "core/io/text.h"

/* Files that are no text, by their first bytes. */
pd_status pd_refuse_foreign_bytes(const char *name, const char *bytes, size_t size,
                                  pd_error *error);
/* After a text was refused: if it holds something that is known not to be read, says that instead.
 */
void pd_explain_failure(pd_cursor start);
