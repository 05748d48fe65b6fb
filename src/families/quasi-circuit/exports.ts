// This family's part of the library.
import './solutions.js';

export { runQuasiNetwork, type QuasiNetworkProblem, type QuasiNetworkRun } from './network-run.js';
export {
  sizeOverbooking,
  sizeQuasiBenes,
  type Overbooking,
  type OverbookingQuestion,
  type QuasiBenesDesign,
  type QuasiBenesQuestion,
} from './sizing.js';
export { runQuasiSwitch, type QuasiSwitchProblem, type QuasiSwitchRun } from './switch-run.js';
