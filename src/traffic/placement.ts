import { InputError, quote } from '../kernels/errors.js';
import type { TrafficFile } from './traffic-file.js';

/**
 * Moves a file's ports to the board's ports of the same names, since a file's order is rarely the cabling's. A file that
 * shares no name with the board keeps its order, and takes the board's names if it has as many ports.
 */
export function placedOn(file: TrafficFile, portNames: readonly string[] | undefined): TrafficFile {
  if (!portNames) return file;
  const { name, format, records, unit, intervalSeconds, names = [], notes = [] } = file;
  const same = { name, format, records, unit, intervalSeconds, names: portNames, ports: portNames.length };
  const places = names.map((each) => placeOf(each, portNames));
  if (places.every((place) => place < 0)) {
    if (file.ports !== portNames.length) return file;
    const doubt =
      names.length > 0 ? ['none of its names is in portNames, so its ports are taken in order'] : [];
    return { ...same, notes: [...notes, ...doubt], matrix: (record) => file.matrix(record) };
  }
  const stranger = names.find((_, port) => places[port] < 0 || places.indexOf(places[port]) < port);
  if (stranger !== undefined)
    throw new InputError(
      `${name} has a port ${quote(stranger)}, which is not in the configuration's portNames`,
    );
  return {
    ...same,
    notes,
    matrix(record) {
      const placed = new Float64Array(same.ports ** 2);
      file.matrix(record).forEach((value, index) => {
        placed[places[Math.floor(index / file.ports)] * same.ports + places[index % file.ports]] = value;
      });
      return placed;
    },
  };
}

function placeOf(name: string, portNames: readonly string[]): number {
  const exact = portNames.indexOf(name);
  return exact >= 0 ? exact : portNames.findIndex((each) => each.toLowerCase() === name.toLowerCase());
}
