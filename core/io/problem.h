/* What a file says, whatever its format. */
#pragma once

#include "core/base/file.h"
#include "core/io/layout.h"
#include "core/io/table.h"
#include "core/lattice/sparse.h"
#include "core/poly/families.h"
#include "core/poly/fractions.h"
#include "core/polytope/relation.h"

#define PD_OWN_LATTICE_REFUSAL                                                                     \
    "`normalization` and `cone_and_lattice` measure in the lattice that the generators span, "     \
    "which would change the volume here; write `cone`, and divide by the lattice index"
#define PD_WEIGHT_SYSTEMS                                                                          \
    "PALP's weight systems, which are not read; `poly.x -v` gives their vertices"
#define PD_A_AND_B_APART                                                                           \
    "A and b are not read apart; give one matrix with b as its last column, as "                   \
    "`numpy.column_stack([A, b])` does, and add `--inequalities`"
#define PD_OFFER_EACH "`--each` takes them one by one"

typedef enum { PD_DECIMAL_AUTO, PD_DECIMAL_POINT, PD_DECIMAL_COMMA } pd_decimal_mark;

typedef enum { PD_UNSAID, PD_YES, PD_NO } pd_answer;
#define PD_ANSWER_NAMES "auto|yes|no"

typedef struct {
    const char *format;       /* NULL to recognise it */
    int decimal;              /* a pd_decimal_mark */
    int header, index_column; /* each a pd_answer */
    int layout;               /* a pd_layout */
    bool transpose, gradient, inequalities, toric;
    uint64_t equations; /* the leading rows among inequalities that are equations */
    const char *rhs, *rhs_values, *variables, *parameters;
    bool is_entry;    /* of a list */
    int lines_before; /* in the file that the text is a part of */
    pd_listener notes;
} pd_reading;

static inline bool pd_has_rhs(const pd_reading *reading) {
    return reading->rhs || reading->rhs_values;
}

typedef enum {
    PD_POLYNOMIALS,
    PD_PLAIN_ROWS, /* points or binomials, as the command needs */
    PD_POINT_ROWS,
    PD_BINOMIAL_ROWS,
    PD_CONSTRAINT_ROWS, /* (b, a) for b + a x, unless in a layout; each with a relation */
    PD_POINT_COLUMNS,   /* 4ti2's .mat */
    PD_UNDECIDED_4TI2,  /* .lat or .mat */
    PD_LISTS_OF_ROWS,   /* supports, or TOPCOM's points and symmetries */
    PD_SUPPORT_LISTS
} pd_content;

struct pd_problem {
    pd_arena arena;
    const char *name;
    pd_file_identity file, rhs_file; /* which no output may replace */
    pd_content content;
    pd_system system;
    struct pd_names *parameters; /* the list of `--parameters`, until they are out of the system */
    pd_divisors divisors;        /* the system holds the numerators, if a sum divides */
    pd_system unexpanded; /* if not empty: the same, with one more variable and equation for each
                             linear sum in brackets */
    pd_grid grid;
    pd_table table;
    pd_sparse sparse;    /* in place of the table, if it has rows */
    pd_table later_rows; /* of the lists after the first, which may have another length */
    pd_words list_sizes, relations;
    pd_gaussian *rhs; /* one for each row, or NULL */
    double tolerance; /* positive if the text says that polydeg rounded its coefficients */
    pd_layout layout;
    int groups;                  /* of a plain table's rows, between blank lines */
    const char *doubt_of_points; /* why its rows may be no points; NULL if nothing says so */
    bool in_own_lattice;         /* volumes are meant in the lattice that the points generate */
    bool has_normaliz_grading;   /* which Normaliz would divide by its denominator */
    bool needs_height_one;       /* the rows give a cone, and there is no grading */

    /* For the account of the reading. */
    const char *format; /* NULL if it was not read */
    bool is_gradient, has_parameters;
    char imaginary_unit[3];
    pd_bytes skipped;
    int skipped_count;
};

pd_problem *pd_problem_new(const char *name);
/* For all that cannot leave out the zeros of a denominator. */
pd_status pd_refuse_divisors(const pd_problem *problem, pd_error *error);
/* For a command that takes a polytope or a system: whether it is the system. A single polynomial
 * stands for its Newton polytope, unless it is a binomial. */
bool pd_holds_system(const pd_problem *problem);
