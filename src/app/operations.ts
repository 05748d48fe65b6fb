import { isDeepStrictEqual } from 'node:util';
import type { Config } from '../config/schema.js';
import { defineCommand, type Command, type CommandInfo } from '../contract/command.js';
import type { Alarm } from '../contract/stage.js';
import type { Controller } from '../controller/controller.js';
import type { Refusal } from '../controller/decider.js';
import { NO_STATE, StateFile, type SavedState } from '../controller/state-file.js';
import { InputError, messageOf, UnmetError } from '../kernels/errors.js';
import { CommandDesk } from '../telemetry/command-desk.js';
import type { Logger } from '../telemetry/log.js';
import { controlSettings } from './from-config.js';

export interface Surroundings {
  /** Reads the configuration again. */
  load(): Config | Promise<Config>;
  /** Without one, what commands change lasts as long as the process. */
  readonly statePath?: string | undefined;
}

export interface Reloaded {
  readonly applied: string[];
  /** These differ from what runs, and take effect at the next start. */
  readonly needsRestart: string[];
}

const FIXED_KEYS = ['name', 'link', 'serial', 'board', 'state', 'mqtt', 'access', 'dashboard'] as const;
const SAVE_RETRY_MS = 10_000;
/** Lost state is told of for this long, or until the next change is saved. */
const STATE_LOST_ALARM_MS = 3_600_000;

/** What an operator can do to a running daemon, and the saved state that makes it last. */
export class Operations {
  readonly desk: CommandDesk;
  /** As the daemon started. */
  readonly saved: SavedState;
  private readonly file: StateFile | undefined;
  private lost: { readonly message: string; readonly untilMs: number } | undefined;
  private unsaved: string | undefined;
  private retry: NodeJS.Timeout | undefined;
  private readonly own: Command[];

  constructor(
    /** What is in force. */
    public config: Config,
    private readonly surroundings: Surroundings,
    private readonly daemon: { readonly controller: Controller; status(): unknown },
    private readonly log: Logger,
  ) {
    this.file = surroundings.statePath === undefined ? undefined : new StateFile(surroundings.statePath);
    const { state, problem } = this.file?.load() ?? { state: NO_STATE };
    this.saved = state;
    if (problem !== undefined)
      this.lost = { message: problem, untilMs: performance.now() + STATE_LOST_ALARM_MS };
    this.own = this.defineCommands();
    const options = {
      commands: () => this.commands(),
      mayChange: () => this.config.commands.enabled,
      save: () => this.save(),
      log,
    };
    this.desk = new CommandDesk(options, state.requests);
  }

  alarms(): Alarm[] {
    const { lost, unsaved } = this;
    return [
      ...(lost && lost.untilMs > performance.now() ? [{ id: 'state-lost', message: lost.message }] : []),
      ...(unsaved === undefined ? [] : [{ id: 'state-unsaved', message: unsaved }]),
    ];
  }

  /** Keeps a copy of the file, which the next change will overwrite. */
  onUnrestored(problem: string): void {
    if (this.lost?.message.startsWith(problem)) return;
    const kept = this.file?.keepAside();
    const message = kept === undefined ? problem : `${problem}; the file is kept as ${kept}`;
    this.lost = { message, untilMs: performance.now() + STATE_LOST_ALARM_MS };
  }

  /** Gives the problem if it could not, and then goes on trying. */
  async save(): Promise<string | undefined> {
    const { file } = this;
    if (!file) {
      this.lost = undefined;
      return undefined;
    }
    const { controller } = this.daemon;
    clearTimeout(this.retry);
    try {
      await file.save(() => ({
        paused: controller.isPaused,
        stages: controller.commissioned?.saved ?? this.saved.stages,
        requests: this.desk.done,
      }));
      this.unsaved = this.lost = undefined;
    } catch (error) {
      this.unsaved = `cannot write ${file.path}: ${file.explain(error)}; a restart would undo the latest commands`;
      clearTimeout(this.retry);
      this.retry = setTimeout(() => void this.save(), SAVE_RETRY_MS).unref();
    }
    return this.unsaved;
  }

  /** For SIGHUP, which works whether or not commands are enabled. */
  async reloadAndLog(): Promise<void> {
    try {
      this.log.info(await this.desk.inTurn(() => this.reload()), 'reloaded the configuration');
    } catch (error) {
      this.log.error({ problem: messageOf(error) }, 'refused the new configuration; the old one stays');
    }
  }

  private async reload(): Promise<Reloaded> {
    const [running, wanted] = [this.config, await this.surroundings.load()];
    const differs = (key: keyof Config): boolean => !isDeepStrictEqual(running[key], next[key]);
    const control = { ...wanted.control, leadFrames: running.control.leadFrames };
    const next: Config = {
      ...running,
      control,
      commands: wanted.commands,
      log: wanted.log,
      portNames: wanted.portNames,
    };
    if (differs('control')) {
      const refusal = await new Promise<Refusal | undefined>((resolve) => {
        this.daemon.controller.reconfigure(controlSettings(next), resolve);
      });
      if (refusal) throw errorFor(refusal);
    }
    this.config = next;
    this.log.level = next.log.level;
    const needsRestart: string[] = FIXED_KEYS.filter((key) => !isDeepStrictEqual(running[key], wanted[key]));
    if (wanted.control.leadFrames !== control.leadFrames) needsRestart.push('control.leadFrames');
    return { applied: (['control', 'commands', 'log', 'portNames'] as const).filter(differs), needsRestart };
  }

  private commands(): Command[] {
    const { controller } = this.daemon;
    const fromStage = (info: CommandInfo): Command => ({
      info,
      run: (args) =>
        new Promise((resolve, reject) => {
          controller.obey(info.name, args, (outcome) => {
            if (outcome.kind === 'done') resolve(outcome.data);
            else reject(errorFor(outcome));
          });
        }),
    });
    return [...this.own, ...(controller.commissioned?.commands.map(fromStage) ?? [])];
  }

  private defineCommands(): Command[] {
    const { daemon } = this;
    const question = { arguments: {}, changes: false };
    const setPaused = (paused: boolean) => () => ({ paused: (daemon.controller.isPaused = paused) });
    return [
      defineCommand({
        ...question,
        name: 'status',
        summary: 'state, alarms and counters',
        run: () => daemon.status(),
      }),
      defineCommand({
        ...question,
        name: 'commands',
        summary: "these commands; a board's own appear once it has connected",
        run: () => this.commands().map(({ info }) => info),
      }),
      defineCommand({
        name: 'pause',
        summary: 'stop planning, so that the board plays its fallback',
        arguments: {},
        run: setPaused(true),
      }),
      defineCommand({ name: 'resume', summary: 'plan again', arguments: {}, run: setPaused(false) }),
      defineCommand({
        name: 'reload',
        summary: 'read the configuration again; a bad one is refused',
        arguments: {},
        run: () => this.reload(),
      }),
    ];
  }
}

function errorFor({ reason, isInvalid }: Refusal): Error {
  return isInvalid ? new InputError(reason) : new UnmetError(reason);
}
