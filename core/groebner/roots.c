/* Moves nodes towards the roots until the discs of radius n |W_i| around them are far apart. By
 * Gerschgorin's theorem each then holds one root. Newton's method shrinks them further. */
#include "core/groebner/roots.h"

#include "core/groebner/secular.h"

#if __FLINT_RELEASE >= 30000
#include <flint/arb_fmpz_poly.h>
#else
#include <arb_fmpz_poly.h>
#endif

enum { VALUE_BITS = 52 };

/* A complex double with an exponent of its own. */
typedef struct {
    pd_complex mantissa;
    slong exponent;
} wide_number;

typedef struct {
    wide_number value, weight; /* p(b) and W */
    slong spacing;             /* 2^this is at most the distance to the nearest other node */
    bool has_moved;
} node;

typedef struct {
    pd_roots *roots;
    size_t count;
    node *nodes;
    wide_number *differences;
    pd_secular equation;
    acb_ptr work;
    pd_effort *effort;
    pd_random random;
} isolator;

static void clear_root(void *item) {
    pd_root *root = item;
    acb_clear(root->ball);
    acb_clear(root->reach);
}

void pd_evaluate_polynomial(acb_t value, const fmpz_poly_t polynomial, const acb_t x,
                            slong precision, pd_effort *effort) {
    arb_fmpz_poly_evaluate_acb(value, polynomial, x, precision);
    effort->spent +=
        (double)fmpz_poly_length(polynomial) * (120 + 6 * pow((double)precision / 64, 1.5));
}

static pd_complex narrow(pd_complex mantissa, slong exponent) {
    return pd_scale_complex(mantissa, (int)FLINT_MAX(-2000, FLINT_MIN(exponent, 2000)));
}

/* Of its centre. The larger part of the mantissa is in [1/2, 1], or 0. Spoils the ball. */
static wide_number widen(acb_ptr ball) {
    acb_get_mid(ball, ball);
    slong exponent = acb_is_zero(ball) ? 0 : pd_ball_exponent(ball);
    acb_mul_2exp_si(ball, ball, -exponent);
    return (wide_number){pd_ball_centre(ball), exponent};
}

static wide_number normalize(wide_number number) {
    int exponent;
    (void)frexp(pd_size_of(number.mantissa), &exponent);
    return (wide_number){pd_scale_complex(number.mantissa, -exponent), number.exponent + exponent};
}

/* A node keeps all the digits that its move has. */
static void move_node(isolator *self, size_t index, pd_complex offset, slong exponent) {
    acb_struct *ball = self->roots->roots[index].ball;
    acb_set_d_d(self->work, creal(offset), cimag(offset));
    acb_mul_2exp_si(self->work, self->work, exponent);
    slong precision = 64 + FLINT_MAX(0, pd_ball_exponent(ball) - pd_ball_exponent(self->work));
    acb_add(ball, ball, self->work, precision);
    acb_get_mid(ball, ball);
    self->nodes[index].has_moved = true;
}

static double log_size_of_coefficient(const fmpz_poly_t polynomial, slong index) {
    slong exponent;
    double mantissa = fmpz_get_d_2exp(&exponent, polynomial->coeffs + index);
    return mantissa == 0 ? -INFINITY : log2(fabs(mantissa)) + (double)exponent;
}

/* Each edge of the Newton polygon gives a circle of nodes. A root 0 has its node at 0. */
static void place_nodes(isolator *self) {
    const fmpz_poly_struct *polynomial = self->roots->polynomial;
    self->nodes[0].has_moved = true;
    for (slong low = fmpz_is_zero(polynomial->coeffs), high = 0; low < self->roots->count;
         low = high) {
        double slope = -INFINITY, base = log_size_of_coefficient(polynomial, low);
        for (slong k = low + 1; k <= self->roots->count; k++) {
            double own = (log_size_of_coefficient(polynomial, k) - base) / (double)(k - low);
            high = own >= slope ? k : high;
            slope = fmax(slope, own);
        }
        double phase = pd_random_real(&self->random);
        for (slong k = low; k < high; k++)
            move_node(self, (size_t)k,
                      exp2(ceil(slope) - slope) *
                          pd_turn(PD_TAU * (phase + (double)(k - low) / (double)(high - low))),
                      -lrint(ceil(slope)));
    }
}

