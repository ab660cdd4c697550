// The way from a block's inputs to its drives, and from its responses to its rows, as in
// src/core/base/kernels/assembly/network.ts and rows.ts.
#pragma once
#include "vectors.h"

// The sum of each input times its row of weights, for the vector of columns at `weights`.
INLINE Vector mask_inputs(const double *inputs, size_t input_count, const double *weights, size_t width) {
  Vector sum = inputs[0] * *(const Vector *)weights;
  for (size_t input = 1; input < input_count; input++)
    sum += inputs[input] * *(const Vector *)(weights + input * width);
  return sum;
}

// For a table that is `width` wide. Runs over the end of `out` by the rest of a vector.
INLINE void find_drives(const Block *block, size_t sample, size_t width, double *restrict out) {
  const double *inputs = block->inputs + sample * block->input_count;
  const double *factors = block->table + block->input_count * width, *biases = factors + width;
  for (size_t m = 0; m < width; m += LANES) {
    const Vector masked = mask_inputs(inputs, block->input_count, block->table + m, width);
    *(Vector *)(out + m) = *(const Vector *)(biases + m) + *(const Vector *)(factors + m) * (masked + block->offset);
  }
}

INLINE Vector scale(const Block *block, Vector responses) {
  if (block->is_scaled) return (responses - block->centre) / block->half_range;
  // A plain loop of copies would be compiled to a string instruction, which is slow to start.
  __asm__("" : "+v"(responses));
  return responses;
}

// Writes a vector of responses from step m on, as far as the row goes.
INLINE void write_responses(const Block *block, size_t sample, size_t m, Vector responses) {
  double *out = block->out + sample * block->stride + m;
  if (m + LANES <= block->steps) *(Vector *)out = scale(block, responses);
  else store_first(out, scale(block, responses), block->steps - m);
}
