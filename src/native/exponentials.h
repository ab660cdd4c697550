// exp and tanh of src/core/devices/equations/functions.ts, operation for operation, on a row of values.
#include "vectors.h"

enum { EXP, HYPERBOLIC_TANGENT };

#define LOG2_OF_E 1.4426950408889634
#define EXPONENT_BIAS 1023

// e^x = scale (even + odd) / (even - odd), with a power of two as the scale.
typedef struct {
  Vector even, odd, scale;
} Exponential;

INLINE Exponential split_exponential(Vector x, const double *terms, double least, double most) {
  // In this order NaN stays NaN.
  const Vector bounded = minimum(splat(most), maximum(splat(least), x * LOG2_OF_E));
  const Vector rounded = bounded + (ROUNDER + EXPONENT_BIAS);
  const Vector r = bounded - (rounded - (ROUNDER + EXPONENT_BIAS)), square = r * r;
  return (Exponential){
      .even = terms[0] + square * (terms[2] + square * terms[4]),
      .odd = r * (terms[1] + square * (terms[3] + square)),
      .scale = (Vector)((Words)rounded << 52),
  };
}

KERNEL void apply_exponential(size_t which, const double *values, size_t count, double *out, const double *given) {
  const double terms[] = {given[0], given[1], given[2], given[3], given[4]};
  for (size_t j = 0; j < count; j += LANES) {
    const Vector x = *(const Vector *)(values + j);
    if (which == EXP) {
      const Exponential e = split_exponential(x, terms, -1023, 1024);
      *(Vector *)(out + j) = e.scale * ((e.even + e.odd) / (e.even - e.odd));
    } else {
      const Exponential e = split_exponential(x + x, terms, -1000, 1000);
      const Vector less = e.scale - 1, more = e.scale + 1;
      *(Vector *)(out + j) = (less * e.even + more * e.odd) / (more * e.even + less * e.odd);
    }
  }
}
