import type { connect } from 'mqtt';
import { fromJson } from '../../telemetry/json.js';
import { showBufferCounters, showBuffers } from './buffers.js';
import { byId, create, milliseconds } from './dom.js';
import { Figures } from './figures.js';
import { drawDemand } from './heat-map.js';
import type { Board, Frame, Info, Stats } from './payloads.js';
import { drawSchedule } from './timeline.js';

declare const mqtt: { connect: typeof connect };

/** Stats come several times a second, so this much silence means that what is shown is stale. */
const SILENCE_MS = 3000;

const { board: name } = (await (await fetch('board.json')).json()) as { board: string };
const figures = new Figures();
let info: Info | undefined;
let frame: Frame | undefined;
let state = 'connecting';
let heardMs = performance.now();
let isHeld = false;
let isGuaranteeOff = false;

function showState(): void {
  const shown = state !== 'offline' && performance.now() - heardMs > SILENCE_MS ? 'no contact' : state;
  byId('state').textContent = document.body.dataset.state = shown;
  document.title = `${name}: ${shown} · Heddle`;
}

function showFrame(): void {
  if (info?.board && frame) showBuffers(frame, info.board);
  if (!info?.board || frame?.circuit?.demand.length !== info.board.ports ** 2) return;
  drawDemand(frame.circuit, info.board);
  drawSchedule(frame.frame, frame.circuit, info.board);
}

function describe({ identity, ports, frameNanoseconds, frameSlots, lineCells, circuit }: Board): string {
  const facts = [identity, `${ports} ports`, `${milliseconds(frameNanoseconds / 1000)} frames`];
  if (circuit) {
    const setupUs = (circuit.reconfigSlots * frameNanoseconds) / frameSlots / 1000;
    facts.push(`${circuit.switching} set-ups of ${Number(setupUs.toPrecision(3))} µs`);
    if (circuit.planes > 1) facts.push(`${circuit.planes} planes`);
  }
  return [...facts, `speedup ${Number((frameSlots / lineCells).toFixed(2))}`].join(' · ');
}

function onMessage(topic: string, text: string): void {
  switch (topic) {
    case 'state':
      ({ state } = JSON.parse(text) as { state: string });
      break;
    case 'info':
      info = JSON.parse(text) as Info;
      byId('board').textContent = info.board ? describe(info.board) : '';
      break;
    case 'alarms': {
      const alarms = JSON.parse(text) as { id: string; message: string }[];
      isGuaranteeOff = alarms.some(({ id }) => id === 'guarantee-off');
      byId('alarms').replaceChildren(
        ...alarms.map(({ id, message }) => create('li', '', create('b', '', id), message)),
      );
      break;
    }
    case 'stats': {
      const stats = fromJson(text) as Stats;
      heardMs = performance.now();
      if (info) figures.show(stats, info, isGuaranteeOff);
      showBufferCounters(stats);
      break;
    }
    case 'frame':
      if (isHeld || document.hidden) return;
      frame = JSON.parse(text) as Frame;
      showFrame();
  }
  showState();
}

const prefix = `heddle/${name}/`;
const client = mqtt.connect(new URL('mqtt', location.href).href.replace(/^http/, 'ws'), {
  timerVariant: 'native',
});
client.subscribe(`${prefix}+`);
client.on('message', (topic, payload) => {
  onMessage(topic.slice(prefix.length), payload.toString());
});

byId('name').textContent = name;
byId('hold').onclick = () => {
  isHeld = !isHeld;
  byId('hold').setAttribute('aria-pressed', String(isHeld));
};
addEventListener('resize', showFrame);
setInterval(showState, 1000);
