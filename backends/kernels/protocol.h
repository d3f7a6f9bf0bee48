/* What host and kernels agree on. The files of this folder, in the order of source.h, are the one
 * kernel source: OpenCL C 1.2, CUDA and C alike, and without includes so that they can be joined.
 */
#ifndef PD_KERNEL_PROTOCOL
#define PD_KERNEL_PROTOCOL

#define PD_ARITH_EXACT 0
#define PD_ARITH_F64 1
#define PD_ARITH_F32 2

#define PD_KERNELS(X)                                                                              \
    X(walk_subtrees)                                                                               \
    X(extend_seeds)                                                                                \
    X(pivot_cells) X(insert_cells) X(settle_cells) X(rehash_cells) X(gather_line) X(reduce_lines)

/* Each kernel's names for the five buffers. They are macros, so that BUFFER can paste them. */
#define PD_ROOT_BUFFER 1 /* the first cell, for the walk and the graph */

#define PD_WALK_JOBS 2
#define PD_WALK_NEW_JOBS 3
#define PD_WALK_TOTALS 4 /* each group's cells and sum, and after all those its saved frames */
#define PD_WALK_RECORDS 5

#define PD_GRAPH_KEYS 2
#define PD_GRAPH_NEW_KEYS 3
#define PD_GRAPH_VOLUMES 4

#define PD_TABLE_SLOTS 1
#define PD_TABLE_KNOWN 2
#define PD_TABLE_CANDIDATES 3
#define PD_TABLE_WON 4 /* the slot that each candidate has won */

#define PD_SMITH_MATRIX 1
#define PD_SMITH_COPY 2    /* of one row or column */
#define PD_SMITH_TARGETS 2 /* pairs: the offset of a line, and its multiplier */
#define PD_SMITH_ENTRIES 3 /* pairs: an offset in a line, and the entry of the pivot's line */

/* Positions in every kernel's list of arguments. */
enum {
    PD_ARG_GROUPS,
    PD_ARG_COUNT,
    PD_ARG_SIZE,
    PD_ARG_ROWS,
    PD_ARG_BUDGET,
    PD_ARG_RECORDING,
    PD_ARG_PATIENCE, /* the cells between a group's looks at whether the jobs have run out */
    PD_ARG_LOOKS,    /* of all groups together, after which they stop */
    PD_ARG_BITS,     /* of an entry */
    PD_ARG_ROOM,     /* the 8-byte words between two groups' dictionaries; 0 in local memory */
    PD_ARG_TOTAL
};
/* The table's and the Smith form's names for the same positions. */
enum { PD_ARG_KEY_WORDS = PD_ARG_SIZE, PD_ARG_SLOTS = PD_ARG_ROWS };
enum {
    PD_ARG_FIRST = PD_ARG_SIZE,
    PD_ARG_STEP = PD_ARG_ROWS,
    PD_ARG_LENGTH = PD_ARG_SIZE,
    PD_ARG_BY_ROWS = PD_ARG_ROWS
};

enum { PD_COUNT_TAKEN, PD_COUNT_WRITTEN, PD_COUNT_RECORDED, PD_COUNT_LOOKS, PD_COUNT_TOTAL };

/* Exact kernels pack entries of 8 or 32 bits into words. They keep them below 2^3 or 2^15, and
 * slacks below 2^46, so that no pivot can wrap. In floating point an entry is a word, and counts as
 * 64 bits. */
enum {
    PD_NARROW_BITS = 8,
    PD_WIDE_BITS = 32,
    PD_FLOAT_BITS = 64,
    PD_SLACK_BITS = 46,
    PD_SMITH_BITS = 31
};
#define PD_ENTRY_LIMIT(bits) (1 << ((bits) / 2 - 1))

/* A pending move packs its level, column and row into one word. */
enum { PD_ROW_BITS = 17, PD_COLUMN_BITS = 10, PD_DEVICE_LEVELS = 24, PD_SPARE_MOVES = 96 };

#define PD_KEY_WORDS(labels) (((labels) + 31) / 32)
/* The words of a column. An odd stride puts the columns that lanes scan side by side on different
 * banks. */
#define PD_COLUMN_WORDS(rows, bits) (((rows) * (bits) + 63) / 64)
#define PD_STRIDE(rows, bits) (PD_COLUMN_WORDS(rows, bits) | 1)

/* A frame is the entries, the ranks, the slacks and q, and in global memory then the labels and the
 * determinant. */
#define PD_NUMBER_WORDS(size, rows, bits) (((size) + 1) * PD_STRIDE(rows, bits) + (rows) + (size))
#define PD_FRAME_WORDS(size, rows, bits) (PD_NUMBER_WORDS(size, rows, bits) + (size) + (rows) + 1)
/* A group's own memory has these numbers and one more column, and then so many words of 4 bytes. */
#define PD_LOCAL_INTEGERS(size, rows)                                                              \
    (4 * (size) + (rows) + PD_KEY_WORDS((size) + (rows)) + PD_SPARE_MOVES + 8)

#endif
