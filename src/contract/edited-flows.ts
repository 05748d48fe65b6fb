interface Pair {
  readonly input: number;
  readonly output: number;
}

/**
 * The flows to take up again after a restart or reload. A saved one stands, unless its pair's entry in the
 * configuration has been added, changed or removed since. `termsOf` gives what counts as a change.
 */
export function flowsAfterEdits<Flow extends Pair>(
  saved: { readonly configured: readonly Flow[]; readonly flows: readonly Flow[] },
  configured: readonly Flow[],
  termsOf: (flow: Flow) => readonly unknown[],
): { flows: Flow[]; wasEdited: boolean } {
  const pairOf = ({ input, output }: Pair): string => `${input} ${output}`;
  const [before, now] = [saved.configured, configured].map(
    (flows) => new Map(flows.map((flow) => [pairOf(flow), termsOf(flow).join()])),
  );
  const isEdited = (flow: Pair): boolean => before.get(pairOf(flow)) !== now.get(pairOf(flow));
  return {
    flows: [...saved.flows.filter((flow) => !isEdited(flow)), ...configured.filter(isEdited)],
    wasEdited: [...saved.configured, ...configured].some(isEdited),
  };
}
