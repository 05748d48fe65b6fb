// The sections that say where telemetry goes, and who may have it.
import { z } from 'zod';
import { integer, type Complaint } from '../contract/problem.js';
import { isLoopback } from '../link/listen.js';

export const brokerUrl = z.url({
  protocol: /^(mqtts?|wss?)$/,
  hostname: /./,
  error: 'expected a URL that starts mqtt://, mqtts://, ws:// or wss://',
});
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

interface Sections {
  readonly mqtt: z.output<typeof mqttSection>;
  readonly access?: z.output<typeof accessSection> | undefined;
}

export function findOutletFiles({ mqtt, access }: Sections, beside: (name: string) => string): void {
  mqtt.caFile &&= beside(mqtt.caFile);
  mqtt.passwordFile &&= beside(mqtt.passwordFile);
  if (access) access.passwordFile &&= beside(access.passwordFile);
}

export function loginComplaints(data: unknown): Complaint[] {
  const parts = (data ?? {}) as Record<string, unknown>;
  const mqtt = mqttSection.safeParse(parts.mqtt ?? {}).data;
  const access = accessSection.safeParse(parts.access).data;
  const dashboard = dashboardSection.safeParse(parts.dashboard ?? {}).data;
  const complaints: Complaint[] = [];
  const complain = (message: string, ...path: string[]): number => complaints.push({ path, message });
  for (const key of ['username', 'passwordEnv', 'passwordFile', 'caFile', 'clientId'] as const) {
    if (mqtt?.[key] !== undefined && mqtt.url === undefined)
      complain(`needs mqtt.url; the embedded broker's login is "access"`, 'mqtt', key);
  }
  if (mqtt?.passwordEnv !== undefined && mqtt.passwordFile !== undefined)
    complain('takes passwordEnv or passwordFile, not both', 'mqtt');
  if (access && (access.passwordEnv === undefined) === (access.passwordFile === undefined))
    complain('needs one of passwordEnv and passwordFile', 'access');
  if (parts.access !== undefined) return complaints;
  const exposed = 'is beyond loopback, which needs a login under "access"';
  if (mqtt && mqtt.url === undefined && !isLoopback(mqtt.host)) complain(exposed, 'mqtt', 'host');
  if (dashboard?.enabled && !isLoopback(dashboard.host)) complain(exposed, 'dashboard', 'host');
  return complaints;
}
