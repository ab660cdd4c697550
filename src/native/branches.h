// Devices with two branches, from their inputs to the rows of the state matrix in one pass. The steps are those of
// src/core/base/kernels/assembly/network.ts and rules/branches.ts.
#include <string.h>

#include "curves.h"

#define MOST_NODES 16
#define MOST_LINKS 3

typedef struct {
  double weights[2];
  uint32_t source_bytes[2], padding[2];
} LinkPair;

typedef struct {
  const Branches *device;
  // All ones for a node on branch 1.
  int64_t *memories;
  // A row of weights for each input, then the spread's factors, then its biases.
  const double *table;
  const double *inputs;
  size_t input_count;
  double offset, centre, half_range;
  int is_scaled;
  // NULL if there is none.
  const double *noise;
  size_t steps, count;
  double *out;
  size_t stride;
} Block;

// Writes `count` vectors of drives, from column `at` of a table that is `width` wide.
INLINE void find_drives(const Block *block, size_t sample, size_t width, size_t at, Eight *restrict out, size_t count) {
  const double *inputs = block->inputs + sample * block->input_count, *row = block->table + at;
  for (size_t i = 0; i < count; i++) out[i] = inputs[0] * ((const Eight *)row)[i];
  for (size_t input = 1; input < block->input_count; input++) {
    const double u = inputs[input];
    row += width;
    for (size_t i = 0; i < count; i++) out[i] += u * ((const Eight *)row)[i];
  }
  const Eight *factors = (const Eight *)(row + width), *biases = (const Eight *)(row + 2 * width);
  for (size_t i = 0; i < count; i++) out[i] = biases[i] + factors[i] * (out[i] + block->offset);
}

INLINE Eight scale(const Block *block, Eight responses) {
  if (block->is_scaled) return (responses - block->centre) / block->half_range;
  // A plain loop of copies would be compiled to a string instruction, which is slow to start.
  __asm__("" : "+v"(responses));
  return responses;
}

// One node, a chunk of a sample's mask steps at a time.
AVX512 static void advance_alone(const Block block) {
  const Eight low = _mm512_set1_pd(block.device->low[0]), high = _mm512_set1_pd(block.device->high[0]);
  uint64_t on = *block.memories & 1;
  Eight values[CHUNK] __attribute__((aligned(64)));
  union {
    uint8_t bytes[CHUNK];
    uint64_t words[CHUNK / 8];
  } stays = {0}, rises = {0}, pattern;
  for (size_t k = 0; k < block.count; k++)
    for (size_t m = 0; m < block.steps; m += 8 * CHUNK) {
      const size_t steps = block.steps - m < 8 * CHUNK ? block.steps - m : 8 * CHUNK, count = (steps + 7) / 8;
      find_drives(&block, k, block.steps, m, values, count);
      for (size_t i = 0; i < count; i++) {
        Eight felt = values[i];
        if (block.noise) felt -= ((const Eight *)(block.noise + k * block.steps + m))[i];
        stays.bytes[i] = _mm512_cmp_pd_mask(felt, low, _CMP_GE_OQ);
        rises.bytes[i] = _mm512_cmp_pd_mask(felt, high, _CMP_GT_OQ);
      }
      for (size_t w = 0; 64 * w < steps; w++) {
        const uint64_t before = (stays.words[w] + rises.words[w] + on) ^ stays.words[w] ^ rises.words[w];
        pattern.words[w] = rises.words[w] | (stays.words[w] & before);
        on = pattern.words[w] >> 63;
      }
      on = pattern.words[(steps - 1) / 64] >> (steps - 1) % 64 & 1;
      respond(block.device, values, count, pattern.bytes);
      Eight *row = (Eight *)(block.out + k * block.stride + m);
      for (size_t i = 0; i + 1 < count; i++) row[i] = scale(&block, values[i]);
      _mm512_mask_storeu_pd(row + count - 1, first_lanes(steps - 8 * (count - 1)), scale(&block, values[count - 1]));
    }
  *block.memories = -(int64_t)on;
}

// Linked nodes, so few that their latest responses stay in two registers. In memory they are padded to whole pairs.
AVX512 static void advance_linked(const Block block, size_t nodes, const LinkPair *links, size_t links_per_node,
                                  double *latest) {
  const size_t lanes = (nodes + 1) & ~1;
  double weights[MOST_LINKS][MOST_NODES] = {{0}}, responses[MOST_NODES] = {0};
  int64_t sources[MOST_LINKS][MOST_NODES] = {{0}};
  const __mmask8 within[] = {first_lanes(nodes), first_lanes(nodes > 8 ? nodes - 8 : 0)};
  uint8_t on[2] = {0};
  for (size_t n = 0; n < nodes; n++) {
    responses[n] = latest[n];
    on[n / 8] |= (block.memories[n] & 1) << n % 8;
    for (size_t j = 0; j < links_per_node; j++) {
      weights[j][n] = links[n / 2 * links_per_node + j].weights[n % 2];
      sources[j][n] = links[n / 2 * links_per_node + j].source_bytes[n % 2] / 8;
    }
  }
  const Eight low = _mm512_set1_pd(block.device->low[0]), high = _mm512_set1_pd(block.device->high[0]);
  const size_t width = block.steps * lanes, vectors = (width + 7) / 8;
  double values[8 * vectors + MOST_NODES];
  memset(values, 0, sizeof values);
  Eight now[] = {*(Eight *)responses, *(Eight *)(responses + 8)};
  for (size_t k = 0; k < block.count; k++) {
    find_drives(&block, k, width, 0, (Eight *)values, vectors);
    for (size_t m = 0; m < block.steps; m++) {
      const Eight before[] = {now[0], now[1]};
      UNROLLED for (size_t half = 0; half < 2; half++) {
        const size_t at = m * lanes + 8 * half;
        Eight felt = *(const Eight *)(values + at);
        for (size_t j = 0; j < links_per_node; j++)
          felt += *(const Eight *)(weights[j] + 8 * half) *
                  _mm512_permutex2var_pd(before[0], _mm512_loadu_si512(sources[j] + 8 * half), before[1]);
        now[half] = felt;
        if (block.noise) felt -= _mm512_maskz_loadu_pd(within[half], block.noise + k * width + at);
        on[half] = _mm512_cmp_pd_mask(felt, high, _CMP_GT_OQ) | _mm512_mask_cmp_pd_mask(on[half], felt, low, _CMP_GE_OQ);
      }
      respond(block.device, now, 2, on);
      UNROLLED for (size_t half = 0; half < 2; half++) now[half] = scale(&block, now[half]);
      memcpy(responses, now, sizeof now);
      double *column = block.out + k * block.stride + m;
      UNROLLED for (size_t n = 0; n < nodes; n++) column[n * block.steps] = responses[n];
    }
  }
  for (size_t n = 0; n < nodes; n++) {
    latest[n] = responses[n];
    block.memories[n] = -(int64_t)(on[n / 8] >> n % 8 & 1);
  }
}
