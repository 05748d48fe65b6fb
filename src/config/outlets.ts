// The sections that say where telemetry goes, and who may have it.
import { z } from 'zod';
import { integer, type Complaint } from '../contract/problem.js';
import { between, size } from '../contract/units.js';
import { isLoopback } from '../link/listen.js';

export const brokerUrl = z.url({
  protocol: /^(mqtts?|wss?)$/,
  hostname: /./,
  error: ({ input }) => whyNotBrokerUrl(String(input)),
});

/** It does not repeat the URL, which may hold a password. */
function whyNotBrokerUrl(url: string): string {
  const authority = /^\s*(?:mqtts?|wss?):\/\/(?:[^/?#]*@)?([^/?#]*)/i.exec(url)?.[1];
  if (authority === undefined) return 'expected a URL that starts mqtt://, mqtts://, ws:// or wss://';
  const port = /^(?:\[.*\]|[^:[]+):([^:]+)$/.exec(authority)?.[1];
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535))
    return 'expected a port from 1 to 65535 in the URL';
  return 'expected a host name or an address in the URL, with IPv6 in brackets as in mqtt://[::1]:1883';
}

const tcpPort = integer(0, 65_535);
const host = z.string().min(1).default('127.0.0.1').describe('The address to listen on');

const secret = {
  passwordEnv: z.string().min(1).optional().describe('The environment variable that holds the password'),
  passwordFile: z.string().min(1).optional().describe('The file that holds the password'),
};

export const mqttSection = z.strictObject({
  url: brokerUrl
    .refine((url) => !URL.canParse(url) || new URL(url).password === '', {
      error: 'may not hold a password; use passwordEnv or passwordFile',
    })
    .optional()
    .describe('A broker to use. Without one, Heddle runs its own'),
  username: z.string().optional(),
  ...secret,
  caFile: z
    .string()
    .optional()
    .describe("A PEM file with the authority that signed the broker's certificate"),
  certFile: z.string().min(1).optional().describe('A PEM file with a client certificate for that broker'),
  keyFile: z.string().min(1).optional().describe("A PEM file with that certificate's key, not encrypted"),
  maxPacketSize: between(size, '512B', '256MiB')
    .optional()
    .describe("The broker's limit on a packet. Default: what the broker states, or Heddle finds out"),
  maxFrameSize: between(size, '0B', '256MiB')
    .optional()
    .describe('A larger message on the frame topic is left out; 0B turns that topic off'),
  clientId: z.string().min(1).max(128).optional().describe('Default: heddle-<name>'),
  host: host.describe('The address that the embedded broker listens on'),
  port: tcpPort.optional().describe("The embedded broker's port. Default 1883; 0 takes any"),
});

export const accessSection = z.strictObject({
  username: z.string().regex(/^[^:]+$/, { error: 'expected a name with no colon' }),
  ...secret,
});

export const dashboardSection = z.strictObject({
  enabled: z.boolean().default(true),
  host,
  port: tcpPort.optional().describe('Default 8080; 0 takes any'),
  hostNames: z.array(z.string().min(1)).default([]).describe('Other DNS names that lead to the page'),
});

const OUTSIDE_KEYS = [
  'username',
  'passwordEnv',
  'passwordFile',
  'caFile',
  'certFile',
  'keyFile',
  'clientId',
] as const;

interface Sections {
  readonly mqtt: z.output<typeof mqttSection>;
  readonly access?: z.output<typeof accessSection> | undefined;
}

export function findOutletFiles({ mqtt, access }: Sections, beside: (name: string) => string): void {
  for (const key of ['caFile', 'certFile', 'keyFile', 'passwordFile'] as const)
    mqtt[key] &&= beside(mqtt[key]);
  if (access) access.passwordFile &&= beside(access.passwordFile);
}

export function loginComplaints(data: unknown): Complaint[] {
  const parts = (data ?? {}) as Record<string, unknown>;
  const mqtt = mqttSection.safeParse(parts.mqtt ?? {}).data;
  const access = accessSection.safeParse(parts.access).data;
  const dashboard = dashboardSection.safeParse(parts.dashboard ?? {}).data;
  const complaints: Complaint[] = [];
  const complain = (message: string, ...path: string[]): number => complaints.push({ path, message });
  for (const key of OUTSIDE_KEYS) {
    if (mqtt?.[key] !== undefined && mqtt.url === undefined)
      complain(`needs mqtt.url; the embedded broker's login is "access"`, 'mqtt', key);
  }
  if (mqtt?.passwordEnv !== undefined && mqtt.passwordFile !== undefined)
    complain('takes passwordEnv or passwordFile, not both', 'mqtt');
  if (mqtt?.maxPacketSize !== undefined && mqtt.url === undefined)
    complain('needs mqtt.url', 'mqtt', 'maxPacketSize');
  if (mqtt?.keyFile !== undefined && mqtt.certFile === undefined)
    complain('needs mqtt.certFile', 'mqtt', 'keyFile');
  if (mqtt?.certFile !== undefined && /^(mqtt|ws):/i.test(mqtt.url ?? ''))
    complain(
      'needs TLS, or everything goes in clear: start mqtt.url with mqtts:// or wss://',
      'mqtt',
      'certFile',
    );
  if (access && (access.passwordEnv === undefined) === (access.passwordFile === undefined))
    complain('needs one of passwordEnv and passwordFile', 'access');
  if (parts.access !== undefined) return complaints;
  const exposed = 'is beyond loopback, which needs a login under "access"';
  if (mqtt && mqtt.url === undefined && !isLoopback(mqtt.host)) complain(exposed, 'mqtt', 'host');
  if (dashboard?.enabled && !isLoopback(dashboard.host)) complain(exposed, 'dashboard', 'host');
  return complaints;
}
