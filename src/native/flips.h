// The kernel of src/core/base/kernels/assembly/flips.ts in wider vectors. Its sums are integers, and so exact.
#include "vectors.h"

typedef uint64_t TwoWords __attribute__((vector_size(16), aligned(8), may_alias));

// Runs a statement for an even `count` of sums, in vectors and then in pairs. AT gives an array's present part.
#define FOR_EACH_PART(count, statement)                                           \
  do {                                                                            \
    size_t at = 0;                                                                \
    for (; at + LANES <= (count); at += LANES) { typedef Words Part; statement; } \
    for (; at < (count); at += 2) { typedef TwoWords Part; statement; }           \
  } while (0)
#define AT(array) (*(Part *)((array) + at))

INLINE void settle_pairs(const Flips *flips, size_t pair_width, size_t channel) {
  const uint64_t *restrict total = flips->own + channel * flips->width;
  uint64_t *seen = flips->seen + channel * flips->words, *pairs = flips->pairs + channel * flips->channels * pair_width;
  for (size_t word = 0; word < flips->words; word++) {
    const uint64_t now = flips->state[word];
    for (uint64_t changed = now ^ seen[word]; changed; changed &= changed - 1) {
      uint64_t *restrict pair = pairs + flips->channel_of_bit[word * 64 + __builtin_ctzll(changed)] * pair_width;
      FOR_EACH_PART(pair_width, AT(pair) = AT(total) - AT(pair));
    }
    seen[word] = now;
  }
}

// The running sums are too many for the nearer caches, and are fetched so many rows early.
#define ROWS_AHEAD 12

INLINE void sum_by_flips_of(size_t pair_width, const Flips flips) {
  const size_t words = flips.words, width = flips.width;
  const uint64_t *next = flips.prefix;
  for (size_t i = 0; i <= flips.count; i++) {
    const uint64_t *row = flips.rows + flips.order[i] * words, *prefix = flips.prefix + flips.order[i] * width;
    const uint64_t *soon = flips.prefix + flips.order[least_of(i + ROWS_AHEAD, flips.count)] * width;
    for (size_t at = 0; at < width; at += 8) __builtin_prefetch(soon + at);
    if (prefix != next) FOR_EACH_PART(width, AT(flips.skipped) += AT(prefix) - AT(next));
    next = prefix + width;
    for (size_t word = 0; word < words; word++)
      for (uint64_t flipped = row[word] ^ flips.state[word]; flipped; flipped &= flipped - 1) {
        const size_t bit = __builtin_ctzll(flipped), channel = flips.channel_of_bit[word * 64 + bit];
        settle_pairs(&flips, pair_width, channel);
        flips.state[word] ^= 1ull << bit;
        flips.seen[channel * words + word] ^= 1ull << bit;
        uint64_t *total = flips.own + channel * width;
        const uint64_t sign = -(row[word] >> bit & 1);
        FOR_EACH_PART(width, AT(total) += ((AT(prefix) - AT(flips.skipped)) ^ sign) - sign);
      }
  }
  for (size_t channel = 0; channel < flips.channels; channel++) settle_pairs(&flips, pair_width, channel);
}

// Two and three input variables get loops of their own.
KERNEL void sum_by_flips(const Flips flips) {
  if (flips.pair_width == 6) sum_by_flips_of(6, flips);
  else if (flips.pair_width == 10) sum_by_flips_of(10, flips);
  else sum_by_flips_of(flips.pair_width, flips);
}
