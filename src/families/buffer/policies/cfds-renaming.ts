import { GARCIA } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { count, type Parameters, type ParameterSpec } from '../../../machines/setup.js';
import { defineDesign, QUEUES } from '../design.js';
import { BACKLOG_PATTERNS } from '../logic/single-dram/buffer-patterns.js';
import { createCfds, sizesOf } from '../logic/single-dram/cfds-layout.js';
import { RenamedBuffer, RENAMING_GAUGES } from '../logic/single-dram/renamed-buffer.js';
import { cfds } from './cfds.js';

/** The parameters of the cfds buffer behind the names. */
const physical = (parameters: Parameters): Parameters => ({
  ...parameters,
  queues: parameters.physicalQueues,
});

function withPhysicalDefault(spec: ParameterSpec): ParameterSpec {
  const { byDefault } = spec;
  return byDefault ? { ...spec, byDefault: (earlier) => byDefault(physical(earlier), []) } : spec;
}

export const cfdsRenaming = defineDesign<RenamedBuffer>({
  id: 'cfds-renaming',
  summary: 'The cfds buffer with its queues renamed, so that each can fill every group of banks.',
  guarantee: "Q exact FIFOs within cfds's bounds for the P physical queues.",
  source: GARCIA,
  parameters: [
    QUEUES,
    count('physicalQueues', 'P, the names that the queues share', 1, 2 * QUEUES.most, ({ queues }) =>
      Math.ceil(1.5 * queues),
    ),
    ...cfds.parameters.slice(1).map(withPhysicalDefault),
  ],
  gauges: [...cfds.gauges, ...RENAMING_GAUGES],
  faults: cfds.faults,
  sample: { queues: 4, fullBlockCells: 4, blockCells: 2, banks: 6, dramBlocks: 48 },
  patterns: {
    ...BACKLOG_PATTERNS,
    /** Fills the DRAM with one queue, and then reads it back. */
    'one-queue'({ dramBlocks, blockCells }, buffer) {
      return (slot, stimulus) => {
        if (slot <= dramBlocks * blockCells) stimulus.arrival = 0;
        else if (buffer.backlogOf(0) > 0) stimulus.request = 0;
      };
    },
  },
  validate(parameters) {
    const { queues, physicalQueues } = parameters;
    if (physicalQueues < queues) throw new InputError(`physicalQueues must be at least the ${queues} queues`);
    cfds.validate?.(physical(parameters));
  },
  bounds: (parameters) => cfds.bounds(physical(parameters)),
  // The worst cases of cfds choose among physical queues, and traffic can choose only logical ones.
  worstCases: () => [],
  rules(parameters) {
    const { groups } = sizesOf(parameters);
    const groupCapacityBlocks = Math.floor(parameters.dramBlocks / groups);
    return {
      ...cfds.rules(physical(parameters)),
      names: { logicalQueues: parameters.queues, groups, groupCapacityBlocks },
    };
  },
  sramBytes: (parameters) => cfds.sramBytes(parameters),
  create(parameters, meters) {
    const buffer = createCfds(physical(parameters), meters);
    const { groups } = sizesOf(parameters);
    return new RenamedBuffer(meters, buffer, parameters.queues, groups, cfds.gauges.length);
  },
});
