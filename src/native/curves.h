// The curves of src/core/base/kernels/assembly/rules/curves.ts for eight drives at a time, from the same layouts.
#include "avx512.h"

enum { LINES, POLYNOMIALS, TANH, TABLES };

typedef struct {
  double low[2], high[2];
  int32_t shape, padding[3];
  double curves[];
} Branches;

typedef struct {
  double least[2], most[2], buckets_per_drive[2];
  int32_t segment_count, lists, buckets_per_list, padding, to_lists[64];
  double segments[][4];
} Lookup;

#define PAIRS 8
#define TANH_DENSITY 128.0
#define TANH_REACH 2560.0

#define INLINE AVX512 static inline __attribute__((always_inline))

// Each function below turns up to CHUNK vectors of drives into responses, in place. `on` has a byte for each vector,
// with a bit for each drive on branch 1. Short loops overlap their turns better than one long one.
#define CHUNK 32

// Each lane's constant, from the pairs of the two branches.
INLINE Eight of_branch(const double *pairs, __mmask8 on) {
  return _mm512_mask_blend_pd(on, _mm512_set1_pd(pairs[0]), _mm512_set1_pd(pairs[PAIRS - 1]));
}

// NaN becomes `least`.
INLINE Eight clamp(Eight values, double least, double most) {
  return _mm512_min_pd(_mm512_max_pd(values, _mm512_set1_pd(least)), _mm512_set1_pd(most));
}

INLINE void respond_on_lines(const double *curves, Eight *restrict values, size_t count, const uint8_t *on) {
  for (size_t i = 0; i < count; i++) values[i] = of_branch(curves + PAIRS, on[i]) + of_branch(curves, on[i]) * values[i];
}

INLINE void respond_on_polynomials(const double *curves, Eight *restrict values, size_t count, const uint8_t *on) {
  const int degree = curves[0];
  for (size_t i = 0; i < count; i++) {
    Eight sum = of_branch(curves + 2, on[i]);
    for (int term = 1; term <= degree; term++) sum = of_branch(curves + 2 + term * PAIRS, on[i]) + sum * values[i];
    values[i] = sum;
  }
}

INLINE void apply_tanh(const double *table, Eight *restrict values, size_t count) {
  const double *middle = table + (int)TANH_REACH;
  int32_t entries[CHUNK][8];
  for (size_t i = 0; i < count; i++) {
    const Eight scaled = values[i] * TANH_DENSITY;
    const __m256i nearest = _mm512_cvtpd_epi32(clamp(scaled, -TANH_REACH, TANH_REACH));
    // In this order NaN stays NaN.
    const Eight places = _mm512_min_pd(_mm512_set1_pd(TANH_REACH), _mm512_max_pd(_mm512_set1_pd(-TANH_REACH), scaled));
    _mm256_storeu_si256((__m256i *)entries[i], nearest);
    values[i] = (places - _mm512_cvtepi32_pd(nearest)) * (1 / TANH_DENSITY);
  }
  for (size_t i = 0; i < count; i++) {
    const int32_t *at = entries[i];
    const Eight of_nearest = {middle[at[0]], middle[at[1]], middle[at[2]], middle[at[3]],
                              middle[at[4]], middle[at[5]], middle[at[6]], middle[at[7]]};
    const Eight square = values[i] * values[i];
    const Eight of_rest = values[i] * (1 + square * (-1.0 / 3 + square * (2.0 / 15)));
    values[i] = (of_nearest + of_rest) / (1 + of_nearest * of_rest);
  }
}

// A segment's bucket holds twice its number, and it has four values.
INLINE Eight load_segments(const double *segments, size_t first, size_t second) {
  const Eight both = _mm512_castpd256_pd512(_mm256_loadu_pd(segments + 2 * first));
  return _mm512_insertf64x4(both, _mm256_loadu_pd(segments + 2 * second), 1);
}

INLINE void respond_on_tables(const Lookup *lookup, Eight *restrict values, size_t count, const uint8_t *on) {
  const double *segments = lookup->segments[0];
  const uint16_t *table = (const uint16_t *)lookup->segments[lookup->segment_count];
  const double least = lookup->least[0], most = lookup->most[0], per_drive = lookup->buckets_per_drive[0];
  const __m512i to_second_list = _mm512_set1_epi64(lookup->buckets_per_list);
  int64_t buckets[CHUNK][8];
  for (size_t i = 0; i < count; i++) {
    const __m512i own = _mm512_cvtpd_epi64((clamp(values[i], least, most) - least) * per_drive);
    _mm512_storeu_si512(buckets[i], _mm512_mask_add_epi64(own, on[i], own, to_second_list));
  }
  uint16_t found[CHUNK][8];
  for (size_t i = 0; i < count; i++) UNROLLED for (int lane = 0; lane < 8; lane++) found[i][lane] = table[buckets[i][lane]];
  for (size_t i = 0; i < count; i++) {
    uint16_t *at = found[i];
    // An odd entry says that another segment starts within the bucket.
    unsigned shared = _mm_movemask_epi8(_mm_slli_epi16(_mm_loadu_si128((__m128i *)at), 15));
    for (; shared; shared &= shared - 1) {
      const int lane = __builtin_ctz(shared) / 2;
      for (at[lane]--; ((const double *)values)[8 * i + lane] >= segments[2 * at[lane] + 4];) at[lane] += 2;
    }
    const Eight a = load_segments(segments, at[0], at[2]), b = load_segments(segments, at[1], at[3]);
    const Eight c = load_segments(segments, at[4], at[6]), d = load_segments(segments, at[5], at[7]);
    const Eight starts[] = {_mm512_unpacklo_pd(a, b), _mm512_unpacklo_pd(c, d)};
    const Eight changes[] = {_mm512_unpackhi_pd(a, b), _mm512_unpackhi_pd(c, d)};
    enum { OF_DRIVE = 0x88, OF_RESPONSE = 0xdd };
    const Eight shares = (values[i] - _mm512_shuffle_f64x2(starts[0], starts[1], OF_DRIVE)) /
                         _mm512_shuffle_f64x2(changes[0], changes[1], OF_DRIVE);
    values[i] = _mm512_shuffle_f64x2(starts[0], starts[1], OF_RESPONSE) +
                shares * _mm512_shuffle_f64x2(changes[0], changes[1], OF_RESPONSE);
  }
}

INLINE void respond(const Branches *device, Eight *restrict values, size_t count, const uint8_t *on) {
  if (device->shape == TABLES) return respond_on_tables((const Lookup *)device->curves, values, count, on);
  if (device->shape == POLYNOMIALS) return respond_on_polynomials(device->curves, values, count, on);
  respond_on_lines(device->curves, values, count, on);
  if (device->shape == TANH) apply_tanh(device->curves + 2 * PAIRS, values, count);
}
