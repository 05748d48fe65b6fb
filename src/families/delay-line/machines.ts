import { InputError, quote } from '../../kernels/errors.js';
import { choice, count, type ParameterSpec, type TableSpec } from '../../machines/setup.js';
import { MOST_PORTS } from './design.js';
import { machineDesignOf } from './machine.js';
import { MOST_SLOTS } from './part.js';
import { burstMultiplexer } from './policies/sdl-burst-mux.js';
import { twoInputFifo } from './policies/sdl-fifo-2in.js';
import { fifo } from './policies/sdl-fifo.js';
import { twoToOne } from './policies/sdl-mux-2.js';
import { delayedLoss } from './policies/sdl-mux-delayed-loss.js';
import { feedback } from './policies/sdl-mux-feedback.js';
import { selfRouting } from './policies/sdl-mux-self-routing.js';
import { priority } from './policies/sdl-priority.js';
import { switches } from './policies/sdl-switches.js';

const buffer = count('buffer', 'the packets that it holds', 1, MOST_SLOTS);
const inputs = count('inputs', 'the input links', 2, MOST_PORTS);
const ports = count('ports', 'the ports of the switch', 2, MOST_PORTS);
const longestBurst = count('longestBurst', 'in cells', 1, 256);
const scale = count('scale', 'the central queues', 2, 256);
const accepted = count('accepted', 'the arrivals a slot for one output', 2, MOST_PORTS);

const optional = (spec: ParameterSpec): ParameterSpec => ({ ...spec, least: 0, byDefault: () => 0 });
const form = (...forms: string[]): ParameterSpec => choice('form', 'which construction', forms);

const fibres: TableSpec = {
  name: 'fibres',
  parse(text) {
    if (text === '') return [];
    if (/^\s*\d{1,6}([\s,]+\d{1,6})*\s*$/.test(text))
      return text
        .trim()
        .split(/[\s,]+/)
        .map(Number);
    throw new InputError(`fibres must be lengths in slots, such as "1 2 3", not ${quote(text)}`);
  },
  format: (words) => words.join(' '),
};

export const MACHINES = [
  machineDesignOf(twoToOne, [buffer], { buffer: 7 }),
  machineDesignOf(delayedLoss, [inputs, buffer], { inputs: 3, buffer: 8 }),
  machineDesignOf(selfRouting, [inputs, buffer], { inputs: 3, buffer: 8 }),
  machineDesignOf(feedback, [optional(buffer)], { fibres: '1 2 3' }, fibres),
  machineDesignOf(burstMultiplexer, [inputs, buffer, longestBurst], {
    inputs: 2,
    buffer: 7,
    longestBurst: 3,
  }),
  machineDesignOf(fifo, [buffer, form('recursive', 'three-stage', 'naive'), optional(scale)], { buffer: 7 }),
  machineDesignOf(twoInputFifo, [buffer, form('one-class', 'two-class')], { buffer: 3 }),
  machineDesignOf(
    priority,
    [{ ...inputs, least: 1, byDefault: () => 1 }, optional(buffer)],
    { buffer: 9 },
    fibres,
  ),
  machineDesignOf(
    switches,
    [
      ports,
      buffer,
      form('output-buffered', 'crosspoint', 'central-buffer', 'load-balanced', 'crosspoint-flexible'),
      optional(accepted),
    ],
    { ports: 2, buffer: 3 },
  ),
];
