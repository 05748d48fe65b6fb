import { conforms } from '../testing/conformance.js';
import { cfdsRenaming } from './cfds-renaming.js';
import { cfdsScheduler } from './cfds-scheduler.js';
import { cfds } from './cfds.js';
import { ecqf } from './ecqf.js';
import { hsd } from './hsd.js';
import { mdqf } from './mdqf.js';
import { mdqfp } from './mdqfp.js';
import { pingPong } from './ping-pong.js';
import { rads } from './rads.js';
import { tailCache } from './tail-cache.js';

const EDGES = [
  { queues: 1, blockBytes: 4 },
  { queues: 3, blockBytes: 1 },
  { queues: 13, blockBytes: 8 },
];
const withEach = (name, words) => words.map((word) => ({ queues: 5, blockBytes: 4, [name]: word }));

conforms(tailCache, [...EDGES, ...withEach('writer', ['fixed-tick', 'static'])]);
conforms(mdqf, EDGES);
conforms(mdqfp, withEach('lookaheadSlots', [0, 5, 13, 100]));
conforms(ecqf, [...EDGES, ...withEach('lookaheadSlots', [40])]);
conforms(hsd, [...EDGES, ...withEach('head', ['mdqf', 'mdqfp']), ...withEach('dram', ['ping-pong'])]);
conforms(pingPong, [...withEach('head', ['mdqf', 'mdqfp']), ...withEach('dramBlocks', [32])]);
conforms(rads, [{ queues: 6, blockCells: 2, dram: 'ping-pong' }]);
conforms(cfds, [
  { queues: 7, fullBlockCells: 8, blockCells: 4, banks: 4 },
  { queues: 5, fullBlockCells: 4, blockCells: 1, banks: 8 },
  { queues: 3, fullBlockCells: 4, blockCells: 4, banks: 2 },
  { queues: 4, fullBlockCells: 9, blockCells: 3, banks: 6, dramBlocks: 16 },
]);
conforms(cfdsRenaming, [
  { queues: 3, physicalQueues: 8, fullBlockCells: 4, blockCells: 1, banks: 8, dramBlocks: 10 },
]);
conforms(cfdsScheduler, [{ queues: 9, groupBanks: 4, groups: 2 }]);
