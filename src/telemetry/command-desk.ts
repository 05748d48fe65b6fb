import { createHash } from 'node:crypto';
import type { Command } from '../contract/command.js';
import { InputError, messageOf, quote, UnmetError } from '../kernels/errors.js';
import { Allowance } from './allowance.js';
import { toJson } from './json.js';
import type { Logger } from './log.js';
import type { Response } from './topics.js';

type Id = string | number;

/** A command that changed something. */
export interface DoneRequest {
  readonly id: Id;
  /** Of its name and arguments. */
  readonly digest: string;
  readonly data?: unknown;
}

export interface DeskOptions {
  commands(): readonly Command[];
  mayChange(): boolean;
  /** Makes a change and `done` safe together. Gives the problem if it could not. */
  save(): Promise<string | undefined>;
  readonly log: Logger;
}

const MOST_REQUEST_BYTES = 2 ** 16;
const MOST_NESTING = 16;
const MOST_ID_CHARACTERS = 128;
const REMEMBERED = { requests: 1024, dataBytes: 1024 };
const REQUESTS = { perSecond: 50, burst: 200 };

/** Takes requests from any broker. Each is validated, logged and answered, and changes act in turn, once an id. */
export class CommandDesk {
  /** Oldest first. */
  done: DoneRequest[];
  private readonly allowance = new Allowance(REQUESTS.perSecond, REQUESTS.burst);
  private lastChange: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly options: DeskOptions,
    done: readonly DoneRequest[] = [],
  ) {
    this.done = [...done];
  }

  async answer(name: string, payload: Buffer): Promise<Response> {
    let id: Id | null = null;
    try {
      const request = parseRequest(payload);
      id = request.id;
      if (!this.allowance.take() || this.waiting >= REQUESTS.burst)
        throw new UnmetError(`too many requests; the limit is ${REQUESTS.perSecond} a second`);
      return await this.dispatch(name, id, request.args);
    } catch (error) {
      this.options.log.warn({ command: name, id, problem: messageOf(error) }, 'refused a command');
      const cause = error instanceof InputError ? 'invalid' : 'refused';
      return { id, status: 'error', cause, error: messageOf(error) };
    }
  }

  /** Runs something after the changes that came before it. */
  inTurn<T>(change: () => Promise<T>): Promise<T> {
    this.waiting++;
    const result = this.lastChange.then(change).finally(() => this.waiting--);
    this.lastChange = result.catch(() => undefined);
    return result;
  }

  private async dispatch(name: string, id: Id | null, args: object): Promise<Response> {
    const { options } = this;
    const commands = options.commands();
    const command = commands.find(({ info }) => info.name === name);
    if (!command)
      throw new InputError(
        `unknown command; choose from ${commands.map(({ info }) => info.name).join(', ')}`,
      );
    if (!command.info.changes) {
      options.log.debug({ command: name, id }, 'answered a question');
      return { id, status: 'ok', data: await command.run(args) };
    }
    if (!options.mayChange())
      throw new UnmetError(
        'commands that change anything are off; set commands.enabled in the configuration',
      );
    if (id === null) throw new InputError(`${name} needs an "id", so that it acts only once`);
    return this.inTurn(() => this.change(command, id, args));
  }

  private async change(command: Command, id: Id, args: object): Promise<Response> {
    const { log } = this.options;
    const { name } = command.info;
    const sorted = Object.entries(args).sort(([a], [b]) => (a < b ? -1 : 1));
    const digest = createHash('sha256')
      .update(toJson([name, sorted]))
      .digest('base64')
      .slice(0, 16);
    const earlier = this.done.find((each) => each.id === id);
    if (earlier && earlier.digest !== digest)
      throw new InputError(`the id ${quote(id)} has been used for another request`);
    if (earlier) {
      log.info({ command: name, id }, 'answered a repeated command without acting');
      return { id, status: 'ok', data: earlier.data ?? null, repeated: true };
    }
    const data = (await command.run(args)) ?? null;
    const json = toJson(data);
    const kept: unknown = json.length > REMEMBERED.dataBytes ? null : JSON.parse(json);
    this.done = [...this.done.slice(1 - REMEMBERED.requests), { id, digest, data: kept }];
    log.info({ command: name, id, arguments: args }, 'carried out a command');
    return { id, status: 'ok', data, warning: await this.options.save() };
  }
}

function parseRequest(payload: Buffer): { id: Id | null; args: object } {
  if (payload.length > MOST_REQUEST_BYTES)
    throw new InputError(`a request may take at most ${MOST_REQUEST_BYTES} bytes`);
  let request: unknown;
  try {
    request = payload.length === 0 ? {} : JSON.parse(payload.toString());
  } catch {
    request = null;
  }
  if (typeof request !== 'object' || request === null || Array.isArray(request))
    throw new InputError('a request must be a JSON object');
  if (isDeeperThan(request, MOST_NESTING)) throw new InputError(`a request may nest ${MOST_NESTING} deep`);
  const { id = null, ...args } = request as { id?: unknown };
  // A larger number has lost digits already, and could pass for another id.
  const isExact = typeof id === 'number' && Math.abs(id) <= Number.MAX_SAFE_INTEGER;
  if (id === null || isExact || (typeof id === 'string' && id.length <= MOST_ID_CHARACTERS))
    return { id, args };
  throw new InputError(
    `a request's id must be a number under 2^53, or up to ${MOST_ID_CHARACTERS} characters`,
  );
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((member) => isDeeperThan(member, levels - 1));
}
