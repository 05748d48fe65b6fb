import type { Section } from './support/section.js';

export const DELAY_LINE_SECTIONS: Record<string, Section> = {};
