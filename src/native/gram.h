// The kernels of src/core/base/kernels/assembly/gram.ts in wider vectors. Those run across columns, and each product
// is rounded before it is added. So every sum is taken exactly as in WebAssembly, and has the same bits.
#include "vectors.h"

// Adds to `gram` a tile of TILE_ROWS rows and so many vectors, which stays in registers. `x` and `y` point at its row
// and its column in the first of `count` rows.
INLINE void add_tile(int vectors, const double *x, const double *y, size_t count, size_t width, double *gram) {
  Vector sums[TILE_ROWS][TILE_VECTORS];
  UNROLLED for (int i = 0; i < TILE_ROWS; i++)
    UNROLLED for (int j = 0; j < vectors; j++) sums[i][j] = (Vector){0};
  for (; count > 0; count--, x += width, y += width)
    UNROLLED for (int i = 0; i < TILE_ROWS; i++)
      UNROLLED for (int j = 0; j < vectors; j++) sums[i][j] += times(x + i, ((const Vector *)y)[j]);
  UNROLLED for (int i = 0; i < TILE_ROWS; i++)
    UNROLLED for (int j = 0; j < vectors; j++) ((Vector *)(gram + i * width))[j] += sums[i][j];
}

// Goes down one panel of columns after another, so that a panel stays in the first-level cache. `width` is a multiple
// of eight. A few entries above the diagonal are summed too.
KERNEL void add_gram(const double *rows, size_t count, size_t width, double *gram) {
  for (size_t j = 0; j < width; j += TILE_VECTORS * LANES)
    for (size_t i = j; i < width; i += TILE_ROWS) {
      const size_t vectors = (i - j + TILE_ROWS) / LANES;
      double *tile = gram + i * width + j;
      if (vectors == 1) add_tile(1, rows + i, rows + j, count, width, tile);
      else if (vectors == 2) add_tile(2, rows + i, rows + j, count, width, tile);
      else add_tile(TILE_VECTORS, rows + i, rows + j, count, width, tile);
    }
}

#define FITS_AT_ONCE 5

// Each lane has a row. A residual is summed in four parts, as in WebAssembly, and the squares row after row.
INLINE void add_errors_of(int fits, const double *rows, size_t count, size_t width, const double *weights,
                          double *errors) {
  double squares[FITS_AT_ONCE] = {0};
  for (size_t k = 0; k < count; k += LANES) {
    const double *own[LANES];
    UNROLLED for (int lane = 0; lane < LANES; lane++) own[lane] = rows + least_of(k + lane, count - 1) * width;
    Pairs parts[2][FITS_AT_ONCE];
    for (size_t half = 0; half < 2; half++) {
      Pairs sums[FITS_AT_ONCE];
      UNROLLED for (int fit = 0; fit < fits; fit++) sums[fit] = (Pairs){0};
      for (size_t j = 2 * half; j < width; j += 4) {
        const Pairs columns = LOAD(pairs, own[lane] + j);
        UNROLLED for (int fit = 0; fit < fits; fit++) {
          sums[fit].first += times(weights + fit * width + j, columns.first);
          sums[fit].second += times(weights + fit * width + j + 1, columns.second);
        }
      }
      UNROLLED for (int fit = 0; fit < fits; fit++) parts[half][fit] = sums[fit];
    }
    const unsigned is_row = (1 << least_of(LANES, count - k)) - 1;
    UNROLLED for (int fit = 0; fit < fits; fit++) {
      const Pairs a = parts[0][fit], b = parts[1][fit];
      const Vector residuals = (a.first + b.first) + (a.second + b.second);
      const Vector squared = choose(is_row, residuals * residuals, splat(0));
      UNROLLED for (int lane = 0; lane < LANES; lane++) squares[fit] += squared[lane];
    }
  }
  for (int fit = 0; fit < fits; fit++) errors[fit] += squares[fit];
}

KERNEL void add_squared_errors(const double *rows, size_t count, size_t width, const double *weights, size_t fits,
                               double *errors) {
  for (size_t fit = 0, together; fit < fits; fit += together, weights += together * width) {
    if (fits - fit >= FITS_AT_ONCE) add_errors_of(together = FITS_AT_ONCE, rows, count, width, weights, errors + fit);
    else if (fits - fit >= 3) add_errors_of(together = 3, rows, count, width, weights, errors + fit);
    else add_errors_of(together = 1, rows, count, width, weights, errors + fit);
  }
}
