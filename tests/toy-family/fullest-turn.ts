/** The rotation, from `least` on, whose queues hold most. */
export function fullestTurn(cells: ArrayLike<number>, ports: number, least: number): number {
  const held = new Array<number>(ports).fill(0);
  for (let queue = 0; queue < cells.length; queue++)
    held[((queue % ports) - Math.floor(queue / ports) + ports) % ports] += cells[queue];
  return held.indexOf(Math.max(...held.slice(least)), least);
}
