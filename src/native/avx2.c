// The kernels in vectors of four.
#define LANES 4
#define INSTRUCTIONS "avx2,bmi"
// As many sums as the registers hold.
#define TILE_ROWS 4
#define TILE_VECTORS 2
#include "vectors.h"

INLINE Vector splat(double value) { return _mm256_set1_pd(value); }
INLINE Vector minimum(Vector a, Vector b) { return _mm256_min_pd(a, b); }
INLINE Vector maximum(Vector a, Vector b) { return _mm256_max_pd(a, b); }
INLINE Vector round_down(Vector values) { return _mm256_floor_pd(values); }
INLINE unsigned at_least(Vector a, Vector b) { return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GE_OQ)); }
INLINE unsigned above(Vector a, Vector b) { return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GT_OQ)); }
INLINE Vector times(const double *x, Vector y) { return *x * y; }

INLINE Vector choose(unsigned lanes, Vector yes, Vector no) {
  return _mm256_blendv_pd(no, yes, (Vector)((Words){lanes, lanes, lanes, lanes} << (Words){63, 62, 61, 60}));
}

INLINE void store_first(double *out, Vector values, size_t count) {
  _mm256_maskstore_pd(out, _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3)), values);
}

// No instruction converts 64-bit integers. The top 52 bits become a number from 2 to 4, and the 53rd is added.
INLINE Vector to_signed_share(Words bits) {
  const Words last = (Words)((bits & 1 << 11) != 0) & (Words)splat(0x1p-52);
  return (Vector)(bits >> 12 ^ (Words)splat(3)) - 3 + (Vector)last;
}

INLINE Pairs load_pairs(const double *at[LANES]) {
  const Vector even = _mm256_loadu2_m128d(at[2], at[0]), odd = _mm256_loadu2_m128d(at[3], at[1]);
  return (Pairs){_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
}

INLINE Quads load_quads(const double *at[LANES]) {
  return (Quads){load_pairs(at), LOAD(pairs, at[lane] + 2)};
}

#include "branches.h"
#include "everett.h"
#include "exponentials.h"
#include "flips.h"
#include "gram.h"
#include "normals.h"

const Kernels avx2_kernels = {
    add_gram,        add_squared_errors, try_normals,  advance_alone,     NULL,
    advance_everett, find_patterns,      sum_by_flips, apply_exponential,
};
