export const DELAY_LINE_FIGURES: (() => Promise<void> | void)[] = [];
