/* The few words in which the three languages differ. A group of LANES lanes shares local memory and
 * works on one dictionary: a warp on a GPU, and a single lane on a CPU. */
#ifndef ARITH
#define ARITH PD_ARITH_EXACT
#endif

#if defined(__OPENCL_VERSION__)

#pragma OPENCL FP_CONTRACT OFF
#if ARITH == PD_ARITH_F64
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#endif
typedef uchar u8;
typedef int i32;
typedef uint u32;
typedef long i64;
typedef ulong u64;
#define GLOBAL __global
#ifdef IN_GLOBAL_MEMORY /* for a dictionary that local memory cannot hold */
#define LOCAL __global
#define FENCE CLK_GLOBAL_MEM_FENCE
#else
#define LOCAL __local
#define FENCE CLK_LOCAL_MEM_FENCE
#endif
#define FUNCTION static __attribute__((always_inline))
#define KERNEL(name)                                                                               \
    __kernel __attribute__((reqd_work_group_size(LANES, 1, 1))) void name(BUFFERS,                 \
                                                                          LOCAL i64 *shared)
#define GROUP ((i32)get_group_id(0))
#define LANE (LANES == 1 ? 0 : (i32)get_local_id(0))
#if LANES == 1
#define BARRIER() ((void)0)
#define GLOBAL_BARRIER() ((void)0)
#else
#define BARRIER() barrier(FENCE)
#define GLOBAL_BARRIER() barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)
#endif
#define FETCH_ADD(address, value) atomic_add(address, value)
#define FETCH_OR(address, value) atomic_or(address, value)
#define COMPARE_SWAP(address, expected, value) atomic_cmpxchg(address, expected, value)
#define TRAILING_ZEROS(x) ((i32)popcount(~(u64)(x) & ((u64)(x)-1)))
#define DICTIONARY_KERNEL KERNEL

#else

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
typedef uint8_t u8;
typedef int32_t i32;
typedef uint32_t u32;
typedef int64_t i64;
typedef uint64_t u64;
#define GLOBAL
#define LOCAL

#if defined(__CUDACC__)
extern __shared__ i64 shared_memory[];
#ifndef LANES
#define LANES 32
#endif
#define FUNCTION static __device__ __forceinline__
#define KERNEL(name) __global__ __launch_bounds__(LANES, 16) void name(BUFFERS)
#define GROUP ((i32)blockIdx.x)
#define LANE ((i32)threadIdx.x)
#define BARRIER() __syncwarp()
#define FETCH_ADD(address, value) atomicAdd(address, value)
#define FETCH_OR(address, value) atomicOr(address, value)
#define COMPARE_SWAP(address, expected, value) atomicCAS(address, expected, value)
#define TRAILING_ZEROS(x) (__ffsll((i64)(x)) - 1)
#define GLOBAL_BARRIER() __syncwarp()
/* Compiled twice: for a dictionary in shared memory, and for one in global memory. */
#define DICTIONARY_KERNEL(name)                                                                    \
    FUNCTION void name##_body(BUFFERS, i64 *shared);                                               \
    __global__ __launch_bounds__(LANES, 32) void name(BUFFERS) {                                   \
        name##_body(ALL_BUFFERS, shared_memory);                                                   \
    }                                                                                              \
    __global__ __launch_bounds__(LANES, 8) void name##_in_global(BUFFERS, i64 *room) {             \
        name##_body(ALL_BUFFERS, room);                                                            \
    }                                                                                              \
    FUNCTION void name##_body(BUFFERS, i64 *shared)
#else /* the host runs the groups of a launch one after another */
#define LANES 1
#define FUNCTION static inline __attribute__((always_inline))
/* NOLINTNEXTLINE(misc-unused-parameters) */
#define KERNEL(name) static void name(BUFFERS, i64 *shared, i32 group)
#define GROUP group
#define LANE 0
#define BARRIER() ((void)0)
#define FETCH_ADD(address, value) ((*(address) += (value)) - (value))
#define FETCH_OR(address, value) (*(address) |= (value))
#define COMPARE_SWAP(address, expected, value)                                                     \
    (*(address) == (expected) ? (*(address) = (value), (expected)) : *(address))
#define TRAILING_ZEROS(x) __builtin_ctzll((unsigned long long)(x))
#define GLOBAL_BARRIER() ((void)0)
#define DICTIONARY_KERNEL KERNEL
#endif

#endif

/* Most loops are short. Unrolled, they would take more registers than a GPU can give each of its
 * warps, and on a CPU their vector forms would not be reached. */
#if defined(__CUDACC__) || (defined(__OPENCL_VERSION__) && LANES > 1)
#define FOR _Pragma("unroll 1") for
#elif defined(__OPENCL_VERSION__)
#define FOR _Pragma("clang loop vectorize(disable) unroll(disable)") for
#else
#define FOR for
#endif

/* In a group's own memory, which one lane has to itself. */
#if LANES == 1
#define GROUP_ADD(address, value) ((*(address) += (value)) - (value))
#define GROUP_OR(address, value) (*(address) |= (value))
#else
#define GROUP_ADD FETCH_ADD
#define GROUP_OR FETCH_OR
#endif

/* All kernels have one signature. NOLINTBEGIN(misc-unused-parameters) */
#define BUFFERS                                                                                    \
    GLOBAL const i64 *arguments, GLOBAL void *buffer_1, GLOBAL void *buffer_2,                     \
        GLOBAL void *buffer_3, GLOBAL void *buffer_4, GLOBAL void *buffer_5, GLOBAL u32 *counters
#define ALL_BUFFERS arguments, buffer_1, buffer_2, buffer_3, buffer_4, buffer_5, counters
/* By one of the names in protocol.h. */
#define BUFFER(name) BUFFER_NUMBERED(name)
#define BUFFER_NUMBERED(number) buffer_##number
/* NOLINTEND(misc-unused-parameters) */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#if LANES == 1
#define BY_LANES(index, count) for (i32 index = 0; index < (count); index++)
#else
#define BY_LANES(index, count) FOR(i32 index = LANE; index < (count); index += LANES)
#endif
/* The same, with the body only for those that meet a condition. A CPU would guess that wrong for
 * every other index, so a single lane first gathers it in a mask. */
#if LANES == 1
#define BY_LANES_WHERE(index, count, condition, body)                                              \
    FOR(i32 first = 0; first < (count); first += 64) {                                             \
        u64 chosen = 0;                                                                            \
        FOR(i32 index = (first + 64 < (count) ? first + 64 : (count)) - 1; index >= first;         \
            index--)                                                                               \
            chosen = 2 * chosen + (condition);                                                     \
        FOR(; chosen; chosen &= chosen - 1) {                                                      \
            const i32 index = first + TRAILING_ZEROS(chosen);                                      \
            body;                                                                                  \
        }                                                                                          \
    }
#else
#define BY_LANES_WHERE(index, count, condition, body)                                              \
    BY_LANES(index, count)                                                                         \
        if (condition) {                                                                           \
            body;                                                                                  \
        }
#endif
#define BY_THREADS(index, count)                                                                   \
    for (i64 index = (i64)GROUP * LANES + LANE; index < (count);                                   \
         index += arguments[PD_ARG_GROUPS] * LANES)
/* NOLINTEND(bugprone-macro-parentheses) */

#if ARITH == PD_ARITH_EXACT
typedef i32 number;
typedef i64 wide;
typedef u64 word;
#elif ARITH == PD_ARITH_F64
typedef double number;
typedef double wide;
typedef double word;
#else
typedef float number;
typedef float wide;
typedef float word;
#endif
