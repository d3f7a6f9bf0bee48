/* Reads lists of positive whole numbers, and pairs of a name and one. */
#include "core/io/read/weights.h"

#include "core/io/read/declarations.h"

enum { HEAVIEST = 1000000 };

/* 0 for anything but a number up to the heaviest. */
static int32_t read_weight(const char **at) {
    int32_t weight = 0;
    for (; **at >= '0' && **at <= '9'; ++*at)
        weight = FLINT_MIN(10 * weight + (**at - '0'), HEAVIEST + 1);
    return weight > HEAVIEST ? 0 : weight;
}

/* Up to the bracket that closes the first one. Macaulay2 writes 3:2 for 2, 2, 2. */
static bool read_list(const char *at, const char *end, pd_words *weights) {
    for (int depth = 0; at < end;) {
        if (strchr("([{)]}, \t\n", *at)) {
            depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
            if (depth == 0)
                return true;
            at++;
            continue;
        }
        int32_t copies = 1, weight = read_weight(&at);
        if (weight && *at == ':') {
            at++;
            copies = weight;
            weight = read_weight(&at);
        }
        if (!weight || weights->count > HEAVIEST)
            break;
        while (copies--)
            if (!PD_PUSH(weights, weight))
                return false;
    }
    return PD_PUSH(weights, 0);
}

/* Macaulay2's `Weights` only order the monomials. */
bool pd_find_ring_weights(const char *start, const char *end, pd_words *weights, bool *found) {
    static const char *const marks[] = {"Degrees", "weights", "wdeg", "wp(", "Wp(", "ws(", "Ws("};
    *found = false;
    for (const char *at = start; at < end; at++)
        for (size_t k = 0; k < PD_COUNT(marks); k++)
            if (strncmp(at, marks[k], strlen(marks[k])) == 0) {
                *found = true;
                if (!read_list(at + strcspn(at, "([{"), end, weights))
                    return false;
            }
    return true;
}

static pd_status read_given(pd_arena *arena, const pd_system *system, const char *given,
                            int32_t *weights, pd_error *error) {
    pd_names *list;
    int *numbers;
    if (!strchr(given, '='))
        return PD_FAIL(error, PD_BAD_INPUT, "`--weights` takes pairs such as x=2,y=3");
    PD_TRY(pd_read_valued_names(arena, "--weights", given, &list, error));
    PD_TRY(pd_match_names(arena, "--weights", list, system, &numbers, error));
    for (int v = 0; v < pd_variable_count(system); v++) {
        const pd_polynomial *value = pd_value_of(list, numbers[v]);
        const pd_gaussian *number = value && value->count ? &value->items->coefficient : NULL;
        const bool is_whole =
            number && fmpq_is_zero(&number->im) && fmpz_is_one(fmpq_denref(&number->re));
        const double weight = numbers[v] < 0 ? 1 : is_whole ? fmpq_get_d(&number->re) : 0;
        if (weight < 1 || weight > HEAVIEST)
            return PD_FAIL(error, PD_BAD_INPUT,
                           "`--weights`: that of `%.60s` must be a whole number from 1 to %d",
                           system->names.items[v], HEAVIEST);
        weights[v] = (int32_t)weight;
    }
    return PD_OK;
}

pd_status pd_take_weights(pd_arena *arena, const pd_problem *problem, const pd_system *system,
                          const char *given, const int32_t **weights, pd_error *error) {
    const pd_words *declared = &problem->system.weights;
    const int count = pd_variable_count(system);
    *weights = declared->count ? declared->items : NULL;
    if (given) {
        int32_t *own = PD_NEW(arena, int32_t, count);
        PD_ARENA_OK(arena, error);
        *weights = own;
        return read_given(arena, system, given, own, error);
    }

    bool is_usable = !declared->count || declared->count == (size_t)count;
    for (size_t v = 0; v < declared->count; v++)
        is_usable &= declared->items[v] > 0;
    return is_usable ? PD_OK
                     : PD_FAIL(error, PD_BAD_INPUT,
                               "%s: the ring's weights are not one positive whole number for each "
                               "variable; give such with `--weights`",
                               problem->name);
}
