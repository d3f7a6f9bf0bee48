/* Draws a hull in its true shape: a polygon from above, and a solid in parallel projection, with
 * its hidden edges dashed. Only the picture is in floating point. */
#include "core/io/write/svg.h"

#include "core/base/rational.h"
#include "core/io/write/hull.h"
#include "core/polytope/polygons.h"

#include <math.h>

enum { SIDE = 360, MARGIN = 40, LETTER = 7 }; /* in pixels; the longer side has no margin in it */
enum { MOST_LABELS = 32, LONGEST_LABEL = 24, MOST_DOTS = 200, WIDEST_GRID = 30 };

typedef struct {
    double x, y, z; /* to the right, upwards, and towards the viewer */
} place;

typedef struct {
    pd_arena *arena;
    const pd_convex_hull *hull;
    pd_bytes *text;
    const fmpz_mat_struct *corners; /* of cells, or NULL */
    int count, placed;              /* the vertices; and with the corners, which follow them */
    place *places;
    place low, high, centre;
    double zoom, margin;
    slong exponent; /* the places are in units of 2 to this power */
    const char **labels;
} picture;

/* The edges from the first vertex, scaled into the range of doubles. */
static void round_edges(picture *self, double *edges) {
    const pd_convex_hull *hull = self->hull;
    const fmpz *first = pd_row_at(hull->vertices, 0);
    fmpz_t above = {0}, below = {0};
    self->exponent = WORD_MIN;
    for (int pass = 0; pass < 2; pass++)
        for (slong entry = 0; entry < (slong)self->placed * hull->ambient; entry++) {
            const slong row = entry / hull->ambient;
            const fmpz *vector = self->corners && row >= self->count
                                     ? pd_row_at(self->corners, row - self->count)
                                     : pd_row_at(hull->vertices, row);
            slong k = 1 + entry % hull->ambient;
            fmpz_fmms(above, vector + k, first, first + k, vector);
            fmpz_mul(below, vector, first);
            if (pass) {
                fmpz *scaled = self->exponent < 0 ? above : below;
                fmpz_mul_2exp(scaled, scaled, (ulong)labs(self->exponent));
                edges[entry] = pd_nearest_double(above, below);
            } else if (!fmpz_is_zero(above)) {
                self->exponent =
                    FLINT_MAX(self->exponent, (slong)fmpz_bits(above) - (slong)fmpz_bits(below));
            }
        }
    fmpz_clear(above);
    fmpz_clear(below);
}

static double dot(const double *x, const double *y, size_t length) {
    double sum = 0;
    for (size_t k = 0; k < length; k++)
        sum += x[k] * y[k];
    return sum;
}

/* Gives each vertex's coordinate along the longest edge, and takes that part out of the edges. */
static void take_axis(const picture *self, double *edges, double *axis, double *coordinates) {
    size_t length = (size_t)self->hull->ambient, count = (size_t)self->placed;
    const double *longest = edges;
    for (const double *edge = edges; edge < edges + count * length; edge += length)
        if (dot(edge, edge, length) > dot(longest, longest, length))
            longest = edge;
    double norm = sqrt(dot(longest, longest, length));
    for (size_t k = 0; k < length; k++)
        axis[k] = norm > 0 ? longest[k] / norm : 0;
    for (size_t vertex = 0; vertex < count; vertex++) {
        double along = coordinates[3 * vertex] = dot(edges + vertex * length, axis, length);
        for (size_t k = 0; k < length; k++)
            edges[vertex * length + k] -= along * axis[k];
    }
}

/* The third axis points up, and the viewer stands a little above, off every plane of symmetry. */
static place view(const double *point) {
    const double turn = 0.42, tilt = 0.33;
    double right = cos(turn) * point[1] - sin(turn) * point[0];
    double front = cos(turn) * point[0] + sin(turn) * point[1];
    return (place){right, cos(tilt) * point[2] - sin(tilt) * front,
                   sin(tilt) * point[2] + cos(tilt) * front};
}

static pd_status place_vertices(picture *self, pd_error *error) {
    const int dimension = self->hull->dimension, ambient = self->hull->ambient;
    double *edges = PD_NEW(self->arena, double, ((slong)self->placed * ambient));
    double *points = PD_NEW(self->arena, double, 3L * self->placed);
    double *axis = PD_NEW(self->arena, double, ambient);
    PD_ARENA_OK(self->arena, error);
    round_edges(self, edges);
    for (int k = 0; dimension < ambient && k < dimension; k++)
        take_axis(self, edges, axis, points + k);

    for (slong vertex = 0; vertex < self->placed; vertex++) {
        const double *point = dimension < ambient ? points + 3 * vertex : edges + ambient * vertex;
        place at = self->places[vertex] =
            dimension == 3 ? view(point) : (place){point[0], point[1], 0};
        self->low = (place){fmin(self->low.x, at.x), fmin(self->low.y, at.y), 0};
        self->high = (place){fmax(self->high.x, at.x), fmax(self->high.y, at.y), 0};
        self->centre.x += at.x / self->placed;
        self->centre.y += at.y / self->placed;
        self->centre.z += at.z / self->placed;
    }
    self->zoom = SIDE / fmax(0x1p-60, fmax(self->high.x - self->low.x, self->high.y - self->low.y));
    return PD_OK;
}

