// The first try of the ziggurat in src/core/base/kernels/assembly/random.ts, for eight draws at a time.
// About one draw in seventy is rejected. That needs exp and log, and is left to WebAssembly for the sake of its bits.
#include "avx512.h"

#define GOLDEN 0x9e3779b97f4a7c15ull
#define EDGES 257

typedef uint64_t Words __attribute__((vector_size(64), aligned(8), may_alias));

// The outer and inner edges of four layers, every other one of eight. A gather would be slower on many processors.
AVX512 static inline __m512d load_edges(const double *edges, const uint64_t *bits) {
  __m512d pairs = _mm512_castpd128_pd512(_mm_loadu_pd(edges + (uint8_t)bits[0]));
  pairs = _mm512_insertf64x2(pairs, _mm_loadu_pd(edges + (uint8_t)bits[2]), 1);
  pairs = _mm512_insertf64x2(pairs, _mm_loadu_pd(edges + (uint8_t)bits[4]), 2);
  return _mm512_insertf64x2(pairs, _mm_loadu_pd(edges + (uint8_t)bits[6]), 3);
}

AVX512 static void fill_bits(uint64_t start, size_t width, uint64_t *out) {
  Words state = start + (Words){1, 2, 3, 4, 5, 6, 7, 8} * GOLDEN;
  for (size_t j = 0; j < width; j += 8, state += 8 * GOLDEN) {
    Words bits = (state ^ (state >> 30)) * 0xbf58476d1ce4e5b9ull;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebull;
    *(Words *)(out + j) = bits ^ (bits >> 31);
  }
}

// Each of `count` rows starts from its generator state. A rejected draw leaves its raw bits in `out`, and its index in
// `rejected`. Returns how many those are. `out` needs room for OVERRUN more.
AVX512 static uint32_t try_normals(const uint64_t *states, size_t count, size_t width, const double *edges,
                                   double deviation, uint64_t *out, uint32_t *rejected) {
  const size_t total = count * width;
  for (size_t row = 0; row < count; row++) fill_bits(states[row], width, out + row * width);
  uint32_t rejections = 0;
  for (size_t first = 0; first < total; first += 64) {
    uint64_t outside = 0;
    for (size_t j = 0; j < 64 && first + j < total; j += 8) {
      uint64_t *at = out + first + j;
      const __m512i bits = _mm512_loadu_si512(at);
      const __m512d even = load_edges(edges, at), odd = load_edges(edges, at + 1);
      const __m512d x = _mm512_cvtepi64_pd(_mm512_srai_epi64(bits, 11)) * 0x1p-52 * _mm512_unpacklo_pd(even, odd);
      const __mmask8 is_inside = _mm512_cmp_pd_mask(_mm512_abs_pd(x), _mm512_unpackhi_pd(even, odd), _CMP_LT_OQ);
      _mm512_mask_storeu_pd(at, is_inside, x * deviation);
      outside |= (uint64_t)(uint8_t)~is_inside << j;
    }
    if (total - first < 64) outside &= (1ull << (total - first)) - 1;
    for (; outside; outside &= outside - 1) rejected[rejections++] = first + __builtin_ctzll(outside);
  }
  return rejections;
}
