import type { Section } from '#dist/contract/board.js';
import { LINK_COUNTERS, PolicerCodec } from '#dist/families/quasi-circuit/policers.js';
import { benesCapacities } from '#dist/families/quasi-circuit/policies/qc-benes.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { hashOf } from '#dist/kernels/hash.js';
import { packProgram } from '#dist/protocol/program.js';

/** Policers that give every pair the same rate. */
function policersAt(probe: Probe, cells: number): { section: Section; capacities: number[] } {
  const { geometry } = probe.board;
  applies(geometry.quasiCircuit, 'the board has no quasi-circuit switch');
  const capacities = benesCapacities(geometry.ports, geometry.lineCells, 'per-switch');
  const rates = new Uint32Array(geometry.ports ** 2).fill(cells);
  const section = new PolicerCodec(geometry, geometry.quasiCircuit.innerCells).pack({
    splitting: 'per-switch',
    capacities: capacities.slice(1),
    rates,
  });
  return { section, capacities };
}

async function countsOf(probe: Probe, frame: number): Promise<Uint32Array> {
  const counts = (await probe.reportOf(frame)).tables['link-counts'];
  must(counts, 'its report had no LINK_COUNTS table');
  return counts;
}

export const QUASI_CIRCUIT: Scenario[] = [
  {
    id: 'quasi-circuit/booked-in-full',
    rule: 'Policers hold through fallback frames. While they fit the ports, no link passes its capacity and nothing overflows.',
    async run(probe) {
      const { ports, lineCells } = probe.board.geometry;
      const { section, capacities } = policersAt(probe, Math.floor(lineCells / ports));
      const settled = (await probe.run(packProgram([section]))) + 2 * capacities.length + 1;
      const overflowAt = LINK_COUNTERS.indexOf('overflowCells');
      const overflowed = (await countsOf(probe, settled))[overflowAt];
      for (let frame = settled + 1; frame <= settled + 5; frame++) {
        const counts = await countsOf(probe, frame);
        mustBe('the hash of its policers', counts[0], hashOf(section.payload));
        mustBe('its count of cells lost to overflow', counts[overflowAt], overflowed);
        capacities.forEach((capacity, level) => {
          const cells = counts[LINK_COUNTERS.length + level];
          applies(cells > 0, 'the board has no traffic');
          must(
            cells <= capacity,
            `it offered ${cells} cells to a link of level ${level}, which carries ${capacity}`,
          );
        });
      }
    },
  },
  {
    id: 'quasi-circuit/delay',
    rule: 'Every cell takes 2 log N frames: once the policers are shut, cells leave for that long and no longer.',
    async run(probe) {
      const { section, capacities } = policersAt(
        probe,
        Math.floor(probe.board.geometry.lineCells / probe.board.geometry.ports),
      );
      await probe.reportOf((await probe.run(packProgram([section]))) + 1);
      const shut = await probe.run(packProgram([policersAt(probe, 0).section]));
      const queuedAfter = async (frames: number): Promise<bigint> =>
        (await probe.reportOf(shut + frames)).status.cells.queued;
      applies((await queuedAfter(0)) > 0n, 'the board has no traffic');
      must((await queuedAfter(2 * capacities.length - 1)) > 0n, 'it was empty a frame too soon');
      mustBe('the number of cells left inside', await queuedAfter(2 * capacities.length), 0n);
    },
  },
];
