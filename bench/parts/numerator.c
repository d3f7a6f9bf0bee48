/* Prints the coefficients, and adds them up. */
#include "bench/parts/numerator.h"

#include <flint/fmpz.h>

void take_numerator(bench *self, const char *volume, pd_bytes *text) {
    const json_t *numerator = json_object_get(self->answer, "numerator");
    fmpz_t rest = {0}, coefficient = {0};
    bool is_read = !volume || fmpz_set_str(rest, volume, 10) == 0;
    for (size_t k = 0; k < json_array_size(numerator); k++) {
        const char *digits = json_string_value(json_array_get(numerator, k));
        pd_print(text, "%s%s", k ? " " : "", digits);
        is_read &= fmpz_set_str(coefficient, digits, 10) == 0;
        fmpz_sub(rest, rest, coefficient);
    }
    if (!is_read || !text->count || (volume && !fmpz_is_zero(rest)))
        bench_fail(self, PD_REJECTED,
                   "wrong value: the numerator %.300s does not add up to the volume",
                   pd_bytes_text(text));
    fmpz_clear(rest);
    fmpz_clear(coefficient);
}
