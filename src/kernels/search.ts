/** The largest of 1..most that passes a test which all smaller ones pass too; 0 if none does. */
export function largestWhere(most: number, passes: (value: number) => boolean): number {
  let passing = 0;
  for (let failing = most + 1; failing - passing > 1;) {
    const middle = Math.floor((passing + failing) / 2);
    if (passes(middle)) passing = middle;
    else failing = middle;
  }
  return passing;
}
