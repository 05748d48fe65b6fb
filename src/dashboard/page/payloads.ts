// The parts of the MQTT payloads that the page reads. docs/mqtt.md has them all.

export interface Board {
  identity: string;
  firmware: string;
  ports: number;
  frameNanoseconds: number;
  frameSlots: number;
  lineCells: number;
  linkBytesPerSecond: number;
  circuit?: { reconfigSlots: number; planes: number; switching: string; packetCells: number };
  buffer?: { memoryCells: number };
  chassis?: { canDrill: boolean };
}

export interface Alarm {
  id: string;
  message: string;
}

export interface Info {
  link: string;
  commandsEnabled?: boolean;
  portNames?: string[];
  board?: Board;
  families?: { circuit?: { provenPlanner: string | null; provenLoadPercent: number; isPromised: boolean } };
}

export type Count = number | bigint;

export interface Stats {
  /** Each stage's figures. */
  [figure: string]: Count | string | boolean | undefined;
  frames: number;
  fallbackFrames: number;
  violations: number;
  cellsOffered: Count;
  cellsDelivered: Count;
  cellsDropped: Count;
  cellsQueued: Count;
  lossPercent: number;
  offeredGbps?: number;
  deliveredGbps?: number;
  meanDelayFrames: number;
  meanDelayMilliseconds: number;
  longestWaitFrames?: number;
  planMicroseconds: number;
  planP99Microseconds: number;
  pushP99Microseconds: number;
  leastMarginMicroseconds: number;
  uptimeMilliseconds: number;
  linkUp: boolean;
  bytesSent: number;
  bytesReceived: number;
  retries: number;
  programsLate: number;
  discardedMessages: number;
  boardDiscardedMessages: number;
  roundTripMicroseconds: number;
  clockDriftPpm: number;
  sessions: number;
  boardReboots: number;
  planner?: string;
  fetches?: number;
  headMisses?: number;
  ownRuleFrames?: number;
  droppedAtLimit?: number;
  droppedAtMemory?: number;
  droppedAtTail?: number;
  replayedSlots?: number;
}

export interface Port {
  utilisationPercent: number;
  lossPercent: number;
  backlogMilliseconds: number;
}

export interface Ports {
  inputs: Port[];
  outputs: Port[];
}

export interface Circuit {
  input: number;
  output: number;
  start: number;
  slots: number;
}

export interface CircuitView {
  demand: number[];
  planes: ({ configurations: { slots: number; outputs: number[] }[] } | { circuits: Circuit[] })[];
  packetGrants?: { input: number; output: number; cells: number }[];
}

export interface Margin {
  name: string;
  peak: number;
  bound: number;
  size: number;
}

export interface CardsView {
  margins: Margin[];
  cards: { usedCells: number; limitCells: number; fetches: number }[];
  drops: { input: number; output: number; limit: number; memory: number; tail: number }[];
}

export interface Frame {
  /** Each stage's view. */
  [stage: string]: unknown;
  buffer?: CardsView;
  supervised?: { design: string; noun: string; margins: Margin[]; throughputByInput: number[] };
  frame: number;
  circuit?: CircuitView;
}
