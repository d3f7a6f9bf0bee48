/* Cuts a cone by one constraint at a time. */
#include "core/tropical/cone.h"

#include "core/base/vector.h"

static void clear_cone(void *item) {
    pd_cone *cone = item;
    for (size_t k = 0; k < (size_t)cone->capacity * (size_t)(cone->length + 1); k++)
        fmpz_clear(cone->vectors + k);
    free(cone->vectors);
    free(cone->tight);
}

pd_cone *pd_cones(pd_arena *arena, int count, int length, int most_inequalities) {
    int words = most_inequalities / 64 + 1;
    pd_cone *cones = PD_OWNED(arena, pd_cone, count, clear_cone);
    uint64_t *strict = PD_NEW(arena, uint64_t, count * words);
    for (int k = 0; cones && strict && k < count; k++)
        cones[k] = (pd_cone){
            .length = length, .words = words, .strict = strict + (size_t)k * (size_t)words};
    return strict ? cones : NULL;
}

static bool grow(pd_cone *cone, int vectors) {
    pd_cone grown = *cone;
    size_t length = (size_t)cone->length;
    size_t old = (size_t)cone->capacity;
    grown.capacity = 2 * vectors + 8;
    grown.vectors =
        vectors < 1 << 28 ? calloc((size_t)grown.capacity * (length + 1), sizeof(fmpz)) : NULL;
    grown.tight = calloc((size_t)grown.capacity * (size_t)cone->words, sizeof(uint64_t));

    if (!grown.vectors || !grown.tight) {
        free(grown.vectors);
        free(grown.tight);
        cone->failed = true;
        return false;
    }

    grown.values = pd_cone_vector(&grown, grown.capacity);
    if (old) {
        memcpy(grown.vectors, cone->vectors, old * length * sizeof(fmpz));
        memcpy(grown.values, cone->values, old * sizeof(fmpz));
        memcpy(grown.tight, cone->tight, old * (size_t)cone->words * sizeof(uint64_t));
    }

    free(cone->vectors);
    free(cone->tight);
    cone->capacity = grown.capacity;
    cone->vectors = grown.vectors;
    cone->values = grown.values;
    cone->tight = grown.tight;
    return true;
}

/* The last value is always spare. */
static bool reserve(pd_cone *cone, int vectors) {
    return vectors < cone->capacity || grow(cone, vectors);
}

static uint64_t *tight_set(const pd_cone *cone, int ray) {
    return cone->tight + (size_t)ray * (size_t)cone->words;
}

void pd_cone_set_space(pd_cone *cone, const fmpz_mat_t basis) {
    cone->rays = cone->inequalities = cone->lines = 0;
    memset(cone->strict, 0, (size_t)cone->words * sizeof(uint64_t));
    for (; reserve(cone, (int)pd_row_count(basis)) && cone->lines < pd_row_count(basis);
         cone->lines++)
        pd_copy(pd_cone_vector(cone, cone->lines), pd_row_at(basis, cone->lines), cone->length);
    cone->span = cone->lines;
}

void pd_cone_copy(pd_cone *target, const pd_cone *source) {
    if (!reserve(target, source->lines + source->rays))
        return;
    target->lines = source->lines;
    target->rays = source->rays;
    target->span = source->span;
    target->inequalities = source->inequalities;
    pd_copy(target->vectors, source->vectors,
            (slong)(source->lines + source->rays) * source->length);
    memcpy(target->tight, source->tight,
           (size_t)source->rays * (size_t)source->words * sizeof(uint64_t));
    memcpy(target->strict, source->strict, (size_t)source->words * sizeof(uint64_t));
}

/* Sets a vector to the combination of two on which the normal vanishes. `positive` has a value
 * above 0. */
static void cancel(pd_cone *cone, int target, int positive, int other) {
    fmpz *factor = cone->values + cone->capacity - 1;
    fmpz_neg(factor, cone->values + other);
    pd_combine(pd_cone_vector(cone, target), cone->values + positive, pd_cone_vector(cone, other),
               factor, pd_cone_vector(cone, positive), NULL, cone->length);
    pd_make_primitive(pd_cone_vector(cone, target), cone->length);
}

static void swap_vectors(pd_cone *cone, int a, int b) {
    fmpz *x = pd_cone_vector(cone, a);
    fmpz *y = pd_cone_vector(cone, b);
    for (int k = 0; k < cone->length; k++)
        fmpz_swap(x + k, y + k);
}

/* The normal does not vanish on this line: every other vector moves along it into the hyperplane,
 * and the line becomes a ray, or goes. */
