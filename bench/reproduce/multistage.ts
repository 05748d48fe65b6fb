export const MULTISTAGE_FIGURES: (() => Promise<void> | void)[] = [];
