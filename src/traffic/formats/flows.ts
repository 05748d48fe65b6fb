import { InputError, quote } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { fromMatrices, requireName, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';
import { totalsAmong } from './list-totals.js';

const naturally = new Intl.Collator('en', { numeric: true });

/** Builds one matrix from flows between named ports. The values of one pair add up. */
export class Flows {
  /** Each name's place, in order of appearance. */
  private readonly places = new Map<string, number>();
  private readonly rows: Float64Array[] = [];

  has(name: string): boolean {
    return this.places.has(name.normalize('NFKC'));
  }

  addPort(given: string): number {
    const name = given.normalize('NFKC');
    const place = this.places.get(name) ?? this.places.size;
    if (place < this.rows.length) return place;
    if (place === MAX_PORTS)
      throw new InputError(`it has over ${MAX_PORTS} ports; the limit is ${MAX_PORTS}`);
    this.places.set(requireName(name), place);
    this.rows.push(new Float64Array(MAX_PORTS));
    return place;
  }

  add(source: string, destination: string, value: number): void {
    const [row, column] = [this.addPort(source), this.addPort(destination)];
    this.rows[row][column] += value;
  }

  /** Drops the names that stand for totals, with their flows, and gives a note of them. No flow may be added after it. */
  leaveOutTotals(choice: ReadOptions['totals']): string | undefined {
    const { leftOut, note } = totalsAmong([...this.places.keys()], this.rows, choice);
    for (const name of leftOut) this.places.delete(name);
    return note;
  }

  inOrderGiven(format: string): Traffic {
    return this.arranged(format, [...this.places.keys()]);
  }

  /** r2 comes before r10. */
  sorted(format: string): Traffic {
    return this.arranged(format, [...this.places.keys()].sort(naturally.compare));
  }

  asList(format: string, options: ReadOptions): Traffic {
    const { order, isNumbered, notes } = this.listed(options);
    return { ...this.arranged(format, order), notes, ...(isNumbered && { names: undefined }) };
  }

  /** The ports of a list. Names that are all numbers are the ports' own. Any others are sorted. */
  listed({ ports, firstPort }: ReadOptions): {
    order: string[];
    isNumbered: boolean;
    notes?: string[] | undefined;
  } {
    const names = [...this.places.keys()];
    if (names.length === 0) requirePorts(ports ?? 0);
    if (!names.every((name) => /^\d+$/.test(name))) {
      if ((ports ?? Infinity) < names.length)
        throw new InputError(`it names ${names.length} ports, but --ports is ${ports ?? 0}`);
      const idle = new Array<string>((ports ?? names.length) - names.length).fill('');
      return {
        order: [...names.sort(naturally.compare), ...idle],
        isNumbered: false,
        notes: lookAlikes(names),
      };
    }
    const [least, most] = [Math.min(...names.map(Number)), Math.max(...names.map(Number))];
    const first = firstPort ?? Math.min(1, least);
    const count = requirePorts(ports ?? most + 1 - first);
    if (least < first) throw new InputError('it has a port 0, but --first-port is 1');
    if (most - first >= count) throw new InputError(`it has a port ${most}, but --ports is ${count}`);
    const isDoubtful = firstPort === undefined && first === 1 && most !== ports;
    return {
      order: Array.from({ length: count }, (_, port) => String(port + first)),
      isNumbered: true,
      notes: isDoubtful
        ? ['it has no port 0, so its ports are counted from 1; --first-port settles that']
        : undefined,
    };
  }

  private arranged(format: string, names: string[]): Traffic {
    const ports = requirePorts(names.length);
    const places = names.map((name) => this.places.get(name));
    const cells = new Float64Array(ports * ports);
    places.forEach((from, row) => {
      places.forEach((to, column) => {
        if (from !== undefined && to !== undefined) cells[row * ports + column] = this.rows[from][to];
      });
    });
    return { ...fromMatrices(format, ports, [cells]), names };
  }
}

/** In a list, a slip in a name makes a port of its own. */
function lookAlikes(names: readonly string[]): string[] | undefined {
  const keys = names.map((name) => name.toLowerCase().replace(/\s|\p{P}+$/gu, ''));
  const second = keys.findIndex((key, index) => keys.indexOf(key) < index);
  if (second < 0) return undefined;
  return [`${quote(names[keys.indexOf(keys[second])])} and ${quote(names[second])} are read as two ports`];
}

/** 7, 07 and 7.0 are one port. */
export function portName(field: string, where: string): string {
  if (/^\d+(\.0*)?(e\+?\d+)?$|^\d\.\d+e\+?\d+$/i.test(field) && Number.isInteger(Number(field)))
    return String(Number(field));
  if (field === '' || /^-?[\d.,]+$/.test(field.replace(/\..*\./, 'address')))
    throw new InputError(`${where}: ${quote(field)} is not a port`);
  return field;
}
