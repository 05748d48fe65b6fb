import { accessSync } from 'node:fs';

export interface Outcome {
  readonly result: 'ok' | 'warning' | 'failed' | 'skipped';
  readonly detail: string;
  readonly advice?: string | undefined;
}

export type Finding = Outcome & { readonly check: string };

export const ok = (detail: string): Outcome => ({ result: 'ok', detail });
export const failed = (detail: string, advice?: string): Outcome => ({ result: 'failed', detail, advice });
export const warning = (detail: string, advice: string): Outcome => ({ result: 'warning', detail, advice });

/** Several troubles as one, which fails if any of them does. */
export function together(troubles: readonly Outcome[]): Outcome {
  const judge = troubles.some(({ result }) => result === 'failed') ? failed : warning;
  return judge(
    troubles.map(({ detail }) => detail).join('\n'),
    troubles.map(({ advice }) => advice).join('; '),
  );
}

export function adviceFor(problem: string, table: readonly [RegExp, string][]): string | undefined {
  return table.find(([pattern]) => pattern.test(problem))?.[1];
}

export function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}
