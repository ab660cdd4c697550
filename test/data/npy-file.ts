/** `type`, `shape` and `fortranOrder` are as Python writes them. */
export function npy(type: string, shape: string, data: ArrayBufferView, fortranOrder = 'False'): Buffer {
  const header = `{'descr': ${type}, 'fortran_order': ${fortranOrder}, 'shape': (${shape}), }\n`
  const opening = `\x93NUMPY\x01\x00${String.fromCharCode(header.length, 0)}${header}`
  return Buffer.concat([Buffer.from(opening, 'latin1'), Buffer.from(data.buffer)])
}
