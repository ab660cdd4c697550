// The kernels of src/core/base/kernels/assembly/gram.ts in wider vectors. Those run across columns, and each product
// is rounded before it is added. So every sum is taken exactly as in WebAssembly, and has the same bits.
#include "avx512.h"

typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

__attribute__((target("avx2"))) static inline Four times_Four(const double *x, Four y) {
  return *x * y;
}

// Compilers would load x by an instruction of its own, and it is the count of instructions that limits the loop.
__attribute__((target("avx512f"))) static inline Eight times_Eight(const double *x, Eight y) {
  __asm__("vmulpd %2%{1to8%}, %1, %0" : "=v"(y) : "v"(y), "m"(*x));
  return y;
}

// Adds to `gram` a tile of `height` rows and `vectors` vectors, which stays in registers. `x` and `y` point at its row
// and its column in the first of `count` rows.
#define DEFINE_TILE(name, instructions, Vector, height, vectors)                                         \
  __attribute__((target(instructions))) static void name(const double *x, const double *y, size_t count, \
                                                         size_t width, double *gram) {                   \
    Vector sums[height][vectors];                                                                        \
    UNROLLED for (int i = 0; i < height; i++)                                                            \
      UNROLLED for (int j = 0; j < vectors; j++) sums[i][j] = (Vector){0};                               \
    for (; count > 0; count--, x += width, y += width)                                                   \
      UNROLLED for (int i = 0; i < height; i++)                                                          \
        UNROLLED for (int j = 0; j < vectors; j++)                                                       \
          sums[i][j] += times_##Vector(x + i, ((const Vector *)y)[j]);                                   \
    UNROLLED for (int i = 0; i < height; i++)                                                            \
      UNROLLED for (int j = 0; j < vectors; j++) ((Vector *)(gram + i * width))[j] += sums[i][j];        \
  }

DEFINE_TILE(avx2_tile, "avx2", Four, 4, 2)
DEFINE_TILE(avx512_tile_8, "avx512f", Eight, 8, 1)
DEFINE_TILE(avx512_tile_16, "avx512f", Eight, 8, 2)
DEFINE_TILE(avx512_tile_24, "avx512f", Eight, 8, 3)

typedef struct {
  size_t height;
  size_t widest;
  // For 8, 16 and 24 columns.
  void (*add[3])(const double *x, const double *y, size_t count, size_t width, double *gram);
} Tiles;

static const Tiles avx2_tiles = {4, 8, {avx2_tile}};
static const Tiles avx512_tiles = {8, 24, {avx512_tile_8, avx512_tile_16, avx512_tile_24}};

// Goes down one panel of columns after another, so that a panel stays in the first-level cache. `width` is a multiple
// of eight. A few entries above the diagonal are summed too.
static void add_gram(const Tiles *tiles, const double *rows, size_t count, size_t width, double *gram) {
  for (size_t j = 0; j < width; j += tiles->widest)
    for (size_t i = j; i < width; i += tiles->height) {
      const size_t beyond_first = i - j < tiles->widest ? i - j : tiles->widest - 1;
      tiles->add[beyond_first / 8](rows + i, rows + j, count, width, gram + i * width + j);
    }
}

// A residual is summed in four lanes, which WebAssembly holds in two vectors. So AVX-512 has nothing to add.
__attribute__((target("avx2"))) static void add_squared_errors(const double *rows, size_t count, size_t width,
                                                               const double *weights, size_t fits, double *errors) {
  for (size_t fit = 0; fit < fits; fit++, weights += width) {
    double squares = 0;
    for (size_t k = 0; k < count; k += 4) {
      const double *row[4];
      Four sums[4] = {{0}};
      UNROLLED for (size_t i = 0; i < 4; i++) row[i] = rows + (k + i < count ? k + i : k) * width;
      for (size_t j = 0; j < width; j += 4)
        UNROLLED for (size_t i = 0; i < 4; i++)
          sums[i] += *(const Four *)(row[i] + j) * *(const Four *)(weights + j);
      UNROLLED for (size_t i = 0; i < 4; i++) {
        const double residual = (sums[i][0] + sums[i][2]) + (sums[i][1] + sums[i][3]);
        if (k + i < count) squares += residual * residual;
      }
    }
    errors[fit] += squares;
  }
}
