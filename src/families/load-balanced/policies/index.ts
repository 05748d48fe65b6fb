import type { SwitchDesign } from '../design.js';
import { afbr } from './afbr.js';
import { foff } from './foff.js';
import { lbBasic } from './lb-basic.js';
import { byteFocal } from './lb-byte-focal.js';
import { edf } from './lb-edf.js';
import { fcfsJitter } from './lb-fcfs-jitter.js';
import { finiteCentral } from './lb-finite-central.js';
import { frameRetry } from './lb-frame-retry.js';
import { lbFrame } from './lb-frame.js';
import { guaranteedRate } from './lb-guaranteed-rate.js';
import { paddedFrames } from './lb-padded-frames.js';
import { slowMemory } from './lb-slow-memory.js';
import { mailbox } from './mailbox.js';
import { ufs } from './ufs.js';

export const DESIGNS: readonly SwitchDesign[] = [
  lbBasic,
  slowMemory,
  afbr,
  ufs,
  paddedFrames,
  foff,
  byteFocal,
  fcfsJitter,
  edf,
  guaranteedRate,
  lbFrame,
  frameRetry,
  mailbox,
  finiteCentral,
];
