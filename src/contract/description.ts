/** What the catalogue says about a system. */
export interface Description {
  readonly id: string;
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly guarantee: string;
  /** Author, title and year. */
  readonly source: string;
}
