/* A column's entries, as words.
 *
 * An exact word is the sum of its entries times powers of 2^bits, plus a bias that makes each digit
 * positive. While the entries of a result fit their digits, one product or sum of words is that of
 * all their entries. `bits` is always a constant. A set of rows in a word is the top bits of their
 * digits. */

#define ROWS_IN_WORD(bits) (64 / (bits))

#if ARITH == PD_ARITH_EXACT

#define ONES(bits) (~(u64)0 / (((u64)1 << (bits)) - 1))
#define TOPS(bits) (ONES(bits) << ((bits)-1))
#define BIAS(bits) TOPS(bits)

FUNCTION number digit_of(LOCAL const word *words, i32 row, i32 bits) {
    if (bits == 8) /* every device that polydeg knows has the low byte first, and the self-test
                      would tell */
        return (number)((LOCAL const u8 *)words)[row] - 128;
    return (number)((u32)(words[row >> 1] >> (row & 1) * 32) ^ 0x80000000U);
}

/* What adding `value` to this row adds to its word. */
FUNCTION word in_place_of(i32 row, number value, i32 bits) {
    return (word)(i64)value << (u32)((row & (ROWS_IN_WORD(bits) - 1)) * bits);
}

FUNCTION u64 negative_rows(word entries, i32 bits) {
    return ~entries & TOPS(bits);
}

/* Not zero if an entry is too large to pivot on. */
FUNCTION u64 excess_of(word entries, i32 bits) {
    u64 limit = (u64)PD_ENTRY_LIMIT(bits);
    return ((entries + limit * ONES(bits)) ^ TOPS(bits)) & ~((2 * limit - 1) * ONES(bits));
}

#define SLACK_EXCESS(x) ((u64)((x) + ((i64)1 << PD_SLACK_BITS)) >> (PD_SLACK_BITS + 1))
#define IS_TOO_LARGE(determinant, bits) ((determinant) >= PD_ENTRY_LIMIT(bits))

/* An exact quotient is a shift, and a product with the inverse of the odd part. */
typedef struct {
    i32 twos;
    u64 inverse;
} divisor;

FUNCTION divisor divisor_of(number determinant) {
    divisor by;
    by.twos = TRAILING_ZEROS(determinant);
    by.inverse = 1;
    for (i32 turn = 0; turn < 6 && determinant >> by.twos != 1; turn++)
        by.inverse *= 2 - (u64)(determinant >> by.twos) * by.inverse;
    return by;
}

FUNCTION wide quotient(wide x, divisor by) {
    return (wide)((u64)(x >> by.twos) * by.inverse);
}

#else

#define BIAS(bits) 0
#define SLACK_EXCESS(x) (isfinite(x) ? 0U : 1U)
#define IS_TOO_LARGE(determinant, bits) false

/* A word is one number here. NOLINTBEGIN(misc-unused-parameters) */
FUNCTION number digit_of(LOCAL const word *words, i32 row, i32 bits) {
    return words[row];
}

FUNCTION word in_place_of(i32 row, number value, i32 bits) {
    return value;
}

FUNCTION u64 negative_rows(word entries, i32 bits) {
    return entries < 0 ? 1U : 0U;
}

FUNCTION u64 excess_of(word entries, i32 bits) {
    return isfinite(entries) ? 0U : 1U;
}
/* NOLINTEND(misc-unused-parameters) */

typedef number divisor;

FUNCTION divisor divisor_of(number determinant) {
    return determinant;
}

/* The true quotients are whole, so rounding to whole numbers only helps. */
FUNCTION wide quotient(wide x, divisor by) {
    return (wide)rint(x / by);
}

#endif

/* Runs a function whose last argument is the bits of an entry, with that as a constant. */
#if ARITH == PD_ARITH_EXACT
#define WITH_BITS(call)                                                                            \
    if (arguments[PD_ARG_BITS] == PD_NARROW_BITS) {                                                \
        const i32 bits = PD_NARROW_BITS;                                                           \
        call;                                                                                      \
    } else {                                                                                       \
        const i32 bits = PD_WIDE_BITS;                                                             \
        call;                                                                                      \
    }
#else
#define WITH_BITS(call)                                                                            \
    const i32 bits = PD_FLOAT_BITS;                                                                \
    call;
#endif
