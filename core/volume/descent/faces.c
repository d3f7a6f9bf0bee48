/* vol(F) is the sum, over the facets G of F that miss one vertex v, of height(v, G) vol(G).
 *
 * A face is compressed if each of its facets has a form with only the values 0 and 1 on it. Then
 * all heights in it are 1, and its volume follows from its incidence alone. So it is split into the
 * factors of a join, and each is remembered by its spanning facets, which isomorphic faces share.
 * Any other face is remembered by its vertices, and its heights are those of its lattice. */
#include "core/volume/descent/faces.h"

#include "core/base/machine.h"
#include "core/base/random.h"
#include "core/base/vector.h"
#include "core/polytope/canonical.h"
#include "core/volume/descent/face_lattice.h"

#include <math.h>

typedef struct {
    pd_open_face *owner; /* NULL for the polytope itself */
    int32_t first, end;  /* of its terms */
} job;

enum { JOB_WIDTH = sizeof(job) / sizeof(int32_t) };

/* A face in the numbering of the one that it was cut from. */
typedef struct {
    int facets;
    size_t words;
    const uint64_t *rows, *points;
    const int32_t *vertices, *forms; /* NULL within a compressed face */
    /* A facet of this face, whose `rows` are NULL until they are needed. */
    const pd_open_face *parent;
    int facet;
} subface;

typedef struct {
    pd_worker worker;
    pd_descent *descent;
    pd_ridge_finder finder;
    pd_spanning_sets spanning;
    pd_canonizer canonizer;
    pd_face_lattices lattices;
    pd_bit_words points, rows, key, factor;
    pd_facet_signs signs; /* of the face whose rows were found last, in a half-open descent */
    pd_words forms, counts;
    fmpz height, divisor, value;

    pd_words *jobs;
    pd_term_draft term;
    double share, share_done;
} descender;

static void clear_descender(void *item) {
    descender *self = item;
    pd_ridge_finder_clear(&self->finder);
    pd_spanning_sets_clear(&self->spanning);
    pd_canonizer_clear(&self->canonizer);
    pd_facet_signs_clear(&self->signs);
    pd_face_lattices_clear(&self->lattices);
    void *arrays[] = {&self->points, &self->rows,  &self->key,
                      &self->factor, &self->forms, &self->counts};
    for (size_t k = 0; k < PD_COUNT(arrays); k++)
        pd_array_clear(arrays[k]);
    fmpz_clear(&self->height);
    fmpz_clear(&self->divisor);
    fmpz_clear(&self->value);
}

static bool push_job(pd_words *jobs, job terms) {
    int32_t words[JOB_WIDTH];
    memcpy(words, &terms, sizeof terms);
    return terms.first == terms.end || PD_APPEND(jobs, words, JOB_WIDTH);
}

/* The apex is the vertex that misses fewest facets, which matters tenfold. */
static bool begin_face(descender *self, pd_open_face *open) {
    pd_incidence *incidence = &open->incidence;
    if (!PD_RESIZE(&self->counts, incidence->points) ||
        !pd_index_incidence(incidence, incidence->facets))
        return false;
    int32_t *costs = self->counts.items;
    pd_count_facets_off(incidence, costs);
    pd_favour_open_facets(incidence, &open->values, costs);
    for (int point = 1; point < incidence->points; point++)
        if (costs[point] < costs[open->apex])
            open->apex = point;

    if (!PD_RESERVE(&open->missing, (size_t)incidence->facets))
        return false;
    for (int facet = 0; facet < incidence->facets; facet++)
        if (pd_has_bit(pd_points_off(incidence, facet), open->apex))
            open->missing.items[open->missing.count++] = facet;

    int terms = (int)open->missing.count;
    open->unfinished = terms;
    open->unbegun = terms;
    open->share = self->share / 2 / terms;
    self->share /= 2;
    return push_job(self->jobs, (job){open, 0, terms});
}

static bool find_rows(descender *self, subface *face) {
    const pd_open_face *open = face->parent;
    const pd_incidence *incidence = &open->incidence;
    const pd_words *ridges = &self->finder.ridges;
    const size_t words = face->words;
    if (!pd_find_ridges(&self->finder, incidence, face->facet, NULL) ||
        !PD_RESIZE(&self->rows, ridges->count * words) || !PD_RESIZE(&self->forms, ridges->count))
        return false;
    const uint64_t *gone = pd_points_off(incidence, face->facet);
    for (size_t k = 0; k < ridges->count; k++) {
        for (size_t word = 0; word < words; word++)
            self->rows.items[k * words + word] =
                pd_points_off(incidence, ridges->items[k])[word] & ~gone[word];
        if (open->forms.count)
            self->forms.items[k] = open->forms.items[ridges->items[k]];
    }
    face->facets = (int)ridges->count;
    face->rows = self->rows.items;
    face->forms = self->forms.items;
    pd_half_open *half_open = self->descent->half_open;
    return !half_open || pd_project_signs(half_open, incidence, open->values.items, open->apex,
                                          face->facet, ridges, &self->signs);
}

