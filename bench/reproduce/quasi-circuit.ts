export const QUASI_CIRCUIT_FIGURES: (() => Promise<void> | void)[] = [];
