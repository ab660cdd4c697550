// Linked nodes with two branches, so few that their latest responses stay in two registers of AVX-512. The steps are
// those of src/core/base/kernels/assembly/network.ts. In memory the nodes are padded to whole pairs.
#include <string.h>

#include "branches.h"

KERNEL void advance_linked(const Block block, const Switches switches, const Links links) {
  const size_t nodes = links.nodes, lanes = (nodes + 1) & ~1, width = block.steps * lanes;
  double weights[MOST_LINKS][MOST_NODES] = {{0}}, responses[MOST_NODES] = {0};
  int64_t sources[MOST_LINKS][MOST_NODES] = {{0}};
  const __mmask8 within[] = {(1 << nodes) - 1, ((1 << nodes) - 1) >> 8};
  uint8_t on[2] = {0};
  for (size_t n = 0; n < nodes; n++) {
    responses[n] = links.latest_responses[n];
    on[n / 8] |= (switches.memories[n] & 1) << n % 8;
    for (size_t j = 0; j < links.per_node; j++) {
      const LinkPair *pair = links.pairs + n / 2 * links.per_node + j;
      weights[j][n] = pair->weights[n % 2];
      sources[j][n] = pair->source_bytes[n % 2] / 8;
    }
  }
  const Vector low = splat(switches.device->low[0]), high = splat(switches.device->high[0]);
  double values[width + MOST_NODES];
  memset(values, 0, sizeof values);
  Vector now[] = {*(Vector *)responses, *(Vector *)(responses + 8)};
  for (size_t k = 0; k < block.count; k++) {
    find_drives(&block, k, width, values);
    for (size_t m = 0; m < block.steps; m++) {
      const Vector before[] = {now[0], now[1]};
      UNROLLED for (size_t half = 0; half < 2; half++) {
        const size_t at = m * lanes + 8 * half;
        Vector felt = *(const Vector *)(values + at);
        for (size_t j = 0; j < links.per_node; j++)
          felt += *(const Vector *)(weights[j] + 8 * half) *
                  _mm512_permutex2var_pd(before[0], _mm512_loadu_si512(sources[j] + 8 * half), before[1]);
        now[half] = felt;
        if (switches.noise) felt -= _mm512_maskz_loadu_pd(within[half], switches.noise + k * width + at);
        on[half] = above(felt, high) | _mm512_mask_cmp_pd_mask(on[half], felt, low, _CMP_GE_OQ);
      }
      respond(switches.device, now, 2, on);
      UNROLLED for (size_t half = 0; half < 2; half++) now[half] = scale(&block, now[half]);
      memcpy(responses, now, sizeof now);
      double *column = block.out + k * block.stride + m;
      UNROLLED for (size_t n = 0; n < nodes; n++) column[n * block.steps] = responses[n];
    }
  }
  for (size_t n = 0; n < nodes; n++) {
    links.latest_responses[n] = responses[n];
    switches.memories[n] = -(int64_t)(on[n / 8] >> n % 8 & 1);
  }
}
