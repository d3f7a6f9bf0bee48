/* Branches on one variable at a time, and draws the consequences. Equation e has the terms 2e and
 * 2e + 1. */
#include "core/components/zero_sets.h"

#include "core/base/bits.h"

typedef enum { UNDECIDED, NONZERO, ZERO } verdict;

typedef struct {
    pd_words variables;
    int zeros, undecided;
    int32_t sum; /* of its zeros, by exclusive or */
} term;

typedef struct {
    pd_words terms;
    verdict value;
    int witnesses; /* the terms of which it is the only zero */
    int place;     /* in the order; -1 until its block is reached */
} variable;

struct pd_zero_search {
    int variable_count, equation_count;
    term *terms;
    variable *variables;

    int32_t *trail,
        *branches; /* the variables that are decided; where in that each open branch starts */
    int decided, followed, depth;
    bool is_viable;
    size_t steps;

    pd_system_block block;
    int32_t *order; /* of the branching, in which neighbours are near */
    int32_t *sorted, *equations;
    bool *is_placed; /* of each equation */
    int placed_variables, placed_equations, next_seed, next_place, root;
};

static void clear_term(void *item) {
    pd_array_clear(&((term *)item)->variables);
}

static void clear_variable(void *item) {
    pd_array_clear(&((variable *)item)->terms);
}

static void decide(pd_zero_search *self, int32_t index, verdict value) {
    variable *own = self->variables + index;
    own->value = value;
    self->trail[self->decided++] = index;
    for (size_t k = 0; k < own->terms.count; k++) {
        term *each = self->terms + own->terms.items[k];
        each->undecided--;
        if (value == NONZERO)
            continue;
        own->witnesses += each->zeros == 0;
        if (each->zeros++ == 1 && --self->variables[each->sum].witnesses == 0)
            self->is_viable = false;
        each->sum ^= index;
    }
    self->is_viable &= value == NONZERO || own->witnesses > 0;
}

static void take_back(pd_zero_search *self, int decided) {
    while (self->decided > decided) {
        int32_t index = self->trail[--self->decided];
        variable *own = self->variables + index;
        for (size_t k = 0; k < own->terms.count; k++) {
            term *each = self->terms + own->terms.items[k];
            each->undecided++;
            if (own->value == NONZERO)
                continue;
            each->sum ^= index;
            if (--each->zeros == 1)
                self->variables[each->sum].witnesses++;
        }
        own->witnesses = 0;
        own->value = UNDECIDED;
    }
    self->followed = decided;
    self->is_viable = true;
}

/* Makes the other term of the equation vanish if this one does, and not if this one cannot. */
static void follow_term(pd_zero_search *self, int32_t index) {
    const term *own = self->terms + index, *other = self->terms + (index ^ 1);
    bool is_nonzero = !own->zeros && !own->undecided;
    bool needs_zero = own->zeros && !other->zeros && other->undecided <= 1;
    if ((is_nonzero && other->zeros) || (needs_zero && !other->undecided))
        self->is_viable = false;
    for (size_t k = 0; self->is_viable && (is_nonzero || needs_zero) && other->undecided; k++)
        if (self->variables[other->variables.items[k]].value == UNDECIDED)
            decide(self, other->variables.items[k], is_nonzero ? NONZERO : ZERO);
}

static void follow_decisions(pd_zero_search *self) {
    while (self->is_viable && self->followed < self->decided) {
        const pd_words *terms = &self->variables[self->trail[self->followed++]].terms;
        for (size_t k = 0; k < terms->count; k++) {
            follow_term(self, terms->items[k]);
            follow_term(self, terms->items[k] ^ 1);
        }
    }
}

static bool add_equation(pd_zero_search *self, const pd_polynomial *polynomial) {
    int32_t first = 2 * self->equation_count++;
    if (polynomial->count == 1) /* the missing term always vanishes, and is nobody's witness */
        self->terms[first + 1].zeros = 2;
    for (size_t side = 0; side < polynomial->count; side++)
        for (size_t k = 0; k < polynomial->items[side].powers.count; k++) {
            int32_t index = polynomial->items[side].powers.items[k].variable,
                    own = first + (int32_t)side;
            self->terms[own].undecided++;
            if (!PD_PUSH(&self->terms[own].variables, index) ||
                !PD_PUSH(&self->variables[index].terms, own))
                return false;
        }
    return true;
}

static void rule_out_zero(pd_zero_search *self, int32_t index) {
    if (self->variables[index].value == UNDECIDED)
        decide(self, index, NONZERO);
}

static void rule_out_poles(pd_zero_search *self, const pd_polynomial *polynomial) {
    for (size_t side = 0; side < polynomial->count; side++)
        for (size_t k = 0; k < polynomial->items[side].powers.count; k++)
            if (fmpz_sgn(&polynomial->items[side].powers.items[k].exponent) < 0)
                rule_out_zero(self, polynomial->items[side].powers.items[k].variable);
}