/* By t, for each of these facets. */
static void multiply_by_open(descender *self, int facets) {
    fmpz_mul_2exp(&self->term.volume, &self->term.volume,
                  (ulong)facets * self->descent->half_open->digit_bits);
}

static bool open_factor(descender *self, subface *face, const uint64_t *points,
                        pd_open_face *opened) {
    for (size_t word = 0; word < face->words; word++)
        opened->rank += __builtin_popcountll(points[word] & self->spanning.leads[word]);
    opened->incidence.is_compressed = true;
    return (face->rows || find_rows(self, face)) &&
           pd_restrict_incidence(&opened->incidence, face->rows, face->facets, points,
                                 face->words) &&
           pd_restrict_values(&self->signs, face->rows, points, face->words, &opened->values) &&
           begin_face(self, opened);
}

/* Moves into the factor the sets that meet it, until no more do. They end the list. Returns how
 * many are left before them. */
static inline int gather_factor(uint64_t *sets, int count, uint64_t *factor, size_t words) {
    count--;
    memcpy(factor, sets + (size_t)count * words, words * sizeof *factor);
    for (int before = 0; count && count != before;) {
        before = count;
        for (int k = count - 1; k >= 0; k--) {
            uint64_t *set = sets + (size_t)k * words, *last = sets + (size_t)(count - 1) * words,
                     common = 0;
            for (size_t word = 0; word < words; word++)
                common |= set[word] & factor[word];
            uint64_t joins = common ? UINT64_MAX : 0;
            for (size_t word = 0; word < words; word++) {
                uint64_t difference = (set[word] ^ last[word]) & joins;
                factor[word] |= set[word] & joins;
                set[word] ^= difference;
                last[word] ^= difference;
            }
            count -= common != 0;
        }
    }
    return count;
}

/* Of a face whose spanning facets have been found. The factors of a join are the connected
 * components of their sets. A single point is the apex of a pyramid, and changes nothing. */
static bool multiply_by_compressed(descender *self, subface *face) {
    pd_canonizer *canonizer = &self->canonizer;
    size_t words = face->words;
    uint64_t *sets = self->spanning.sets.items;
    int count = self->spanning.count;
    for (; count && pd_count_members(sets, words) == 1; count--)
        sets += words;
    if (!PD_RESIZE(&self->factor, words))
        return false;
    const bool is_half_open = self->descent->half_open != NULL;
    if (is_half_open)
        multiply_by_open(self, pd_count_open_bases(&self->signs, face->rows, words));

    for (uint64_t *factor = self->factor.items; count;) {
        int left = words == 1 ? gather_factor(sets, count, factor, 1)
                              : gather_factor(sets, count, factor, words);
        pd_open_face *opened;
        bool found;
        const uint64_t *own = sets + (size_t)left * words;
        if (!(is_half_open ? pd_canonize_signed(canonizer, own, count - left, factor, words,
                                                &self->signs, face->rows, &self->key)
                           : pd_canonize(canonizer, own, count - left, factor, words)) ||
            !pd_multiply_by_face(self->descent->sums, &self->term, canonizer->hash, &canonizer->key,
                                 &opened, &found) ||
            (opened && !open_factor(self, face, factor, opened)))
            return false;
        count = left;
    }
    return true;
}

static bool is_higher(const descender *self, int32_t form, int32_t vertex) {
    return pd_has_bit(pd_points_off(self->descent->higher, form), vertex);
}

static bool is_compressed(const descender *self, const subface *face) {
    for (int facet = 0; face->vertices && facet < face->facets; facet++)
        for (size_t word = 0; word < face->words; word++)
            for (uint64_t bits = face->rows[(size_t)facet * face->words + word]; bits;
                 bits &= bits - 1)
                if (is_higher(self, face->forms[facet],
                              face->vertices[pd_lowest_member(word, bits)]))
                    return false;
    return true;
}

