/* Knows weight systems by their sums, and hyperplanes by their unit normals. */
#include "core/io/read/lookalikes.h"

#include "core/io/account.h"

#include <math.h>

/* Blocks of this length, each a degree and then weights that add up to it. Only where there are
 * several may a weight be 0. */
static bool is_weight_system(const fmpq *row, int columns, int length) {
    for (int start = 0; start < columns; start += length) {
        slong rest = 0;
        for (int k = 0; k < length; k++) {
            const fmpq *entry = row + start + k;
            if (!fmpz_is_one(fmpq_denref(entry)) || fmpz_bits(fmpq_numref(entry)) > 31 ||
                fmpq_sgn(entry) < (length == columns || !k))
                return false;
            rest += (k ? -1 : 1) * fmpz_get_si(fmpq_numref(entry));
        }
        if (rest)
            return false;
    }
    return true;
}

static bool has_only_weight_systems(const pd_table *table) {
    enum { SHORTEST = 4, LONGEST = 24 };
    for (int row = 0; row < table->rows; row++) {
        int length = SHORTEST;
        while (length <= LONGEST &&
               (table->columns % length ||
                !is_weight_system(pd_table_row(table, row), table->columns, length)))
            length++;
        if (length > LONGEST)
            return false;
    }
    return true;
}

/* In floating point, which is all that a note needs. */
static bool has_unit_normals(const pd_table *table) {
    bool is_whole = true;
    for (int row = 0; row < table->rows; row++) {
        double squares = 0;
        for (int k = 0; k + 1 < table->columns; k++) {
            squares += pow(fmpq_get_d(pd_table_row(table, row) + k), 2);
            is_whole &= fmpz_is_one(fmpq_denref(pd_table_row(table, row) + k));
        }
        if (fabs(squares - 1) > 1e-5)
            return false;
    }
    return !is_whole && table->columns > 2 && table->rows >= table->columns;
}

pd_status pd_judge_points(pd_cursor *cursor, const pd_reading *reading, pd_problem *problem) {
    const pd_table *table = &problem->table;
    bool is_plain = problem->content == PD_PLAIN_ROWS;
    if (reading->format || !table->rows || !table->columns ||
        !(is_plain || problem->content == PD_LISTS_OF_ROWS || problem->content == PD_POINT_ROWS))
        return PD_OK;
    if (has_unit_normals(table))
        pd_tell(
            &reading->notes,
            "%s: each row starts with a unit vector; if the rows are hyperplanes, as from qhull or "
            "SciPy's ConvexHull, add `--layout qhull`",
            problem->name);

    pd_cursor start = pd_cursor_on("", cursor->name, cursor->error);
    start.counted_line = table->lines.items[0];
    bool is_typed = is_plain && *cursor->start && !strpbrk(cursor->start, "[{(,;");
    if (is_typed && !reading->transpose && has_only_weight_systems(table))
        return pd_doubt_points(&start, problem,
                               "these rows could be " PD_WEIGHT_SYSTEMS
                               ". If they are points, add `--format matrix`");
    return PD_OK;
}
