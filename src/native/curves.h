// The curves of src/core/base/kernels/assembly/rules/curves.ts for a vector of drives at a time, from the same layouts.
#include "vectors.h"

enum { LINES, POLYNOMIALS, TANH, TABLES };

typedef struct {
  double least[2], most[2], buckets_per_drive[2];
  int32_t segment_count, lists, buckets_per_list, even_knots, to_lists[64];
  double segments[][4];
} Lookup;

#define PAIRS 8
#define TANH_DENSITY 128.0
#define TANH_REACH 2560.0

// Each function below turns up to CHUNK vectors of drives into responses, in place. `on` has a byte for each vector,
// with a bit for each drive on branch 1. Short loops overlap their turns better than one long one.
#define CHUNK (256 / LANES)

// Each lane's constant, from the pairs of the two branches.
INLINE Vector of_branch(const double *pairs, unsigned on) {
  return choose(on, splat(pairs[PAIRS - 1]), splat(pairs[0]));
}

INLINE void respond_on_lines(const double *curves, Vector *restrict values, size_t count, const uint8_t *on) {
  for (size_t i = 0; i < count; i++)
    values[i] = of_branch(curves + PAIRS, on[i]) + of_branch(curves, on[i]) * values[i];
}

INLINE void respond_on_polynomials(const double *curves, Vector *restrict values, size_t count, const uint8_t *on) {
  const int degree = curves[0];
  for (size_t i = 0; i < count; i++) {
    Vector sum = of_branch(curves + 2, on[i]);
    for (int term = 1; term <= degree; term++) sum = of_branch(curves + 2 + term * PAIRS, on[i]) + sum * values[i];
    values[i] = sum;
  }
}

INLINE void apply_tanh(const double *table, Vector *restrict values, size_t count) {
  const double *middle = table + (int)TANH_REACH;
  Words entries[CHUNK];
  for (size_t i = 0; i < count; i++) {
    const Vector scaled = values[i] * TANH_DENSITY, bounded = clamp(scaled, -TANH_REACH, TANH_REACH);
    // In this order NaN stays NaN.
    const Vector places = minimum(splat(TANH_REACH), maximum(splat(-TANH_REACH), scaled));
    entries[i] = nearest_whole(bounded);
    values[i] = (places - (bounded + ROUNDER - ROUNDER)) * (1 / TANH_DENSITY);
  }
  for (size_t i = 0; i < count; i++) {
    const int64_t *at = (const int64_t *)(entries + i);
    Vector of_nearest;
    UNROLLED for (int lane = 0; lane < LANES; lane++) of_nearest[lane] = middle[at[lane]];
    const Vector square = values[i] * values[i];
    const Vector of_rest = values[i] * (1 + square * (-1.0 / 3 + square * (2.0 / 15)));
    values[i] = (of_nearest + of_rest) / (1 + of_nearest * of_rest);
  }
}

// A segment is a drive and its change, then a response and its change.
INLINE Vector respond_on_segments(Quads segment, Vector drives) {
  return segment.second.first + (drives - segment.first.first) / segment.first.second * segment.second.second;
}

// As a share of a segment. It is far more than evenly spaced knots are off by.
#define NEAR_KNOT 1e-7

// With evenly spaced knots, a drive's segment needs no table. Gives 0, and does nothing, if a drive is near a knot.
INLINE int respond_on_even_tables(const Lookup *lookup, Vector *restrict values, size_t count, const uint8_t *on) {
  const double knots = lookup->even_knots, least = lookup->least[0];
  const double *segments = (const double *)lookup->segments, per_drive = (knots - 1) / (lookup->most[0] - least);
  Words found[CHUNK];
  Vector farthest = splat(0);
  for (size_t i = 0; i < count; i++) {
    // A segment's number stands at its middle. A list has a flat one at each end, and then one that stops a search.
    const Vector place = clamp((values[i] - least) * per_drive + 0.5, 0, knots);
    const Vector nearest = place + ROUNDER - ROUNDER;
    farthest = maximum(farthest, size_of(place - nearest));
    found[i] = nearest_whole(4 * (nearest + choose(on[i], splat(knots + 2), splat(0))));
  }
  if (above(farthest, splat(0.5 - NEAR_KNOT))) return 0;
  for (size_t i = 0; i < count; i++)
    values[i] = respond_on_segments(LOAD(quads, segments + ((const uint64_t *)(found + i))[lane]), values[i]);
  return 1;
}

INLINE void respond_on_tables(const Lookup *lookup, Vector *restrict values, size_t count, const uint8_t *on) {
  if (lookup->even_knots && respond_on_even_tables(lookup, values, count, on)) return;
  const double *segments = (const double *)lookup->segments, *drives = (const double *)values;
  const uint16_t *table = (const uint16_t *)lookup->segments[lookup->segment_count];
  const double least = lookup->least[0], most = lookup->most[0], per_drive = lookup->buckets_per_drive[0];
  const Vector to_second_list = (Vector)((Words){0} + lookup->buckets_per_list);
  uint64_t buckets[CHUNK * LANES];
  for (size_t i = 0; i < count; i++)
    ((Words *)buckets)[i] = nearest_whole((clamp(values[i], least, most) - least) * per_drive) +
                            (Words)choose(on[i], to_second_list, splat(0));
  // Twice a segment's number, or one more if another segment starts within the bucket.
  uint16_t found[CHUNK * LANES + OVERRUN];
  for (size_t i = 0; i < count; i++)
    UNROLLED for (size_t j = i * LANES; j < (i + 1) * LANES; j++) found[j] = table[buckets[j]];
  for (size_t i = 0; i < count; i++) {
    uint16_t *at = found + i * LANES;
    unsigned odd = _mm_movemask_epi8(_mm_slli_epi16(_mm_loadu_si128((__m128i *)at), 15)) & ((1 << 2 * LANES) - 1);
    for (; odd; odd &= odd - 1) {
      const int lane = __builtin_ctz(odd) / 2;
      for (at[lane]--; drives[i * LANES + lane] >= segments[2 * at[lane] + 4];) at[lane] += 2;
    }
    values[i] = respond_on_segments(LOAD(quads, segments + 2 * (size_t)at[lane]), values[i]);
  }
}

INLINE void respond(const Branches *device, Vector *restrict values, size_t count, const uint8_t *on) {
  if (device->shape == TABLES) return respond_on_tables((const Lookup *)device->curves, values, count, on);
  if (device->shape == POLYNOMIALS) return respond_on_polynomials(device->curves, values, count, on);
  respond_on_lines(device->curves, values, count, on);
  if (device->shape == TANH) apply_tanh(device->curves + 2 * PAIRS, values, count);
}
