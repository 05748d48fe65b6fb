import { quantity, UNITS, withBoard, type TemplateFacts } from './template.js';
import { toYaml } from './yaml-file.js';

/** In bits a second, nanoseconds and bytes. */
export interface OpticalSwitch {
  readonly ports: number;
  readonly portNames: readonly string[] | undefined;
  readonly lineRate: number;
  readonly reconfig: number;
  readonly frame: number;
  readonly cell: number;
}

const FRAMES_IN_QUEUE = 4;
const TABLE_DEPTH = 64;
/** More than a table takes for one port in one configuration. */
const TABLE_BYTES_PER_SETTING = 4;

/** A commented configuration for a circuit switch with no speedup. `emulator` has more keys for that section. */
export function opticalTemplate(facts: TemplateFacts, board: OpticalSwitch, emulator: object): string {
  const { ports, portNames, lineRate, reconfig, frame, cell } = board;
  const queueBytes = 1e6 * Math.ceil((FRAMES_IN_QUEUE * lineRate * frame) / 8e9 / 1e6);
  const bankBytes = Math.max(
    2 ** 16,
    2 ** Math.ceil(Math.log2(TABLE_BYTES_PER_SETTING * TABLE_DEPTH * ports)),
  );
  const sections = `# The ports' names, from port 0 on. Put them in the order in which they are cabled.
${portNames ? toYaml({ portNames }, 120) : '# portNames: [London, Paris, …]'}

# Your switch. The daemon refuses a board that differs, and "heddle simulate" and "emulate" build this one.
board:
  ports: ${ports}
  lineRate: ${quantity(lineRate, UNITS.rate)}
  cell: ${quantity(cell, UNITS.size)} # traffic is counted in pieces of this size
  frame: ${quantity(frame, UNITS.time)} # each schedule lasts this long; "heddle size frame" helps to choose it
  queue: ${quantity(queueBytes, UNITS.size)} # what each input can hold for each output
  circuit:
    reconfig: ${quantity(reconfig, UNITS.time)} # the reconfiguration delay
    tableDepth: ${TABLE_DEPTH} # the most configurations in one frame

# Only the emulated board reads this section.
${toYaml({ emulator: { bankSize: quantity(bankBytes, UNITS.size), messageSize: '4KiB', ...emulator } })}`;
  return withBoard(facts, sections);
}
