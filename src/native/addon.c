// The accelerator: a Node-API addon that works on the WebAssembly kernels' memory, and gives the same bits as they do.
// It must be compiled with -ffp-contract=off. src/core/base/kernels/accelerated.ts describes its functions.
#include <node_api.h>

#include "branches.h"
#include "gram.h"
#include "normals.h"

#ifdef _WIN32
// Node-API lives in the program that loads the addon, whose name differs between Node and Electron.
#include <windows.h>
#define NAPI(name) ((__typeof__(name) *)(void *)GetProcAddress(GetModuleHandleW(NULL), #name))
#else
#define NAPI(name) name
#endif

#define MOST_NUMBERS 17

// Every function takes the memory, as an ArrayBuffer, and then numbers.
typedef struct {
  char *memory;
  size_t bytes;
  double numbers[MOST_NUMBERS];
  void *data;
  int is_valid;
} Call;

static Call read_call(napi_env env, napi_callback_info info, size_t numbers) {
  Call call = {0};
  napi_value arguments[1 + MOST_NUMBERS];
  size_t given = 1 + numbers;
  call.is_valid = NAPI(napi_get_cb_info)(env, info, &given, arguments, NULL, &call.data) == napi_ok &&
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
  add_gram(call.data, rows, count, width, gram);
  return NULL;
}

static napi_value call_add_squared_errors(napi_env env, napi_callback_info info) {
  Call call = read_call(env, info, 6);
  const size_t count = size_at(&call, 1), width = size_at(&call, 2), fits = size_at(&call, 4);
  const double *rows = array_at(&call, 0, count * width), *weights = array_at(&call, 3, fits * width);
  double *errors = array_at(&call, 5, fits);
  if (!call.is_valid || width % 8) return refuse(env);
  add_squared_errors(rows, count, width, weights, fits, errors);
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
  napi_value result = NULL;
  NAPI(napi_create_uint32)(env, try_normals(states, count, width, edges, call.numbers[4], out, rejected), &result);
  return result;
}

static napi_value call_advance_branches(napi_env env, napi_callback_info info) {
  enum { DEVICE, MEMORIES, TABLE, INPUTS, INPUT_COUNT, OFFSET, CENTRE, HALF_RANGE, NOISE, STEPS, COUNT, ROWS, STRIDE };
  enum { NODES = STRIDE + 1, LINKS, LINKS_PER_NODE, LATEST };
  Call call = read_call(env, info, MOST_NUMBERS);
  const size_t inputs = size_at(&call, INPUT_COUNT), steps = size_at(&call, STEPS), count = size_at(&call, COUNT);
  const size_t stride = size_at(&call, STRIDE), nodes = size_at(&call, NODES), links = size_at(&call, LINKS_PER_NODE);
  const size_t lanes = links ? (nodes + 1) & ~1 : 1;
  const Block block = {
      array_at(&call, DEVICE, sizeof(Branches) / 8),
      array_at(&call, MEMORIES, nodes),
      array_at(&call, TABLE, (inputs + 2) * steps * lanes + OVERRUN),
      array_at(&call, INPUTS, count * inputs),
      inputs,
      call.numbers[OFFSET],
      call.numbers[CENTRE],
      call.numbers[HALF_RANGE],
      call.numbers[CENTRE] != 0 || call.numbers[HALF_RANGE] != 1,
      call.numbers[NOISE] ? array_at(&call, NOISE, count * steps * lanes + OVERRUN) : NULL,
      steps,
      count,
      array_at(&call, ROWS, (count - 1) * stride + nodes * steps),
      stride,
  };
  const LinkPair *pairs = array_at(&call, LINKS, 2 * lanes * links);
  double *latest = array_at(&call, LATEST, nodes);
  if (!call.is_valid || nodes > MOST_NODES || links > MOST_LINKS) return refuse(env);
  if (links) advance_linked(block, nodes, pairs, links, latest);
  else advance_alone(block);
  return NULL;
}

static void offer(napi_env env, napi_value object, const char *name, napi_callback callback, const void *data) {
  napi_value function;
  if (NAPI(napi_create_function)(env, name, NAPI_AUTO_LENGTH, callback, (void *)data, &function) == napi_ok)
    NAPI(napi_set_named_property)(env, object, name, function);
}

static napi_value offer_accelerator(napi_env env, napi_value exports, const char *name, const Tiles *tiles) {
  napi_value accelerator = NULL;
  NAPI(napi_create_object)(env, &accelerator);
  offer(env, accelerator, "addGram", call_add_gram, tiles);
  offer(env, accelerator, "addSquaredErrors", call_add_squared_errors, NULL);
  NAPI(napi_set_named_property)(env, exports, name, accelerator);
  return accelerator;
}

// Exports only what this processor can run, whichever one built the addon.
NAPI_MODULE_INIT() {
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2")) return exports;
  offer_accelerator(env, exports, "avx2", &avx2_tiles);
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq")) return exports;
  const napi_value widest = offer_accelerator(env, exports, "avx512", &avx512_tiles);
  offer(env, widest, "tryNormals", call_try_normals, NULL);
  offer(env, widest, "advanceBranches", call_advance_branches, NULL);
  return exports;
}
