/* A hull as a file for another program, or as a picture. */
#pragma once

#include "core/io/write/svg.h"

#define PD_HULL_FORMATS "ext|ine|normaliz|off|svg"

/* Refuses a polytope that the format cannot hold. */
pd_status pd_check_hull_format(const char *format, const pd_polytope *polytope, pd_error *error);
pd_status pd_write_hull(pd_arena *arena, const char *format, const pd_convex_hull *hull,
                        pd_drawing drawing, pd_bytes *text, pd_error *error);
/* The coordinates as fractions, with this between them. */
void pd_print_vertex(pd_bytes *text, const pd_convex_hull *hull, slong vertex,
                     const char *separator);
