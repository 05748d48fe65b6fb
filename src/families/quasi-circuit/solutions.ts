// What `solve` gives for each of this family's ids.
import type { QuasiNetworkRun } from './network-run.js';
import type { elementCost, Overbooking, sizeQuasiBenes } from './sizing.js';
import type { QuasiSwitchRun } from './switch-run.js';

declare module '../../contract/catalogue.js' {
  interface Solutions<Problem> {
    'qc-switch': QuasiSwitchRun & ReturnType<typeof elementCost>;
    'qc-network': QuasiNetworkRun;
    'qc-clos': QuasiSwitchRun;
    'qc-benes': ByKey<Problem, 'lineRateGbps', ReturnType<typeof sizeQuasiBenes>, QuasiSwitchRun>;
    'qc-lossy': Overbooking;
  }
}
