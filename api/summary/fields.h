/* Parts of a result as text. A value that the result lacks shows nothing. */
#pragma once

#include "core/base/array.h"

#include <polydeg/polydeg.h>

typedef void pd_summarizer(pd_bytes *out, const pd_value *result);

const char *pd_text_at(const pd_value *object, const char *key);
long long pd_number_at(const pd_value *object, const char *key);
/* A line with the label and the value, which may be a list. */
void pd_show_field(pd_bytes *out, const pd_value *result, const char *label, const char *key);
/* The items of a list, with spaces between them. */
void pd_show_items(pd_bytes *out, const pd_value *list);
/* Those of a polytope. */
void pd_show_sizes(pd_bytes *out, const pd_value *result);
/* Equal neighbours are counted, as in "1 (38 times), 2". */
void pd_show_factors(pd_bytes *out, const pd_value *result);
void pd_show_rows(pd_bytes *out, const pd_value *result, const char *label, const char *key);
void pd_show_text(pd_bytes *out, const pd_value *result);
void pd_show_parametrization(pd_bytes *out, const pd_value *map);
void pd_show_conditions(pd_bytes *out, const pd_value *result);
