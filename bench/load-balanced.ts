import type { Section } from './support/section.js';

export const LOAD_BALANCED_SECTIONS: Record<string, Section> = {};
