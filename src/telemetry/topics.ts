export const DEFAULT_MQTT_PORT = 1883;

/** The topic of the pieces of an answer that is over the broker's packet limit. */
export const PARTS = 'response/parts';

export type State = 'online' | 'degraded' | 'offline';

/** The last will. */
export const OFFLINE = JSON.stringify({ state: 'offline' });

/** `invalid` is the caller's mistake. `refused` is a sound request that cannot be met now. */
export type Cause = 'invalid' | 'refused';

export type Response =
  | {
      readonly id: unknown;
      readonly status: 'ok';
      readonly data: unknown;
      /** This id was seen before, so nothing was done and `data` is the first answer's. */
      readonly repeated?: true;
      /** It was done, but may not outlive a restart. */
      readonly warning?: string | undefined;
      /** It was over the broker's packet limit, so `data` lacks members or is null. */
      readonly shortened?: true;
    }
  | { readonly id: unknown; readonly status: 'error'; readonly cause: Cause; readonly error: string };

export function topicOf(board: string, ...levels: string[]): string {
  return ['heddle', board, ...levels].join('/');
}