static void evaluate(descender *self, fmpz_t value, int32_t form, int32_t vertex) {
    const pd_descent *descent = self->descent;
    if (is_higher(self, form, vertex))
        pd_dot(value, pd_facet_form(descent->forms, form),
               pd_row_at(descent->vectors, descent->rows[vertex]), descent->forms->length);
    else
        fmpz_one(value);
}

/* Multiplies the term by the height of `apex` over a facet of the face at the end of the chain.
 * That is the form's value divided by its gcd on the lattice, which divides its values on the
 * points `off`. */
static bool multiply_by_height(descender *self, int32_t form, int32_t apex, const uint64_t *off,
                               size_t words, const int32_t *vertices) {
    evaluate(self, &self->height, form, apex);
    fmpz_set(&self->divisor, &self->height);
    for (size_t word = 0; word < words; word++)
        for (uint64_t bits = off[word]; bits && !fmpz_is_one(&self->divisor); bits &= bits - 1) {
            evaluate(self, &self->value, form, vertices[pd_lowest_member(word, bits)]);
            fmpz_gcd(&self->divisor, &self->divisor, &self->value);
        }
    if (!fmpz_is_one(&self->divisor) && !pd_gcd_on_face(&self->lattices, form, &self->divisor))
        return false;

    assert(fmpz_sgn(&self->height) > 0 && fmpz_divisible(&self->height, &self->divisor));
    fmpz_divexact(&self->height, &self->height, &self->divisor);
    fmpz_mul(&self->term.volume, &self->term.volume, &self->height);
    return true;
}

/* A simplex has one vertex off each facet, and is a tower of pyramids over the last. */
static bool multiply_by_simplex(descender *self, const subface *face) {
    for (int facet = 0; facet + 1 < face->facets; facet++) {
        const uint64_t *off = face->rows + (size_t)facet * face->words;
        int32_t apex;
        (void)pd_list_members(off, face->words, &apex);
        if (!multiply_by_height(self, face->forms[facet], face->vertices[apex], off, 0,
                                face->vertices) ||
            !PD_PUSH(&self->lattices.cuts, face->forms[facet]))
            return false;
    }
    return true;
}

/* Numbers the face's points from 0. */
static bool describe(descender *self, const subface *face, pd_open_face *open) {
    if (!pd_restrict_incidence(&open->incidence, face->rows, face->facets, face->points,
                               face->words) ||
        !PD_RESIZE(&open->vertices, open->incidence.points) ||
        !PD_APPEND(&open->forms, face->forms, face->facets))
        return false;
    int32_t *vertices = open->vertices.items;
    for (int k = pd_list_members(face->points, face->words, vertices); k-- > 0;)
        vertices[k] = face->vertices[vertices[k]];

    const pd_words *cuts = &self->lattices.cuts;
    open->parent = self->term.owner;
    open->cut = cuts->count ? cuts->items[cuts->count - 1] : -1;
    return true;
}

/* The set of its vertices, or of the facets that do not hold it. No canonical key starts with 0. */
static bool make_key(descender *self, const subface *face, uint64_t *hash) {
    const pd_descent *descent = self->descent;
    size_t words =
        descent->facets_off ? pd_words_for(descent->incidence->facets) : descent->incidence->words;
    if (!pd_zero_words(&self->key, 1 + words))
        return false;
    uint64_t *set = self->key.items + 1;

    for (size_t word = 0; word < face->words; word++)
        for (uint64_t bits = face->points[word]; bits; bits &= bits - 1) {
            int32_t vertex = face->vertices[pd_lowest_member(word, bits)];
            if (!descent->facets_off)
                pd_set_bit(set, vertex);
            for (size_t k = 0; descent->facets_off && k < words; k++)
                set[k] |= descent->facets_off[(size_t)vertex * words + k];
        }

    *hash = 0;
    for (size_t k = 0; k < words; k++)
        *hash = pd_mix(*hash + set[k] + 1);
    return true;
}

/* Unless the face is compressed, its key and hash have been made. */
static bool multiply_by_subface(descender *self, subface *face, uint64_t hash) {
    if (is_compressed(self, face))
        return pd_choose_spanning(&self->spanning, face->rows, face->facets, face->words) &&
               multiply_by_compressed(self, face);
    if (pd_count_members(face->rows, (size_t)face->facets * face->words) == face->facets)
        return multiply_by_simplex(self, face);

    pd_open_face *opened;
    bool found;
    if (!pd_multiply_by_face(self->descent->sums, &self->term, hash, &self->key, &opened, &found))
        return false;
    return !opened || (describe(self, face, opened) && begin_face(self, opened));
}

