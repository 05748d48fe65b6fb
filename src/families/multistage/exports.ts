// This family's part of the library.
import './solutions.js';

export {
  createFabric,
  type Fabric,
  type FabricSize,
  type RoutedRound,
  type StageSettings,
} from './library.js';
export type { ComparatorNetwork } from '../../kernels/comparators.js';
export { designSelector, type SelectorQuestion } from './problems.js';
export type { FabricKind, FabricOptions } from './router.js';
