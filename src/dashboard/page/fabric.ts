import { byId, colour, setReadout, surfaceOf } from './dom.js';
import { canvasBox, type Panel } from './panel.js';
import { labelMargin, portLabel, portName } from './port-names.js';

interface FabricView {
  kind: string;
  /** The elements in each stage. */
  stages: number[];
  steps: number;
  paths: { output: number; elements: [stage: number, index: number][] }[];
}

const LEAST_MARGIN = 24;

export function portColour(port: number, ports: number): string {
  return `oklch(${port % 2 === 0 ? 0.68 : 0.8} 0.14 ${(340 * port) / ports})`;
}

export const fabricPanel: Panel = {
  stages: ['fabric'],
  build: () => [canvasBox('fabric', 12, 'Fabric', 'The paths of the first step through the elements')],
  showFrame(frame) {
    if (!frame.fabric) return;
    const { kind, stages, steps, paths } = frame.fabric as FabricView;
    const { pen, width, height } = surfaceOf('fabric');
    const margin = labelMargin(pen, LEAST_MARGIN);
    const xOf = (column: number): number =>
      margin + ((width - 2 * margin) * (column + 1)) / (stages.length + 1);
    const yOf = (index: number, count: number): number => (height * (index + 0.5)) / count;
    pen.fillStyle = colour('well');
    stages.forEach((count, stage) => {
      const size = Math.max(1, height / count - 4);
      for (let index = 0; index < count; index++)
        pen.fillRect(xOf(stage) - 14, yOf(index, count) - size / 2, 28, size);
    });
    pen.lineWidth = 1.5;
    pen.fillStyle = colour('faint');
    pen.textAlign = 'center';
    paths.forEach(({ output, elements }, input) => {
      if (input % Math.ceil((14 * paths.length) / height) === 0)
        for (const x of [margin / 2, width - margin / 2])
          pen.fillText(portLabel(input), x, yOf(input, paths.length));
      if (output < 0) return;
      pen.strokeStyle = portColour(output, paths.length);
      pen.beginPath();
      pen.moveTo(xOf(-1), yOf(input, paths.length));
      for (const [stage, index] of elements) pen.lineTo(xOf(stage), yOf(index, stages[stage]));
      pen.lineTo(xOf(stages.length), yOf(output, paths.length));
      pen.stroke();
    });
    byId('fabric-note').textContent = `${kind}: the first of ${steps} steps in frame ${frame.frame}`;
    setReadout('fabric', 'Each path has the colour of its output.', (_x, y) => {
      const input = Math.floor((y * paths.length) / height);
      const output = paths.at(input)?.output ?? -1;
      return output < 0 ? undefined : `Input ${portName(input)} to output ${portName(output)}`;
    });
  },
};
