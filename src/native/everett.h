// The Preisach device of src/core/base/kernels/assembly/rules/everett.ts, with a sample in each lane. Only the outer
// steps go through the stack, one by one. src/core/engine/reservoirs/inner-steps.ts says which those are.
#include <math.h>

#include "rows.h"

typedef double Two __attribute__((vector_size(16), aligned(8), may_alias));
typedef uint32_t Half __attribute__((may_alias));

// Where the table is read between an inner step and its turning point.
typedef struct {
  Vector top_share, bottom_share;
  // The place in the table is in the low half, and the sign bit is set for a falling step.
  Words corner;
} Rise;

INLINE double rise_between(const double *table, Turn top, Turn bottom) {
  const Two *corner = (const Two *)((const char *)table + top.bytes_as_top + bottom.bytes_as_bottom);
  const Two both = corner[0] + bottom.share * (corner[1] - corner[0]);
  return both[0] + top.share * (both[1] - both[0]);
}

// Turns the places of the listed steps into sums, sample after sample. `under` is the entry under the latest turning
// point, which the present place follows.
INLINE void follow_turns(const double *table, Turn *stack, double *values, size_t samples, const uint32_t *steps,
                         size_t count) {
  Turn *under = stack + stack->bytes_as_top;
  int is_falling = stack->bytes_as_top & 1;
  double previous = under[2].place;
  for (size_t lane = 0; lane < samples; lane++)
    for (size_t i = 0; i < count; i++) {
      double *value = values + steps[i] * LANES + lane;
      const int32_t cell = *value;
      Turn now = {*value, *value - floor(*value), 0, 8 * cell * (cell + 3), 16 * cell};
      if (is_falling ? now.place > previous : now.place < previous) is_falling ^= 1, under++;
      if (is_falling) {
        while (now.place <= under->place) under -= 2;
        now.sum = under[1].sum - rise_between(table, under[1], now);
      } else {
        while (now.place >= under->place) under -= 2;
        now.sum = under[1].sum + rise_between(table, now, under[1]);
      }
      under[2] = now;
      previous = now.place;
      *value = now.sum;
    }
  stack->bytes_as_top = under - stack;
}

INLINE void locate_rises(const Vector *places, const int32_t *turns, size_t steps, Rise *rises) {
  for (size_t m = 0; m < steps; m++) {
    if (turns[m] < 0) continue;
    const Vector place = places[m], turn = places[turns[m]];
    const Vector top = maximum(place, turn), bottom = minimum(place, turn);
    const Vector row = round_down(top), column = round_down(bottom);
    const Words corner = (Words)(row * (row + 3) + (column + column + ROUNDER));
    rises[m] = (Rise){top - row, bottom - column, corner | ((Words)(place - turn) & INT64_MIN)};
  }
}

INLINE void add_rises(const double *table, const Rise *rises, const int32_t *turns, size_t steps, Vector *sums) {
  for (size_t m = 0; m < steps; m++) {
    if (turns[m] < 0) continue;
    const Rise *own = rises + m;
    const Quads cell = LOAD(quads, table + ((const Half *)&own->corner)[2 * lane]);
    const Vector lower = cell.first.first + own->bottom_share * (cell.second.first - cell.first.first);
    const Vector upper = cell.first.second + own->bottom_share * (cell.second.second - cell.first.second);
    const Vector rise = lower + own->top_share * (upper - lower);
    sums[m] = sums[turns[m]] + (Vector)((Words)rise ^ (own->corner & INT64_MIN));
  }
}

// Drives that differ by this share of the numbers in their sums stay apart, whatever the rounding.
#define DISTINCT 1e-13

KERNEL void advance_everett(const Block block, const Preisach node) {
  const Everett *device = node.device;
  const size_t steps = block.steps, inputs = block.input_count;
  const double *table = device->floor_then_rises + 2 * device->grid_lines, *weights = block.table;
  const double factor = weights[inputs * steps], bias = weights[(inputs + 1) * steps];
  const double low = device->low[0], cells_per_drive = device->cells_per_drive[0], last = device->last_place[0];
  const double sizes = last / cells_per_drive + fabs(low) + fabs(factor * block.offset) + fabs(bias);

  // `values` has the places, which give way to the sums.
  Vector *u = (Vector *)node.scratch, *values = u + inputs;
  Rise *rises = (Rise *)(values + steps);
  uint32_t *all = (uint32_t *)(rises + steps), *outer = all + steps;
  size_t outer_count = 0, lowest = 0, highest = 0;
  for (size_t m = 0; m < steps; m++) {
    all[m] = m;
    if (node.turns[m] >= 0) continue;
    outer[outer_count++] = m;
    if (weights[m] < weights[lowest]) lowest = m;
    if (weights[m] > weights[highest]) highest = m;
  }

  for (size_t first = 0; first < block.count; first += LANES) {
    const size_t samples = least_of(LANES, block.count - first);
    for (size_t i = 0; i < inputs; i++)
      UNROLLED for (size_t lane = 0; lane < LANES; lane++)
        u[i][lane] = block.inputs[(first + least_of(lane, samples - 1)) * inputs + i];
    for (size_t m = 0; m < steps; m++) {
      Vector masked = u[0] * weights[m];
      for (size_t i = 1; i < inputs; i++) masked += u[i] * weights[i * steps + m];
      values[m] = clamp((bias + factor * (masked + block.offset) - low) * cells_per_drive, 0, last);
    }
    // Steps that tie, at an end of the table or by rounding, would change the turning points.
    const unsigned keeps_order = above(minimum(values[lowest], values[highest]), splat(0)) &
                                 above(splat(last), maximum(values[lowest], values[highest])) &
                                 above(size_of(u[0] * factor) * node.least_gap, splat(DISTINCT * sizes));
    if (keeps_order == (1 << LANES) - 1) {
      locate_rises(values, node.turns, steps, rises);
      follow_turns(table, node.stack, (double *)values, samples, outer, outer_count);
      add_rises(table, rises, node.turns, steps, values);
    } else follow_turns(table, node.stack, (double *)values, samples, all, steps);

    for (size_t k = 0; k < samples; k += 4)
      for (size_t m = 0; m < steps; m += LANES) {
        const Quads quads = LOAD(quads, (const double *)(values + m + lane) + k);
        const Vector rows[] = {quads.first.first, quads.first.second, quads.second.first, quads.second.second};
        UNROLLED for (size_t i = 0; i < 4; i++)
          if (k + i < samples) write_responses(&block, first + k + i, m, rows[i]);
      }
  }
}
