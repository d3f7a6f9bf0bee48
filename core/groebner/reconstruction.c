/* Chinese remainders and rational reconstruction. */
#include "core/groebner/reconstruction.h"

#include "core/groebner/groebner.h"

#include <math.h>

enum { MARGIN_BITS = 40, MOST_RESIDUES = 1 << 27 };

typedef struct {
    const pd_system *system;
    const pd_projection *projection;
    const pd_ring *ring;
    const pd_modular_points *first;
    size_t width;           /* the residues of one prime */
    PD_ARRAY(ulong) primes; /* 0 stands for one that was unlucky */
    pd_residues table;
    size_t known;
    pd_point_groups *points;
} lifter;

typedef struct {
    uint64_t *values;
    __uint128_t *dense;
    pd_modular_points *points;
} replayer;

static void clear_lifter(void *item) {
    lifter *self = item;
    pd_array_clear(&self->primes);
    pd_array_clear(&self->table);
}

static pd_status prepare_replayer(void *context, pd_arena *arena, void *local, pd_error *error) {
    const pd_trace *trace = &((const lifter *)context)->ring->trace;
    *(replayer *)local = (replayer){PD_NEW(arena, uint64_t, trace->values.count),
                                    PD_NEW(arena, __uint128_t, trace->widest),
                                    PD_OWNED(arena, pd_modular_points, 1, pd_modular_points_clear)};
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

static pd_status replay(void *context, void *local, size_t index, pd_error *error) {
    lifter *self = context;
    replayer *own = local;
    ulong *prime = self->primes.items + self->known + index;
    bool is_lucky = pd_reduce_coefficients(self->system, *prime, own->values) &&
                    pd_replay_trace(&self->ring->trace, *prime, own->values, own->dense);
    PD_ALLOCATED(!is_lucky || pd_find_modular_points(self->projection, own->values, *prime, *prime,
                                                     own->points),
                 error);
    if (is_lucky && pd_have_one_shape(own->points, self->first))
        memcpy(self->table.items + (self->known + index) * self->width, own->points->residues.items,
               self->width * sizeof(uint64_t));
    else
        *prime = 0;
    return PD_OK;
}

static void drop_unlucky_primes(lifter *self) {
    for (size_t k = self->known; k < self->primes.count; k++)
        if (self->primes.items[k]) {
            memmove(self->table.items + self->known * self->width,
                    self->table.items + k * self->width, self->width * sizeof(uint64_t));
            self->primes.items[self->known++] = self->primes.items[k];
        }
    self->primes.count = self->known;
    self->table.count = self->known * self->width;
}

static pd_status add_primes(lifter *self, replayer *serial, size_t count, pd_error *error) {
    pd_effort *effort = self->ring->effort;
    double work = (double)count *
                  (self->ring->trace.replay_work + pd_cost_of_points(self->projection->quotient));
    PD_TRY(pd_exert(effort, work, error));
    if (self->table.count > MOST_RESIDUES)
        return pd_give_up(effort, error);
    PD_ALLOCATED(PD_RESERVE(&self->table, count * self->width), error);
    for (size_t k = 0; k < count; k++) {
        ulong prime = n_nextprime(self->primes.items[self->primes.count - 1], 1);
        PD_ALLOCATED(PD_PUSH(&self->primes, prime), error);
    }

    if (work > 5e6)
        PD_TRY(pd_run_loop(
            effort->runner,
            &(pd_loop){"primes", count, self, sizeof(replayer), prepare_replayer, replay}, error));
    for (size_t k = 0; work <= 5e6 && k < count; k++)
        PD_TRY(replay(self, serial, k, error));
    drop_unlucky_primes(self);
    return PD_OK;
}

/* Works modulo all primes but the last, which is the check. */
typedef struct {
    const lifter *from;
    size_t count;
    ulong *residues;
    fmpz_comb_t comb;
    fmpz_comb_temp_t room;
    fmpz_t modulus, value;
    fmpq_t fraction;
    double work;
} reconstruction;

/* Finds the number times the denominator, which it enlarges by `growth` if that is no integer. */
static bool find_numerator(reconstruction *self, size_t place, fmpz_t denominator, fmpz_t growth) {
    const lifter *from = self->from;
    for (size_t k = 0; k < self->count; k++)
        self->residues[k] = from->table.items[k * from->width + place];
    fmpz_multi_CRT_ui(self->value, self->residues, self->comb, self->room, 0);
    fmpz_mul(self->value, self->value, denominator);
    fmpz_smod(self->value, self->value, self->modulus);
    self->work += 1000 + 60 * pow((double)self->count, 1.4);

    fmpz_one(growth);
    if (fmpz_bits(self->value) + MARGIN_BITS > fmpz_bits(self->modulus)) {
        fmpz_mod(self->value, self->value, self->modulus);
        self->work += 200 * pow((double)self->count, 1.4);
        if (!fmpq_reconstruct_fmpz(self->fraction, self->value, self->modulus))
            return false;
        fmpz_set(self->value, fmpq_numref(self->fraction));
        fmpz_set(growth, fmpq_denref(self->fraction));
        fmpz_mul(denominator, denominator, growth);
    }
    ulong prime = from->primes.items[self->count];
    ulong residue = from->table.items[self->count * from->width + place];
    return fmpz_fdiv_ui(self->value, prime) ==
           n_mulmod2(residue, fmpz_fdiv_ui(denominator, prime), prime);
}

/* From the top, where the numbers are shortest and show the denominator soonest. */
static bool find_polynomial(reconstruction *self, size_t first, slong length,
                            fmpz_poly_t polynomial, fmpz_t denominator) {
    fmpz_t growth = {0};
    bool found = true;
    fmpz_poly_zero(polynomial);
    for (slong k = length; found && k-- > 0;) {
        found = find_numerator(self, first + (size_t)k, denominator, growth);
        if (found && !fmpz_is_one(growth))
            fmpz_poly_scalar_mul_fmpz(polynomial, polynomial, growth);
        fmpz_poly_set_coeff_fmpz(polynomial, k, self->value);
    }
    fmpz_clear(growth);
    return found;
}

static bool find_groups(reconstruction *self, const pd_point_groups *points) {
    size_t place = 0;
    for (int k = 0; k < points->count; k++) {
        pd_point_group *group = points->groups + k;
        slong degree = self->from->first->shape.items[2 * k + 1];
        fmpz_one(group->scales);
        if (!find_polynomial(self, place, degree, group->roots, group->scales))
            return false;
        fmpz_poly_set_coeff_fmpz(group->roots, degree, group->scales);
        const fmpz *lead = fmpz_poly_lead(group->roots);
        place += (size_t)degree;

        for (int v = 0; v < points->coordinates; v++, place += (size_t)degree) {
            fmpz_set(group->scales + v, lead);
            if (!find_polynomial(self, place, degree, group->numerators + v, group->scales + v))
                return false;
            fmpz_divexact(group->scales + v, group->scales + v, lead);
        }
    }
    return true;
}

static pd_status reconstruct(const lifter *from, bool *found, pd_error *error) {
    assert(from->known > 1);
    reconstruction self = {
        .from = from, .count = from->known - 1, .modulus = {1}, .fraction = {{0, 1}}};
    self.residues = calloc(self.count, sizeof *self.residues);
    PD_ALLOCATED(self.residues, error);
    fmpz_comb_init(self.comb, from->primes.items, (slong)self.count);
    fmpz_comb_temp_init(self.room, self.comb);
    for (size_t k = 0; k < self.count; k++)
        fmpz_mul_ui(self.modulus, self.modulus, from->primes.items[k]);

    *found = find_groups(&self, from->points);
    fmpz_comb_temp_clear(self.room);
    fmpz_comb_clear(self.comb);
    fmpz_clear(self.modulus);
    fmpz_clear(self.value);
    fmpq_clear(self.fraction);
    free(self.residues);
    return pd_exert(from->ring->effort, self.work, error);
}

pd_status pd_reconstruct_points(pd_arena *arena, const pd_system *system,
                                const pd_projection *projection, const pd_modular_points *first,
                                pd_point_groups *points, pd_error *error) {
    size_t coordinates = (size_t)projection->coordinates;
    points->count = (int)first->shape.count / 2;
    points->groups = PD_NEW(arena, pd_point_group, points->count);
    for (int k = 0; points->groups && k < points->count; k++)
        points->groups[k] = (pd_point_group){
            first->shape.items[2 * (size_t)k], pd_integer_polynomials(arena, 1),
            pd_integer_polynomials(arena, coordinates), pd_arena_integers(arena, coordinates)};
    lifter *self = PD_OWNED(arena, lifter, 1, clear_lifter);
    PD_ARENA_OK(arena, error);

    const pd_ring *ring = projection->quotient->ring;
    *self = (lifter){system,     projection,      ring, first, first->residues.count,
                     .known = 1, .points = points};
    PD_ALLOCATED(PD_PUSH(&self->primes, ring->trace.prime) &&
                     PD_APPEND(&self->table, first->residues.items, self->width),
                 error);
    replayer serial;
    PD_TRY(prepare_replayer(self, arena, &serial, error));
    for (bool found = false; !found;) {
        PD_TRY(add_primes(self, &serial, 2 + self->known / 4, error));
        if (self->known > 1)
            PD_TRY(reconstruct(self, &found, error));
    }
    return PD_OK;
}
