/** One part of `npm run bench`. It prints its own table. */
export type Section = (seed: number) => Promise<void> | void;
