/* The vertices of a mesh in Geomview's OFF format. */
#include "core/io/account.h"
#include "core/io/format.h"
#include "core/io/read/lines.h"

/* Textures, colours and normals follow a vertex's coordinates on its line. `n` states a dimension.
 */
static bool accept_keyword(pd_cursor *cursor, bool *has_extras, bool *has_dimension) {
    *has_extras = pd_accept(cursor, "ST");
    *has_extras |= pd_accept(cursor, "C");
    *has_extras |= pd_accept(cursor, "N");
    *has_dimension = pd_accept(cursor, "n");
    return pd_accept(cursor, "OFF") && !pd_letter_length(cursor->at);
}

/* qhull writes the dimension in place of the keyword, and then the three counts. */
static bool starts_as_qhull_writes(pd_cursor cursor) {
    for (int numbers = 1; numbers <= 3; numbers += 2, pd_skip_line(&cursor)) {
        pd_skip_space(&cursor);
        if (cursor.at[strspn(cursor.at, "0123456789 ")] != '\n' ||
            pd_survey_line(cursor.at).numbers != numbers)
            return false;
    }
    return true;
}

static pd_status read_off(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    bool has_extras, has_dimension;
    int dimension = 3, vertices, faces, edges;
    if (!accept_keyword(cursor, &has_extras, &has_dimension))
        has_dimension = starts_as_qhull_writes(*cursor);
    if (has_dimension)
        PD_TRY(pd_read_count(cursor, "the dimension", &dimension));
    PD_TRY(pd_read_count(cursor, "the number of vertices", &vertices));
    PD_TRY(pd_read_count(cursor, "the number of faces", &faces));
    PD_TRY(pd_read_count(cursor, "the number of edges", &edges));

    for (int vertex = 0; vertex < vertices; vertex++) {
        PD_TRY(pd_table_read(cursor, 1, dimension, &problem->table));
        pd_skip_blanks(cursor);
        if (has_extras)
            pd_skip_line(cursor);
        else if (vertex + 1 == vertices && *cursor->at != '\n')
            return PD_EXPECTED(cursor, "the end of the last vertex");
    }

    pd_skip_space(cursor);
    if (faces) {
        pd_note_skipped(cursor, problem, "the faces");
        pd_tell(&reading->notes,
                "%s: the faces of the mesh are not used, so this is about the convex hull of its "
                "vertices",
                cursor->name);
    }
    for (; faces > 0 && !pd_at_end(cursor); faces--)
        pd_skip_line(cursor);
    if (faces || !pd_at_end(cursor))
        return PD_REFUSE(cursor, "this OFF file has %s lines than its first numbers promise",
                         faces ? "fewer" : "more");
    problem->content = PD_POINT_ROWS;
    return PD_OK;
}

static pd_status recognise(pd_cursor *cursor, bool *found) {
    bool has_extras, has_dimension;
    if (pd_accept(cursor, "4OFF"))
        return PD_REFUSE(cursor, "polydeg does not read OFF meshes in homogeneous coordinates");
    *found = pd_has_extension(cursor, ".off") || starts_as_qhull_writes(*cursor) ||
             (accept_keyword(cursor, &has_extras, &has_dimension) && !pd_at_end(cursor) &&
              pd_is_digit(*cursor->at));
    return PD_OK;
}

const pd_format pd_off_format = {"off", recognise, read_off};
