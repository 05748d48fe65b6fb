// The smallest whole family: a fabric that holds one rotation of its ports for each frame.
import { z } from 'zod';
import type { PartDeclaration } from '../../contract/family.js';

const section = z.strictObject({ darkSlots: z.int().min(0).describe('Lost to the turn in each frame') });
export type Turntable = z.output<typeof section>;

const control = z.strictObject({ mayStandStill: z.boolean().default(true) });

export const TURNTABLE: PartDeclaration = {
  name: 'turntable',
  section,
  control: { turntable: control.prefault({}) },
  queues: 'schedules',
};

declare module '../../contract/board.js' {
  interface ControlSettings {
    readonly turntable?: z.output<typeof control>;
  }
  interface Parts {
    turntable: { shape: Turntable; sections: 'turn' };
  }
}
