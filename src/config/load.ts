import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../kernels/errors.js';
import { prepareSupervision } from '../systems/buffer/supervision.js';
import { requireRunnable } from '../systems/circuit/algorithms.js';
import { pathText, validate, type Complaint } from '../systems/problem.js';
import { readTextFile } from '../traffic/text-file.js';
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
  const complaints = [...('value' in result ? [] : result.complaints), ...crossComplaints(file.data)];
  if (!('value' in result) || complaints.length > 0) {
    const lines = complaints
      .map((complaint) => ({ ...complaint, line: file.lineOf(complaint.path) }))
      .sort((a, b) => a.line - b.line)
      .map(({ line, path: key, message }) => `${path}:${line}: ${pathText(key)}: ${message}`);
    throw new InputError(lines.join('\n'));
  }
  const { mqtt, emulator } = result.value;
  mqtt.caFile &&= resolve(dirname(path), mqtt.caFile);
  emulator.traffic.file &&= resolve(dirname(path), emulator.traffic.file);
  return result.value;
}

/** Mistakes that span keys. Each part is judged if it is sound in itself, so that all errors come at once. */
function crossComplaints(data: unknown): Complaint[] {
  const parts = (data ?? {}) as Record<string, unknown>;
  const board = configSchema.shape.board.safeParse(parts.board).data;
  const control = configSchema.shape.control.safeParse(parts.control).data;
  const mqtt = configSchema.shape.mqtt.safeParse(parts.mqtt).data;
  const complaints = board ? geometryComplaints(board) : [];
  const attempt = (check: () => unknown, ...path: string[]): void => {
    try {
      check();
    } catch (error) {
      complaints.push({ path: ['control', ...path], message: messageOf(error) });
    }
  };
  const [fabric, supervised] = [board?.circuit, control?.supervised];
  if (fabric && control)
    attempt(() => requireRunnable(control.circuit.algorithm, fabric), 'circuit', 'algorithm');
  if (supervised) attempt(() => prepareSupervision(supervised), 'supervised');
  if (control?.buffer.queueLimit !== undefined && (control.buffer.limits !== 'static' || !parts.board)) {
    complaints.push({
      path: ['control', 'buffer', 'queueLimit'],
      message: 'needs "limits: static", and a board section that gives the cell size',
    });
  }
  for (const key of ['username', 'password', 'passwordEnv', 'caFile'] as const) {
    if (mqtt?.[key] === undefined || mqtt.url !== undefined) continue;
    complaints.push({ path: ['mqtt', key], message: 'needs mqtt.url; the embedded broker has no login' });
  }
  return complaints;
}
