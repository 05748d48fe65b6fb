import { readFileSync, readdirSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { extname } from 'node:path';
import type { Duplex } from 'node:stream';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { listen } from '../link/listen.js';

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

const MOST_MESSAGE_BYTES = 2 ** 24;

/** Serves the page from memory, and hands its WebSockets to a broker. */
export class DashboardServer {
  private readonly server: Server;
  private readonly files = loadFiles();
  private isOnLoopback = true;

  constructor(board: string, serveMqtt: (stream: Duplex) => void) {
    this.files.set('/board.json', Buffer.from(JSON.stringify({ board })));
    const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
    this.server = createServer((request, response) => {
      this.respond(request, response);
    });
    this.server.on('upgrade', (request, socket, head) => {
      socket.on('error', () => socket.destroy());
      if (!this.isOurs(request)) {
        socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
        return;
      }
      sockets.handleUpgrade(request, socket, head, (webSocket) => {
        serveMqtt(createWebSocketStream(webSocket));
      });
    });
  }

  listen(host: string, port: number, anyIfTaken: boolean): Promise<number> {
    this.isOnLoopback = /^(127\.|::1$|localhost$)/.test(host);
    return listen(this.server, 'the dashboard', host, port, anyIfTaken);
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private respond(request: IncomingMessage, response: ServerResponse): void {
    const [path] = (request.url ?? '/').split('?');
    const name = path === '/' ? '/index.html' : path;
    const body = this.files.get(name);
    if (!this.isOurs(request))
      response.writeHead(403).end('This page is served under its own address only.\n');
    else if (!body) response.writeHead(404).end('Not found.\n');
    else response.writeHead(200, { ...HEADERS, 'Content-Type': TYPES[extname(name)] }).end(body);
  }

  /** Any web page may open a WebSocket to loopback, and any DNS name may point there. Neither gets in. */
  private isOurs({ headers: { host = '', origin } }: IncomingMessage): boolean {
    const name = host.replace(/:\d+$/, '').replace(/^\[|\]$/g, '');
    if (this.isOnLoopback && name !== 'localhost' && isIP(name) === 0) return false;
    return origin === undefined || origin.replace(/^https?:\/\//, '') === host;
  }
}

function loadFiles(): Map<string, Buffer> {
  const { resolve } = createRequire(import.meta.url);
  const page = new URL('./page/', import.meta.url);
  const own = readdirSync(page).filter((name) => TYPES[extname(name)]);
  return new Map([
    ...own.map((name) => [`/${name}`, readFileSync(new URL(name, page))] as const),
    ['/telemetry/json.js', readFileSync(new URL('../telemetry/json.js', import.meta.url))],
    ['/mqtt.js', readFileSync(resolve('mqtt/dist/mqtt.min'))],
    ['/uplot.js', readFileSync(resolve('uplot/dist/uPlot.iife.min.js'))],
    ['/uplot.css', readFileSync(resolve('uplot/dist/uPlot.min.css'))],
  ]);
}
