import { ROY } from '../../contract/sources.js';
import { choice, live } from '../../machines/setup.js';
import { arbitrated } from '../crossbar/design.js';
import { MeshHalving } from './logic/mesh-halving.js';
import { RMeshMatcher } from './policies/rmesh-matching.js';

/** The R-Mesh matcher as a board's arbiter, whose trace the host replays. */
export const meshArbiter = arbitrated({
  id: 'rmesh-matching',
  summary: 'A maximal matching on a reconfigurable mesh, by halving the degrees along buses.',
  guarantee: 'Maximal, and so at least half the maximum. Each halving takes O(log N) steps.',
  source: ROY,
  parameters: [
    live(choice('origin', 'whether the favoured pair moves on with every matching', ['rotating', 'fixed'])),
    live(
      choice('engine', 'the fast model, or every port of every PE; both give one result', ['direct', 'mesh']),
    ),
  ],
  isMaximal: () => true,
  remedy: ({ origin }) =>
    origin === 1 ? 'run "heddle ctl tune origin rotating"' : 'a speedup of 2 makes it stable',
  arbiter({ ports, meters }, { queues }, { origin, engine, speedup }) {
    const matcher = new RMeshMatcher(ports, engine === 1 ? new MeshHalving(ports) : undefined);
    const isWanted = (pair: number): boolean => queues.length(pair) > 0;
    return {
      match(outputs, phase) {
        matcher.matchInTurn(isWanted, outputs, origin === 0 ? meters.slot * speedup + phase : 0);
      },
    };
  },
});
