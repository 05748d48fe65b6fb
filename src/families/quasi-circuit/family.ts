import type { Duty, Family } from '../../contract/family.js';
import { QUASI_CIRCUIT_CATALOGUE } from './catalogue.js';
import { QuasiCircuitModel } from './model.js';
import { PolicerCodec } from './policers.js';
import type { QuasiCircuitSettings } from './part.js';
import { QuasiCircuitStage } from './stage.js';

const DEFAULTS: QuasiCircuitSettings = { splitting: 'per-switch', flows: [] };

const policing: Duty = {
  name: 'quasi-circuit',
  reportedTables: (geometry) =>
    geometry.quasiCircuit
      ? [
          {
            values: new PolicerCodec(geometry, geometry.quasiCircuit.innerCells).reportedValues,
            largest: 2 ** 32 - 1,
          },
        ]
      : [],
  createStage: (geometry, settings, limits) =>
    geometry.quasiCircuit &&
    new QuasiCircuitStage(
      geometry,
      geometry.quasiCircuit.innerCells,
      settings.quasiCircuit ?? DEFAULTS,
      limits,
    ),
  createDataPlane: (geometry, queues, _fault, bench) =>
    geometry.quasiCircuit &&
    new QuasiCircuitModel(
      geometry,
      new PolicerCodec(geometry, geometry.quasiCircuit.innerCells),
      queues,
      bench,
    ),
};

export const quasiCircuit: Family = {
  name: 'quasi-circuit',
  catalogue: QUASI_CIRCUIT_CATALOGUE,
  duties: [policing],
};