static bool multiply_by_polytope(descender *self) {
    const pd_incidence *incidence = self->descent->incidence;
    int most = FLINT_MAX(incidence->facets, incidence->points);
    if (!pd_zero_words(&self->points, incidence->words) || !PD_RESIZE(&self->forms, most))
        return false;
    for (int k = 0; k < most; k++)
        self->forms.items[k] = k;
    for (int point = 0; point < incidence->points; point++)
        pd_set_bit(self->points.items, point);

    subface whole = {incidence->facets,  incidence->words,  incidence->rows.items,
                     self->points.items, self->forms.items, self->forms.items};
    uint64_t hash;
    self->lattices.cuts.count = 0;
    const pd_half_open *half_open = self->descent->half_open;
    return (!half_open || pd_choose_signs(half_open, incidence, &self->signs)) &&
           make_key(self, &whole, &hash) && multiply_by_subface(self, &whole, hash);
}

static bool follow_chain(descender *self, const pd_open_face *open) {
    pd_words *cuts = &self->lattices.cuts;
    size_t depth = 0;
    for (const pd_open_face *link = open; link->parent; link = link->parent)
        depth++;
    if (!PD_RESIZE(cuts, depth))
        return false;
    for (const pd_open_face *link = open; link->parent; link = link->parent)
        cuts->items[--depth] = link->cut;
    return true;
}

/* Sets the height over a facet of a face that is not compressed, and looks that facet up. */
static bool approach_facet(descender *self, const pd_open_face *open, int facet, subface *face,
                           uint64_t *hash, bool *found) {
    const pd_incidence *incidence = &open->incidence;
    const uint64_t *off = pd_points_off(incidence, facet);
    int32_t form = open->forms.items[facet];
    if (!follow_chain(self, open) ||
        !multiply_by_height(self, form, open->vertices.items[open->apex], off, incidence->words,
                            open->vertices.items) ||
        !PD_PUSH(&self->lattices.cuts, form) || !PD_RESIZE(&self->points, incidence->words))
        return false;

    for (size_t word = 0; word < incidence->words; word++)
        self->points.items[word] = ~off[word];
    if (incidence->points % 64)
        self->points.items[incidence->words - 1] &= ((uint64_t)1 << incidence->points % 64) - 1;
    face->points = self->points.items;
    face->vertices = open->vertices.items;
    return make_key(self, face, hash) &&
           pd_multiply_by_face(self->descent->sums, &self->term, *hash, &self->key, NULL, found);
}

static bool multiply_by_facet(descender *self, const pd_open_face *open, int facet) {
    subface face = {.words = open->incidence.words, .parent = open, .facet = facet};
    if (self->descent->half_open)
        multiply_by_open(self, open->values.items[facet] < 0);
    else if (open->incidence.is_compressed && open->incidence.blocks)
        return pd_find_spanning_ridges(&self->finder, &open->incidence, facet, open->rank - 1,
                                       &self->spanning) &&
               multiply_by_compressed(self, &face);

    uint64_t hash = 0;
    bool found = false;
    if (open->forms.count && !approach_facet(self, open, facet, &face, &hash, &found))
        return false;
    return found || (find_rows(self, &face) && multiply_by_subface(self, &face, hash));
}

static bool run_term(descender *self, pd_open_face *owner, int32_t index) {
    self->term = (pd_term_draft){.owner = owner, .volume = 1, .cells = 1};
    double whole_share = owner ? owner->share : 1;
    self->share = 2 * whole_share;
    bool fits = owner ? multiply_by_facet(self, owner, owner->missing.items[index])
                      : multiply_by_polytope(self);
    if (self->share == 2 * whole_share)
        self->share_done += whole_share;
    pd_end_term(self->descent->sums, &self->term);
    return fits;
}

static void report_progress(descender *self) {
    pd_descent *descent = self->descent;
    pthread_mutex_lock(&descent->lock);
    descent->share_done += self->share_done;
    pthread_mutex_unlock(&descent->lock);
    self->share_done = 0;
}