pd_status pd_begin_zero_search(pd_arena *arena, const pd_system *system, const pd_words *nonzero,
                               pd_zero_search **search, bool *has_sets, pd_error *error) {
    const int n = pd_variable_count(system), m = pd_equation_count(system);
    pd_zero_search *self = *search = PD_NEW(arena, pd_zero_search, 1);
    PD_ARENA_OK(arena, error);
    *self = (pd_zero_search){.variable_count = n,
                             .terms = PD_OWNED(arena, term, 2 * m, clear_term),
                             .variables = PD_OWNED(arena, variable, n, clear_variable),
                             .trail = PD_NEW(arena, int32_t, n),
                             .branches = PD_NEW(arena, int32_t, n),
                             .is_viable = true,
                             .order = PD_NEW(arena, int32_t, n),
                             .sorted = PD_NEW(arena, int32_t, n),
                             .equations = PD_NEW(arena, int32_t, m),
                             .is_placed = PD_NEW(arena, bool, m)};
    PD_ARENA_OK(arena, error);
    for (int v = 0; v < n; v++)
        self->variables[v].place = -1;
    for (int k = 0; k < m; k++)
        PD_ALLOCATED(!pd_polynomial_at(system, k)->count ||
                         add_equation(self, pd_polynomial_at(system, k)),
                     error);

    for (int k = 0; k < m; k++)
        rule_out_poles(self, pd_polynomial_at(system, k));
    for (size_t k = 0; k < nonzero->count; k++)
        rule_out_zero(self, nonzero->items[k]);
    for (int32_t index = 0; index < 2 * self->equation_count; index++)
        follow_term(self, index);
    follow_decisions(self);
    self->root = self->decided;
    *has_sets = self->is_viable;
    return PD_OK;
}

static void place_variable(pd_zero_search *self, int32_t index) {
    if (self->variables[index].place >= 0)
        return;
    self->variables[index].place = self->placed_variables;
    self->sorted[self->placed_variables] = index;
    self->order[self->placed_variables++] = index;
}

static void place_equation(pd_zero_search *self, int32_t equation) {
    if (self->is_placed[equation])
        return;
    self->is_placed[equation] = true;
    self->equations[self->placed_equations++] = equation;
    for (int index = 2 * equation; index < 2 * equation + 2; index++)
        for (size_t k = 0; k < self->terms[index].variables.count; k++)
            place_variable(self, self->terms[index].variables.items[k]);
}

bool pd_next_block(pd_zero_search *self, pd_system_block *block) {
    const int first = self->placed_variables, first_equation = self->placed_equations;
    if (first == self->variable_count)
        return false;
    while (self->variables[self->next_seed].place >= 0)
        self->next_seed++;
    place_variable(self, self->next_seed);
    for (int place = first; place < self->placed_variables; place++) {
        const pd_words *terms = &self->variables[self->order[place]].terms;
        for (size_t k = 0; k < terms->count; k++)
            place_equation(self, terms->items[k] / 2);
    }

    *block = self->block =
        (pd_system_block){self->placed_variables - first, self->placed_equations - first_equation,
                          self->sorted + first, self->equations + first_equation};
    qsort(self->sorted + first, (size_t)block->variable_count, sizeof *self->sorted,
          pd_compare_words);
    take_back(self, self->root);
    self->next_place = first;
    return true;
}

static void write_set(const pd_zero_search *self, uint64_t *zeros, uint64_t *alive) {
    const pd_system_block *block = &self->block;
    memset(zeros, 0, pd_words_for(block->variable_count) * sizeof *zeros);
    memset(alive, 0, pd_words_for(block->equation_count) * sizeof *alive);
    for (int k = 0; k < block->variable_count; k++)
        zeros[k / 64] |= (uint64_t)(self->variables[block->variables[k]].value == ZERO) << k % 64;
    for (int k = 0; k < block->equation_count; k++)
        alive[k / 64] |= (uint64_t)!self->terms[2 * (size_t)block->equations[k]].zeros << k % 64;
}

/* Each variable is tried as nonzero first, which puts the subsets first. */
pd_status pd_next_zero_set(pd_zero_search *self, const pd_runner *runner, uint64_t *zeros,
                           uint64_t *alive, bool *found, pd_error *error) {
    for (*found = false; !*found && (self->is_viable || self->depth);) {
        PD_TRY(++self->steps % 4096 ? PD_OK : pd_check_stop(runner, error));
        if (!self->is_viable) {
            int32_t index = self->trail[self->branches[--self->depth]];
            take_back(self, self->branches[self->depth]);
            self->next_place = self->variables[index].place;
            decide(self, index, ZERO);
        } else if (self->next_place == self->placed_variables) {
            write_set(self, zeros, alive);
            *found = true;
            self->is_viable = false;
        } else if (self->variables[self->order[self->next_place++]].value == UNDECIDED) {
            self->branches[self->depth++] = self->decided;
            decide(self, self->order[self->next_place - 1], NONZERO);
        }
        follow_decisions(self);
    }
    return PD_OK;
}