/* Coordinates that are too long give way to the vertices' numbers. */
static pd_status choose_labels(picture *self, const char *const *names, pd_error *error) {
    pd_bytes *label = PD_NEW_ARRAY(self->arena, pd_bytes);
    self->labels = PD_NEW(self->arena, const char *, self->count);
    PD_ARENA_OK(self->arena, error);
    size_t longest = 0;
    for (int vertex = 0; vertex < self->count; vertex++) {
        label->count = 0;
        pd_print_vertex(label, self->hull, vertex, ", ");
        self->labels[vertex] =
            names ? names[vertex] : pd_arena_format(self->arena, "(%s)", pd_bytes_text(label));
        PD_ALLOCATED(self->labels[vertex] && !label->failed, error);
        longest = FLINT_MAX(longest, strlen(self->labels[vertex]));
    }
    bool is_numbered = !names && longest > LONGEST_LABEL;
    for (int vertex = 0; is_numbered && vertex < self->count; vertex++)
        self->labels[vertex] = pd_arena_format(self->arena, "%d", vertex);
    self->margin += is_numbered ? 0 : LETTER * (double)longest - MARGIN / 2.0;
    PD_ARENA_OK(self->arena, error);
    return PD_OK;
}

/* In tenths of a pixel, as whole numbers, which no locale changes. */
static long across(const picture *self, double x) {
    return lround(10 * (self->margin + self->zoom * (x - self->low.x)));
}

static long down(const picture *self, double y) {
    return lround(10 * (MARGIN + self->zoom * (self->high.y - y)));
}

/* The unit normal that points away from the centre. */
static place outward_normal(const picture *self, const int32_t *cycle, int length) {
    place sum = {0}, first = self->places[cycle[0]], centre = self->centre;
    for (int k = 0; k < length; k++) {
        place a = self->places[cycle[k]], b = self->places[cycle[(k + 1) % length]];
        sum = (place){sum.x + (a.y - b.y) * (a.z + b.z), sum.y + (a.z - b.z) * (a.x + b.x),
                      sum.z + (a.x - b.x) * (a.y + b.y)};
    }
    double side =
        sum.x * (first.x - centre.x) + sum.y * (first.y - centre.y) + sum.z * (first.z - centre.z);
    double norm = copysign(fmax(0x1p-500, hypot(hypot(sum.x, sum.y), sum.z)), side);
    return (place){sum.x / norm, sum.y / norm, sum.z / norm};
}

static void draw_faces(const picture *self, const pd_lists *faces) {
    for (slong face = 0; face < (slong)faces->ends.count; face++) {
        const int32_t *cycle = pd_list_at(faces, face);
        int length = pd_list_length(faces, face);
        place normal =
            self->hull->dimension == 3 ? outward_normal(self, cycle, length) : (place){0, 0, 1};
        if (normal.z <= 0)
            continue;
        double light = fmax(0, 0.75 * normal.z + 0.55 * normal.y - 0.37 * normal.x);
        pd_print(self->text, "<polygon fill=\"#%02lx%02lx%02lx\" points=\"",
                 lround(84 + 130 * light), lround(136 + 94 * light), lround(196 + 52 * light));
        for (int k = 0; k < length; k++)
            pd_print(self->text, "%s%ld,%ld", k ? " " : "", across(self, self->places[cycle[k]].x),
                     down(self, self->places[cycle[k]].y));
        pd_print(self->text, "\"/>\n");
    }
}

/* An edge is hidden if it lies in two faces that are turned away. */
static pd_status draw_hidden_edges(const picture *self, const pd_lists *faces, pd_error *error) {
    bool *is_seen = PD_NEW(self->arena, bool, (self->count * self->count));
    PD_ARENA_OK(self->arena, error);
    for (slong face = 0; face < (slong)faces->ends.count; face++) {
        const int32_t *cycle = pd_list_at(faces, face);
        int length = pd_list_length(faces, face);
        for (int k = 0; outward_normal(self, cycle, length).z <= 0 && k < length; k++) {
            int32_t from = cycle[k], to = cycle[(k + 1) % length];
            bool *mark = is_seen + (slong)FLINT_MIN(from, to) * self->count + FLINT_MAX(from, to);
            if (*mark)
                pd_print(
                    self->text,
                    "<path stroke-dasharray=\"50 50\" opacity=\"0.5\" d=\"M%ld %ldL%ld %ld\"/>\n",
                    across(self, self->places[from].x), down(self, self->places[from].y),
                    across(self, self->places[to].x), down(self, self->places[to].y));
            *mark = true;
        }
    }
    return PD_OK;
}

