import { z } from 'zod';
import { InputError } from '../../../kernels/errors.js';
import type { State } from '../../../machines/state.js';
import { defineDesign, IDLE, OPTION, type Construction } from '../design.js';
import { addNonOvertaking, takeDue, type SteppedLine } from '../logic/lines.js';
import { addMultiplexer } from '../logic/multiplexer.js';
import { Timetable } from '../logic/timetable.js';
import { DARK, select, type NetlistBuilder, type Settings, type Switch } from '../netlist.js';
import { addPlanes } from './sdl-flexible.js';

export const switches = defineDesign(
  {
    id: 'sdl-switches',
    summary:
      'Whole switches of fibre: output-buffered, Knockout, with lines at the crosspoints, or load-balanced.',
    guarantee: 'The departures of ideal output queues, or of ideal central queues served in turn.',
    roles: ['supervised', 'sizing'],
  },
  {
    ports: OPTION.ports,
    buffer: OPTION.slots,
    form: z
      .enum(['output-buffered', 'crosspoint', 'central-buffer', 'load-balanced', 'crosspoint-flexible'])
      .default('output-buffered'),
    accepted: OPTION.ports.optional(),
  },
  ({ ports, buffer, form, accepted }, builder) => {
    if (accepted !== undefined && (form !== 'output-buffered' || accepted > ports))
      throw new InputError('accepted is for the form output-buffered, and may be at most ports');
    if (form === 'output-buffered') return designOutputBuffered(builder, ports, buffer, accepted ?? ports);
    if (form === 'crosspoint') return designCrosspoints(builder, ports, buffer, addRisingLine);
    if (form === 'crosspoint-flexible') return designCrosspoints(builder, ports, buffer, addPlanes);
    if (form === 'load-balanced') return designLoadBalanced(builder, ports, buffer);
    const central = addCentralBuffer(builder, 'buffer', builder.addInputs(1)[0], ports, buffer);
    return {
      netlist: builder.finish([central.output]),
      ideal: { kind: 'periodic', ports, buffer },
      control(state) {
        const step = central.control(state);
        return {
          step(slot, headers, settings) {
            step(slot, headers[0], settings);
          },
        };
      },
    };
  },
);

function addEntries(builder: NetlistBuilder, ports: number, outlets: number): Switch[] {
  return builder.addInputs(ports).map((link, input) => builder.addSwitch(`input ${input}`, [link], outlets));
}

/** With `accepted` below the ports it is a Knockout switch: a concentrator stands before each multiplexer. */
function designOutputBuffered(
  builder: NetlistBuilder,
  ports: number,
  buffer: number,
  accepted: number,
): Construction {
  const entries = addEntries(builder, ports, ports);
  const queues = entries.map((_, output) => {
    const column = entries.map(({ outlets }) => outlets[output]);
    const knockout = accepted < ports ? builder.addSwitch(`knockout ${output}`, column, ports) : undefined;
    const lines = knockout?.outlets ?? column;
    const multiplexer = addMultiplexer(
      builder,
      `output ${output} stage`,
      lines.slice(ports - accepted),
      buffer,
    );
    builder.addLosses([...lines.slice(0, ports - accepted), ...multiplexer.losses]);
    return { knockout, multiplexer };
  });
  return {
    netlist: builder.finish(queues.map(({ multiplexer }) => multiplexer.output)),
    ideal: { kind: 'queues', buffer, accepted },
    control(state) {
      const steps = queues.map(({ multiplexer }) => multiplexer.control(state));
      const lines = new Int32Array(ports);
      const entering = lines.subarray(ports - accepted);
      return {
        step(slot, headers, settings) {
          for (let input = 0; input < ports; input++)
            settings[entries[input].firstInlet] = headers[input] === IDLE ? DARK : headers[input];
          for (let output = 0; output < ports; output++) {
            const { knockout } = queues[output];
            lines.fill(IDLE);
            for (let input = ports - 1, next = ports - 1; input >= 0; input--) {
              const isLit = headers[input] === output;
              if (knockout) settings[knockout.firstInlet + input] = isLit ? next : DARK;
              if (isLit) lines[knockout ? next-- : input] = output;
            }
            steps[output](slot, entering, settings);
          }
        },
      };
    },
  };
}

