// What the kernels may use of a vector of LANES values. avx2.c and avx512.c supply the functions.
#pragma once
#include <immintrin.h>

#include "kernels.h"

#define KERNEL __attribute__((target(INSTRUCTIONS))) static
#define INLINE KERNEL inline __attribute__((always_inline))
// Given a count, clang unrolls a loop before it knows its length, and then keeps the sums in memory.
#ifdef __clang__
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

typedef double Vector __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef uint64_t Words __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

typedef struct {
  Vector first, second;
} Pairs;

typedef struct {
  Pairs first, second;
} Quads;

INLINE Vector splat(double value);
INLINE Vector round_down(Vector values);
// These two give b where either is NaN.
INLINE Vector minimum(Vector a, Vector b);
INLINE Vector maximum(Vector a, Vector b);
// These two give a bit for each lane, and `choose` takes such bits.
INLINE unsigned at_least(Vector a, Vector b);
INLINE unsigned above(Vector a, Vector b);
INLINE Vector choose(unsigned lanes, Vector yes, Vector no);
INLINE Vector times(const double *x, Vector y);
INLINE void store_first(double *out, Vector values, size_t count);
// Uniform on [-1, 1), from the top 53 bits.
INLINE Vector to_signed_share(Words bits);
// The two or four values at each lane's address. A gather would be slower on many processors.
INLINE Pairs load_pairs(const double *at[LANES]);
INLINE Quads load_quads(const double *at[LANES]);

// The same for `pairs` or `quads`, whose address is an expression of `lane`.
#define LOAD(kind, address)                                                   \
  ({                                                                          \
    const double *each[LANES];                                                \
    UNROLLED for (int lane = 0; lane < LANES; lane++) each[lane] = (address); \
    load_##kind(each);                                                        \
  })

// NaN becomes `least`.
INLINE Vector clamp(Vector values, double least, double most) {
  return minimum(maximum(values, splat(least)), splat(most));
}

INLINE Vector size_of(Vector values) { return (Vector)((Words)values & INT64_MAX); }

// Adding this to a double rounds it to a whole number, which then stands in its low bits.
#define ROUNDER 0x1.8p52

INLINE Words nearest_whole(Vector values) { return (Words)(values + ROUNDER) - (Words)splat(ROUNDER); }

INLINE size_t least_of(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t vectors_for(size_t values) { return (values + LANES - 1) / LANES; }
