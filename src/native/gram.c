// The kernel `addGram` of src/core/base/kernels/assembly/gram.ts in AVX2 and AVX-512, as a Node-API addon.
// Vectors run across columns, and each product is rounded before it is added. So every entry is summed exactly as
// in WebAssembly, and has the same bits. It must be compiled with -ffp-contract=off.
#include <node_api.h>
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

#ifdef _WIN32
// Node-API lives in the program that loads the addon, whose name differs between Node and Electron.
#include <windows.h>
#define NAPI(name) ((__typeof__(name) *)(void *)GetProcAddress(GetModuleHandleW(NULL), #name))
#else
#define NAPI(name) name
#endif

static int fits(size_t bytes, uint32_t address, uint32_t rows, uint32_t width) {
  return address % 8 == 0 && address <= bytes && (uint64_t)rows * width <= (bytes - address) / 8;
}

// addGram(memory: ArrayBuffer, rows: address, count, width, gram: address)
static napi_value call_add_gram(napi_env env, napi_callback_info info) {
  enum { ROWS, COUNT, WIDTH, GRAM, NUMBERS };
  napi_value arguments[1 + NUMBERS];
  uint32_t numbers[NUMBERS];
  size_t given = 1 + NUMBERS, bytes;
  void *tiles, *memory;
  int is_valid = NAPI(napi_get_cb_info)(env, info, &given, arguments, NULL, &tiles) == napi_ok &&
                 NAPI(napi_get_arraybuffer_info)(env, arguments[0], &memory, &bytes) == napi_ok;
  for (int i = 0; i < NUMBERS; i++)
    is_valid = is_valid && NAPI(napi_get_value_uint32)(env, arguments[1 + i], &numbers[i]) == napi_ok;
  if (is_valid && numbers[WIDTH] % 4 == 0 && fits(bytes, numbers[ROWS], numbers[COUNT], numbers[WIDTH]) &&
      fits(bytes, numbers[GRAM], numbers[WIDTH], numbers[WIDTH]))
    add_gram(tiles, (double *)memory + numbers[ROWS] / 8, numbers[COUNT], numbers[WIDTH],
             (double *)memory + numbers[GRAM] / 8);
  else
    NAPI(napi_throw_range_error)(env, NULL, "The rows and the Gram matrix must lie within the memory.");
  return NULL;
}

static void offer(napi_env env, napi_value exports, const char *name, const Tile *tiles) {
  napi_value function;
  if (NAPI(napi_create_function)(env, name, NAPI_AUTO_LENGTH, call_add_gram, (void *)tiles, &function) == napi_ok)
    NAPI(napi_set_named_property)(env, exports, name, function);
}

// Exports only what this processor can run, whichever one built the addon.
NAPI_MODULE_INIT() {
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2")) {
    offer(env, exports, "avx2", avx2_tiles);
    if (__builtin_cpu_supports("avx512f")) offer(env, exports, "avx512", avx512_tiles);
  }
  return exports;
}
