export const TREE_FIGURES: (() => Promise<void> | void)[] = [];