static void evaluate_at_node(isolator *self, size_t index) {
    pd_root *root = self->roots->roots + index;
    for (slong precision = root->lost + 64;; precision += precision / 2) {
        pd_evaluate_polynomial(self->work, self->roots->polynomial, root->ball, precision,
                               self->effort);
        slong accuracy = acb_rel_accuracy_bits(self->work);
        if (accuracy >= VALUE_BITS) {
            root->lost = precision - FLINT_MIN(accuracy, precision) + 32;
            break;
        }
    }
    self->nodes[index].value = widen(self->work);
}

/* Returns false, after parting them, if two nodes are equal. */
static bool find_differences(isolator *self) {
    size_t count = self->count;
    const pd_root *roots = self->roots->roots;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++) {
            if (!self->nodes[i].has_moved && !self->nodes[j].has_moved)
                continue;
            acb_sub(self->work, roots[i].ball, roots[j].ball, 64);
            wide_number difference = self->differences[i * count + j] = widen(self->work);
            self->differences[j * count + i] =
                (wide_number){-difference.mantissa, difference.exponent};
            self->effort->spent += 150;
            if (difference.mantissa == 0) {
                move_node(self, i, pd_random_phase(&self->random), self->nodes[i].spacing - 40);
                return false;
            }
        }
    return true;
}

/* The relative error of a weight is below n 2^-49. */
static void find_weight(isolator *self, size_t index) {
    node *own = self->nodes + index;
    acb_set_fmpz(self->work, fmpz_poly_lead(self->roots->polynomial));
    wide_number product = widen(self->work);
    own->spacing = self->count > 1 ? WORD_MAX : own->value.exponent - product.exponent + 64;
    for (size_t j = 0; j < self->count; j++) {
        if (j == index)
            continue;
        wide_number difference = self->differences[index * self->count + j];
        own->spacing = FLINT_MIN(own->spacing, difference.exponent - 2);
        product = (wide_number){product.mantissa * difference.mantissa,
                                product.exponent + difference.exponent};
        if (j % 64 == 0)
            product = normalize(product);
    }
    own->weight = normalize((wide_number){own->value.mantissa / product.mantissa,
                                          own->value.exponent - product.exponent});
}

/* So far apart that Newton's method converges from the node at once. */
static bool is_isolated(const isolator *self, const node *own) {
    return own->weight.mantissa == 0 ||
           own->weight.exponent + 2 * (slong)FLINT_BIT_COUNT(self->count) + 8 <= own->spacing;
}

/* Far from the roots the weights can pass the range of doubles. Capped, they still point the way.
 */
static void set_row(isolator *self, size_t i) {
    for (size_t j = 0, place = i * self->count; j < self->count; j++, place++) {
        wide_number weight = self->nodes[j].weight;
        wide_number difference =
            j == i ? (wide_number){1, self->nodes[i].spacing} : self->differences[place];
        pd_complex inverse = 1 / difference.mantissa;
        self->equation.nearness[place] =
            j == i ? 0 : narrow(inverse, self->nodes[i].spacing - difference.exponent);
        self->equation.weights[place] = narrow(
            weight.mantissa * inverse, FLINT_MIN(weight.exponent - difference.exponent, 900));
    }
}

static pd_status improve_nodes(isolator *self, bool *is_done, pd_error *error) {
    while (!find_differences(self))
        PD_TRY(pd_exert(self->effort, 0, error));
    for (size_t i = 0; i < self->count; i++) {
        if (self->nodes[i].has_moved)
            evaluate_at_node(self, i);
        self->nodes[i].has_moved = false;
        find_weight(self, i);
        self->equation.moves[i] = !is_isolated(self, self->nodes + i);
        PD_TRY(pd_exert(self->effort, 40.0 * (double)self->count, error));
    }
    *is_done = !memchr(self->equation.moves, true, self->count);
    if (*is_done)
        return PD_OK;

    for (size_t i = 0; i < self->count; i++)
        set_row(self, i);
    double work = pd_solve_secular(&self->equation);
    for (size_t i = 0; i < self->count; i++) {
        pd_complex offset = self->equation.offsets[i];
        if (!is_isolated(self, self->nodes + i))
            move_node(self, i, offset == 0 ? pd_random_phase(&self->random) : offset,
                      self->nodes[i].spacing);
    }
    return pd_exert(self->effort, work, error);
}

