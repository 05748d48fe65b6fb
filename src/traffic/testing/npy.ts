export function npy(type, shape, values, { isFortran = false, version = 1 } = {}) {
  const header = `{'descr': '${type}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')}), }\n`;
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(header.length);
  const arrays = {
    u1: Uint8Array,
    i2: Int16Array,
    f2: Uint16Array,
    i4: Int32Array,
    f4: Float32Array,
    f8: Float64Array,
  };
  const kind = type.slice(1);
  const data = Buffer.from(
    (kind === 'i8' ? BigInt64Array.from(values, BigInt) : (arrays[kind] ?? Uint8Array).from(values)).buffer,
  );
  if (type[0] === '>') data[`swap${8 * type[2]}`]();
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.of(version, 0),
    length,
    Buffer.from(header),
    data,
  ]);
}
