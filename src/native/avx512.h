#pragma once
#include <immintrin.h>
#include <stddef.h>
#include <stdint.h>

#define AVX512 __attribute__((target("avx512f,avx512dq")))
#define UNROLLED _Pragma("GCC unroll 8")

// How far a loop may run over the end of an array.
#define OVERRUN 8

typedef double Eight __attribute__((vector_size(64), aligned(8), may_alias));

// A mask for as many of eight lanes as there are values.
static inline __mmask8 first_lanes(size_t values) {
  return values < 8 ? (1 << values) - 1 : 0xff;
}
