import { readFileSync, readdirSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { extname } from 'node:path';
import type { Duplex } from 'node:stream';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { isLoopback, listen } from '../link/listen.js';
import { Allowance } from '../telemetry/allowance.js';
import type { Gatekeeper } from '../telemetry/broker-login.js';
import { MOST_PACKET_BYTES } from '../telemetry/guarded-stream.js';
import type { Logger } from '../telemetry/log.js';

/** What a daemon adds to the page's files. */
export interface Pages {
  metrics?(): Promise<string>;
  health?(): { readonly isWell: boolean; readonly state: string };
}

export interface DashboardOptions {
  readonly pages: Pages;
  /** For the page's script: its own board, and its login at the broker. */
  readonly session: object;
  /** Without one, anybody may look. */
  readonly admits: Gatekeeper | undefined;
  readonly hostNames: readonly string[];
  readonly log: Logger;
  serveMqtt(stream: Duplex): void;
}

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
};

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; connect-src 'self' ws: wss:; img-src data:; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

const MOST_CONNECTIONS = 256;
const REQUEST_MS = 10_000;
/** One look at the page is about twenty. */
const REQUESTS = { perSecond: 100, burst: 500 };
const SCRAPES = { perSecond: 5, burst: 20 };

const MOST_SHOWN_CHARACTERS = 200;
const REFUSALS = {
  host: 'The page is not served under this name. List it in dashboard.hostNames',
  origin:
    'The Origin and Host headers differ. A proxy must pass Host on with its port; in nginx: proxy_set_header Host $http_host',
};
const NO_UPGRADE =
  'The daemon answers, but no WebSocket has reached it. A proxy must use HTTP/1.1 and pass on the Upgrade and Connection headers';

/** Serves the page from memory, with /metrics and /healthz, and hands its WebSockets to a broker. */
export class DashboardServer {
  private readonly server: Server;
  private readonly files = loadFiles();
  private readonly hostNames: Set<string>;
  private readonly requests = new Allowance(REQUESTS.perSecond, REQUESTS.burst);
  private readonly scrapes = new Allowance(SCRAPES.perSecond, SCRAPES.burst);

  constructor(private readonly options: DashboardOptions) {
    this.hostNames = new Set(['localhost', ...options.hostNames].map((name) => name.toLowerCase()));
    this.files.set('/board.json', Buffer.from(JSON.stringify(options.session)));
    const sockets = new WebSocketServer({ noServer: true, maxPayload: 2 * MOST_PACKET_BYTES });
    this.server = createServer(
      { requestTimeout: REQUEST_MS, headersTimeout: REQUEST_MS },
      (request, response) => {
        this.respond(request, response).catch(() => response.writeHead(500).end());
      },
    );
    this.server.maxConnections = MOST_CONNECTIONS;
    // The broker asks for the login itself.
    this.server.on('upgrade', (request, socket, head) => {
      socket.on('error', () => socket.destroy());
      if (this.refusalOf(request) !== undefined || !this.requests.take()) {
        socket.end('HTTP/1.1 403 Forbidden\r\n\r\n', () => socket.destroy());
        return;
      }
      sockets.handleUpgrade(request, socket, head, (webSocket) => {
        options.serveMqtt(createWebSocketStream(webSocket));
      });
    });
  }

