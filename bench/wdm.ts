import type { Section } from './support/section.js';

export const WDM_SECTIONS: Record<string, Section> = {};
