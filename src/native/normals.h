// The first try of the ziggurat in src/core/base/kernels/assembly/random.ts, for a vector of draws at a time.
// About one draw in seventy is rejected. That needs exp and log, and is left to WebAssembly for the sake of its bits.
#include "vectors.h"

#define GOLDEN 0x9e3779b97f4a7c15ull

INLINE void fill_bits(uint64_t start, size_t width, uint64_t *out) {
  Words state;
  UNROLLED for (int lane = 0; lane < LANES; lane++) state[lane] = (lane + 1) * GOLDEN;
  state += start;
  for (size_t j = 0; j < width; j += LANES, state += LANES * GOLDEN) {
    Words bits = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9ull;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebull;
    *(Words *)(out + j) = bits ^ (bits >> 31);
  }
}

// Each of `count` rows starts from its generator state. A rejected draw leaves its raw bits in `out`, and its index in
// `rejected`. Returns how many those are. `out` needs room for OVERRUN more.
KERNEL uint32_t try_normals(const uint64_t *states, size_t count, size_t width, const double *edges, double deviation,
                            uint64_t *out, uint32_t *rejected) {
  const size_t total = count * width;
  for (size_t row = 0; row < count; row++) fill_bits(states[row], width, out + row * width);
  uint32_t rejections = 0;
  for (size_t first = 0; first < total; first += 64) {
    uint64_t outside = 0;
    for (size_t j = 0; j < 64 && first + j < total; j += LANES) {
      uint64_t *at = out + first + j;
      const Words bits = *(Words *)at;
      // A layer's outer and inner edge. Its number is the draw's lowest byte.
      const Pairs layer = LOAD(pairs, edges + *(uint8_t *)(at + lane));
      const Vector x = to_signed_share(bits) * layer.first;
      const unsigned is_outside = at_least(size_of(x), layer.second);
      *(Vector *)at = choose(is_outside, (Vector)bits, x * deviation);
      outside |= (uint64_t)is_outside << j;
    }
    if (total - first < 64) outside &= (1ull << (total - first)) - 1;
    for (; outside; outside &= outside - 1) rejected[rejections++] = first + __builtin_ctzll(outside);
  }
  return rejections;
}
