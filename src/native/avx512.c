// The kernels in vectors of eight.
#define LANES 8
#define INSTRUCTIONS "avx512f,avx512dq,bmi"
// As many sums as the registers hold.
#define TILE_ROWS 8
#define TILE_VECTORS 3
#include "vectors.h"

INLINE Vector splat(double value) { return _mm512_set1_pd(value); }
INLINE Vector minimum(Vector a, Vector b) { return _mm512_min_pd(a, b); }
INLINE Vector maximum(Vector a, Vector b) { return _mm512_max_pd(a, b); }
INLINE Vector round_down(Vector values) { return _mm512_floor_pd(values); }
INLINE unsigned at_least(Vector a, Vector b) { return _mm512_cmp_pd_mask(a, b, _CMP_GE_OQ); }
INLINE unsigned above(Vector a, Vector b) { return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ); }

// Compilers would load x by an instruction of its own, and it is the count of instructions that limits the loop.
INLINE Vector times(const double *x, Vector y) {
  __asm__("vmulpd %2%{1to8%}, %1, %0" : "=v"(y) : "v"(y), "m"(*x));
  return y;
}

INLINE Vector choose(unsigned lanes, Vector yes, Vector no) { return _mm512_mask_blend_pd(lanes, no, yes); }
INLINE Vector to_signed_share(Words bits) { return _mm512_cvtepi64_pd(_mm512_srai_epi64((__m512i)bits, 11)) * 0x1p-52; }

INLINE void store_first(double *out, Vector values, size_t count) {
  _mm512_mask_storeu_pd(out, (1 << count) - 1, values);
}

INLINE Vector load_every_other(const double **at) {
  __m512d pairs = _mm512_castpd128_pd512(_mm_loadu_pd(at[0]));
  pairs = _mm512_insertf64x2(pairs, _mm_loadu_pd(at[2]), 1);
  pairs = _mm512_insertf64x2(pairs, _mm_loadu_pd(at[4]), 2);
  return _mm512_insertf64x2(pairs, _mm_loadu_pd(at[6]), 3);
}

INLINE Pairs load_pairs(const double *at[LANES]) {
  const Vector even = load_every_other(at), odd = load_every_other(at + 1);
  return (Pairs){_mm512_unpacklo_pd(even, odd), _mm512_unpackhi_pd(even, odd)};
}

INLINE Vector load_halves(const double *low, const double *high) {
  return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(low)), _mm256_loadu_pd(high), 1);
}

INLINE Quads load_quads(const double *at[LANES]) {
  const Vector a = load_halves(at[0], at[2]), b = load_halves(at[1], at[3]);
  const Vector c = load_halves(at[4], at[6]), d = load_halves(at[5], at[7]);
  const Pairs low = {_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b)};
  const Pairs high = {_mm512_unpacklo_pd(c, d), _mm512_unpackhi_pd(c, d)};
  enum { EVEN = 0x88, ODD = 0xdd };
  return (Quads){
      {_mm512_shuffle_f64x2(low.first, high.first, EVEN), _mm512_shuffle_f64x2(low.second, high.second, EVEN)},
      {_mm512_shuffle_f64x2(low.first, high.first, ODD), _mm512_shuffle_f64x2(low.second, high.second, ODD)},
  };
}

#include "everett.h"
#include "exponentials.h"
#include "flips.h"
#include "gram.h"
#include "linked.h"
#include "normals.h"

const Kernels avx512_kernels = {
    add_gram,        add_squared_errors, try_normals,  advance_alone,     advance_linked,
    advance_everett, find_patterns,      sum_by_flips, apply_exponential,
};
