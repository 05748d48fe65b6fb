/** A memory's high-water mark beside what is proven to be enough, and what the board has. */
export interface Margin {
  readonly name: string;
  readonly peak: number;
  readonly bound: number;
  readonly size: number;
}

export function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
