export const DEFAULT_MQTT_PORT = 1883;

export type State = 'online' | 'degraded' | 'offline';

export type Response =
  | { readonly id: unknown; readonly status: 'ok'; readonly data: unknown }
  | { readonly id: unknown; readonly status: 'error'; readonly error: string };

export function topicOf(board: string, ...levels: string[]): string {
  return ['heddle', board, ...levels].join('/');
}
