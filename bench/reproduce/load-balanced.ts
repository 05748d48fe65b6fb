export const LOAD_BALANCED_FIGURES: (() => Promise<void> | void)[] = [];
