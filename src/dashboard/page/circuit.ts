import { drawDemand } from './heat-map.js';
import { canvasBox, type Panel } from './panel.js';
import { drawSchedule } from './timeline.js';

export const circuitPanel: Panel = {
  stages: ['circuit'],
  build: () => [
    canvasBox('demand', 4, 'Demand', 'Cells waiting, by input and output'),
    canvasBox('schedule', 8, 'Schedule', "The frame's circuits over time, by input"),
  ],
  showFrame({ frame, circuit }, board) {
    if (circuit?.demand.length !== board.ports ** 2) return;
    drawDemand(circuit, board);
    drawSchedule(frame, circuit, board);
  },
};
