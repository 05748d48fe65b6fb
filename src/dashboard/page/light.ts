import { byId, create, percent, showFacts, sized } from './dom.js';
import { box, heading, withId, type Panel } from './panel.js';
import type { Stats } from './payloads.js';

export const lightPanel: Panel = {
  stages: ['light', 'chip', 'supervised'],
  build() {
    const parts = [
      create(
        'div',
        '',
        heading('Wavelength use', 'in the last window'),
        withId('wavelengths', create('div', '')),
      ),
      create('div', '', heading('Light', 'in the last window'), withId('light-facts', create('dl', ''))),
      withId('light-loop-part', create('div', '', heading('Loop'), withId('light-loop', create('dl', '')))),
    ];
    return [withId('light', box(12, create('div', 'buffers', ...parts)))];
  },
  showFrame: () => undefined,
  showStats: showLight,
};

function showLight(stats: Stats): void {
  const uses = Object.keys(stats).filter((name) => /^opticalWavelength\d+Use$/.test(name));
  // Most supervised machines carry no light.
  byId('light').hidden = uses.length === 0;
  byId('wavelengths').replaceChildren(
    ...uses.map((name, wavelength) => {
      const bar = create('div', 'track', sized('fill', 'height', Number(stats[name])));
      bar.title = `Wavelength ${wavelength}: ${percent(Number(stats[name]))}`;
      return bar;
    }),
  );
  const count = (name: string): number | undefined => stats[name] as number | undefined;
  const share = (name: string): string | undefined =>
    name in stats ? percent(Number(stats[name])) : undefined;
  const mean = (name: string, unit: string): string | undefined =>
    name in stats ? `${Number(stats[name]).toFixed(2)} ${unit}` : undefined;
  showFacts('light-facts', {
    Loss: share('opticalLoss'),
    'Lost on dead links': share('chipDeadLinkLoss'),
    Delay: mean('opticalDelaySlots', 'slots') ?? mean('chipOffsetHops', 'hops'),
    'Cut-through': share('opticalCutThrough'),
    Energy: mean('chipEnergy', 'rings'),
    Load: share('opticalLoad'),
    'Fullest set': share('opticalUtilisation'),
  });
  showFacts('light-loop', {
    'Slots stepped': count('steppedSlots'),
    'Stalled frames': count('stalledFrames'),
    Depth: count('depth'),
    'Depth steps': count('depthSteps'),
    'Admitted flows': count('admittedFlows'),
    Collided: count('opticalCollided'),
    Reordered: count('opticalReordered'),
    'Dead links': count('failedLinks'),
    'Stale tables': count('staleTables'),
    'Pairs with no path': count('unreachablePairs'),
  });
  byId('light-loop-part').hidden = !byId('light-loop').hasChildNodes();
}
