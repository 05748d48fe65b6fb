import type { Section } from './support/section.js';

export const TREE_SECTIONS: Record<string, Section> = {};