/* A disc that meets the real axis holds a real root, since the conjugate can be in no other. */
static void enclose(isolator *self, size_t index) {
    pd_root *root = self->roots->roots + index;
    const node *own = self->nodes + index;
    mag_t radius;
    mag_init(radius);
    acb_set(root->reach, root->ball);
    mag_set_ui_2exp_si(radius, 1, own->spacing - 2);
    acb_add_error_mag(root->reach, radius);

    mag_set_ui_2exp_si(radius, own->weight.mantissa == 0 ? 0 : 2 * self->count,
                       own->weight.exponent);
    acb_add_error_mag(root->ball, radius);
    if (arb_contains_zero(acb_imagref(root->ball)))
        arb_zero(acb_imagref(root->ball));
    mag_clear(radius);
}

static pd_status isolate(pd_arena *arena, pd_roots *roots, pd_effort *effort, pd_error *error) {
    size_t count = (size_t)roots->count;
    isolator self = {.roots = roots,
                     .count = count,
                     .nodes = PD_NEW(arena, node, count),
                     .differences = PD_NEW(arena, wide_number, count * count),
                     .equation = {count, PD_NEW(arena, pd_complex, count * count),
                                  PD_NEW(arena, pd_complex, count * count),
                                  PD_NEW(arena, pd_complex, count), PD_NEW(arena, bool, count)},
                     .work = pd_balls(arena, 1),
                     .effort = effort};
    PD_ARENA_OK(arena, error);
    place_nodes(&self);
    for (bool is_done = false; !is_done;)
        PD_TRY(improve_nodes(&self, &is_done, error));
    for (size_t index = 0; index < count; index++)
        enclose(&self, index);
    return PD_OK;
}

pd_status pd_isolate_roots(pd_arena *arena, const fmpz_poly_t polynomial, pd_effort *effort,
                           pd_roots *roots, pd_error *error) {
    slong count = fmpz_poly_degree(polynomial);
    assert(count > 0);
    if (count > PD_HIGHEST_ROOT_DEGREE)
        return pd_give_up(effort, error);
    *roots = (pd_roots){polynomial, pd_integer_polynomials(arena, 1), count,
                        PD_OWNED(arena, pd_root, count, clear_root)};
    PD_ARENA_OK(arena, error);
    fmpz_poly_derivative(roots->derivative, polynomial);
    PD_RETURN_WITH_ARENA(scratch, isolate(&scratch, roots, effort, error));
}

/* Some root is within n |p / p'| of any point. With the step N = p / p' and all other roots at
 * least r away, it is within 2 n |N|^2 / r of the next point, once n |N| is below r / 2. */
static void take_newton_step(const pd_roots *roots, pd_root *root, slong goal, acb_ptr work,
                             pd_effort *effort) {
    acb_ptr point = work, step = work + 1, slope = work + 2;
    slong precision = goal + root->lost + 16;
    acb_get_mid(point, root->ball);
    pd_evaluate_polynomial(step, roots->polynomial, point, precision, effort);
    pd_evaluate_polynomial(slope, roots->derivative, point, precision, effort);
    acb_div(step, step, slope, precision);

    mag_t size, error;
    mag_init(size);
    mag_init(error);
    acb_get_mag(size, step);
    mag_mul_ui(error, size, 2 * (ulong)roots->count);
    mag_div(error, error, arb_radref(acb_realref(root->reach)));
    bool is_near = mag_cmp_2exp_si(error, 0) < 0;
    mag_mul(error, error, size);
    bool is_real = acb_is_real(root->ball);
    acb_sub(point, point, step, goal + 16);
    bool is_blurred = acb_rel_accuracy_bits(point) < goal;
    if (is_real)
        arb_add_error_mag(acb_realref(point), error);
    else
        acb_add_error_mag(point, error);

    if (is_near && acb_contains(root->reach, point))
        acb_swap(root->ball, point);
    if (is_blurred || !is_near)
        root->lost += 32 + root->lost / 2;
    mag_clear(size);
    mag_clear(error);
}

pd_status pd_refine_root(const pd_roots *roots, slong index, slong bits, pd_effort *effort,
                         pd_error *error) {
    pd_root *root = roots->roots + index;
    acb_ptr work = _acb_vec_init(3);
    pd_status status = PD_OK;
    for (slong accuracy;
         status == PD_OK && (accuracy = acb_rel_accuracy_bits(root->ball)) < bits;) {
        take_newton_step(roots, root, FLINT_MIN(2 * FLINT_MAX(accuracy, 32), bits) + 16, work,
                         effort);
        status = pd_exert(effort, 1000, error);
    }
    _acb_vec_clear(work, 3);
    return status;
}
