// The accelerator: a Node-API addon that works on the WebAssembly kernels' memory, and gives the same bits as they do.
// It must be compiled with -ffp-contract=off. src/core/base/kernels/accelerated.ts describes its functions.
#include <node_api.h>

#include "kernels.h"

#ifdef _WIN32
// Node-API lives in the program that loads the addon, whose name differs between Node and Electron.
#include <windows.h>
#define NAPI(name) ((__typeof__(name) *)(void *)GetProcAddress(GetModuleHandleW(NULL), #name))
#else
#define NAPI(name) name
#endif

#define MOST_NUMBERS 18

// Every function takes the memory, as an ArrayBuffer, and then numbers.
typedef struct {
  char *memory;
  size_t bytes;
  double numbers[MOST_NUMBERS];
  const Kernels *kernels;
  int is_valid;
} Call;

static Call read_call(napi_env env, napi_callback_info info, size_t numbers) {
  Call call = {0};
  napi_value arguments[1 + MOST_NUMBERS];
  size_t given = 1 + numbers;
  call.is_valid = NAPI(napi_get_cb_info)(env, info, &given, arguments, NULL, (void **)&call.kernels) == napi_ok &&
                  NAPI(napi_get_arraybuffer_info)(env, arguments[0], (void **)&call.memory, &call.bytes) == napi_ok;
  for (size_t i = 0; call.is_valid && i < numbers; i++)
    call.is_valid = NAPI(napi_get_value_double)(env, arguments[1 + i], &call.numbers[i]) == napi_ok;
  return call;
}

static size_t size_at(Call *call, int index) {
  const double value = call->numbers[index];
  if (value >= 0 && value <= UINT32_MAX) return (size_t)value;
  return call->is_valid = 0;
}

// The address of so many 64-bit values, which must lie within the memory.
static void *array_at(Call *call, int index, uint64_t count) {
  const size_t address = size_at(call, index);
  if (address % 8 == 0 && address <= call->bytes && count <= (call->bytes - address) / 8)
    return call->memory + address;
  call->is_valid = 0;
  return NULL;
}

static napi_value refuse(napi_env env) {
  NAPI(napi_throw_range_error)(env, NULL, "The accelerator was given arrays that do not fit its memory.");
  return NULL;
}

static napi_value call_add_gram(napi_env env, napi_callback_info info) {
  Call call = read_call(env, info, 4);
  const size_t count = size_at(&call, 1), width = size_at(&call, 2);
  const double *rows = array_at(&call, 0, count * width);
  double *gram = array_at(&call, 3, width * width);
  if (!call.is_valid || width % 8) return refuse(env);
  call.kernels->add_gram(rows, count, width, gram);
  return NULL;
}

static napi_value call_add_squared_errors(napi_env env, napi_callback_info info) {
  Call call = read_call(env, info, 6);
  const size_t count = size_at(&call, 1), width = size_at(&call, 2), fits = size_at(&call, 4);
  const double *rows = array_at(&call, 0, count * width), *weights = array_at(&call, 3, fits * width);
  double *errors = array_at(&call, 5, fits);
  if (!call.is_valid || width % 8) return refuse(env);
  call.kernels->add_squared_errors(rows, count, width, weights, fits, errors);
  return NULL;
}

static napi_value call_try_normals(napi_env env, napi_callback_info info) {
  Call call = read_call(env, info, 7);
  const size_t count = size_at(&call, 1), width = size_at(&call, 2);
  const uint64_t *states = array_at(&call, 0, count);
  const double *edges = array_at(&call, 3, EDGES);
  uint64_t *out = array_at(&call, 5, count * width + OVERRUN);
  uint32_t *rejected = array_at(&call, 6, (count * width + 1) / 2);
  if (!call.is_valid) return refuse(env);
  const uint32_t rejections = call.kernels->try_normals(states, count, width, edges, call.numbers[4], out, rejected);
  napi_value result = NULL;
  NAPI(napi_create_uint32)(env, rejections, &result);
  return result;
}

// The first numbers of a call that takes a Block.
enum { TABLE, INPUTS, INPUT_COUNT, OFFSET, CENTRE, HALF_RANGE, STEPS, COUNT, ROWS, STRIDE, BLOCK_NUMBERS };

// The drive's table has `lanes` columns for each mask step.
static Block read_block(Call *call, size_t nodes, size_t lanes) {
  const size_t inputs = size_at(call, INPUT_COUNT), steps = size_at(call, STEPS), count = size_at(call, COUNT);
  const size_t stride = size_at(call, STRIDE);
  if (steps == 0 || count == 0) call->is_valid = 0;
  return (Block){
      .table = array_at(call, TABLE, (inputs + 2) * steps * lanes + OVERRUN),
      .inputs = array_at(call, INPUTS, count * inputs),
      .input_count = inputs,
      .offset = call->numbers[OFFSET],
      .centre = call->numbers[CENTRE],
      .half_range = call->numbers[HALF_RANGE],
      .is_scaled = call->numbers[CENTRE] != 0 || call->numbers[HALF_RANGE] != 1,
      .steps = steps,
      .count = count,
      .out = array_at(call, ROWS, (count - 1) * stride + nodes * steps),
      .stride = stride,
  };
}

