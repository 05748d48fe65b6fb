export const CROSSBAR_FIGURES: (() => Promise<void> | void)[] = [];
