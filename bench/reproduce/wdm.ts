export const WDM_FIGURES: (() => Promise<void> | void)[] = [];
