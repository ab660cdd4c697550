// The kernels of src/core/base/kernels/assembly/gram.ts in wider vectors. Those run across columns, and each product
// is rounded before it is added. So every sum is taken exactly as in WebAssembly, and has the same bits.
#include <stddef.h>

#define UNROLLED _Pragma("GCC unroll 4")

// Adds to `gram` a tile of four rows and `vectors` vectors, which stays in registers. `x` and `y` point at its row
// and its column in the first of `count` rows.
#define DEFINE_TILE(name, instructions, lanes, vectors)                                        \
  __attribute__((target(instructions))) static void name(const double *x, const double *y,     \
                                                         size_t count, size_t width,           \
                                                         double *gram) {                       \
    typedef double Vector __attribute__((vector_size(8 * lanes), aligned(8), may_alias));      \
    Vector sums[4][vectors];                                                                   \
    UNROLLED for (int i = 0; i < 4; i++)                                                       \
      UNROLLED for (int j = 0; j < vectors; j++) sums[i][j] = (Vector){0};                     \
    for (; count > 0; count--, x += width, y += width)                                         \
      UNROLLED for (int i = 0; i < 4; i++)                                                     \
        UNROLLED for (int j = 0; j < vectors; j++) sums[i][j] += x[i] * ((const Vector *)y)[j]; \
    UNROLLED for (int i = 0; i < 4; i++)                                                       \
      UNROLLED for (int j = 0; j < vectors; j++) ((Vector *)(gram + i * width))[j] += sums[i][j]; \
  }

DEFINE_TILE(avx2_tile_4, "avx2", 4, 1)
DEFINE_TILE(avx2_tile_8, "avx2", 4, 2)
DEFINE_TILE(avx512_tile_8, "avx512f", 8, 1)
DEFINE_TILE(avx512_tile_16, "avx512f", 8, 2)
DEFINE_TILE(avx512_tile_24, "avx512f", 8, 3)
DEFINE_TILE(avx512_tile_32, "avx512f", 8, 4)

typedef struct {
  size_t columns;
  void (*add)(const double *x, const double *y, size_t count, size_t width, double *gram);
} Tile;

// From the widest down.
static const Tile avx2_tiles[] = {{8, avx2_tile_8}, {4, avx2_tile_4}};
static const Tile avx512_tiles[] = {
    {32, avx512_tile_32}, {24, avx512_tile_24}, {16, avx512_tile_16}, {8, avx512_tile_8}, {4, avx2_tile_4}};

// Goes down one panel of columns after another, so that a panel stays in the first-level cache.
static void add_gram(const Tile *tiles, const double *rows, size_t count, size_t width, double *gram) {
  const size_t panel_columns = tiles[0].columns;
  for (size_t panel = 0; panel < width; panel += panel_columns)
    for (size_t i = panel; i < width; i += 4) {
      const size_t end = i + 4 < panel + panel_columns ? i + 4 : panel + panel_columns;
      const Tile *tile = tiles;
      for (size_t j = panel; j < end; j += tile->columns) {
        while (j + tile->columns > end) tile++;
        tile->add(rows + i, rows + j, count, width, gram + i * width + j);
      }
    }
}

// A residual is summed in four lanes, which WebAssembly holds in two vectors. So AVX-512 has nothing to add.
__attribute__((target("avx2"))) static void add_squared_errors(const double *rows, size_t count, size_t width,
                                                               const double *weights, size_t fits, double *errors) {
  typedef double Vector __attribute__((vector_size(32), aligned(8), may_alias));
  for (size_t fit = 0; fit < fits; fit++, weights += width) {
    double squares = 0;
    for (size_t k = 0; k < count; k += 4) {
      const double *row[4];
      Vector sums[4] = {{0}};
      UNROLLED for (size_t i = 0; i < 4; i++) row[i] = rows + (k + i < count ? k + i : k) * width;
      for (size_t j = 0; j < width; j += 4)
        UNROLLED for (size_t i = 0; i < 4; i++)
          sums[i] += *(const Vector *)(row[i] + j) * *(const Vector *)(weights + j);
      UNROLLED for (size_t i = 0; i < 4; i++) {
        const double residual = (sums[i][0] + sums[i][2]) + (sums[i][1] + sums[i][3]);
        if (k + i < count) squares += residual * residual;
      }
    }
    errors[fit] += squares;
  }
}
