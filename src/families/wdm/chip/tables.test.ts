import { expect, test } from 'vitest';
import { Random } from '../../../kernels/random.js';
import { checkRoutes } from '../checker-routes.js';
import { Network } from './network.js';
import { planTable, RouteCodec } from './tables.js';
import { endsOf, networkOf, packLinks, packRings, unpackWiring, wiringOf } from './wiring.js';

const [EAST, WEST, NORTH] = [1, 2, 3];

function chipOf(topology, router = '4x4') {
  const network = new Network({ topology, router, failedLinks: [] });
  const shape = { routers: network.names.length, ports: 5, wavelengths: 1 };
  return { shape, wiring: wiringOf(endsOf(network, shape), shape) };
}

test.each(['adaptive', 'energy', 'hops'])(
  '%s tables pass the walk, with random rings and dead links',
  (routing) => {
    for (let seed = 1; seed <= 25; seed++) {
      const random = new Random(seed);
      const names = ['local', 'east', 'west', 'north', 'south'];
      const router = names.flatMap((from, at) =>
        names.slice(at + 1).map((to) => [from, to, random.below(5)]),
      );
      const { shape, wiring: built } = chipOf(
        [
          { kind: 'mesh', width: 3, height: 3 },
          { kind: 'torus', width: 4, height: 2 },
          { kind: 'gaussian', a: 2, b: 3 },
        ][seed % 3],
        router.toSpliced(random.below(20), 1),
      );
      for (let left = random.below(8); left > 0; left--) built.isDead[random.below(built.peer.length)] = 1;
      const [wiring, codec] = [
        unpackWiring(packLinks(built), packRings(built), shape),
        new RouteCodec(shape),
      ];
      expect([wiring.peer, wiring.rings]).toEqual([built.peer, built.rings]);
      const section = codec.pack([
        planTable(networkOf(wiring), shape, random.below(shape.routers), { routing, sigma: 0.3 }),
      ]);
      expect(section.payload.length).toBeLessThanOrEqual(1 + codec.mostBytes);
      expect(
        checkRoutes(wiring, codec.unpack([section])[0], routing === 'energy' ? 0.3 : undefined),
        `seed ${seed}`,
      ).toEqual([]);
    }
  },
);

// On a mesh of 3×3, towards router 2. Router 0's local end is 0, and router 1 is entered from it at 5 + WEST.
test.each([
  ['no live link', (table, wiring) => (wiring.isDead[EAST] = 1)],
  ['no next hop', ({ ways }) => (ways[5 + WEST] = [])],
  ['cannot cross', ({ ways }) => (ways[5 + WEST] = [WEST])],
  ['no live link', ({ ways }) => (ways[5 + WEST] = [0])],
  ['cheaper way', ({ ways }) => (ways[0] = [NORTH])],
  ['not on a shortest path', ({ ways }) => (ways[0] = [EAST, NORTH])],
  ['out of order', ({ ways }) => (ways[0] = [NORTH, EAST])],
  ['overtake', ({ offsets }) => offsets[0]--],
  ['comes back', ({ ways }) => Object.assign(ways, { 7: [NORTH], 24: [WEST], 16: [4], 3: [EAST] })],
])('the walk finds "%s"', (message, spoil) => {
  const { shape, wiring } = chipOf({ kind: 'mesh', width: 3, height: 3 });
  const table = planTable(networkOf(wiring), shape, 2, { routing: 'adaptive', sigma: 1 });
  spoil(table, wiring);
  expect(checkRoutes(wiring, table).join()).toMatch(message);
});

test('a reported link that does not lead back is refused', () => {
  const { shape, wiring } = chipOf({ kind: 'mesh', width: 2, height: 1 });
  expect(() => unpackWiring(packLinks(wiring).with(EAST, 999), packRings(wiring), shape)).toThrow('0.1');
});
