import { count } from '../../../machines/setup.js';
import { checkSharedLines } from '../checker-channels.js';
import type { Conversion } from '../conversion.js';
import { countUsed, type WdmLogic } from '../design.js';
import { COLLISION } from '../events.js';
import { Buckets } from './buckets.js';
import type { Concentrator } from './concentrator.js';
import type { Ledger } from './ledger.js';
import { offersOf } from './output-lines.js';
import { Segments } from './segments.js';

export const SHARED_LINES = count('delayLines', 'the one-slot delay lines that all outputs share', 0, 256, 4);

/** A switch whose delay lines lead back to its inputs. The fabric's inputs are the fibres' channels, then the lines'. */
export class RecirculatingSwitch implements WdmLogic {
  readonly settings: Int32Array;
  private readonly buckets: Buckets;
  private readonly segments: Segments;
  /** The packets at the fabric's inputs, and those in the delay lines. */
  private readonly wanted: Int32Array;
  private readonly origin: Int32Array;
  private readonly born: Int32Array;
  private readonly lineWanted: Int32Array;
  private readonly lineOrigin: Int32Array;
  private readonly lineBorn: Int32Array;
  private readonly isActive: Uint8Array;
  private readonly inputOf: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly conversion: Conversion,
    private readonly lines: number,
    private readonly concentrator?: Concentrator,
  ) {
    const { channels, wavelengths, fibres, state } = ledger;
    const inputs = channels + lines * wavelengths;
    this.settings = new Int32Array(inputs);
    this.buckets = new Buckets(channels, inputs, wavelengths);
    this.segments = new Segments(conversion, fibres, lines, this.buckets.counts);
    this.wanted = new Int32Array(inputs);
    this.origin = new Int32Array(inputs).map((_, input) => input);
    this.born = new Int32Array(inputs);
    this.lineWanted = state.int32(lines * wavelengths, -1);
    this.lineOrigin = state.int32(lines * wavelengths);
    this.lineBorn = state.int32(lines * wavelengths);
    this.isActive = new Uint8Array(inputs);
    this.inputOf = new Int32Array(lines * wavelengths);
  }

  decide(): void {
    const { buckets, settings, ledger } = this;
    const { channels, wavelengths } = ledger;
    const { sourceOfOutput, sourceOfLine } = this.segments;
    this.wanted.set(ledger.wanted);
    this.wanted.set(this.lineWanted, channels);
    this.origin.set(this.lineOrigin, channels);
    this.born.fill(ledger.meters.slot).set(this.lineBorn, channels);
    buckets.sort(this.wanted, this.born);
    this.segments.solve();
    settings.fill(-1);
    for (let channel = 0; channel < channels; channel++) {
      const to = channel % wavelengths;
      if (sourceOfOutput[channel] >= 0) settings[buckets.pop(channel - to + sourceOfOutput[channel])] = to;
    }
    for (let channel = 0; channel < sourceOfLine.length; channel++)
      if (sourceOfLine[channel] >= 0) settings[buckets.pop(sourceOfLine[channel])] = wavelengths + channel;
    if (this.concentrator) this.concentrate(this.concentrator);
  }

  audit(): string | undefined {
    const { concentrator, settings, lines } = this;
    const { fibres, wavelengths } = this.ledger;
    const wrong = checkSharedLines(
      this.conversion.reach,
      offersOf(this.wanted, wavelengths),
      fibres,
      lines,
      settings,
    );
    if (wrong !== undefined || !concentrator) return wrong;
    const stray = settings.findIndex((setting, input) => {
      const output = (setting % wavelengths) * lines + Math.floor(setting / wavelengths) - 1;
      const inlet = this.inletOf(input);
      return (
        setting >= wavelengths && (inlet < concentrator.first[output] || inlet > concentrator.last[output])
      );
    });
    return stray < 0 ? undefined : `input ${stray} has no crosspoint to its delay line`;
  }

  carryOut(): void {
    const { ledger, settings, wanted, origin, born, lineWanted } = this;
    const { wavelengths, meters } = ledger;
    lineWanted.fill(-1);
    for (let input = 0; input < settings.length; input++) {
      if (wanted[input] < 0) continue;
      const channel = settings[input] - wavelengths;
      if (settings[input] < 0) ledger.drop(origin[input], born[input]);
      else if (channel < 0) {
        const output = wanted[input] * wavelengths + settings[input];
        ledger.connect(input, 0, output);
        ledger.depart(origin[input], born[input], output, born[input] === meters.slot);
      } else {
        ledger.connect(input, 0, ledger.channels + channel);
        if (lineWanted[channel] >= 0) meters.fail(COLLISION, channel);
        lineWanted[channel] = wanted[input];
        this.lineOrigin[channel] = origin[input];
        this.lineBorn[channel] = born[input];
        ledger.store(origin[input], born[input], channel);
      }
    }
  }

  held(): number {
    return countUsed(this.lineWanted);
  }

  private inletOf(input: number): number {
    const { fibres, wavelengths } = this.ledger;
    return (input % wavelengths) * (fibres + this.lines) + Math.floor(input / wavelengths);
  }

  /** The scheduler has chosen who waits. The concentrator chooses where, and on which wavelength. */
  private concentrate(concentrator: Concentrator): void {
    const { settings, isActive, inputOf, lines } = this;
    const { fibres, wavelengths } = this.ledger;
    for (let input = 0; input < settings.length; input++) {
      isActive[this.inletOf(input)] = Number(settings[input] >= wavelengths);
      if (settings[input] >= wavelengths) settings[input] = -1;
    }
    concentrator.assign(isActive, inputOf);
    for (let output = 0; output < inputOf.length; output++) {
      if (inputOf[output] < 0) continue;
      const input =
        (inputOf[output] % (fibres + lines)) * wavelengths + Math.floor(inputOf[output] / (fibres + lines));
      settings[input] = (1 + (output % lines)) * wavelengths + Math.floor(output / lines);
    }
  }
}
