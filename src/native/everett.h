// The steps of a Preisach device whose turning points the mask alone decides, with a sample in each lane.
// src/core/engine/reservoirs/inner-steps.ts says which those are. The arithmetic is that of
// src/core/base/kernels/assembly/rules/everett.ts.
#include "rows.h"

typedef uint32_t Half __attribute__((may_alias));

// Where the table is read between a step and its turning point.
typedef struct {
  Vector top_share, bottom_share;
  // The place in the table is in the low half, and the sign bit is set for a falling step.
  Words corner;
} Rise;

// `turns` has each inner step's turning point, and -1 for an outer step. `outer` has the sums at those, sample after
// sample. `scratch` has room for SCRATCH_PER_STEP values a step, and for OVERRUN more steps.
KERNEL void fill_inner_steps(const Block block, const Everett *device, const int32_t *turns, const double *outer,
                             double *scratch) {
  const size_t steps = block.steps;
  const double *table = device->floor_then_rises + 2 * device->grid_lines;
  const double *weights = block.table, factor = weights[steps], bias = weights[2 * steps];
  const double low = device->low[0], cells_per_drive = device->cells_per_drive[0], last = device->last_place[0];
  // The places give way to the sums.
  Vector *values = (Vector *)scratch;
  Rise *rises = (Rise *)(values + steps);
  size_t outer_count = 0;
  for (size_t m = 0; m < steps; m++) outer_count += turns[m] < 0;

  for (size_t first = 0; first < block.count; first += LANES) {
    size_t samples[LANES];
    Vector u;
    UNROLLED for (int lane = 0; lane < LANES; lane++)
      u[lane] = block.inputs[samples[lane] = least_of(first + lane, block.count - 1)];
    for (size_t m = 0; m < steps; m++)
      values[m] = clamp((bias + factor * (u * weights[m] + block.offset) - low) * cells_per_drive, 0, last);
    for (size_t m = 0; m < steps; m++) {
      if (turns[m] < 0) continue;
      const Vector place = values[m], turn = values[turns[m]];
      const Vector top = maximum(place, turn), bottom = minimum(place, turn);
      const Vector row = round_down(top), column = round_down(bottom);
      const Words corner = (Words)(row * (row + 3) + (column + column + ROUNDER));
      rises[m] = (Rise){top - row, bottom - column, corner | ((Words)(place - turn) & INT64_MIN)};
    }
    for (size_t m = 0, column = 0; m < steps; m++) {
      if (turns[m] < 0) {
        Vector sums;
        UNROLLED for (int lane = 0; lane < LANES; lane++) sums[lane] = outer[samples[lane] * outer_count + column];
        values[m] = sums;
        column++;
        continue;
      }
      const Rise *own = rises + m;
      const Quads cell = LOAD(quads, table + ((const Half *)&own->corner)[2 * lane]);
      const Vector lower = cell.first.first + own->bottom_share * (cell.second.first - cell.first.first);
      const Vector upper = cell.first.second + own->bottom_share * (cell.second.second - cell.first.second);
      const Vector rise = lower + own->top_share * (upper - lower);
      values[m] = values[turns[m]] + (Vector)((Words)rise ^ (own->corner & INT64_MIN));
    }
    for (size_t k = 0; k < LANES && first + k < block.count; k += 2)
      for (size_t m = 0; m < steps; m += LANES) {
        const Pairs rows = LOAD(pairs, (const double *)(values + m + lane) + k);
        write_responses(&block, samples[k], m, rows.first);
        write_responses(&block, samples[k + 1], m, rows.second);
      }
  }
}
