// Judges what is pushed to a board. It imports types alone.
import type { Geometry } from '../../contract/board.js';
import type { Policers } from './policers.js';

export function checkPolicers(
  { splitting, capacities, rates }: Policers,
  { ports, lineCells }: Geometry,
  mayOverbook: boolean,
): string[] {
  const violations: string[] = [];
  capacities.forEach((cells, index) => {
    // The closed forms of the recursion that the host sizes them by.
    const [level, ways] = [index + 1, 2 ** (index + 1)];
    const needed =
      lineCells + (splitting === 'per-pair' ? 4 * ports - (4 * ports) / ways : ports - ports / ways - level);
    if (cells < needed)
      violations.push(`the links of level ${level} get ${cells} cells a frame and need ${needed}`);
  });
  for (let port = 0; port < ports && !mayOverbook; port++) {
    let [sent, received] = [0, 0];
    for (let other = 0; other < ports; other++) {
      sent += rates[port * ports + other];
      received += rates[other * ports + port];
    }
    if (Math.max(sent, received) > lineCells)
      violations.push(`port ${port} is overbooked, with ${Math.max(sent, received)} of ${lineCells} cells`);
  }
  return violations;
}
