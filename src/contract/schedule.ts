/**
 * What a set-up blocks: the whole plane (`simultaneous`), the circuit's two ports (`per-port`), or only
 * its input (`per-input`).
 */
export type Switching = 'simultaneous' | 'per-port' | 'per-input';

export const SWITCHING_MODES = ['simultaneous', 'per-port', 'per-input'] as const;

/** One set-up, then `slots` of data from each input to `outputs[input]`; -1 leaves an input idle. */
export interface Configuration {
  slots: number;
  outputs: number[];
}

/** `start` is the first slot of data. The set-up takes the slots just before it. */
export interface Circuit {
  input: number;
  output: number;
  start: number;
  slots: number;
}

export type Plane = { configurations: Configuration[] } | { circuits: Circuit[] };

/** Cells that a hybrid fabric's packet switch carries. */
export interface PacketGrant {
  input: number;
  output: number;
  cells: number;
}

export interface Schedule {
  algorithm: string;
  ports: number;
  /** Slots from the start of the first set-up to the end of the last data. */
  makespan: number;
  lowerBound: number;
  served: number;
  unserved: number;
  planes: Plane[];
  /** Present only on a hybrid fabric. These cells count as served. */
  packetGrants?: PacketGrant[];
}
