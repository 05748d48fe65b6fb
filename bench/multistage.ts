import type { Section } from './support/section.js';

export const MULTISTAGE_SECTIONS: Record<string, Section> = {};
