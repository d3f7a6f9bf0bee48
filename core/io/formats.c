/* Lists the formats, and finds the one that a text is in. */
#include "core/io/formats.h"

/* The first that recognises a text gets it, so those with a sure mark come first. */
/* clang-format off */
#define FORMATS(X)                                                                                 \
    X(mtx) X(lp) X(mps) X(foreign) X(gfan) X(normaliz) X(ext) X(polymake) X(latte_h) X(latte_v) X(off)      \
    X(sms) X(palp) X(qhull) X(bertini) X(msolve) X(lists) X(topcom) X(supports) X(4ti2)            \
    X(4ti2_lat) X(4ti2_mat) X(matrix) X(bare_gfan) X(poly)
/* clang-format on */

#define DECLARE(name) extern const pd_format pd_##name##_format;
#define LIST(name) &pd_##name##_format,

FORMATS(DECLARE)
static const pd_format *const formats[] = {FORMATS(LIST)};

const pd_format *pd_format_at(size_t index) {
    return index < PD_COUNT(formats) ? formats[index] : NULL;
}

const pd_format *pd_format_named(const char *name) {
    for (size_t k = 0; k < PD_COUNT(formats); k++)
        if (formats[k]->name && strcmp(formats[k]->name, name) == 0)
            return formats[k];
    return NULL;
}

pd_status pd_recognise_format(const pd_cursor *cursor, const pd_format **format) {
    bool found = false;
    for (size_t k = 0; !found; k++) {
        assert(k < PD_COUNT(formats)); /* the last takes any text */
        pd_cursor copy = *cursor;
        *format = formats[k];
        if (formats[k]->recognise)
            PD_TRY(formats[k]->recognise(&copy, &found));
    }
    return PD_OK;
}
