// Importing this makes the trees two more kinds of routed fabric.
import type { Panel } from '../../kernels/drawing/panels.js';
import { registerFabric } from '../multistage/fabrics.js';
import { treePanel } from './drawing.js';
import { FatTreeRouter } from './fat-tree.js';
import { TreeRouter } from './tree-router.js';

const panel =
  (isFat: boolean) =>
  (outputs: readonly number[]): Panel =>
    treePanel(
      outputs.length,
      [...outputs.entries()].filter(([, output]) => output >= 0),
      isFat,
    );

registerFabric('cst', {
  shape: () => ({}),
  capability: () => 'rounds',
  router: ({ ports }) => new TreeRouter(ports),
  panel: panel(false),
});

registerFabric('fat-tree', {
  shape: ({ rows = 2 }) => ({ rows }),
  capability: () => 'rounds',
  router: ({ ports, rows = 2 }) => new FatTreeRouter(ports, rows),
  panel: panel(true),
});
