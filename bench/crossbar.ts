import type { Section } from './support/section.js';

export const CROSSBAR_SECTIONS: Record<string, Section> = {};
