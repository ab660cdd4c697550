// What addon.c can call. avx2.c and avx512.c each compile the same kernels for their own width of vector.
#pragma once
#include <stddef.h>
#include <stdint.h>

// How far a loop may run over the end of an array, and the widest vector.
#define OVERRUN 8

#define EDGES 257
#define MOST_NODES 16
#define MOST_LINKS 3
#define SCRATCH_PER_STEP (5 * OVERRUN)

// Devices, as src/core/base/kernels/device-layouts.ts lays them out.
typedef struct {
  double low[2], high[2];
  int32_t shape, padding[3];
  double curves[];
} Branches;

typedef struct {
  double low[2], cells_per_drive[2], last_place[2];
  int32_t grid_lines, padding[3];
  double floor_then_rises[];
} Everett;

// An entry of its stack. The first is blank, and has the depth in place of its bytes as a top.
typedef struct {
  double place, share, sum;
  int32_t bytes_as_top, bytes_as_bottom;
} Turn;

typedef struct {
  double weights[2];
  uint32_t source_bytes[2], padding[2];
} LinkPair;

// A few samples of a network, from their inputs to their rows of the state matrix.
typedef struct {
  // A row of weights for each input, then the spread's factors, then its biases.
  const double *table;
  const double *inputs;
  size_t input_count;
  double offset, centre, half_range;
  int is_scaled;
  size_t steps, count;
  double *out;
  size_t stride;
} Block;

typedef struct {
  const Branches *device;
  // All ones for a node on branch 1.
  int64_t *memories;
  // NULL if there is none.
  const double *noise;
  // Room for the block's drives.
  double *values;
} Switches;

typedef struct {
  size_t nodes, per_node;
  const LinkPair *pairs;
  double *latest_responses;
} Links;

typedef struct {
  const Everett *device;
  Turn *stack;
  // Each inner step's turning point, and -1 for an outer step.
  const int32_t *turns;
  double least_gap;
  // SCRATCH_PER_STEP values for each step and each input, and for OVERRUN more.
  double *scratch;
} Preisach;

// Rows of `weights` are padded to whole words of the pattern.
typedef struct {
  const double *inputs, *weights;
  size_t input_count, steps, count;
  double low, high;
} Drive;

// The arguments of sumByFlips in src/core/base/kernels/assembly/flips.ts.
typedef struct {
  const uint64_t *rows, *prefix;
  const uint32_t *order, *channel_of_bit;
  size_t words, count, channels, width, pair_width;
  uint64_t *own, *pairs, *state, *seen, *skipped;
} Flips;

typedef struct {
  void (*add_gram)(const double *rows, size_t count, size_t width, double *gram);
  void (*add_squared_errors)(const double *rows, size_t count, size_t width, const double *weights, size_t fits,
                             double *errors);
  uint32_t (*try_normals)(const uint64_t *states, size_t count, size_t width, const double *edges, double deviation,
                          uint64_t *out, uint32_t *rejected);
  void (*advance_alone)(Block, Switches);
  // NULL for vectors that are too narrow.
  void (*advance_linked)(Block, Switches, Links);
  void (*advance_everett)(Block, Preisach);
  void (*find_patterns)(Drive, uint64_t on, uint64_t *out);
  void (*sum_by_flips)(Flips);
  void (*apply_exponential)(size_t which, const double *values, size_t count, double *out, const double *terms);
} Kernels;

extern const Kernels avx2_kernels, avx512_kernels;