static pd_status run(pd_worker *worker, uint64_t budget, pd_outcome *outcome, pd_error *error) {
    enum { BETWEEN_CLOCKS = 32 };
    /* Terms differ a thousandfold, so a count of them is no bound. */
    const double latest = outcome->pauses ? INFINITY : pd_seconds() + 0.1;
    descender *self = (descender *)worker;
    self->jobs = &outcome->tally.jobs;
    bool fits = true;
    for (int32_t words[JOB_WIDTH]; fits &&
                                   (outcome->tally.steps % BETWEEN_CLOCKS ||
                                    !outcome->tally.steps || pd_seconds() < latest) &&
                                   pd_next_job(outcome, budget, JOB_WIDTH, words);
         outcome->tally.steps++) {
        job terms;
        memcpy(&terms, words, sizeof terms);
        fits = push_job(self->jobs, (job){terms.owner, terms.first + 1, terms.end}) &&
               run_term(self, terms.owner, terms.first);
    }
    report_progress(self);
    return fits ? PD_OK : PD_NO_MEMORY(error);
}

static pd_status create_worker(void *context, int index, pd_arena *arena, pd_worker **worker,
                               pd_error *error) {
    (void)index;
    descender *self = PD_OWNED(arena, descender, 1, clear_descender);
    PD_ARENA_OK(arena, error);
    self->worker.run = run;
    self->descent = context;
    self->lattices.forms = self->descent->forms;
    *worker = &self->worker;
    return PD_OK;
}

/* Later terms find more of their faces known, so the steps grow like the root of the share. */
static double expect_steps(void *context, double steps) {
    pd_descent *descent = context;
    pthread_mutex_lock(&descent->lock);
    double done = descent->share_done;
    pthread_mutex_unlock(&descent->lock);
    return done > 0 ? steps / sqrt(done) : 0;
}

static pd_status tabulate(const pd_runner *runner, pd_descent *descent, fmpz *values,
                          pd_error *error) {
    const pd_incidence *incidence = descent->incidence;
    size_t facet_words = pd_words_for(incidence->facets);
    for (int point = 0; point < incidence->points; point++) {
        pd_dot_all(values, pd_facet_form(descent->forms, 0), incidence->facets,
                   pd_row_at(descent->vectors, descent->rows[point]), descent->forms->length);
        for (int facet = 0; facet < incidence->facets; facet++) {
            assert(pd_sign(values + facet) == pd_has_bit(pd_points_off(incidence, facet), point));
            pd_points_off(descent->higher, facet)[point / 64] |=
                (uint64_t)((ulong)values[facet] > 1) << point % 64;
            if (descent->facets_off && values[facet])
                pd_set_bit(descent->facets_off + (size_t)point * facet_words, facet);
        }
        PD_TRY(incidence->facets > 64 ? pd_check_stop(runner, error)
                                      : pd_check_stop_at(runner, (size_t)point, error));
    }
    return PD_OK;
}

pd_status pd_begin_descent(pd_arena *arena, const pd_polytope *polytope, uint64_t most_bytes,
                           pd_descent *descent, pd_search *search, pd_tally *tally,
                           pd_error *error) {
    const pd_facets *facets = polytope->facets;
    const pd_incidence *incidence = facets->incidence;
    assert(!polytope->own.denominators);
    *descent = (pd_descent){.forms = &facets->forms,
                            .vectors = facets->vectors,
                            .incidence = incidence,
                            .rows = facets->rows,
                            .higher = PD_OWNED(arena, pd_incidence, 1, pd_incidence_clear),
                            .sums = pd_face_sums_new(arena, most_bytes),
                            .lock = PTHREAD_MUTEX_INITIALIZER};
    size_t facet_words = pd_words_for(incidence->facets);
    if (2 * facet_words < incidence->words)
        descent->facets_off = PD_NEW(arena, uint64_t, (size_t)incidence->points * facet_words);
    fmpz *values = pd_arena_integers(arena, (size_t)incidence->facets);
    PD_ARENA_OK(arena, error);

    PD_ALLOCATED(pd_incidence_reset(descent->higher, incidence->facets, incidence->points), error);
    PD_TRY(tabulate(polytope->runner, descent, values, error));
    *search = (pd_search){.unit = "faces",
                          .job_width = JOB_WIDTH,
                          .context = descent,
                          .create_worker = create_worker,
                          .expect = expect_steps};
    PD_ALLOCATED(push_job(&tally->jobs, (job){NULL, 0, 1}), error);
    return PD_OK;
}

void pd_abandon_descent(pd_descent *descent, pd_tally *tally) {
    for (size_t at = 0; at < tally->jobs.count; at += JOB_WIDTH) {
        job terms;
        memcpy(&terms, tally->jobs.items + at, sizeof terms);
        pd_abandon_terms(descent->sums, terms.owner, terms.end - terms.first);
    }
    tally->jobs.count = 0;
}
