import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../kernels/errors.js';
import { isLoopback } from '../link/listen.js';
import { requireRunnable } from '../families/circuit/planners/algorithms.js';
import { MACHINES } from '../families/machines.js';
import { pathText, validate, type Complaint } from '../contract/problem.js';
import { prepareOrders } from '../machines/supervision/orders.js';
import { readTextFile } from '../traffic/text-file.js';
import { chassisComplaints } from './chassis-schema.js';
import { geometryComplaints } from './geometry.js';
import { configSchema, type Config } from './schema.js';
import { parseYaml } from './yaml-file.js';

const MAX_CONFIG_BYTES = 2 ** 20;

export function loadConfig(path: string): Config {
  return parseConfig(path, readTextFile(path, MAX_CONFIG_BYTES));
}

/** Throws one InputError with a line for each mistake. Files named inside are taken relative to `path`. */
export function parseConfig(path: string, text: string): Config {
  const file = parseYaml(path, text);
  const result = validate(configSchema, file.data);
  const complaints = [
    ...('value' in result ? [] : result.complaints),
    ...crossComplaints(file.data),
    ...loginComplaints(file.data),
  ];
  if (!('value' in result) || complaints.length > 0) {
    const lines = complaints
      .map((complaint) => ({ ...complaint, line: file.lineOf(complaint.path) }))
      .sort((a, b) => a.line - b.line)
      .map(({ line, path: key, message }) => `${path}:${line}: ${pathText(key)}: ${message}`);
    throw new InputError(lines.join('\n'));
  }
  const { mqtt, access, state, emulator } = result.value;
  const beside = (name: string): string => resolve(dirname(path), name);
  mqtt.caFile &&= beside(mqtt.caFile);
  mqtt.passwordFile &&= beside(mqtt.passwordFile);
  if (access) access.passwordFile &&= beside(access.passwordFile);
  state.file &&= beside(state.file);
  emulator.traffic.file &&= beside(emulator.traffic.file);
  if (state.file === resolve(path))
    throw new InputError(`${path}:${file.lineOf(['state', 'file'])}: state.file: is this very file`);
  return result.value;
}

/** Where the daemon of the configuration at `path` saves its state. systemd names a folder for that. */
export function statePathOf(path: string, { name, state }: Config): string {
  const folder = process.env.STATE_DIRECTORY?.split(':')[0] ?? dirname(path);
  return state.file ?? resolve(folder, `${name}.state.json`);
}

/** Mistakes that span keys. Each part is judged if it is sound in itself, so that all errors come at once. */
function crossComplaints(data: unknown): Complaint[] {
  const parts = (data ?? {}) as Record<string, unknown>;
  const board = configSchema.shape.board.safeParse(parts.board).data;
  const control = configSchema.shape.control.safeParse(parts.control).data;
  const emulator = configSchema.shape.emulator.safeParse(parts.emulator).data;
  const complaints = board ? geometryComplaints(board) : [];
  const attempt = (check: () => unknown, ...path: string[]): void => {
    try {
      check();
    } catch (error) {
      complaints.push({ path, message: messageOf(error) });
    }
  };
  const [fabric, supervised] = [board?.circuit, control?.supervised];
  if (fabric && control)
    attempt(() => requireRunnable(control.circuit.algorithm, fabric), 'control', 'circuit', 'algorithm');
  if (supervised) attempt(() => prepareOrders(MACHINES, supervised), 'control', 'supervised');
  if (board) complaints.push(...chassisComplaints(board, emulator?.faults.chassis));
  if (control?.buffer.queueLimit !== undefined && (control.buffer.limits !== 'static' || !parts.board)) {
    complaints.push({
      path: ['control', 'buffer', 'queueLimit'],
      message: 'needs "limits: static", and a board section that gives the cell size',
    });
  }
  return complaints;
}

function loginComplaints(data: unknown): Complaint[] {
  const parts = (data ?? {}) as Record<string, unknown>;
  const mqtt = configSchema.shape.mqtt.safeParse(parts.mqtt).data;
  const access = configSchema.shape.access.safeParse(parts.access).data;
  const dashboard = configSchema.shape.dashboard.safeParse(parts.dashboard).data;
  const complaints: Complaint[] = [];
  const complain = (message: string, ...path: string[]): number => complaints.push({ path, message });
  for (const key of ['username', 'passwordEnv', 'passwordFile', 'caFile', 'clientId'] as const) {
    if (mqtt?.[key] !== undefined && mqtt.url === undefined)
      complain(`needs mqtt.url; the embedded broker's login is "access"`, 'mqtt', key);
  }
  if (mqtt?.passwordEnv !== undefined && mqtt.passwordFile !== undefined)
    complain('takes passwordEnv or passwordFile, not both', 'mqtt');
  if (access && (access.passwordEnv === undefined) === (access.passwordFile === undefined))
    complain('needs one of passwordEnv and passwordFile', 'access');
  if (parts.access !== undefined) return complaints;
  const exposed = 'is beyond loopback, which needs a login under "access"';
  if (mqtt && mqtt.url === undefined && !isLoopback(mqtt.host)) complain(exposed, 'mqtt', 'host');
  if (dashboard?.enabled && !isLoopback(dashboard.host)) complain(exposed, 'dashboard', 'host');
  return complaints;
}
