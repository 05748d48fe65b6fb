import type { Section } from './support/section.js';

export const QUASI_CIRCUIT_SECTIONS: Record<string, Section> = {};
