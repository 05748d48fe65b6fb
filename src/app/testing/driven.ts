import { Simulation } from '../simulation.js';
import { boardConfig } from './configs.js';

/** A shipped board in virtual time, to run for some frames and to give commands. */
export function driven(file, changes, options) {
  const simulation = new Simulation(boardConfig(file, changes), options);
  function after(frames) {
    simulation.run(frames);
    const alarms = Object.fromEntries(simulation.controller.alarms().map(({ id, message }) => [id, message]));
    return { ...simulation.result().stats, alarms };
  }
  function ask(command, args = {}) {
    let outcome;
    simulation.controller.obey(command, args, (result) => (outcome = result));
    simulation.run(1);
    return outcome;
  }
  return { simulation, after, ask };
}
