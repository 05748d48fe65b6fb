import { dirname, resolve } from 'node:path';
import type { PlantedFaults } from '../contract/board.js';
import type { Draft } from '../contract/family.js';
import { complaintOf, pathText, respelt, validate, type Complaint } from '../contract/problem.js';
import { codeOf, loadedParts, loadParts, loadToDrive, memberOf, partsIn } from '../families/index.js';
import { InputError } from '../kernels/errors.js';
import { readTextFile, requireFile } from '../traffic/text-file.js';
import { judgeBoard } from './geometry.js';
import { findOutletFiles, loginComplaints } from './outlets.js';
import { configSchema, type Config } from './schema.js';
import { parseYaml, type YamlFile } from './yaml-file.js';

const MAX_CONFIG_BYTES = 2 ** 20;

/** A file's data, which is not yet known to be sound. */
type Given = Draft<unknown>['given'] & {
  readonly portNames?: unknown;
  readonly emulator?: { readonly faults?: unknown } | null;
};

/** Reads a file, or takes the data that one would hold, and loads the code of the parts that it names. */
export async function loadConfig(source: string | object): Promise<Config> {
  const isFile = typeof source === 'string';
  const file = isFile ? parseYaml(source, readTextFile(source, MAX_CONFIG_BYTES)) : { data: source };
  const { board, control, emulator } = Object(file.data) as Given;
  await loadParts(partsIn(board, control, emulator?.faults));
  await loadToDrive(board, control ?? {});
  return configOf(isFile ? source : 'configuration', file);
}

/** The same for text whose parts are loaded already. */
export function parseConfig(path: string, text: string): Config {
  return configOf(path, parseYaml(path, text));
}

/** Throws one InputError with a line for each mistake. Files named inside are taken relative to `path`. */
function configOf(path: string, file: Pick<YamlFile, 'data'> & Partial<YamlFile>): Config {
  const placeOf = (key: readonly PropertyKey[]): string =>
    `${path}${file.lineOf ? `:${file.lineOf(key)}` : ''}: ${pathText(key)}`;
  const data = respelt(configSchema, file.data);
  const result = validate(configSchema, data);
  const complaints = [
    ...('value' in result ? [] : result.complaints),
    ...crossComplaints(data),
    ...loginComplaints(data),
  ];
  if (!('value' in result) || complaints.length > 0) {
    const lines = complaints
      .map((complaint) => ({ ...complaint, line: file.lineOf?.(complaint.path) ?? 0 }))
      .sort((a, b) => a.line - b.line)
      .map(({ path: key, message }) => `${placeOf(key)}: ${message}`);
    throw new InputError(lines.join('\n'));
  }
  const config = result.value;
  const { state, emulator } = config;
  const beside = (name: string): string => resolve(dirname(path), name);
  findOutletFiles(config, beside);
  state.file &&= beside(state.file);
  emulator.traffic.file &&= beside(emulator.traffic.file);
  if (state.file === resolve(path)) throw new InputError(`${placeOf(['state', 'file'])}: is this very file`);
  const find = (name: string, ...key: string[]): string => {
    for (const { message } of complaintOf(() => requireFile(beside(name))))
      throw new InputError(`${placeOf(key)}: ${message}`);
    return beside(name);
  };
  for (const part of loadedParts()) codeOf(part).findFiles?.(config.control, find);
  return config;
}

/** Where the daemon of the configuration at `path` saves its state. systemd names a folder for that. */
export function statePathOf(path: string, { name, state }: Config): string {
  const folder = process.env.STATE_DIRECTORY?.split(':')[0] ?? dirname(path);
  return state.file ?? resolve(folder, `${name}.state.json`);
}

/** Mistakes that span keys. Each mapping is judged if it is sound in itself, so that all errors come at once. */
function crossComplaints(data: unknown): Complaint[] {
  const given = Object(data) as Given;
  const config = configSchema.shape.board.safeParse(given.board).data;
  const control = configSchema.shape.control.safeParse(given.control).data;
  const faults = (configSchema.shape.emulator.safeParse(given.emulator).data?.faults ?? {}) as PlantedFaults;
  const { board, complaints = [] } = config ? judgeBoard(config) : {};
  const draft = { board, settings: { ...control, cellBytes: config?.cell }, faults, given };
  const { portNames } = given;
  if (config && Array.isArray(portNames) && portNames.length !== config.ports)
    complaints.push({
      path: ['portNames'],
      message: `has ${portNames.length} names, but board.ports is ${config.ports}`,
    });
  return complaints.concat(
    loadedParts().flatMap(
      (part) => codeOf(part).complaints?.({ ...draft, section: memberOf(config, part) }) ?? [],
    ),
  );
}
