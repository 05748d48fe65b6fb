import { InputError, quote } from '../../kernels/errors.js';
import { streamed } from '../records.js';
import { ByteReader, mebibytes, type Source } from '../source.js';
import { faultOf, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number;

const GETTERS: Record<string, Getter | undefined> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  f2: (view, at, little) => fromHalf(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

const MOST_HEADER_BYTES = 2 ** 16;
/** In Fortran order time runs fastest, so no record is whole before the end of the file. */
const MOST_FORTRAN_BYTES = 2 ** 28;

export function isNpy(start: Buffer): boolean {
  return start.toString('latin1', 0, 6) === '\x93NUMPY';
}

/** One matrix, or a series with time first. */
export function readNpy(source: Source, { layout }: ReadOptions): Traffic {
  const { type, isFortran, shape } = readHeader(new ByteReader(source));
  const get = /^[<>|=]\w\d$/.test(type) ? GETTERS[type.slice(1)] : undefined;
  if (!get) throw new InputError(`its values are ${quote(type)}; only integers and floats are read`);
  const isFlat = shape.length === 2 && layout === 'series';
  const side = isFlat ? Math.sqrt(shape[1]) : shape[shape.length - 1];
  if (isFlat ? !Number.isInteger(side) : shape.length > 3 || side !== shape.at(-2)) {
    const hint =
      shape.length === 2 && Number.isInteger(Math.sqrt(shape[1]))
        ? '; if each row is a matrix, pass --layout series'
        : '';
    throw new InputError(`its shape is (${shape.join(', ')}), not (N, N) or (records, N, N)${hint}`);
  }
  const [ports, records] = [requirePorts(side), isFlat || shape.length === 3 ? shape[0] : 1];
  if (records === 0) throw new InputError('it holds no matrix');
  const [valueBytes, cells] = [Number(type[2]), ports * ports];
  const blockRecords = isFortran ? records : 1;
  const blockBytes = blockRecords * cells * valueBytes;
  if (blockBytes > MOST_FORTRAN_BYTES)
    throw new InputError(
      `it is over the limit of ${mebibytes(MOST_FORTRAN_BYTES)} for Fortran order; save it in C order`,
    );

  const placeOf = (record: number, cell: number): number => {
    if (!isFortran) return cell;
    return record + records * (isFlat ? cell : Math.floor(cell / ports) + ports * (cell % ports));
  };
  const matrixOf = (view: DataView, record: number): Float64Array => {
    const matrix = new Float64Array(cells);
    for (let cell = 0; cell < cells; cell++) {
      const value = (matrix[cell] = get(view, placeOf(record, cell) * valueBytes, !type.startsWith('>')));
      const fault = faultOf(value);
      if (fault)
        throw new InputError(
          `matrix ${record}, row ${Math.floor(cell / ports)}, column ${cell % ports}: ${value} ${fault}`,
        );
    }
    return matrix;
  };
  function* scan(): Generator<Float64Array> {
    const bytes = new ByteReader(source);
    readHeader(bytes);
    for (let first = 0; first < records; first += blockRecords) {
      const block = bytes.take(blockBytes);
      if (block.length < blockBytes)
        throw new InputError(`it is cut short: its shape is (${shape.join(', ')})`);
      const view = new DataView(block.buffer, block.byteOffset, block.length);
      for (let record = first; record < first + blockRecords; record++) yield matrixOf(view, record);
    }
    if (bytes.take(1).length > 0)
      throw new InputError('it goes on after its array; save one array to a file');
  }
  return { format: 'npy', ports, ...streamed(scan, (matrix) => matrix) };
}

export function readHeader(bytes: ByteReader): { type: string; isFortran: boolean; shape: number[] } {
  const version = bytes.take(8).at(6) ?? 0;
  if (version < 1 || version > 3) throw new InputError(`it is .npy version ${version}; 1 to 3 are read`);
  const length = Buffer.concat([bytes.take(version === 1 ? 2 : 4)], 4).readUInt32LE();
  const header = length > MOST_HEADER_BYTES ? '' : bytes.take(length).toString('latin1');
  const type = /['"]descr['"]:\s*(?:['"]([^'"]*)['"]|\[)/.exec(header);
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(header);
  const shape = /['"]shape['"]:\s*\(([\dL\s,]*)\)/.exec(header);
  if (!type || !order || !shape) throw new InputError('its .npy header is damaged');
  return {
    type: type.at(1) ?? 'records',
    isFortran: order[1] === 'True',
    shape: (shape[1].match(/\d+/g) ?? ['1']).map(Number),
  };
}

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}