function addRisingLine(
  builder: NetlistBuilder,
  prefix: string,
  input: number,
  maxDelay: number,
): SteppedLine {
  const first = builder.switches.length;
  const { output, router } = addNonOvertaking(builder, `${prefix}cell`, input, maxDelay);
  const cells = builder.switches.slice(first);
  return {
    output,
    control(state) {
      const timetable = new Timetable(state, cells, maxDelay);
      const route = router(timetable, state);
      return (slot, delay, settings) => {
        if (delay !== IDLE) route(slot, delay);
        timetable.emit(slot, settings);
      };
    },
  };
}

/** A count for each output gives every packet its departure, and its crosspoint's line holds it until then. */
function designCrosspoints(
  builder: NetlistBuilder,
  ports: number,
  buffer: number,
  addLine: typeof addRisingLine,
): Construction {
  const entries = addEntries(builder, ports, ports + 1);
  builder.addLosses(entries.map(({ outlets }) => outlets[ports]));
  const columns = entries.map((_, output) => {
    const lines = entries.map(({ outlets }, input) =>
      addLine(builder, `line ${input}→${output} `, outlets[output], buffer),
    );
    const ends = lines.map((line) => line.output);
    return { lines, exit: builder.addSwitch(`output ${output}`, ends, 1) };
  });
  return {
    netlist: builder.finish(columns.map(({ exit }) => exit.outlets[0])),
    ideal: { kind: 'queues', buffer },
    control(state) {
      const steps = columns.map(({ lines }) => lines.map((line) => line.control(state)));
      const counts = state.int32(ports);
      // By output and slot: the input whose packet leaves then.
      const leaving = columns.map(() => state.int32(buffer + 1, IDLE));
      return {
        step(slot, headers, settings) {
          for (let input = 0; input < ports; input++)
            settings[entries[input].firstInlet] = headers[input] === IDLE ? DARK : ports;
          for (let output = 0; output < ports; output++) {
            for (let input = ports - 1; input >= 0; input--) {
              const joins = headers[input] === output && counts[output] <= buffer;
              if (joins) {
                settings[entries[input].firstInlet] = output;
                leaving[output][(slot + counts[output]) % (buffer + 1)] = input;
              }
              steps[output][input](slot, joins ? counts[output]++ : IDLE, settings);
            }
            select(settings, columns[output].exit, takeDue(leaving[output], slot));
            counts[output] = Math.max(0, counts[output] - 1);
          }
        },
      };
    },
  };
}

/** A queue for each turn, served when slot mod `ports` is that turn: one multiplexer, scaled by the ports. */
function addCentralBuffer(
  builder: NetlistBuilder,
  name: string,
  input: number,
  ports: number,
  buffer: number,
): { output: number; control(state: State): (slot: number, turn: number, settings: Settings) => void } {
  const entry = builder.addSwitch(`${name} entry`, [input], ports);
  const fibres = entry.outlets.map((link, wait) => builder.addFibre(link, wait));
  const multiplexer = addMultiplexer(builder, `${name} stage`, fibres, buffer, ports);
  builder.addLosses(multiplexer.losses);
  return {
    output: multiplexer.output,
    control(state) {
      const stepMultiplexer = multiplexer.control(state);
      const due = fibres.map(() => state.int32(ports, IDLE));
      return (slot, turn, settings) => {
        const now = slot % ports;
        const wait = (turn + ports - now) % ports;
        settings[entry.firstInlet] = turn === IDLE ? DARK : wait;
        if (turn !== IDLE) due[turn][wait] = turn;
        stepMultiplexer(slot, due[now], settings);
        due[now].fill(IDLE);
      };
    },
  };
}

function designLoadBalanced(builder: NetlistBuilder, ports: number, buffer: number): Construction {
  const first = builder.addSwitch('first rotation', builder.addInputs(ports), ports);
  const middles = first.outlets.map((link, middle) =>
    addCentralBuffer(builder, `buffer ${middle}`, link, ports, buffer),
  );
  const ends = middles.map(({ output }) => output);
  const second = builder.addSwitch('second rotation', ends, ports);
  return {
    netlist: builder.finish(second.outlets),
    ideal: { kind: 'periodic', ports, buffer },
    control(state) {
      const steps = middles.map((middle) => middle.control(state));
      return {
        step(slot, headers, settings) {
          for (let port = 0; port < ports; port++) {
            const middle = (port + slot) % ports;
            settings[first.firstInlet + port] = settings[second.firstInlet + port] = middle;
            steps[middle](
              slot,
              headers[port] === IDLE ? IDLE : (headers[port] + ports - middle) % ports,
              settings,
            );
          }
        },
      };
    },
  };
}
