// The slot-by-slot designs as the library offers them: by catalogue id, with parameters by name.
import type { Trace } from '../../contract/trace.js';
import { findDesign } from '../../machines/design.js';
import type { SearchResult } from './design.js';
import { DESIGNS } from './policies/index.js';
import { runDesign, searchDesign, traceDesign, type BufferRun, type BufferRunOptions } from './runs.js';

type Named = Readonly<Record<string, number | string>>;

/** Runs a design under the independent checker. Sizes that are left out default to their bounds. */
export function runBuffer(design: string, parameters: Named, options: BufferRunOptions = {}): BufferRun {
  return runDesign(findDesign(DESIGNS, design), parameters, options);
}

export function traceBuffer(design: string, parameters: Named, options: BufferRunOptions = {}): Trace {
  return traceDesign(findDesign(DESIGNS, design), parameters, options);
}

/** The true worst case of a tiny buffer, with stimuli that reach it. */
export function searchBuffer(design: string, parameters: Named): SearchResult {
  return searchDesign(findDesign(DESIGNS, design), parameters);
}
