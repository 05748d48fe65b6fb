// Judges an order to change OpCut's pipeline depth.

export interface DepthChange {
  readonly slot: number;
  readonly depth: number;
  /** Bit b switches in a delay of 2^b slots before every input. */
  readonly stages: number;
}

/** `firstSlot` is that of the order's frame. Slots wrap at 2^32. */
export function checkDepthChange(
  { slot, depth, stages }: DepthChange,
  mostDepth: number,
  firstSlot = slot,
): string[] {
  return [
    depth > mostDepth ? `the pipeline has no depth ${depth}` : [],
    stages !== depth ? `the stages delay the light by ${stages} slots, but its schedule takes ${depth}` : [],
    ((slot - firstSlot) | 0) < 0 ? `slot ${slot} will have passed` : [],
  ].flat();
}