  listen(host: string, port: number, anyIfTaken: boolean): Promise<number> {
    if (!isLoopback(host)) this.hostNames.add(host.toLowerCase()).add(hostname().toLowerCase());
    return listen(this.server, 'the dashboard', host, port, anyIfTaken);
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { pages, log } = this.options;
    const [path] = (request.url ?? '/').split('?');
    const name = path === '/' ? '/index.html' : path;
    const file = this.files.get(name);
    const say = (status: number, body: string | Buffer, headers = {}): void => {
      response
        .writeHead(status, { ...HEADERS, 'Content-Type': 'text/plain; charset=utf-8', ...headers })
        .end(body);
    };
    const refusal = this.refusalOf(request);
    if (refusal !== undefined) {
      say(403, refusal);
    } else if (name === '/mqtt') {
      if (request.headers['sec-websocket-key']) log.warn({ advice: NO_UPGRADE }, 'refused a WebSocket');
      say(426, `${NO_UPGRADE}.\n`, { Upgrade: 'websocket', Connection: 'close' });
    } else if (request.method !== 'GET' && request.method !== 'HEAD') {
      say(405, 'Only GET.\n', { Allow: 'GET, HEAD', Connection: 'close' });
    } else if (!this.requests.take()) {
      say(429, 'Too many requests.\n');
    } else if (name === '/healthz') {
      const { isWell, state } = pages.health?.() ?? { isWell: true, state: 'online' };
      say(isWell ? 200 : 503, JSON.stringify({ state }), { 'Content-Type': TYPES['.json'] });
    } else if (!this.isAdmitted(request)) {
      say(401, 'This needs the login under "access".\n', {
        'WWW-Authenticate': 'Basic realm="Heddle", charset="UTF-8"',
      });
    } else if (name === '/metrics' && pages.metrics) {
      if (!this.scrapes.take()) say(429, 'Too many requests.\n');
      else say(200, await pages.metrics(), { 'Content-Type': 'text/plain; version=0.0.4; charset=utf-8' });
    } else if (file) {
      say(200, file, { 'Content-Type': TYPES[extname(name)] });
    } else {
      say(404, 'Not found.\n');
    }
  }

  private isAdmitted({ headers: { authorization = '' } }: IncomingMessage): boolean {
    const login = Buffer.from(/^Basic (\S+)$/i.exec(authorization)?.[1] ?? '', 'base64').toString();
    const [username, ...password] = login.split(':');
    return this.options.admits?.(username, password.join(':')) ?? true;
  }

  /** Any web page may open a WebSocket to this address, and any DNS name may point here. Neither gets in. */
  private refusalOf({ headers: { host = '', origin } }: IncomingMessage): string | undefined {
    const name = host.replace(/:\d+$/, '').replace(/^\[|\]$/g, '');
    const isOurName = isIP(name) !== 0 || this.hostNames.has(name.toLowerCase());
    if (isOurName && (origin === undefined || origin.replace(/^https?:\/\//, '') === host)) return undefined;
    const fault = isOurName ? 'origin' : 'host';
    const shown = {
      host: host.slice(0, MOST_SHOWN_CHARACTERS),
      origin: origin?.slice(0, MOST_SHOWN_CHARACTERS) ?? 'none',
    };
    this.options.log.warn(
      { ...shown, advice: REFUSALS[fault] },
      `refused a request to the page for its ${fault}`,
    );
    return `${REFUSALS[fault]}. (Host: ${shown.host}, Origin: ${shown.origin})\n`;
  }
}

function loadFiles(): Map<string, Buffer> {
  const { resolve } = createRequire(import.meta.url);
  const page = new URL('./page/', import.meta.url);
  const own = readdirSync(page).filter((name) => TYPES[extname(name)]);
  const json = readFileSync(new URL('../telemetry/json.js', import.meta.url));
  const trouble = readFileSync(new URL('trouble.js', page), 'utf8');
  return new Map([
    ...own.map((name) => [`/${name}`, readFileSync(new URL(name, page))] as const),
    // In place of the page's stand-in, whose import would lead outside a proxy's prefix.
    ['/json.js', json],
    ['/telemetry/json.js', json],
    // The compiler writes only modules, and this one has to run as a plain script, before them.
    ['/trouble.js', Buffer.from(trouble.replace('export {};', ''))],
    ['/mqtt.js', readFileSync(resolve('mqtt/dist/mqtt.min'))],
    ['/uplot.js', readFileSync(resolve('uplot/dist/uPlot.iife.min.js'))],
    ['/uplot.css', readFileSync(resolve('uplot/dist/uPlot.min.css'))],
  ]);
}
