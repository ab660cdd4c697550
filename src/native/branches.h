// Devices with two branches. The steps are those of src/core/base/kernels/assembly/patterns.ts and rules/branches.ts.
#include "curves.h"
#include "rows.h"

// The pattern of up to 64 steps, whose drives are an expression of `m`. `on` is the bit before them, and becomes their
// last.
#define FOLLOW_SWITCHES(steps, low, high, on, drives)                                     \
  ({                                                                                      \
    uint64_t stays = 0, rises = 0;                                                        \
    UNROLLED for (size_t m = 0; m < 64; m += LANES) {                                     \
      if (m >= (steps)) break;                                                            \
      const Vector felt = (drives);                                                       \
      stays |= (uint64_t)at_least(felt, splat(low)) << m;                                 \
      rises |= (uint64_t)above(felt, splat(high)) << m;                                   \
    }                                                                                     \
    const uint64_t before = (stays + rises + on) ^ stays ^ rises;                         \
    const uint64_t pattern = (rises | (stays & before)) & (UINT64_MAX >> (64 - (steps))); \
    on = pattern >> ((steps) - 1);                                                        \
    pattern;                                                                              \
  })

INLINE void find_patterns_of(size_t input_count, const Drive drive, uint64_t on, uint64_t *restrict out) {
  const size_t width = (drive.steps + 63) & ~63;
  for (const double *inputs = drive.inputs; inputs < drive.inputs + drive.count * input_count; inputs += input_count)
    for (size_t first = 0; first < drive.steps; first += 64) {
      const size_t steps = least_of(64, drive.steps - first);
      const double *weights = drive.weights + first;
      *out++ = FOLLOW_SWITCHES(steps, drive.low, drive.high, on, mask_inputs(inputs, input_count, weights + m, width));
    }
}

// For the structured engine, with no threshold noise. The usual numbers of inputs get loops of their own.
KERNEL void find_patterns(const Drive drive, uint64_t on, uint64_t *out) {
  if (drive.input_count == 1) find_patterns_of(1, drive, on, out);
  else if (drive.input_count == 3) find_patterns_of(3, drive, on, out);
  else find_patterns_of(drive.input_count, drive, on, out);
}

INLINE Vector less_noise(const double *drives, const double *noise, size_t at) {
  return *(const Vector *)(drives + at) - (noise ? *(const Vector *)(noise + at) : splat(0));
}

// Turns up to a chunk of drives into responses.
INLINE void advance_chunk(const Branches *device, uint64_t *on, double *values, const double *noise, size_t count) {
  const double low = device->low[0], high = device->high[0];
  uint8_t branches[CHUNK];
  for (size_t first = 0; first < count; first += 64) {
    const size_t steps = least_of(64, count - first);
    const uint64_t found = FOLLOW_SWITCHES(steps, low, high, *on, less_noise(values, noise, first + m));
    UNROLLED for (size_t m = 0; m < 64; m += LANES) branches[(first + m) / LANES] = found >> m;
  }
  respond(device, (Vector *)values, vectors_for(count), branches);
}

// So many values stay in the first-level cache.
#define ROUND 1024

// One node, a few whole samples at a time.
KERNEL void advance_alone(const Block block, const Switches node) {
  const size_t steps = block.steps, round = (ROUND + steps - 1) / steps;
  uint64_t on = *node.memories & 1;
  for (size_t first = 0; first < block.count; first += round) {
    const size_t samples = least_of(round, block.count - first), total = samples * steps;
    for (size_t k = 0; k < samples; k++) find_drives(&block, first + k, steps, node.values + k * steps);
    for (size_t j = 0; j < total; j += CHUNK * LANES)
      advance_chunk(node.device, &on, node.values + j, node.noise ? node.noise + first * steps + j : NULL,
                    least_of(CHUNK * LANES, total - j));
    for (size_t k = 0; k < samples; k++)
      for (size_t m = 0; m < steps; m += LANES)
        write_responses(&block, first + k, m, *(Vector *)(node.values + k * steps + m));
  }
  *node.memories = -(int64_t)on;
}