static void draw_cells(const picture *self) {
    for (const place *at = self->places + self->count; at < self->places + self->placed; at += 3)
        pd_print(self->text, "<path fill=\"none\" d=\"M%ld %ldL%ld %ldL%ld %ldZ\"/>\n",
                 across(self, at[0].x), down(self, at[0].y), across(self, at[1].x),
                 down(self, at[1].y), across(self, at[2].x), down(self, at[2].y));
}

static void draw_dot(const picture *self, double x, double y, int radius) {
    pd_print(self->text, "<circle cx=\"%ld\" cy=\"%ld\" r=\"%d\"/>\n", across(self, x),
             down(self, y), radius);
}

/* The whole points of the box around a polygon in the plane, if they are few. */
static void draw_lattice(const picture *self) {
    const double slack = 1e-9;
    if (self->hull->ambient != 2 || labs(self->exponent) > WIDEST_GRID)
        return;
    double step = ldexp(1, -(int)self->exponent), start[2];
    if (SIDE / (self->zoom * step) > WIDEST_GRID + slack)
        return;
    const fmpz *first = pd_row_at(self->hull->vertices, 0);
    fmpz_t rest = {0};
    for (int k = 0; k < 2; k++) {
        fmpz_mod(rest, first + 1 + k, first);
        double offset = pd_nearest_double(rest, first), low = k ? self->low.y : self->low.x;
        start[k] = (ceil(low / step + offset - slack) - offset) * step;
    }
    fmpz_clear(rest);

    pd_print(self->text, "<g opacity=\"0.45\">\n");
    for (int i = 0; start[0] + i * step <= self->high.x + slack; i++)
        for (int j = 0; start[1] + j * step <= self->high.y + slack; j++)
            draw_dot(self, start[0] + i * step, start[1] + j * step, 20);
    pd_print(self->text, "</g>\n");
}

/* On the side of the vertex that is away from the centre. */
static void draw_label(const picture *self, int vertex) {
    const double gap = 90, baseline = 45;
    place at = self->places[vertex];
    double angle = atan2(at.y - self->centre.y, at.x - self->centre.x);
    pd_print(self->text, "<text x=\"%ld\" y=\"%ld\" text-anchor=\"%s\">",
             across(self, at.x) + lround(gap * cos(angle)),
             down(self, at.y) + lround(baseline - 1.5 * gap * sin(angle)),
             cos(angle) > 0.3    ? "start"
             : cos(angle) < -0.3 ? "end"
                                 : "middle");
    for (const char *letter = self->labels[vertex]; *letter; letter++)
        pd_print(self->text, strchr("<>&\"'", *letter) ? "&#%d;" : "%c", *letter);
    pd_print(self->text, "</text>\n");
}

pd_status pd_draw_hull(pd_arena *arena, const pd_convex_hull *hull, pd_drawing drawing,
                       pd_bytes *text, pd_error *error) {
    int count = (int)pd_row_count(hull->vertices);
    int placed = count + (drawing.corners ? (int)pd_row_count(drawing.corners) : 0);
    picture self = {
        arena,           hull, text, drawing.corners, count, placed, PD_NEW(arena, place, placed),
        .margin = MARGIN};
    pd_lists *faces;
    PD_TRY(pd_list_polygons(arena, hull, &faces, error));
    PD_TRY(place_vertices(&self, error));
    if (count <= (hull->dimension == 2 ? MOST_LABELS : MOST_LABELS / 2))
        PD_TRY(choose_labels(&self, drawing.names, error));

    long width = across(&self, self.high.x) + across(&self, self.low.x),
         height = down(&self, self.low.y) + down(&self, self.high.y);
    pd_print(text,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" viewBox=\"0 0 "
             "%ld %ld\">\n"
             "<title>A polytope of dimension %d, with %d vertices and %ld facets</title>\n"
             "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n"
             "<g stroke=\"#1d3557\" stroke-width=\"%d\" stroke-linejoin=\"round\">\n",
             width / 10, height / 10, width, height, hull->dimension, count,
             pd_row_count(hull->facets),
             count <= MOST_DOTS || hull->dimension == 2 ? 14 : (int)(1 + 150 / sqrt(count)));
    draw_faces(&self, faces);
    draw_cells(&self);
    if (hull->dimension == 3 && count <= MOST_DOTS)
        PD_TRY(draw_hidden_edges(&self, faces, error));

    pd_print(text, "</g>\n<g fill=\"#1d3557\" font-family=\"sans-serif\" font-size=\"125\">\n");
    draw_lattice(&self);
    for (int vertex = 0; count <= MOST_DOTS && vertex < count; vertex++) {
        draw_dot(&self, self.places[vertex].x, self.places[vertex].y, self.labels ? 36 : 22);
        if (self.labels)
            draw_label(&self, vertex);
    }
    pd_print(text, "</g>\n</svg>\n");
    return PD_OK;
}
