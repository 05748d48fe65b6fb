// What the parts of the SPHSD prototype agree on.

export const PROTOTYPE_GAUGES = ['tailBlocks', 'headBlocksPerDram', 'pointerAccesses', 'readSlots'] as const;
export const TAIL_GAUGE = 0;
export const HEAD_GAUGE = 1;
export const POINTER_GAUGE = 2;
export const READ_GAUGE = 3;

export const READ_PIPELINE_CLOCKS = 2;
/** The blocks outside the tail memory: one in the write pipeline, and those in the read pipeline. */
export const PIPELINE_BLOCKS = 1 + READ_PIPELINE_CLOCKS;
