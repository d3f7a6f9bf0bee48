/* Puts one entry after another into the chain, from the top down. Equal entries are a run, and a
 * newcomer needs at most one exchange with each. Each run is at least twice the last, so they are
 * few.
 */
#include "core/lattice/chain.h"

typedef struct {
    fmpz *entries;
    pd_words *runs; /* the first place of each, ascending by its entry */
    int *next;      /* place in the same run, or -1 */
    pd_exchanges *exchanges;
} chain;

void pd_exchanges_clear(void *exchanges) {
    pd_exchanges *list = exchanges;
    for (size_t i = 0; i < list->count; i++) {
        fmpz_clear(&list->items[i].s);
        fmpz_clear(&list->items[i].t);
        fmpz_clear(&list->items[i].a);
        fmpz_clear(&list->items[i].b);
    }
    free(list->items);
}

static bool exchange(chain *self, int first, int second) {
    if (!PD_PUSH(self->exchanges, (pd_exchange){.first = first, .second = second}))
        return false;
    pd_exchange *step = self->exchanges->items + self->exchanges->count - 1;
    fmpz *a = self->entries + first, *b = self->entries + second;
    fmpz_t gcd = {0};
    fmpz_xgcd(gcd, &step->s, &step->t, a, b);
    fmpz_divexact(&step->a, a, gcd);
    fmpz_divexact(&step->b, b, gcd);
    fmpz_mul(b, b, &step->a);
    fmpz_swap(a, gcd);
    fmpz_clear(gcd);
    return true;
}

/* The entry must be a multiple of those of the first `below` runs, and divide the others. */
static bool settle(chain *self, int place, size_t below) {
    pd_words *runs = self->runs;
    for (size_t run = below - (below > 0); run <= below && run < runs->count; run++)
        if (fmpz_equal(self->entries + runs->items[run], self->entries + place)) {
            self->next[place] = runs->items[run];
            runs->items[run] = place;
            return true;
        }
    if (!PD_PUSH(runs, place))
        return false;
    memmove(runs->items + below + 1, runs->items + below,
            (runs->count - 1 - below) * sizeof *runs->items);
    runs->items[below] = place;
    self->next[place] = -1;
    return true;
}

static bool insert(chain *self, int place) {
    pd_words *runs = self->runs;
    size_t below = runs->count;
    for (; below > 0; below--) {
        int32_t *run = runs->items + below - 1, top = *run;
        if (fmpz_divisible(self->entries + place, self->entries + top))
            break;
        if (fmpz_divisible(self->entries + top, self->entries + place))
            continue;

        *run = self->next[top];
        bool is_gone = *run < 0;
        if (is_gone)
            memmove(run, run + 1, (runs->count-- - below) * sizeof *run);
        if (!exchange(self, place, top) || !settle(self, top, below - is_gone))
            return false;
    }
    return settle(self, place, below);
}

pd_status pd_make_chain(pd_arena *arena, fmpz *entries, int count, int *order,
                        pd_exchanges *exchanges, pd_error *error) {
    chain self = {pd_arena_integers(arena, (size_t)count), PD_NEW_ARRAY(arena, pd_words),
                  PD_NEW(arena, int, count), exchanges};
    int *rank_of = PD_NEW(arena, int, count);
    PD_ARENA_OK(arena, error);
    _fmpz_vec_swap(self.entries, entries, count);
    for (int place = 0; place < count; place++)
        PD_ALLOCATED(insert(&self, place), error);

    int rank = count;
    for (size_t run = self.runs->count; run-- > 0;)
        for (int place = self.runs->items[run]; place >= 0; place = self.next[place]) {
            rank_of[place] = --rank;
            order[rank] = place;
            fmpz_swap(entries + rank, self.entries + place);
        }
    for (size_t k = 0; k < exchanges->count; k++) {
        exchanges->items[k].first = rank_of[exchanges->items[k].first];
        exchanges->items[k].second = rank_of[exchanges->items[k].second];
    }
    return PD_OK;
}