static void cut_line(pd_cone *cone, int line, pd_relation relation) {
    int total = cone->lines + cone->rays;
    if (pd_sign(cone->values + line) < 0) {
        _fmpz_vec_neg(pd_cone_vector(cone, line), pd_cone_vector(cone, line), cone->length);
        fmpz_neg(cone->values + line, cone->values + line);
    }

    for (int k = 0; k < total; k++)
        if (k != line && cone->values[k])
            cancel(cone, k, line, k);
    for (int k = line; k + 1 < total; k++)
        swap_vectors(cone, k, k + 1);
    cone->lines--;

    if (relation == PD_EQUALS_0) {
        cone->span--;
        return;
    }

    for (int ray = 0; ray < cone->rays; ray++)
        pd_set_bit(tight_set(cone, ray), cone->inequalities);
    uint64_t *tight = memset(tight_set(cone, cone->rays++), 0, (size_t)cone->words * sizeof *tight);
    for (int earlier = 0; earlier < cone->inequalities; earlier++)
        pd_set_bit(tight, earlier);
    if (relation == PD_ABOVE_0)
        pd_set_bit(cone->strict, cone->inequalities);
    cone->inequalities++;
}

/* Two rays span a face if they share enough inequalities, and no third ray meets all of those. */
static bool are_adjacent(const pd_cone *cone, int old_rays, int a, int b, uint64_t *common) {
    int words = cone->inequalities / 64 + 1;
    int shared = 0;
    for (int word = 0; word < words; word++) {
        common[word] = tight_set(cone, a)[word] & tight_set(cone, b)[word];
        shared += __builtin_popcountll(common[word]);
    }

    if (shared < cone->span - cone->lines - 2)
        return false;
    int holders = 0;
    for (int ray = 0; ray < old_rays && holders < 3; ray++) {
        uint64_t missed = 0;
        for (int word = 0; word < words; word++)
            missed |= common[word] & ~tight_set(cone, ray)[word];
        holders += !missed;
    }

    for (int word = words; word < cone->words; word++)
        common[word] = 0;
    return holders < 3;
}

static bool add_crossings(pd_cone *cone) {
    int old_rays = cone->rays;
    int lines = cone->lines;
    for (int a = 0; a < old_rays; a++)
        for (int b = 0; b < old_rays && pd_sign(cone->values + lines + a) > 0; b++) {
            if (pd_sign(cone->values + lines + b) >= 0)
                continue;
            if (!reserve(cone, lines + cone->rays + 1))
                return false;
            if (are_adjacent(cone, old_rays, a, b, tight_set(cone, cone->rays))) {
                cancel(cone, lines + cone->rays, lines + a, lines + b);
                fmpz_zero(cone->values + lines + cone->rays++);
            }
        }
    return true;
}

static void keep_rays(pd_cone *cone, pd_relation relation) {
    int kept = 0;
    for (int ray = 0; ray < cone->rays; ray++) {
        int sign = pd_sign(cone->values + cone->lines + ray);
        if (sign < 0 || (sign > 0 && relation == PD_EQUALS_0))
            continue;
        if (kept != ray) {
            swap_vectors(cone, cone->lines + kept, cone->lines + ray);
            for (int word = 0; word < cone->words; word++)
                tight_set(cone, kept)[word] = tight_set(cone, ray)[word];
        }
        if (sign == 0 && relation != PD_EQUALS_0)
            pd_set_bit(tight_set(cone, kept), cone->inequalities);
        kept++;
    }

    cone->rays = kept;
    if (relation == PD_ABOVE_0)
        pd_set_bit(cone->strict, cone->inequalities);
    cone->inequalities += relation != PD_EQUALS_0;
    cone->span -= relation == PD_EQUALS_0;
}

static bool is_empty(const pd_cone *cone) {
    for (int word = 0; word <= cone->inequalities / 64; word++) {
        uint64_t on_all = cone->strict[word];
        for (int ray = 0; on_all && ray < cone->rays; ray++)
            on_all &= tight_set(cone, ray)[word];
        if (on_all)
            return true;
    }
    return false;
}

bool pd_cone_cut(pd_cone *cone, const fmpz *normal, pd_relation relation) {
    if (cone->failed)
        return false;
    int line = -1;
    bool positive = false, negative = false;
    for (int k = 0; k < cone->lines + cone->rays; k++) {
        pd_dot(cone->values + k, normal, pd_cone_vector(cone, k), cone->length);
        int sign = pd_sign(cone->values + k);
        if (sign && k < cone->lines)
            line = k;
        positive |= sign > 0;
        negative |= sign < 0;
    }

    if (line >= 0) {
        cut_line(cone, line, relation);
        return true;
    }

    if (relation == PD_ABOVE_0 && !positive)
        return false;
    if (!negative &&
        (relation == PD_EQUALS_0 ? !positive : relation == PD_AT_LEAST_0 && !cone->keeps_all))
        return true;
    if (positive && negative && !add_crossings(cone))
        return false;
    keep_rays(cone, relation);
    return !is_empty(cone);
}
