import { fromJson } from './json.js';
import { listen, ownBoard, send } from './broker.js';
import { byId, create, milliseconds } from './dom.js';
import { Figures } from './figures.js';
import type { Panel } from './panel.js';
import { PANELS } from './panels.js';
import type { Alarm, Board, Frame, Info, Ports, Stats } from './payloads.js';
import { setPortNames } from './port-names.js';
import { showPorts } from './ports.js';

/** Stats come several times a second, so this much silence means that what is shown is stale. */
const SILENCE_MS = 3000;

export function showBoard(name: string): void {
  for (const id of ['one-board', 'all-boards', 'hold']) byId(id).hidden = false;
  const page = new BoardPage(name);
  listen([`${name}/+`], (_board, topic, text) => {
    page.hear(topic, text);
  });
}

class BoardPage {
  private readonly figures = new Figures();
  private readonly boxes = new Map(PANELS.map((panel) => [panel, panel.build()]));
  private panels: Panel[] = [];
  private info: Info | undefined;
  private frame: Frame | undefined;
  private alarms: Alarm[] = [];
  private state = 'connecting';
  private heardMs = performance.now();
  private isHeld = false;

  constructor(private readonly name: string) {
    byId('name').textContent = name;
    byId('ports').after(...[...this.boxes.values()].flat());
    this.showPanels();
    byId('hold').onclick = () => {
      this.isHeld = !this.isHeld;
      byId('hold').setAttribute('aria-pressed', String(this.isHeld));
    };
    byId('pause').onclick = () => {
      const isPaused = this.isRaised('paused');
      if (isPaused || confirm(`Pause ${name}? It will play its fallback.`))
        send(isPaused ? 'resume' : 'pause').catch(alert);
    };
    addEventListener('resize', () => {
      this.showFrame();
    });
    setInterval(() => {
      this.showState();
    }, 1000);
  }

  hear(topic: string, text: string): void {
    switch (topic) {
      case 'state':
        this.state = (JSON.parse(text) as { state: string }).state;
        break;
      case 'info':
        this.info = JSON.parse(text) as Info;
        setPortNames(this.info.portNames);
        byId('board').textContent = this.info.board ? describe(this.info.board) : '';
        byId('pause').hidden = !this.info.commandsEnabled || this.name !== ownBoard;
        this.showPanels();
        break;
      case 'alarms':
        this.alarms = JSON.parse(text) as Alarm[];
        byId('pause').textContent = this.isRaised('paused') ? 'Resume' : 'Pause';
        byId('alarms').replaceChildren(
          ...this.alarms.map(({ id, message }) => create('li', '', create('b', '', id), message)),
        );
        break;
      case 'stats': {
        const stats = fromJson(text) as Stats;
        this.heardMs = performance.now();
        if (this.info)
          this.figures.show(stats, this.info, this.isRaised('guarantee-off') || this.isRaised('paused'));
        for (const panel of this.panels) panel.showStats?.(stats);
        break;
      }
      case 'ports':
        showPorts(JSON.parse(text) as Ports);
        break;
      case 'frame':
        if (this.isHeld || document.hidden) return;
        this.frame = JSON.parse(text) as Frame;
        this.showFrame();
    }
    this.showState();
  }

  private isRaised(alarm: string): boolean {
    return this.alarms.some(({ id }) => id === alarm);
  }

  private showPanels(): void {
    const carried = this.info?.families ?? {};
    this.panels = PANELS.filter(({ stages }) => stages.some((stage) => stage in carried));
    for (const [panel, boxes] of this.boxes)
      for (const box of boxes) box.hidden = !this.panels.includes(panel);
  }

  private showState(): void {
    const isSilent = this.state !== 'offline' && performance.now() - this.heardMs > SILENCE_MS;
    const shown = isSilent ? 'no contact' : this.state;
    byId('state').textContent = document.body.dataset.state = shown;
    document.title = `${this.name}: ${shown} · Heddle`;
  }

  private showFrame(): void {
    const { frame, info } = this;
    if (frame && info?.board) for (const panel of this.panels) panel.showFrame(frame, info.board);
  }
}

function describe({ identity, ports, frameNanoseconds, frameSlots, lineCells, circuit }: Board): string {
  const facts = [identity, `${ports} ports`, `${milliseconds(frameNanoseconds / 1000)} frames`];
  if (circuit) {
    const setupUs = (circuit.reconfigSlots * frameNanoseconds) / frameSlots / 1000;
    facts.push(`${circuit.switching} reconfiguration in ${Number(setupUs.toPrecision(3))} µs`);
    if (circuit.planes > 1) facts.push(`${circuit.planes} planes`);
  }
  return [...facts, `speedup ${Number((frameSlots / lineCells).toFixed(2))}`].join(' · ');
}