static napi_value call_advance_branches(napi_env env, napi_callback_info info) {
  enum { DEVICE = BLOCK_NUMBERS, MEMORIES, NOISE, VALUES, NODES, LINKS, LINKS_PER_NODE, LATEST, NUMBERS };
  Call call = read_call(env, info, NUMBERS);
  const size_t nodes = size_at(&call, NODES), per_node = size_at(&call, LINKS_PER_NODE);
  const size_t lanes = per_node ? (nodes + 1) & ~1 : 1;
  const Block block = read_block(&call, nodes, lanes);
  const size_t values = block.count * block.steps * lanes + OVERRUN;
  const Switches switches = {
      .device = array_at(&call, DEVICE, sizeof(Branches) / 8),
      .memories = array_at(&call, MEMORIES, nodes),
      .noise = call.numbers[NOISE] ? array_at(&call, NOISE, values) : NULL,
      .values = array_at(&call, VALUES, values),
  };
  const Links links = {nodes, per_node, array_at(&call, LINKS, 2 * lanes * per_node), array_at(&call, LATEST, nodes)};
  if (!call.is_valid || nodes > MOST_NODES || per_node > MOST_LINKS) return refuse(env);
  if (!per_node) call.kernels->advance_alone(block, switches);
  else if (call.kernels->advance_linked) call.kernels->advance_linked(block, switches, links);
  else return refuse(env);
  return NULL;
}

static napi_value call_advance_everett(napi_env env, napi_callback_info info) {
  enum { DEVICE = BLOCK_NUMBERS, STACK, TURNS, LEAST_GAP, SCRATCH, NUMBERS };
  Call call = read_call(env, info, NUMBERS);
  const Block block = read_block(&call, 1, 1);
  const Preisach node = {
      .device = array_at(&call, DEVICE, sizeof(Everett) / 8),
      .stack = array_at(&call, STACK, (3 + block.count * block.steps) * sizeof(Turn) / 8),
      .turns = array_at(&call, TURNS, (block.steps + 1) / 2),
      .least_gap = call.numbers[LEAST_GAP],
      .scratch = array_at(&call, SCRATCH, (block.steps + block.input_count + OVERRUN) * SCRATCH_PER_STEP),
  };
  if (!call.is_valid) return refuse(env);
  call.kernels->advance_everett(block, node);
  return NULL;
}

static napi_value call_find_patterns(napi_env env, napi_callback_info info) {
  Call call = read_call(env, info, 9);
  const size_t inputs = size_at(&call, 1), steps = size_at(&call, 3), count = size_at(&call, 6), on = size_at(&call, 7);
  const size_t words = (steps + 63) / 64;
  const Drive drive = {
      .inputs = array_at(&call, 0, count * inputs),
      .input_count = inputs,
      .weights = array_at(&call, 2, inputs * words * 64),
      .steps = steps,
      .low = call.numbers[4],
      .high = call.numbers[5],
      .count = count,
  };
  uint64_t *out = array_at(&call, 8, count * words);
  if (!call.is_valid) return refuse(env);
  call.kernels->find_patterns(drive, on, out);
  return NULL;
}

static napi_value call_sum_by_flips(napi_env env, napi_callback_info info) {
  Call call = read_call(env, info, 14);
  const size_t words = size_at(&call, 2), count = size_at(&call, 3), channels = size_at(&call, 5);
  const size_t width = size_at(&call, 7), pair_width = size_at(&call, 8);
  const Flips flips = {
      .rows = array_at(&call, 0, (count + 1) * words),
      .order = array_at(&call, 1, count / 2 + 1),
      .words = words,
      .count = count,
      .channel_of_bit = array_at(&call, 4, words * 32),
      .channels = channels,
      .prefix = array_at(&call, 6, (count + 1) * width),
      .width = width,
      .pair_width = pair_width,
      .own = array_at(&call, 9, channels * width),
      .pairs = array_at(&call, 10, channels * channels * pair_width),
      .state = array_at(&call, 11, words),
      .seen = array_at(&call, 12, channels * words),
      .skipped = array_at(&call, 13, width),
  };
  if (!call.is_valid || (width | pair_width) % 2) return refuse(env);
  call.kernels->sum_by_flips(flips);
  return NULL;
}

static napi_value call_apply_exponential(napi_env env, napi_callback_info info) {
  Call call = read_call(env, info, 9);
  const size_t which = size_at(&call, 0), count = size_at(&call, 2), padded = (count + OVERRUN - 1) / OVERRUN * OVERRUN;
  const double *values = array_at(&call, 1, padded);
  double *out = array_at(&call, 3, padded);
  if (!call.is_valid) return refuse(env);
  call.kernels->apply_exponential(which, values, count, out, call.numbers + 4);
  return NULL;
}

static void offer(napi_env env, napi_value exports, const char *instructions, const Kernels *kernels) {
  static const struct {
    const char *name;
    napi_callback callback;
  } functions[] = {
      {"addGram", call_add_gram},           {"addSquaredErrors", call_add_squared_errors},
      {"tryNormals", call_try_normals},     {"advanceBranches", call_advance_branches},
      {"findPatterns", call_find_patterns}, {"advanceEverett", call_advance_everett},
      {"sumByFlips", call_sum_by_flips},    {"applyExponential", call_apply_exponential},
  };
  napi_value accelerator = NULL, value = NULL;
  NAPI(napi_create_object)(env, &accelerator);
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
    const char *name = functions[i].name;
    NAPI(napi_create_function)(env, name, NAPI_AUTO_LENGTH, functions[i].callback, (void *)kernels, &value);
    NAPI(napi_set_named_property)(env, accelerator, name, value);
  }
  NAPI(napi_create_uint32)(env, kernels->advance_linked ? MOST_NODES : 0, &value);
  NAPI(napi_set_named_property)(env, accelerator, "mostLinkedNodes", value);
  NAPI(napi_set_named_property)(env, exports, instructions, accelerator);
}

// Exports only what this processor can run, whichever one built the addon.
NAPI_MODULE_INIT() {
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi")) return exports;
  offer(env, exports, "avx2", &avx2_kernels);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
    offer(env, exports, "avx512", &avx512_kernels);
  return exports;
}
